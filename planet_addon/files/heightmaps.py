"""Reading an artist's equirectangular height map."""

import dataclasses
import functools
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from ..core.numerics.arrays import Floats
from ..core.numerics.color import luminance
from ..core.numerics.resampling import shrink
from ..core.rocky.guides.heightmap import HIGHEST_METRES, TALLEST, WHITE, WIDEST, HeightMap
from .images import image_info, read_image


def read_heightmap(path: Path | str, height_range: tuple[float, float] | None = None) -> HeightMap:
    """Heights from a PNG, JPEG, TIFF, EXR or npy file. Alpha is ignored.

    Values that all lie from 0 to 1 are greys, and any others are metres. `height_range` gives the
    metres of black and white, or of a file's least and greatest metres.
    """
    path = Path(path)
    info, status = image_info(path), path.stat()
    version = status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size
    heightmap = _read(path, version, info.depth, is_ranged=height_range is not None)
    if height_range is None:
        return heightmap
    return dataclasses.replace(heightmap, lowest=height_range[0], highest=height_range[1])


@functools.lru_cache(maxsize=1)
def _read(path: Path, version: tuple[int, ...], depth: str, is_ranged: bool) -> HeightMap:
    """Remembered, so that dragging the range does not read a large picture at every step."""
    values = _brightness(read_image(path))
    lowest, highest = float(values.min()), float(values.max())
    if not np.isfinite([lowest, highest]).all():
        raise InputError(f"{path} has heights that are not finite numbers")
    step = WHITE / 255 if depth == "8-bit" else 1.0
    are_greys = lowest >= 0 and highest <= 1
    if not (are_greys or is_ranged) and max(-lowest, highest) >= HIGHEST_METRES * 0.99:
        raise InputError(
            f"{path} runs from {lowest:g} to {highest:g}, which cannot be metres; "
            "give a height range"
        )
    if is_ranged and not are_greys and lowest < highest:
        values, are_greys = (values / 2 - lowest / 2) / (highest / 2 - lowest / 2), True

    values = shrink(values, TALLEST, WIDEST)
    if np.ptp(values) < 1 / WHITE / 2:
        raise InputError(f"{path} is flat: every pixel has the same height")
    if are_greys:
        return HeightMap.of_greys(np.clip(values, 0.0, 1.0), step)
    return HeightMap.of_metres(values)


def _brightness(pixels: Floats) -> Floats:
    first = pixels[..., 0]
    if pixels.shape[2] < 3 or all(np.array_equal(first, pixels[..., c]) for c in (1, 2)):
        return first
    with np.errstate(invalid="ignore"):
        mixed = luminance(np.moveaxis(pixels, 2, 0))
    return np.minimum(mixed, pixels.max(axis=2))  # rounding must not take white past 1
