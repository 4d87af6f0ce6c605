"""Writing under a temporary name, so that a failure leaves no half file and harms no old one."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..core.errors import InputError

STAGING_PREFIX = ".partial-"


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once the block has succeeded."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    created = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=STAGING_PREFIX, dir=folder) as scratch:
            yield Path(scratch)
            files = sorted(Path(scratch).iterdir())
            for file in files:
                _refuse_folder(folder / file.name)
            for file in files:
                file.replace(folder / file.name)
    except BaseException as error:
        with contextlib.suppress(OSError):
            for each in created:
                each.rmdir()
        if isinstance(error, OSError) and STAGING_PREFIX in str(error.filename or STAGING_PREFIX):
            raise OSError(f"cannot write to {folder}: {error.strerror or error}") from error
        raise


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path with the same name, which replaces `path` once the block has succeeded."""
    _refuse_folder(path)
    with staging(path.parent) as scratch:
        yield scratch / path.name


def check_writable(path: Path) -> None:
    """Fail now, rather than after the long work whose result would go there."""
    _refuse_folder(path)
    folder = next(each for each in path.absolute().parents if each.exists())
    with staging(folder):
        pass


def _refuse_folder(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
