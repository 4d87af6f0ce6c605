"""Running steps a slice at a time, and what the panel says about them.

Planets are known here by session id, since undo invalidates every reference to Blender data.
"""

import time
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import bpy

from ..core.engine.steps import Progress, Steps
from ..scene.parts import parts_of
from ..scene.settings import is_planet

T = TypeVar("T")

SLICE = 0.06
"""Seconds of work between redraws."""

activity: dict[int, Progress] = {}
problems: dict[int, Exception] = {}


@dataclass
class Work(Generic[T]):
    steps: Steps[T]
    progress: Progress = Progress("Starting", 0.0)
    result: T | None = None
    is_done: bool = False

    def advance(self, seconds: float = SLICE) -> bool:
        """Take at least one step, and say whether the work is done."""
        deadline = time.perf_counter() + seconds
        try:
            while not self.is_done:
                self.progress = next(self.steps)
                if time.perf_counter() > deadline and self.progress.fraction < 1.0:
                    return False
        except StopIteration as done:
            self.result, self.is_done = done.value, True
        return True


def planet_by_id(session_uid: int) -> Any:
    found = (obj for obj in bpy.data.objects if obj.session_uid == session_uid)
    return next(filter(is_planet, found), None)


def must_wait(planet: Any) -> bool:
    """Whether an edit mode or a render is using the data that we would change."""
    editing = any(part.mode != "OBJECT" for part in parts_of(planet).values())
    app: Any = bpy.app
    return editing or app.is_job_running("RENDER")


def scene_of(planet: Any) -> Any:
    scenes = planet.users_scene
    return bpy.context.scene if bpy.context.scene in scenes or not scenes else scenes[0]


def redraw_sidebars() -> None:
    for manager in bpy.data.window_managers:
        for area in (area for window in manager.windows for area in window.screen.areas):
            for region in area.regions if area.type == "VIEW_3D" else ():
                if region.type == "UI":
                    region.tag_redraw()
