"""The first sight of an edit: coarse meshes and small maps, of a sketch if need be."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from ..core import Planet, Recipe
from ..core.build import sketch_steps
from ..core.engine.steps import Steps, span
from ..core.engine.workers import here
from ..core.output.cloud_heights import highest_cloud
from ..core.output.models import planet_models
from ..core.recipe.pictures import Pictures
from ..core.rocky.world import is_tiled
from .meshes import Upload
from .planets import Prepared
from .sharpening import Drawn, Sharpener

DRAFT_LEVEL, MAPPED_LEVEL, UNSEEN_LEVEL = 7, 6, 3
"""Of the meshes: where they carry the colours, where maps do, and where they are left alone."""
AT_ONCE = 0.075
"""Seconds for the sketch and its maps."""
FAINT_RELIEF = 1.01
"""Below this radius of peaks or cloud tops, the maps show the relief and the mesh hardly does."""


@dataclass(frozen=True, eq=False)
class Preview:
    prepared: Prepared
    maps: list[Drawn]


def outlines(planet: Planet) -> dict[str, int]:
    """By part: differs between planets whose meshes would look different under the same maps."""
    recipe, clouds, highest = planet.recipe, planet.recipe.clouds, highest_cloud(planet)
    globe = recipe.body.radius, recipe.body.flattening
    has_relief = planet.top > FAINT_RELIEF or is_tiled(recipe)
    is_heaped = highest > FAINT_RELIEF if planet.has_decks else bool(clouds.depth)
    shell = clouds.enabled, planet.has_decks, round(highest, 3)
    return {
        "surface": hash((globe, round(planet.top, 3), recipe.mesh, has_relief and planet.shape)),
        "clouds": hash((globe, shell, is_heaped and planet.sky)),
    }


def draft_preview(
    recipe: Recipe, pictures: Pictures, view: str, is_dragging: Callable[[], bool]
) -> Steps[Preview | None]:
    """None if the planet itself will come as soon."""
    planet = yield from span(sketch_steps(recipe, pictures), 0.0, 0.5)
    if not (planet.is_sketch or is_dragging()):
        return None
    models = yield from span(planet_models(planet, view, DRAFT_LEVEL), 0.5, 0.99)
    return Preview(Prepared.of(planet, models, pictures), [])


def auto_preview(
    recipe: Recipe, pictures: Pictures, sharpener: Sharpener, shown: dict[str, int]
) -> Steps[Preview | None]:
    """`shown` are the `outlines` that the meshes have. Those that stay the same are left alone."""
    deadline = time.perf_counter() + AT_ONCE
    planet = yield from span(sketch_steps(recipe, pictures), 0.0, 0.5)
    maps = yield from span(sharpener.first_look(planet, deadline - time.perf_counter()), 0.5, 0.8)
    same = {role for role, outline in outlines(planet).items() if shown.get(role) == outline}
    levels = {role: UNSEEN_LEVEL if role in same else MAPPED_LEVEL for role in outlines(planet)}
    modelling = planet_models(planet, "", levels["surface"], levels["clouds"])
    models = yield from span(here(modelling), 0.8, 0.99)
    uploads = {role: Upload.of(model) for role, model in models.parts.items() if role not in same}
    return Preview(Prepared(planet, models, uploads, pictures), maps)
