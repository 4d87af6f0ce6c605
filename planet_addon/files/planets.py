"""Building a planet whose recipe may name a file."""

from pathlib import Path

from ..core import InputError, Planet, Recipe
from ..core.build import build_steps
from ..core.steps import Steps
from ..core.world import HeightMap
from .heightmaps import read_heightmap


def needs_heightmap(recipe: Recipe) -> bool:
    return recipe.kind == "rocky" and recipe.terrain.source == "heightmap"


def load_heightmap(recipe: Recipe) -> HeightMap | None:
    world = recipe.world
    if not needs_heightmap(recipe):
        return None
    if not world.heightmap:
        raise InputError(
            "the terrain's source is a height map, but no file is chosen (world.heightmap)"
        )
    height_range = (world.lowest, world.highest) if world.lowest or world.highest else None
    return read_heightmap(Path(world.heightmap), height_range)


def load_planet(recipe: Recipe) -> Steps[Planet]:
    return build_steps(recipe, load_heightmap(recipe))
