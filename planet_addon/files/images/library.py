"""OpenImageIO, which is imported only when a picture is read or written.

Blender's own copy comes first. On Windows, PyPI's and the `bpy` wheel's libraries have the same
names, so whichever loaded second would get the other's.
"""

import importlib.machinery
import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

from ...core.errors import InputError

NAME = "OpenImageIO"
BUNDLED = f"*/python/lib/{'' if sys.platform == 'win32' else 'python*/'}site-packages/{NAME}"


def openimageio() -> Any:
    if NAME not in sys.modules:
        _import_from_bpy_wheel()
    try:
        return importlib.import_module(NAME)
    except ImportError as error:
        raise InputError(
            "image files need OpenImageIO, which this Python lacks: pip install OpenImageIO"
        ) from error


def first_line(message: str) -> str:
    return message.strip().partition("\n")[0] or "no reason given"


def _import_from_bpy_wheel() -> None:
    """Wheels from 4.5 on have one. It loads without bpy itself, which a later task may import."""
    for wheel in (Path(folder, "bpy") for folder in sys.path):
        folders = [str(each.parent) for each in wheel.glob(BUNDLED)]
        spec = importlib.machinery.PathFinder.find_spec(NAME, folders)
        if spec and spec.loader:
            if sys.platform == "win32":
                os.add_dll_directory(str(wheel))
            sys.modules[NAME] = importlib.util.module_from_spec(spec)
            try:
                spec.loader.exec_module(sys.modules[NAME])
            except ImportError:  # it needs system libraries that PyPI's does without
                del sys.modules[NAME]
            return
