"""Holds F12 at its very start, until the timer has finished the planets.

A render calls its handlers on a thread of its own, which must not change data while the window
draws it. So that thread only waits.
"""

import threading
import time
from typing import Any

import bpy

POLL_SECONDS = 0.02
LONGEST_SILENCE = 30.0
"""A timer that has not run for so long has stopped, because Blender is quitting."""

_is_open = threading.Event()
_is_open.set()
_last_work: float | None = None
"""When the timer last ran, or None while it has nothing to do."""


def note_work() -> None:
    global _last_work
    _last_work = time.monotonic()


def note_rest() -> None:
    global _last_work
    _last_work = None


def hold() -> None:
    """Called on the render's thread."""
    _is_open.clear()
    while not _is_open.wait(POLL_SECONDS):
        last = _last_work
        if last is None or time.monotonic() - last > LONGEST_SILENCE:
            release()


def release() -> None:
    _is_open.set()


def is_holding() -> bool:
    return not _is_open.is_set()


def is_rendering() -> bool:
    app: Any = bpy.app
    return app.is_job_running("RENDER") and not is_holding()
