"""Final quality: maps baked by the core, and knowing when they are stale."""

import tempfile
from pathlib import Path
from typing import Any

from ..core import Planet, Recipe
from ..core.engine.steps import Steps
from ..core.recipe.recipe import all_parameters
from ..files.maps import MapOptions, write_maps
from .shaders.surface import SURFACE_MAPS

BAKED_FROM = "_planet_baked_from"

NOT_IN_MAPS = (
    *("mesh", "atmosphere", "motion"),
    *("body.radius", "quality.mode", "clouds.height", "clouds.depth", "clouds.subdivisions"),
    *("bands.limb_darkening", "craters.regolith"),
)


def bake_maps(planet: Planet) -> Steps[dict[str, bytes]]:
    """Each map that the planet's materials read, as the bytes of a PNG file."""
    names = [*SURFACE_MAPS, *["clouds_rgba"] * bool(planet.sky), *["ring"] * bool(planet.ring)]
    with tempfile.TemporaryDirectory(prefix="planet-") as folder:
        options = MapOptions(planet.recipe.quality.width, names)
        files = yield from write_maps(planet, Path(folder), options)
        return {name: paths[0].read_bytes() for name, paths in files.items()}


def maps_signature(recipe: Recipe) -> str:
    """Differs between recipes whose Final maps would."""
    keys = (k for k in all_parameters() if not {k, k.partition(".")[0]} & set(NOT_IN_MAPS))
    return recipe.signature(keys)


def has_fresh_maps(planet: Any, recipe: Recipe) -> bool:
    return planet.get(BAKED_FROM) == maps_signature(recipe)
