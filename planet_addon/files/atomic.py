"""Writing under a temporary name, so that a failure leaves no half file and harms no old one."""

import contextlib
import itertools
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import InputError

STAGING_PREFIX = ".partial-"


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once the block has succeeded."""
    with _scratch_in(folder) as scratch:
        yield scratch
        files = sorted(scratch.iterdir())
        for file in files:
            _refuse_folder(folder / file.name)
        for file in files:
            file.replace(folder / file.name)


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
        with tempfile.TemporaryDirectory(prefix=STAGING_PREFIX, dir=folder) as scratch:
            yield Path(scratch)
    except BaseException as error:
        for each in missing:
            with contextlib.suppress(OSError):
                each.rmdir()
        if isinstance(error, OSError):
            about_other_file = error.filename and STAGING_PREFIX not in str(error.filename)
            if scratch is None or not about_other_file:
                raise OSError(f"cannot write to {folder}: {error.strerror or error}") from error
        raise


def _missing(folder: Path) -> list[Path]:
    """The folder and its parents, as far up as they do not exist."""
    return list(itertools.takewhile(lambda p: not os.path.lexists(p), (folder, *folder.parents)))


def _refuse_folder(path: Path) -> None:
    if os.path.isdir(path):  # noqa: PTH112 (Path's own raises where it may not look)
        raise InputError(f"{path} is a folder, not a file")
