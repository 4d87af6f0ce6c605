"""Reading an artist's height map: first its numbers as stored, and then what they mean."""

import dataclasses
import functools
from pathlib import Path

from ...core.errors import InputError
from ...core.recipe.sections.heightmap import HeightMapOptions
from ...core.rocky.guides.heightmap import HeightMap
from .meaning import interpret
from .pds import Label, find_label, read_labelled
from .picture import read_picture
from .raster import Raster
from .raw import RAW_SUFFIXES, read_raw

__all__ = ["RAW_SUFFIXES", "READING_OPTIONS", "read_heightmap"]

READING_OPTIONS = ("unit", "content", "voids", "columns", "sample_type")
"""Those of `HeightMapOptions` that change how a file is read. The rest apply to the result."""
AUTOMATIC = HeightMapOptions()


def read_heightmap(
    path: Path | str,
    height_range: tuple[float, float] | None = None,
    options: HeightMapOptions = AUTOMATIC,
) -> HeightMap:
    """Heights from a picture, a GeoTIFF, an npy file or a raw one, with or without a PDS label.

    `height_range` gives the metres of black and white, or of a file's least and greatest number.
    """
    path = Path(path)
    try:
        label = find_label(path) if path.suffix.lower() in (*RAW_SUFFIXES, ".lbl") else None
        status = (label.data if label else path).stat()
        version = status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size
        reading = options.only(*READING_OPTIONS)
        heightmap = _read(path, label, version, reading, height_range is not None)
    except FileNotFoundError as error:
        raise InputError(f"{error.filename} does not exist") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except MemoryError:
        raise InputError(f"there is not enough memory to read {path}; scale it down") from None
    if height_range is None or heightmap.is_mask:
        return heightmap
    return dataclasses.replace(heightmap, lowest=height_range[0], highest=height_range[1])


@functools.lru_cache(maxsize=1)
def _read(
    path: Path,
    label: Label | None,
    version: tuple[int, ...],
    options: HeightMapOptions,
    is_ranged: bool,
) -> HeightMap:
    """Remembered, so that dragging the range does not read a large picture at every step."""
    raster: Raster
    if label:
        raster = read_labelled(label)
    elif path.suffix.lower() in RAW_SUFFIXES:
        raster = read_raw(path, options)
    else:
        raster = read_picture(path)
    return interpret(raster, options, is_ranged)
