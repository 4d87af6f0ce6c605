"""An artist's height map, carried on its planet so that the .blend needs no other file."""

import functools
from pathlib import Path, PureWindowsPath
from typing import Any

import bpy

from ..core import Recipe
from ..core.world import HeightMap
from ..files.planets import load_heightmap, needs_heightmap

CARRIED = "_planet_heightmap"


def find_heightmap(planet: Any, recipe: Recipe) -> HeightMap | None:
    """The one that `planet` carries, if that is the one named; otherwise the file's."""
    if needs_heightmap(recipe) and planet and _carries(planet, recipe):
        return _decode(planet[CARRIED]["data"])
    return load_heightmap(with_absolute_paths(recipe))


def carry_heightmap(planet: Any, recipe: Recipe, heightmap: HeightMap | None) -> None:
    world = with_absolute_paths(recipe).world
    if not world.heightmap:
        forget_heightmap(planet)
    elif heightmap and not _carries(planet, recipe):
        about = {"path": world.heightmap, "range": [world.lowest, world.highest]}
        planet[CARRIED] = about | {"data": heightmap.to_bytes()}


def forget_heightmap(planet: Any) -> None:
    planet.pop(CARRIED, None)


def with_absolute_paths(recipe: Recipe) -> Recipe:
    if not recipe.world.heightmap:
        return recipe
    return recipe.with_values({"world.heightmap": bpy.path.abspath(recipe.world.heightmap)})


def _carries(planet: Any, recipe: Recipe) -> bool:
    """After a move to another folder or machine, the file's name alone has to do."""
    carried, world = planet.get(CARRIED), with_absolute_paths(recipe).world
    if not carried or list(carried["range"]) != [world.lowest, world.highest]:
        return False
    same_name = PureWindowsPath(carried["path"]).name == PureWindowsPath(world.heightmap).name
    return carried["path"] == world.heightmap or (same_name and not Path(world.heightmap).is_file())


@functools.lru_cache(maxsize=1)
def _decode(data: bytes) -> HeightMap:
    return HeightMap.from_bytes(data)
