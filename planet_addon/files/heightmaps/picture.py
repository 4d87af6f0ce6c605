"""The numbers in a picture or an npy file, in the type that it stores."""

from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ..images import image_info
from ..images.reading import decoded, opened, orientation
from .geotiff import apply_tags
from .raster import Raster, require_file
from .tiff_tags import BITS_PER_SAMPLE, SAMPLE_FORMAT, read_tags

FLOAT_SAMPLES = 3


def read_picture(path: Path) -> Raster:
    require_file(path)
    tags = read_tags(path)
    bits, sample_format = (tags.numbers(tag) or (1,) for tag in (BITS_PER_SAMPLE, SAMPLE_FORMAT))
    if sample_format[0] > FLOAT_SAMPLES or (bits[0] == 64 and sample_format[0] != FLOAT_SAMPLES):
        raise InputError(
            f"{path} holds 64-bit integers or complex numbers, which Blender's image library "
            "cannot read; convert it, as with gdal_translate -ot Float32"
        )
    info = image_info(path)
    shape = info.height, info.width, info.channels
    if path.suffix.lower() == ".npy":
        return Raster(path, np.load(path, mmap_mode="r").reshape(shape), "NumPy array")
    with opened(path) as source:
        spec, kind = source.spec(), source.format_name().upper().removeprefix("OPEN")
        stored = "float" if str(spec.format) == "half" else spec.format
        pixels = decoded(path, source, info.channels, stored)
        is_lossy = kind in ("JPEG", "WEBP") or "jpeg" in spec.get_string_attribute("compression")
    raster = Raster(path, pixels, kind, is_lossy=is_lossy)
    if orientation(path) != 1:  # turning it would change the planets that were saved with it
        raster.warnings.append(
            "it is read as stored, though its Exif data says to turn it; "
            "save it again from an image editor"
        )
    apply_tags(raster, tags)
    if raster.is_survey and pixels.dtype.kind == "u" and 8 < bits[0] < 8 * pixels.itemsize:
        # The library spreads packed samples, such as 12-bit ones, over the whole of their type.
        spread = np.iinfo(pixels.dtype).max / (2 ** bits[0] - 1)
        raster.pixels = np.rint(raster.pixels / spread).astype(pixels.dtype)
    return raster
