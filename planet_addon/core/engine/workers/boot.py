"""A worker starts here: `boot.py PACKAGE PACKAGE_FOLDER NUMPY_FOLDER SHARED_FOLDER`.

It loads the parent's own NumPy and package by their places, under the parent's name for it. As an
extension that is `bl_ext.<repository>.planet_addon`, which only Blender could otherwise import. The
user's script is never run again, so it needs no `__main__` guard.
"""

import importlib
import importlib.util
import sys
from pathlib import Path
from types import ModuleType


def load(name: str, folder: str) -> None:
    parent = name
    while parent := parent.rpartition(".")[0]:
        sys.modules[parent] = ModuleType(parent)
    spec = importlib.util.spec_from_file_location(name, Path(folder, "__init__.py"))
    assert spec is not None
    assert spec.loader is not None
    sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])


if __name__ == "__main__":
    package, package_folder, numpy_folder, shared = sys.argv[1:]
    sys.modules["bpy"] = None  # type: ignore[assignment]  # so that importing it is an error
    load("numpy", numpy_folder)
    load(package, package_folder)
    importlib.import_module(f"{package}.core.engine.workers.process").serve(Path(shared))
