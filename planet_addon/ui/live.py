"""Regenerates a planet while the artist edits it.

An edit shows a preview, and then starts the full update. If another edit arrives before that ends,
the artist is dragging faster than the planet can follow, so only previews are made until the edits
stop. Whatever time is left goes to sharpening the maps of Auto planets.
"""

import time
from dataclasses import dataclass
from typing import Any

import bpy

from ..core import InputError, Recipe
from ..core.engine.steps import Steps
from ..core.output.tiles import has_raised_tiles
from ..scene import planets, settings, visits
from ..scene.closeups import BUDGET, lasting_roles, prepare_around
from ..scene.parts import FAMILY, arrange_parts, parts_of, planet_by_id, wanted_roles
from ..scene.pictures import find_pictures
from ..scene.previews import Preview, auto_preview, draft_preview, outlines
from ..scene.replaying import is_replaying
from ..scene.sharpening import has_all_maps, is_sharp
from ..scene.tiles import raise_tiles
from ..scene.working_maps import pack_working_maps, provide_images, remove_unused_files
from . import auto, render_gate
from .solid_view import suit_solid_view
from .work import (
    SLICE,
    RedrawClock,
    Work,
    activity,
    must_wait,
    note_problem,
    problems,
    redraw_sidebars,
    scene_of,
)

SETTLE_SECONDS = 0.35
WAIT_SECONDS, POLL_SECONDS, BUSY_SECONDS = 0.05, 0.008, 0.0
"""Until the next turn: with nothing to do yet, while workers do it, and while we do."""


@dataclass
class _Update:
    edited_at: float
    preview: Work[Preview | None] | None = None
    full: Work[planets.Prepared] | None = None
    started_at: float = 0.0
    dragging: bool = False
    previewed_at: float = -1.0
    has_shown_maps: bool = False


_updates: dict[int, _Update] = {}
_touched: set[int] = set()
"""Planets whose meshes changed after Blender had recorded the undo step for their edit."""
_outlines: dict[int, dict[str, int]] = {}
_redraws = RedrawClock()


def on_edit(planet: Any) -> None:
    """Parts come and go here, in the edit's undo step: data made outside one can crash undo."""
    if not planet.is_editable or planet.override_library:
        return
    if planet.mode == "OBJECT":
        had_closeup = "closeup" in parts_of(planet)
        roles = wanted_roles(planet.planet) + lasting_roles(planet)
        parts = arrange_parts(planet, roles, planet.planet.clouds.style)
        raise_tiles(planet, has_raised_tiles(planet.planet))
        provide_images(parts, auto.is_auto(planet))
        if had_closeup:
            suit_solid_view(bpy.context)
    request(planet)


def request(planet: Any) -> None:
    now, planet_id = time.monotonic(), planet.session_uid
    update = _updates.setdefault(planet_id, _Update(now))
    update.edited_at = now
    update.dragging |= bool(update.preview or update.full)
    update.full = None
    if now - update.started_at > SETTLE_SECONDS and update.previewed_at > 0:
        update.preview = None
    if planet_id in auto.jobs:
        auto.interrupt(planet_id, _recipe_if_valid(planet))
    _touched.add(planet_id)
    _wake()


def follow(planet: Any, applied: planets.Prepared, is_watched: bool) -> None:
    """After `planets.apply`. Unless someone is watching, Auto's maps are finished at once."""
    cancel(planet.session_uid)
    auto.start(planet.session_uid, applied.planet)
    if "closeup" not in applied.models.parts:
        _outlines[planet.session_uid] = outlines(applied.planet)
    elif planet.session_uid in auto.jobs:  # a close-up shows no maps
        auto.stop(planet.session_uid)
    if is_watched:
        _wake()
    else:
        auto.finish_now(planet.session_uid)
        _tidy()


def cancel(session_uid: int) -> None:
    for record in (_updates, _outlines, activity, problems):
        record.pop(session_uid, None)


def is_busy() -> bool:
    return bool(_updates or auto.jobs)


def is_updating(planet_id: int) -> bool:
    return planet_id in _updates


def tick(seconds: float = SLICE) -> float | None:
    is_watched = not render_gate.is_holding()
    busy = any(_advance(each, seconds, is_watched) for each in list(_updates))
    busy = busy or any(auto.advance(each, seconds, is_watched) for each in _free_to_sharpen())
    if not (is_watched or busy):  # whatever is left waits for Object Mode
        render_gate.release()
    if not (busy and is_busy()) or _redraws.is_due():
        redraw_sidebars()
    if is_busy():
        render_gate.note_work()
        is_polling = bool(activity) and all(each.is_waiting for each in activity.values())
        return WAIT_SECONDS if not busy else POLL_SECONDS if is_polling else BUSY_SECONDS
    _tidy()
    return None


def settle(maps: bool = True) -> None:
    """Finish every update now, at full detail, and unless told otherwise every Auto map."""
    if maps:
        resume_unfinished(bpy.data.objects)
    for planet_id in list(_updates):
        _advance(planet_id, float("inf"), is_watched=False)
    for planet_id in _free_to_sharpen() if maps else ():
        auto.interrupt(planet_id, auto.jobs[planet_id].planet.recipe)
        auto.advance(planet_id, float("inf"), is_watched=False)
    _tidy()


def resume_unfinished(objects: Any) -> None:
    """Auto planets that came from an autosave or the clipboard, or were copied half way."""
    for obj in (obj for obj in objects if FAMILY in obj and settings.is_planet(obj)):
        is_ours = obj.is_editable and not obj.override_library and auto.is_auto(obj)
        # A bake has maps of its own for whatever changes from frame to frame.
        is_ours = is_ours and not (is_replaying(obj) and has_all_maps(obj))
        if is_ours and not any(obj.session_uid in each for each in (_updates, auto.jobs, problems)):
            recipe = _recipe_if_valid(obj)
            if recipe and not is_sharp(obj, recipe) and "closeup" not in parts_of(obj):
                request(obj)


