"""How much room a planet takes, also while it is still being built."""

from typing import Any

from ..core import Recipe
from ..core.output.optics import AIR_SCALE_HEIGHTS
from ..core.rings import build_ring
from .planets import EXTENT
from .settings import read_recipe


def extent_of(planet: Any) -> tuple[float, float]:
    """In planet radii: the globe with its air, and the ring."""
    globe, ring = planet.get(EXTENT) or expected_extent(read_recipe(planet))
    return globe, ring


def expected_extent(recipe: Recipe) -> tuple[float, float]:
    """The same from the recipe alone, to within a few percent."""
    top = globe = 1.0 + recipe.terrain.amplitude
    if recipe.atmosphere.enabled:
        globe = max(top, 1.0 + AIR_SCALE_HEIGHTS * recipe.atmosphere.thickness)
    ring = build_ring(recipe, top)
    return globe, ring.outer if ring else 0.0


def world_radius(planet: Any) -> float:
    """Of the bare globe, in the scene's units."""
    return planet.planet.body.radius * max(map(abs, planet.matrix_world.to_scale()))
