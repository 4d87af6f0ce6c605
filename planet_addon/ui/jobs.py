"""The long work that modal operators have under way: at most one job a planet.

It is kept apart from the operators because Blender drops those without a word when the add-on is
disabled, and a job must still clear up after itself.
"""

from dataclasses import dataclass, field
from typing import Any

import bpy

from ..core import Recipe
from .work import RedrawClock, Work, activity, redraw_sidebars


@dataclass(frozen=True)
class Job:
    work: Work[Any]
    recipe: Recipe
    """As it was at the start. The job is of no use once the planet has another."""
    timer: Any
    redraws: RedrawClock = field(default_factory=RedrawClock)


running: dict[int, Job] = {}


def start(context: Any, planet_id: int, work: Work[Any], recipe: Recipe) -> None:
    timer = context.window_manager.event_timer_add(0.01, window=context.window)
    running[planet_id] = Job(work, recipe, timer)


def show_progress(context: Any, planet_id: int) -> None:
    activity[planet_id] = running[planet_id].work.progress
    if running[planet_id].redraws.is_due():
        # A function, since plain text would stay behind in a workspace that the artist leaves.
        context.workspace.status_text_set(_draw_status)
        redraw_sidebars()


def end(planet_id: int) -> None:
    job = running.pop(planet_id, None)
    if job is None:
        return
    job.work.steps.close()
    bpy.data.window_managers[0].event_timer_remove(job.timer)
    bpy.data.workspaces[0].status_text_set(None)
    activity.pop(planet_id, None)
    redraw_sidebars()


def end_all() -> None:
    for planet_id in list(running):
        end(planet_id)


def _draw_status(header: Any, context: Any) -> None:
    for job in running.values():
        label, fraction, _ = job.work.progress
        row = header.layout.row()
        row.ui_units_x = 12
        row.progress(factor=fraction, text=f"{label}: {fraction:.0%}")
    header.layout.label(text="Esc cancels")
