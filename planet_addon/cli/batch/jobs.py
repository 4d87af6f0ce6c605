"""One planet's work, and the record in its folder that lets a later run skip what is finished.

A task is finished when the record holds its fingerprint and all of its files exist. The record
holds no fingerprint while the files are changing, so that no interruption can fool this.
"""

import contextlib
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...core import Recipe
from ...core.recipe.recipe import all_parameters
from ...files.atomic import STAGING_PREFIX, move_files, replacing
from .tasks import PreviewTask, Task

RECORD_FILE = ".finished.json"


@dataclass(frozen=True)
class Job:
    name: str
    folder: Path
    recipe: Recipe
    tasks: tuple[Task, ...]
    picture_digests: tuple[str, ...] = ()
    """So that repainting a picture redoes its planets."""

    def is_finished(self) -> bool:
        return len(self.finished_files()) == len(self.tasks) and not self._leftovers()

    def finished_files(self) -> dict[str, list[str]]:
        """The names of the files of each task that is finished."""
        record = self._record()
        return {
            task.name: entry["files"]
            for task in self.tasks
            if (entry := record.get(task.name))
            and entry["fingerprint"] == self._fingerprint(task)
            and all(_has_content(self.folder / name) for name in entry["files"])
        }

    def perform(self) -> dict[str, Exception]:
        """Do every unfinished task, and return the errors of those that failed, by name."""
        if not self.folder.parent.is_dir():
            raise OSError(f"this worker cannot see {self.folder.parent}, which must be shared")
        self.folder.mkdir(exist_ok=True)
        failures: dict[str, Exception] = {}
        with _locked(self.folder, wait=True):
            self._remove_leftovers()
            finished = self.finished_files()
            for task in (task for task in self.tasks if task.name not in finished):
                if isinstance(task, PreviewTask) and task.source and task.source.name in failures:
                    continue  # whatever picture is there shows an earlier recipe
                try:
                    self._make(task)
                except Exception as error:
                    failures[task.name] = error
        return failures

    def tidy(self) -> None:
        """Clear up after a worker that died, unless another has taken over."""
        with contextlib.suppress(OSError), _locked(self.folder, wait=False):
            self._remove_leftovers()

    def _make(self, task: Task) -> None:
        with scratch_folder(self.folder, task.name) as scratch:
            task.make(self.recipe, scratch)
            names = sorted(file.name for file in scratch.iterdir())
            old = self._record().get(task.name, {}).get("files", [])
            self._note(task, "", old)
            move_files(scratch, self.folder, outdated=old)
            self._note(task, self._fingerprint(task), names)

    def _note(self, task: Task, fingerprint: str, files: list[str]) -> None:
        record = self._record() | {task.name: {"fingerprint": fingerprint, "files": files}}
        with replacing(self.folder / RECORD_FILE) as path:
            path.write_text(json.dumps(record, indent=2, sort_keys=True) + "\n", "utf-8")

    def _fingerprint(self, task: Task) -> str:
        recipe = self.recipe
        planet = recipe.origin, recipe.preset_version, recipe.signature(all_parameters())
        return hashlib.sha256(repr((planet, self.picture_digests, task)).encode()).hexdigest()

    def _record(self) -> dict[str, Any]:
        """A damaged record counts as none. Its names are cut down to this folder's files."""
        try:
            entries = json.loads((self.folder / RECORD_FILE).read_bytes()).items()
            return {
                task: {
                    "fingerprint": entry["fingerprint"],
                    "files": [Path(name).name for name in entry["files"]],
                }
                for task, entry in entries
            }
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return {}

    def _leftovers(self) -> list[Path]:
        return list(self.folder.glob(f"{STAGING_PREFIX}*"))

    def _remove_leftovers(self) -> None:
        for leftover in self._leftovers():
            shutil.rmtree(leftover, ignore_errors=True)


@contextlib.contextmanager
def scratch_folder(parent: Path, name: str) -> Iterator[Path]:
    """Its name is fixed, so that the next run replaces one that a killed run left."""
    scratch = parent / f"{STAGING_PREFIX}{name}"
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        scratch.mkdir(parents=True)
    except OSError as error:
        raise OSError(f"cannot write to {parent}: {error.strerror}") from error
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _has_content(path: Path) -> bool:
    """A power cut can leave a file empty. Any other change may be an artist's, and is kept."""
    return path.is_file() and path.stat().st_size > 0


@contextlib.contextmanager
def _locked(folder: Path, wait: bool) -> Iterator[None]:
    """Keeps two runs out of one planet's folder, wherever the file system can lock one."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except BlockingIOError:
            raise
        except OSError:
            pass
        yield
    finally:
        os.close(handle)
