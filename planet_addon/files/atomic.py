"""Writing under a temporary name, so that a failure leaves no half file and harms no old one."""

import contextlib
import itertools
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..core.errors import InputError

STAGING_PREFIX, ASIDE_PREFIX = ".partial-", ".replaced-"

_in_use: set[Path] = set()


class HeldFileError(OSError):
    """A file that could not be replaced. The others of its set are as they were."""


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once the block has succeeded."""
    with _scratch_in(folder) as scratch:
        yield scratch
        move_files(scratch, folder)


def move_files(scratch: Path, folder: Path, outdated: Iterable[str] = ()) -> None:
    """Move every file of `scratch` into `folder` and remove the outdated, or change nothing.

    Windows cannot replace a file that another program holds open, and may say so only at the last.
    """
    names = sorted(file.name for file in scratch.iterdir())
    for name in names:
        _refuse_folder(folder / name)
    old = [name for name in sorted({*names, *outdated}) if os.path.lexists(folder / name)]
    if len(names) == 1 and set(old) <= set(names):
        _move(scratch / names[0], folder / names[0], folder / names[0])
        return
    # Not named as scratch is, so that nothing tidies it away if we are killed while it is full.
    aside = folder / f"{ASIDE_PREFIX}{uuid.uuid4().hex[:8]}"
    moves = [(folder / name, aside / name) for name in old]
    moves += [(scratch / name, folder / name) for name in names]
    aside.mkdir()
    done = 0
    try:
        for source, target in moves:
            _move(source, target, folder / source.name)
            done += 1
    except BaseException:
        for source, target in reversed(moves[:done]):
            with contextlib.suppress(OSError):
                target.replace(source)
        with contextlib.suppress(OSError):  # an old file that could not go back stays here
            aside.rmdir()
        raise
    shutil.rmtree(aside, ignore_errors=True)


def abandon_scratch() -> None:
    """For a process that must end at once, without unwinding."""
    for scratch in list(_in_use):
        shutil.rmtree(scratch, ignore_errors=True)


def _move(source: Path, target: Path, named: Path) -> None:
    try:
        source.replace(target)
    except PermissionError as error:
        raise HeldFileError(
            f"cannot replace {named}: it is protected, or open in another program"
        ) from error


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path with the same name, which replaces `path` once the block has succeeded."""
    _refuse_folder(path)
    with staging(path.parent) as scratch:
        yield scratch / path.name


def check_writable(path: Path) -> None:
    """Fail now, rather than after the long work whose result would go there."""
    _refuse_folder(path)
    folder = path.absolute().parent
    missing = _missing(folder)
    existing = missing[-1].parent if missing else folder
    # New folders are tried out of sight, since parallel jobs may be about to share them.
    with _scratch_in(existing) as scratch:
        names = (each.name for each in reversed(missing) if each.name != "..")
        scratch.joinpath(*names).mkdir(parents=True, exist_ok=True)


@contextlib.contextmanager
def _scratch_in(folder: Path) -> Iterator[Path]:
    missing = _missing(folder)
    existing = missing[-1].parent if missing else folder
    if existing.is_file():
        raise InputError(f"{existing} is a file, not a folder")
    scratch = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _new_folder(folder / f"{STAGING_PREFIX}{uuid.uuid4().hex[:8]}") as scratch:
            yield scratch
    except BaseException as error:
        for each in missing:
            with contextlib.suppress(OSError):
                each.rmdir()
        if isinstance(error, OSError) and not isinstance(error, HeldFileError):
            about_other_file = error.filename and STAGING_PREFIX not in str(error.filename)
            if scratch is None or not about_other_file:
                raise OSError(f"cannot write to {folder}: {error.strerror or error}") from error
        raise


@contextlib.contextmanager
def _new_folder(path: Path) -> Iterator[Path]:
    """Not `tempfile`'s: on Windows, files moved out of those stay private to their owner, and
    making one where writing is denied retries almost for ever."""
    path.mkdir()
    _in_use.add(path)
    try:
        yield path
    finally:
        shutil.rmtree(path, ignore_errors=True)
        _in_use.remove(path)


def _missing(folder: Path) -> list[Path]:
    """The folder and its parents, as far up as they do not exist."""
    return list(itertools.takewhile(lambda p: not os.path.lexists(p), (folder, *folder.parents)))


def _refuse_folder(path: Path) -> None:
    if os.path.isdir(path):  # noqa: PTH112 (Path's own raises where it may not look)
        raise InputError(f"{path} is a folder, not a file")
