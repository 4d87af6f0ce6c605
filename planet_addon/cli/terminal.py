"""Progress bars, and keeping Blender's chatter off the terminal."""

import contextlib
import ctypes
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from ..core.engine.steps import Progress, Steps, finish

T = TypeVar("T")

BAR = "{desc:<16} {percentage:3.0f}%|{bar}| {remaining} left"


def with_progress(steps: Steps[T]) -> T:
    """Run the steps, under a bar if someone is watching."""
    try:
        from tqdm import tqdm
    except ImportError:  # Blender does not ship it
        return finish(steps)
    if not sys.stderr.isatty():
        return finish(steps)
    with tqdm(total=1.0, bar_format=BAR, leave=False, delay=0.5) as bar:

        def report(progress: Progress) -> None:
            bar.desc = progress.label
            bar.update(max(0.0, min(progress.fraction, 0.999) - bar.n))

        return finish(steps, report)


def printable_json(text: str) -> str:
    """With escapes unless the output is UTF-8, which on Windows a redirected one is not."""
    if _encoding().lower() == "utf-8":
        return text
    return re.sub(r"[^\x00-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], text)


def printable(text: str) -> str:
    return text.encode(_encoding(), "backslashreplace").decode(_encoding())


def _encoding() -> str:
    return sys.stdout.encoding or "utf-8"


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"planetgen: warning: {warning}", file=sys.stderr)


@contextlib.contextmanager
def quiet_blender() -> Iterator[None]:
    """Blender prints from C, so the file descriptor itself is redirected."""
    sys.stdout.flush()
    saved, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
        os.close(nowhere)
