"""What `planetgen` can make of one recipe. Input is checked before Blender is started."""

import importlib.util
import sys
from pathlib import Path

from ..core import InputError, Recipe
from ..core.errors import unknown
from ..files.atomic import check_writable
from ..files.cells import write_cells
from ..files.formats import FILM, MODEL_FORMATS, PICTURE_FORMATS
from ..files.maps import MapOptions, write_maps
from ..files.planets import load_planet
from .options import ExportOptions, RenderOptions
from .terminal import quiet_blender, with_progress


def maps(recipe: Recipe, folder: Path, options: MapOptions) -> None:
    with_progress(write_maps(with_progress(load_planet(recipe)), folder, options))


def render(recipe: Recipe, path: Path, options: RenderOptions) -> None:
    if _suffix(path, *PICTURE_FORMATS) == FILM:
        if not options.frames:
            raise InputError("an .mp4 needs --frames")
        if options.size[0] % 2 or options.size[1] % 2:
            raise InputError("an .mp4 needs an even width and height")
    _need_blender(path)
    with quiet_blender():
        from .staged import render_planet

        render_planet(recipe, path.absolute(), options)


def export(recipe: Recipe, path: Path, options: ExportOptions) -> None:
    if _suffix(path, ".blend", *MODEL_FORMATS, ".json") == ".json":
        write_cells(with_progress(load_planet(recipe)), path)
        return
    if options.texture_width:
        recipe = recipe.with_values({"quality.width": options.texture_width})
    _need_blender(path)
    with quiet_blender():
        from .staged import export_planet

        export_planet(recipe, path.absolute())


def _suffix(path: Path, *known: str) -> str:
    if path.suffix.lower() not in known:
        raise InputError(f"{path.name}: {unknown('file type', path.suffix, known)}")
    return path.suffix.lower()


def _need_blender(path: Path) -> None:
    if "bpy" not in sys.modules and not importlib.util.find_spec("bpy"):
        raise RuntimeError('this needs Blender: install with pip install ".[blender]"')
    check_writable(path)