def after_undo() -> None:
    """Bring meshes back in step with the recipes that undo has restored."""
    for session_uid in list(_touched):
        cancel(session_uid)
        planet = planet_by_id(session_uid)
        if planet and follows_edits(planet) and not planets.is_current(planet):
            request(planet)
    for planet_id, job in list(auto.jobs.items()):
        planet = planet_by_id(planet_id)
        if planet is None or _recipe_if_valid(planet) != job.planet.recipe:
            auto.stop(planet_id)


def forget_all() -> None:
    for record in (_updates, _touched, _outlines, activity, problems):
        record.clear()
    auto.forget_all()
    render_gate.note_rest()


def _wake() -> None:
    if is_busy():
        render_gate.note_work()
        if not bpy.app.timers.is_registered(tick):
            bpy.app.timers.register(tick)


def _tidy() -> None:
    if not is_busy():
        remove_unused_files()
        render_gate.note_rest()


def _free_to_sharpen() -> list[int]:
    """Planets with no update on its way, or with one that only waits for Object Mode."""

    def is_free(update: _Update | None) -> bool:
        return update is None or bool(update.full and update.full.is_done)

    return [planet_id for planet_id in reversed(auto.jobs) if is_free(_updates.get(planet_id))]


def _recipe_if_valid(planet: Any) -> Recipe | None:
    try:
        return settings.read_recipe(planet)
    except InputError:
        return None


def _advance(planet_id: int, seconds: float, is_watched: bool) -> bool:
    """Whether there was anything to do yet."""
    planet, update = planet_by_id(planet_id), _updates[planet_id]
    if planet is None:
        cancel(planet_id)
        return False
    try:
        if not is_watched or must_wait(planet):
            update.preview = None
        elif update.preview or update.previewed_at < update.edited_at:
            _preview(planet, update, seconds)
            if update.preview or seconds <= SLICE or update.previewed_at < update.edited_at:
                return True
        if is_watched and update.dragging and time.monotonic() - update.edited_at < SETTLE_SECONDS:
            return False
        return _complete(planet, update, seconds)
    except Exception as error:
        cancel(planet_id)
        note_problem(planet_id, error)
        return False


def _preview(planet: Any, update: _Update, seconds: float) -> None:
    planet_id = planet.session_uid
    if update.preview is None:
        update.started_at = time.monotonic()
        recipe = settings.read_recipe(planet)
        pictures = find_pictures(planet, recipe)
        if lasting_roles(planet):
            coarse = int(BUDGET.limits[0])
            steps = prepare_around(planet, recipe) or visits.prepare_again(
                planet, recipe, scene_of(planet), vertices=coarse
            )
            update.preview = Work(_without_maps(steps))
        elif auto.is_auto(planet):
            shown = _outlines.get(planet_id, {})
            update.preview = Work(auto_preview(recipe, pictures, auto.sharpener(planet_id), shown))
        else:
            view = planet.planet.view
            update.preview = Work(draft_preview(recipe, pictures, view, lambda: update.dragging))
    if not update.preview.advance(seconds):
        activity[planet_id] = update.preview.progress
        return
    preview, update.preview, update.previewed_at = update.preview.result, None, update.started_at
    activity.pop(planet_id, None)
    if preview and _can_preview(planet, preview.prepared):
        visits.apply(planet, preview.prepared, scene_of(planet), is_preview=True)
        _outlines[planet_id] = outlines(preview.prepared.planet)
        if preview.maps:
            auto.sharpener(planet_id).show(preview.maps)
            update.has_shown_maps = True


def _without_maps(steps: Steps[planets.Prepared]) -> Steps[Preview | None]:
    return Preview((yield from steps), [])


def follows_edits(planet: Any) -> bool:
    return "closeup" not in parts_of(planet) or bool(lasting_roles(planet))


def _complete(planet: Any, update: _Update, seconds: float) -> bool:
    if update.full is None:
        recipe = settings.read_recipe(planet)
        update.full = Work(
            prepare_around(planet, recipe) or visits.prepare_again(planet, recipe, scene_of(planet))
        )
    work = update.full
    was_done = work.is_done
    if not work.advance(seconds):
        activity[planet.session_uid] = work.progress
        return True
    assert work.result is not None
    if not was_done:
        activity.pop(planet.session_uid, None)
        if update.has_shown_maps:  # they must not stay coarse, even if the meshes cannot follow
            auto.start(planet.session_uid, work.result.planet)
        if seconds <= SLICE:
            return True  # the window gets a turn before the meshes are written
    if must_wait(planet):
        return False
    visits.apply(planet, work.result, scene_of(planet))
    follow(planet, work.result, is_watched=True)
    return True


def _can_preview(planet: Any, prepared: planets.Prepared) -> bool:
    """A preview of an earlier edit must not bring back a part that a later one has removed."""
    then, now = (
        (wanted_roles(each), has_raised_tiles(each), each.quality.mode)
        for each in (prepared.planet.recipe, planet.planet)
    )
    is_as_near = ("closeup" in prepared.models.parts) == bool(lasting_roles(planet))
    # Checking takes as long as the preview, so it spares the parts that this leaves alone.
    roles = {"surface", *prepared.uploads}
    return then == now and is_as_near and not planets.has_artists_data(planet, roles)


def register() -> None:
    settings.edit_listeners.append(on_edit)


def unregister() -> None:
    settle()  # or a coarse preview would be left behind for good
    pack_working_maps()
    settings.edit_listeners.remove(on_edit)
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
    forget_all()
