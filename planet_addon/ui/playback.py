"""Following a planet's keyframes as the artist sets them and scrubs through them."""

import contextlib
import threading
from typing import Any

import bpy

from ..core import InputError
from ..scene import keyframes, planets
from ..scene.materials import own_material, spliced
from ..scene.parts import FAMILY
from ..scene.playing import copy_keys
from ..scene.replaying import is_shared, replay
from ..scene.settings import is_planet, read_recipe
from ..scene.steadying import notice_camera
from ..scene.timelapses import BAKE
from . import live
from .render_gate import is_rendering
from .work import note_problem, scene_of

_asked: dict[int, object] = {}
"""The recipe that each animated planet was last asked to show."""


def before_change(scene: Any, *_: Any) -> None:
    if threading.current_thread() is threading.main_thread():
        for planet in _planets(scene):
            if planet.animation_data:
                notice_camera(planet, scene)
                keyframes.move_off_percentages(planet)


def after_change(scene: Any, depsgraph: Any) -> None:
    """A render has its own copies of the controls, and nothing may change under it."""
    if depsgraph.mode == "VIEWPORT" and not (keyframes.is_sampling() or is_rendering()):
        for planet in filter(_is_animated, _planets(scene)):
            try:
                _follow(planet, scene)
            except InputError as error:
                note_problem(planet.session_uid, error)


def settle(saving: bool = False) -> None:
    """Finish every planet, as its keys stand now."""
    animated = list(filter(_is_animated, _planets(bpy.data)))
    for planet in animated:
        with contextlib.suppress(InputError):
            _follow(planet, scene_of(planet))
    live.settle()
    for planet in animated:  # which may now have new materials
        with contextlib.suppress(InputError):  # which the panel is showing
            replay(planet, scene_of(planet))
        if saving and not planet.library:
            copy_keys(planet, scene_of(planet))


def forget_all() -> None:
    _asked.clear()


def _follow(planet: Any, scene: Any) -> None:
    recipe, planet_id = read_recipe(planet), planet.session_uid
    wanted = recipe, keyframes.animated_keys(planet)
    is_new = _asked.get(planet_id) != wanted
    material = own_material(planet)
    if is_new and planet_id in _asked and material and is_shared(planet, material):
        live.on_edit(planet)
    # Solid shading cannot play a bake, and so is still previewed.
    if (not replay(planet, scene) or _is_solid_shown()) and is_new:
        _asked[planet_id] = wanted
        is_behind = live.is_updating(planet_id) or not planets.is_current(planet)
        if is_behind and live.follows_edits(planet):
            live.request(planet)
    if not _is_animated(planet):
        _asked.pop(planet_id, None)


def _planets(owner: Any) -> list[Any]:
    ours = (obj for obj in owner.objects if FAMILY in obj and is_planet(obj))
    return [obj for obj in ours if obj.is_editable and not obj.override_library]


def _is_animated(planet: Any) -> bool:
    """Or was until now."""
    if BAKE in planet or keyframes.animated_keys(planet):
        return True
    material = own_material(planet)
    return bool(material and spliced(material.node_tree))


def _is_solid_shown() -> bool:
    windows = () if bpy.app.background else bpy.data.window_managers[0].windows
    views: Any = (a.spaces.active for w in windows for a in w.screen.areas if a.type == "VIEW_3D")
    return any(view.shading.type == "SOLID" for view in views)
