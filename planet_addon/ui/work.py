"""Running steps a slice at a time, and what the panel says about them.

Planets are known here by session id, since undo invalidates every reference to Blender data.
"""

import time
import traceback
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import bpy

from ..core import InputError
from ..core.engine.steps import POLL_SECONDS, Progress, Steps
from ..scene.parts import parts_of
from .render_gate import is_rendering

T = TypeVar("T")

SLICE = 0.025
"""Seconds of work before the window has its turn."""
REDRAW_SECONDS = 0.25
"""Of work between redraws of its progress."""

activity: dict[int, Progress] = {}
problems: dict[int, Exception] = {}


@dataclass
class Work(Generic[T]):
    steps: Steps[T]
    progress: Progress = Progress("Starting", 0.0)
    result: T | None = None
    is_done: bool = False

    def advance(self, seconds: float = SLICE) -> bool:
        """Take at least one step, and say whether the work is done.

        Within a slice, it gives the window back rather than wait for a worker.
        """
        deadline = time.perf_counter() + seconds
        try:
            while not self.is_done:
                self.progress = next(self.steps)
                if time.perf_counter() > deadline:
                    return False
                if self.progress.is_waiting:
                    if seconds <= SLICE:
                        return False
                    time.sleep(POLL_SECONDS)
        except StopIteration as done:
            self.result, self.is_done = done.value, True
        return True


class RedrawClock:
    """Starts again only after the drawing, or a window that draws slowly would do little else."""

    _due_at: float | None = 0.0

    def is_due(self) -> bool:
        now = time.monotonic()
        if self._due_at is None:
            self._due_at = now + REDRAW_SECONDS
        elif now >= self._due_at:
            self._due_at = None
        return self._due_at is None


def must_wait(planet: Any) -> bool:
    """Whether an edit mode or a render is using the data that we would change."""
    return any(part.mode != "OBJECT" for part in parts_of(planet).values()) or is_rendering()


def scene_of(planet: Any) -> Any:
    scenes = planet.users_scene
    return bpy.context.scene if bpy.context.scene in scenes or not scenes else scenes[0]


def redraw_sidebars() -> None:
    for manager in bpy.data.window_managers:
        for area in (area for window in manager.windows for area in window.screen.areas):
            for region in area.regions if area.type == "VIEW_3D" else ():
                if region.type == "UI":
                    region.tag_redraw()


def note_problem(planet_id: int, error: Exception) -> None:
    """For the panel, since work on a timer has no operator to report through."""
    if not isinstance(error, InputError | OSError):
        traceback.print_exc()
    problems[planet_id] = error.with_traceback(None)
