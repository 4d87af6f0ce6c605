"""Regenerates a planet while the artist edits it.

An edit starts the full update. If another arrives before that ends, the artist is dragging faster
than the planet can follow, so coarse previews take over until the edits stop.
"""

import time
import traceback
from dataclasses import dataclass
from typing import Any

import bpy

from ..core import InputError, Recipe
from ..core.output.tiles import has_raised_tiles
from ..scene import planets, settings
from ..scene.parts import arrange_parts, parts_of, wanted_roles
from ..scene.tiles import raise_tiles
from .work import (
    SLICE,
    Work,
    activity,
    must_wait,
    planet_by_id,
    problems,
    redraw_sidebars,
    scene_of,
)

PREVIEW_LEVEL = 7
SETTLE_SECONDS = 0.35
WAIT_SECONDS = 0.05


@dataclass
class _Update:
    edited_at: float
    work: Work[planets.Prepared] | None = None
    started_at: float = 0.0
    is_preview: bool = False
    dragging: bool = False
    previewed_at: float = -1.0


_updates: dict[int, _Update] = {}
_touched: set[int] = set()
"""Planets whose meshes changed after Blender had recorded the undo step for their edit."""


def on_edit(planet: Any) -> None:
    """Parts come and go here, in the edit's undo step: data made outside one can crash undo."""
    if not planet.is_editable or planet.override_library:
        return
    if planet.mode == "OBJECT":
        arrange_parts(planet, wanted_roles(planet.planet), scene_of(planet))
        raise_tiles(planet, has_raised_tiles(planet.planet))
    request(planet.session_uid)


def request(session_uid: int) -> None:
    now = time.monotonic()
    update = _updates.setdefault(session_uid, _Update(now))
    update.edited_at = now
    if update.work and (not update.is_preview or now - update.started_at > SETTLE_SECONDS):
        update.work, update.dragging = None, True
    _touched.add(session_uid)
    if not bpy.app.timers.is_registered(tick):
        bpy.app.timers.register(tick)


def cancel(session_uid: int) -> None:
    _updates.pop(session_uid, None)
    activity.pop(session_uid, None)
    problems.pop(session_uid, None)


def tick(seconds: float = SLICE) -> float | None:
    busy = False
    for session_uid, update in list(_updates.items()):
        planet = planet_by_id(session_uid)
        try:
            if planet is None:
                cancel(session_uid)
            elif not busy:
                busy = _advance(planet, update, seconds)
        except Exception as error:
            cancel(session_uid)
            if not isinstance(error, InputError):
                traceback.print_exc()
            problems[session_uid] = error.with_traceback(None)
    redraw_sidebars()
    return None if not _updates else 0.001 if busy else WAIT_SECONDS


def settle() -> None:
    """Finish every update now, at full detail."""
    for update in _updates.values():
        update.dragging = False
        update.work = None if update.is_preview else update.work
    for _ in list(_updates):
        tick(float("inf"))


def after_undo() -> None:
    """Bring meshes back in step with the recipes that undo has restored."""
    for session_uid in list(_touched):
        cancel(session_uid)
        planet = planet_by_id(session_uid)
        if planet and "closeup" not in parts_of(planet):
            request(session_uid)


def forget_all() -> None:
    for record in (_updates, _touched, activity, problems):
        record.clear()


def _advance(planet: Any, update: _Update, seconds: float) -> bool:
    """Whether there was anything to do yet."""
    if must_wait(planet):
        return False
    if update.work is None:
        now = time.monotonic()
        update.is_preview = update.dragging and now - update.edited_at < SETTLE_SECONDS
        if update.is_preview and update.previewed_at >= update.edited_at:
            return False
        update.started_at = now
        update.work = Work(
            planets.prepare_object(planet, PREVIEW_LEVEL if update.is_preview else 10)
        )
    work = update.work
    if not work.advance(seconds):
        activity[planet.session_uid] = work.progress
        return True

    assert work.result is not None
    update.work = None
    if not update.is_preview:
        cancel(planet.session_uid)
        planets.apply(planet, work.result, scene_of(planet))
        return True
    update.previewed_at = update.started_at
    activity.pop(planet.session_uid, None)
    if _can_preview(planet, work.result.planet.recipe):
        planets.apply(planet, work.result, scene_of(planet))
    return True


def _can_preview(planet: Any, recipe: Recipe) -> bool:
    """A preview of an earlier edit must not bring back a part that a later one has removed."""
    then, now = ((wanted_roles(each), has_raised_tiles(each)) for each in (recipe, planet.planet))
    return then == now and not planets.has_artists_data(planet)


def register() -> None:
    settings.edit_listeners.append(on_edit)


def unregister() -> None:
    settle()  # or a coarse preview would be left behind for good
    settings.edit_listeners.remove(on_edit)
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
    forget_all()
