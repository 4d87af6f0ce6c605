"""A planet's input pictures, carried on its object so that the .blend needs no other file."""

import functools
from pathlib import Path, PureWindowsPath
from typing import Any

import bpy

from ..core import Recipe
from ..core.recipe.pictures import Description, Picture, Pictures, with_paths
from ..core.recipe.recipe import all_parameters, baseline
from ..core.steering.guide import Guide
from ..files.pictures import INPUTS, PictureInput, needed_inputs

SETTINGS = "range"
"""Where a carried picture has the values that it was read with. Saved files fix the name."""


def find_pictures(planet: Any, recipe: Recipe) -> Pictures:
    """Those that `planet` carries, where they are the ones named; otherwise the files'."""
    recipe = with_absolute_paths(recipe)
    return {
        each.key: _unpack(each.key, planet[_slot(each)]["data"])
        if planet and _carries(planet, each, recipe)
        else each.load(recipe)
        for each in needed_inputs(recipe)
    }


def carry_pictures(planet: Any, recipe: Recipe, pictures: Pictures) -> None:
    """A picture that is named but not in use stays, since its file may be gone."""
    recipe = with_absolute_paths(recipe)
    for key, each in INPUTS.items():
        if not recipe.value(key):
            planet.pop(_slot(each), None)
        elif key in pictures and not _carries(planet, each, recipe):
            _store(planet, each, recipe, pictures[key])
        elif key in pictures:
            _describe(planet, each, recipe, pictures[key])


def carried_description(planet: Any, recipe: Recipe, key: str) -> Description:
    """As of the last build. It is kept as text, so that a panel need not unpack the picture."""
    each = INPUTS[key]
    if not _carries(planet, each, with_absolute_paths(recipe)):
        return Description()
    carried = planet[_slot(each)]
    return Description(*(tuple(carried.get(part, "").splitlines()) for part in Description._fields))


def reload_picture(planet: Any, recipe: Recipe, key: str) -> None:
    """Carry the file as it is now. If it cannot be read, the carried copy stays."""
    recipe, each = with_absolute_paths(recipe), INPUTS[key]
    if each.is_needed(recipe):
        _store(planet, each, recipe, each.load(recipe))


def carried_guides(planet: Any, recipe: Recipe) -> Pictures:
    """Those that it names, in use or not. No file is read."""
    recipe = with_absolute_paths(recipe)
    guides = (each for each in INPUTS.values() if each.kind is Guide and recipe.value(each.key))
    return {
        each.key: _unpack(each.key, planet[_slot(each)]["data"])
        for each in guides
        if _carries(planet, each, recipe)
    }


def carry_picture(planet: Any, recipe: Recipe, key: str, picture: Picture) -> None:
    """As though it had been read from the file that the recipe names."""
    _store(planet, INPUTS[key], with_absolute_paths(recipe), picture)


def with_absolute_paths(recipe: Recipe) -> Recipe:
    return with_paths(recipe, bpy.path.abspath)


def _slot(picture: PictureInput) -> str:
    return f"_planet_{picture.key.removeprefix('world.').replace('.', '_')}"


def _store(planet: Any, each: PictureInput, recipe: Recipe, picture: Picture) -> None:
    about = {"path": recipe.value(each.key), SETTINGS: _numbers(each, recipe)}
    planet[_slot(each)] = about | {"data": picture.to_bytes()}
    _describe(planet, each, recipe, picture)


def _describe(planet: Any, each: PictureInput, recipe: Recipe, picture: Picture) -> None:
    for part, lines in each.describe(picture, recipe)._asdict().items():
        planet[_slot(each)][part] = "\n".join(lines)


def _numbers(each: PictureInput, recipe: Recipe) -> list[float]:
    """Its settings as Blender can store them in one list: a choice by its index."""
    numbers = []
    for key, value in zip(each.settings, each.values(recipe), strict=True):
        names = [name for name, _ in all_parameters()[key].choices]
        numbers.append(float(names.index(value) if names else value))
    return numbers


def _carries(planet: Any, each: PictureInput, recipe: Recipe) -> bool:
    """After a move to another folder or machine, the file's name alone has to do."""
    carried, path = planet.get(_slot(each)), recipe.value(each.key)
    if not carried:
        return False
    stored = list(carried[SETTINGS])  # an earlier release had fewer settings
    if stored + _numbers(each, baseline())[len(stored) :] != _numbers(each, recipe):
        return False
    same_name = PureWindowsPath(carried["path"]).name == PureWindowsPath(path).name
    return carried["path"] == path or (same_name and not Path(path).is_file())


@functools.lru_cache(maxsize=len(INPUTS))
def _unpack(key: str, data: bytes) -> Picture:
    return INPUTS[key].kind.from_bytes(data)
