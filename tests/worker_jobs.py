"""Work for the tests to send to worker processes."""

import os
import time
from dataclasses import dataclass

from planet_addon.core import InputError
from planet_addon.core.engine.steps import Progress

STEP = Progress("Working", 0.0)


@dataclass(eq=False)
class Box:
    values: object


def whereabouts():
    yield STEP
    try:
        import bpy  # noqa: F401
    except ImportError:
        return os.getpid(), False
    return os.getpid(), True


def double(box):
    yield STEP
    return Box(2 * box.values), box


def meet(own, other):
    own.touch()
    try:
        deadline = time.monotonic() + 100
        while not other.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
            yield STEP
        return os.getpid()
    finally:
        own.with_suffix(".ended").touch()


def refuse():
    yield STEP
    raise InputError("no such thing")


def die_unless_in(process, answer):
    yield STEP
    if os.getpid() != process:
        os._exit(1)
    return answer
