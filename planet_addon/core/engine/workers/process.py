"""A worker's whole life. It reads the names of tasks from its input, and ends when that closes."""

import contextlib
import os
import queue
import shutil
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import IO, NoReturn

from ..parallel import THREADS_VARIABLE
from .messages import Packer, Unpacker, allow_many_blocks

TASK, ANSWER = ".task", ".answer"
IDLE_SECONDS = 2.0
"""The last task's blocks stay mapped this long, since the next probably reads the same."""


def serve(folder: Path) -> NoReturn:
    os.environ[THREADS_VARIABLE] = "1"
    if sys.platform != "win32":
        os.nice(5)  # the artist's window comes first
    allow_many_blocks()
    names: queue.SimpleQueue[str] = queue.SimpleQueue()
    # On Windows, libraries cannot load while a thread waits on the standard input itself.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_listen, args=(source, names, folder), daemon=True).start()
    mapped: list[object] = []
    while True:
        try:
            name = names.get(timeout=IDLE_SECONDS if mapped else None)
        except queue.Empty:
            mapped = []
        else:
            mapped = _answer(folder / name)


def _answer(stem: Path) -> list[object]:
    """Answers with a result, with a traceback, or with neither if the task was withdrawn."""
    task, answer = stem.with_suffix(TASK), stem.with_suffix(ANSWER)
    given: list[object] = []
    try:
        (work, arguments), given = Unpacker(task, is_parent=False).unpack()
        with contextlib.closing(work(*arguments)) as steps:
            try:
                while task.exists():
                    next(steps)
            except StopIteration as done:
                Packer(stem.parent, False, given).pack(((done.value,), ""), answer)
                return given
        problem = ""
    except Exception:
        problem = traceback.format_exc()
    Packer(stem.parent, False).pack(((), problem), answer)
    return given


def _listen(source: IO[bytes], names: queue.SimpleQueue[str], folder: Path) -> None:
    """The input closes however the parent ends, so it is the workers who clear up after a kill."""
    try:
        for line in source:
            names.put(line.decode().strip())
        for _ in range(20):  # a task may still be writing there
            shutil.rmtree(folder, ignore_errors=True)
            if not folder.exists():
                break
            time.sleep(0.01)
    finally:
        os._exit(0)
