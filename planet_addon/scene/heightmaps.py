"""An artist's height map, carried on its planet so that the .blend needs no other file."""

import functools
from pathlib import Path
from typing import Any

import bpy

from ..core import Recipe
from ..core.world import HeightMap
from ..files.planets import load_heightmap, needs_heightmap

CARRIED = "_planet_heightmap"


def find_heightmap(planet: Any, recipe: Recipe) -> HeightMap | None:
    """The one that `planet` carries, if that is the one named; otherwise the file's."""
    carried = planet.get(CARRIED) if planet else None
    if needs_heightmap(recipe) and carried and carried["source"] == _source(recipe):
        return _decode(carried["data"])
    return load_heightmap(with_absolute_paths(recipe))


def carry_heightmap(planet: Any, recipe: Recipe, heightmap: HeightMap | None) -> None:
    if heightmap is None:
        if not recipe.world.heightmap:
            forget_heightmap(planet)
    elif CARRIED not in planet or planet[CARRIED]["source"] != _source(recipe):
        planet[CARRIED] = {"source": _source(recipe), "data": heightmap.to_bytes()}


def forget_heightmap(planet: Any) -> None:
    planet.pop(CARRIED, None)


def with_absolute_paths(recipe: Recipe) -> Recipe:
    if not recipe.world.heightmap:
        return recipe
    return recipe.with_values({"world.heightmap": bpy.path.abspath(recipe.world.heightmap)})


def _source(recipe: Recipe) -> str:
    """By name alone, since Blender rewrites relative paths when a file is saved elsewhere."""
    world = recipe.world
    name = Path(world.heightmap.replace("\\", "/")).name
    return f"{name}/{world.lowest}/{world.highest}"


@functools.lru_cache(maxsize=1)
def _decode(data: bytes) -> HeightMap:
    return HeightMap.from_bytes(data)
