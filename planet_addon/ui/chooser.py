"""The presets on offer, the artist's own among them, and the sidebar's passing choices."""

import re
from pathlib import Path
from typing import Any

import bpy
import bpy.utils.previews

from ..core import InputError, Recipe
from ..core.errors import brief, unknown
from ..core.recipe.presets import DEFAULT_PRESET, FOLDER, presets
from ..core.recipe.variation import LOCKS
from ..files.recipes import read_recipe

LONGEST_NAME = 60
ROOT_PACKAGE = (__package__ or "").rpartition(".")[0]

_icons: Any = None
_items: list[tuple[str, str, str, int | str, int]] = []
"""Blender does not keep a dynamic enum's strings alive itself."""


def own_folder() -> Path:
    if ROOT_PACKAGE.startswith("bl_ext."):
        return Path(bpy.utils.extension_path_user(ROOT_PACKAGE, path="presets"))
    return Path(bpy.utils.user_resource("CONFIG", path="planet_presets"))


def own_presets() -> dict[str, Path]:
    return {file.stem: file for file in sorted(own_folder().glob("*.json"))}


def own_preset_path(name: str) -> Path:
    name = name.strip()
    if not re.fullmatch(rf"\w[\w \-()']{{0,{LONGEST_NAME - 1}}}", name):
        raise InputError(
            f"a preset's name is up to {LONGEST_NAME} letters, digits, spaces and dashes, "
            f"not {brief(name)}"
        )
    if name.lower() in presets():
        raise InputError(f"{name!r} is a built-in preset; choose another name")
    return own_folder() / f"{name}.json"


def preset_recipe(name: str) -> Recipe:
    if name.strip().lower() in presets():
        return Recipe.preset(name)
    if name not in own_presets():
        raise unknown("preset", name, [*presets(), *own_presets()])
    return read_recipe(own_presets()[name])


def preset_names(operator: Any, context: Any, typed: str) -> list[str]:
    return [*presets(), *own_presets()]


def refresh() -> None:
    _icons.clear()
    _items.clear()


def _preset_items(sidebar: Any, context: Any) -> Any:
    if not _items:
        built_in = sorted(presets().values(), key=lambda each: each.name != DEFAULT_PRESET)
        entries = [(p.name, p.label, p.description, FOLDER / "thumbnails") for p in built_in]
        entries += [(name, name, "Your own preset", own_folder()) for name in own_presets()]
        for number, (name, label, description, folder) in enumerate(entries):
            picture = folder / f"{name}.png"
            icon = (
                _icons.load(name, str(picture), "IMAGE").icon_id if picture.is_file() else "WORLD"
            )
            _items.append((name, label, description, icon, number))
    return _items


class PlanetSidebar(bpy.types.PropertyGroup):
    preset: bpy.props.EnumProperty(name="Preset", items=_preset_items)
    locks: bpy.props.EnumProperty(
        name="Lock",
        description="What Randomise leaves as it is",
        items=[(name, label, f"Keep {label}") for name, label in LOCKS.items()],
        options={"ENUM_FLAG"},
    )
    handles: bpy.props.BoolProperty(
        name="Show Handles",
        description="Show placed features' handles in the viewport",
        default=True,
    )


def register() -> None:
    global _icons
    _icons = bpy.utils.previews.new()
    bpy.utils.register_class(PlanetSidebar)
    bpy.types.WindowManager.planet_sidebar = bpy.props.PointerProperty(type=PlanetSidebar)  # type: ignore[attr-defined]


def unregister() -> None:
    del bpy.types.WindowManager.planet_sidebar  # type: ignore[attr-defined]
    bpy.utils.unregister_class(PlanetSidebar)
    _items.clear()
    bpy.utils.previews.remove(_icons)
