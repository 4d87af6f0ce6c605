"""The private folder that a parent and its workers share, in memory where the system has that."""

import contextlib
import os
import shutil
import sys
import tempfile
from pathlib import Path

PREFIX = "planetgen-shared-"
IN_MEMORY = Path("/dev/shm")
LEAST_ROOM = 2 << 30
"""Bytes. Containers often have only 64 MB there."""
OWNER = "owner"


class SharedFolder:
    def __init__(self) -> None:
        has_room = IN_MEMORY.is_dir() and shutil.disk_usage(IN_MEMORY).free > LEAST_ROOM
        parent = IN_MEMORY if has_room else Path(tempfile.gettempdir())
        for other in parent.glob(f"{PREFIX}*"):
            with contextlib.suppress(OSError):
                _remove_if_abandoned(other)
        self.path = Path(tempfile.mkdtemp(prefix=PREFIX, dir=parent))
        # Named only once it is locked, so that no other process takes the folder for abandoned.
        first_name = self.path / (OWNER if sys.platform == "win32" else "locking")
        self._owner = os.open(first_name, os.O_CREAT | os.O_RDWR)
        if sys.platform != "win32":
            _lock(self._owner)
            first_name.rename(self.path / OWNER)

    def disown(self) -> None:
        os.close(self._owner)

    def remove(self) -> None:
        self.disown()
        shutil.rmtree(self.path, ignore_errors=True)


def _remove_if_abandoned(folder: Path) -> None:
    """Workers clear up after a parent that is killed. This is for when they were killed with it."""
    if sys.platform == "win32":
        (folder / OWNER).unlink()  # which fails while it is open
    else:
        with (folder / OWNER).open("rb") as owner:
            _lock(owner.fileno())
    shutil.rmtree(folder)


def _lock(handle: int) -> None:
    import fcntl

    fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
