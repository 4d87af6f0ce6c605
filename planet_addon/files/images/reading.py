"""Reading pictures, and refusing broken or oversized ones before they take any memory."""

import contextlib
import mmap
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.numerics.arrays import Array, Floats
from .library import first_line, openimageio

MOST_PIXELS = 2**28
"""The largest picture that is read: room for 21,600 x 10,800."""

MOST_CHANNELS = 4
BAND_PIXELS = 2**22
PNG_START, PNG_END = b"\x89PNG", b"IEND\xaeB`\x82"
PNG_HEADER = struct.Struct(">16xII")
PNG_PIXELS_PER_BYTE = 8 * 1032  # one bit each, at the best that deflate can do


class ImageInfo(NamedTuple):
    width: int
    height: int
    channels: int
    depth: Literal["8-bit", "16-bit", "float"]


def image_info(path: Path) -> ImageInfo:
    """A picture's size and precision, from its header alone."""
    if _is_array(path):
        return _array_info(path, _open_array(path))
    with opened(path) as source:
        return _spec_info(path, source.spec())


def read_image(path: Path) -> Floats:
    """(height, width, channels) float32, row 0 at the top, of at most `MOST_PIXELS`.

    Values are as stored: unsigned 8 and 16 bits run from 0 to 1, and sRGB is not decoded.
    """
    try:
        return _read_pixels(path)
    except MemoryError:
        raise InputError(f"there is not enough memory to read {path}; scale it down") from None


def _read_pixels(path: Path) -> Floats:
    if _is_array(path):
        array = _open_array(path)
        info = _array_info(path, array)
        with np.errstate(over="ignore"):
            pixels = np.array(array, np.float32, order="C")
        if info.depth != "float":
            pixels /= np.iinfo(array.dtype).max
    else:
        with opened(path) as source:
            info = _spec_info(path, source.spec())
            # Signed integers are elevations in metres, which must not be scaled.
            is_signed = str(source.spec().format) in ("int16", "int")
            wanted = source.spec().format if is_signed else "float"
            pixels = decoded(path, source, info.channels, wanted)
    return pixels.astype(np.float32, copy=False).reshape(info.height, info.width, info.channels)


def decoded(path: Path, source: Any, channels: int, wanted: Any) -> Array:
    """A band at a time, so that a header which claims more than the file holds fails at once."""
    spec, pixels = source.spec(), np.empty(0)
    step = spec.tile_height if spec.tile_width else 1
    step *= max(BAND_PIXELS // (spec.width * step), 1)
    for top in range(0, spec.height, step):
        down = spec.y + top, spec.y + min(top + step, spec.height)
        if spec.tile_width:
            band = source.read_tiles(
                0, 0, spec.x, spec.x + spec.width, *down, 0, 1, 0, channels, wanted
            )
        else:
            band = source.read_scanlines(0, 0, *down, 0, 0, channels, wanted)
        if band is None or source.has_error:
            raise InputError(f"{path} is corrupt: {first_line(source.geterror())}")
        if not top:
            pixels = np.empty((spec.height, spec.width, channels), band.dtype)
        pixels[top : top + step] = band.reshape(-1, spec.width, channels)
    return pixels


def orientation(path: Path) -> int:
    """As Exif counts the ways in which a camera may be held. 1 is upright."""
    if _is_array(path):
        return 1
    with opened(path) as source:
        held = source.spec().get_int_attribute("Orientation", 1)
    return held if 1 <= held <= 8 else 1


def read_upright(path: Path) -> Floats:
    """Like `read_image`, but turned as a picture viewer shows it."""
    pixels, held = read_image(path), orientation(path)
    if held > 4:
        pixels = pixels.swapaxes(0, 1)
    down, across = (-1 if held in flips else 1 for flips in ((3, 4, 7, 8), (2, 3, 6, 7)))
    return pixels[::down, ::across]


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    _require_file(path)
    _check_png(path)
    oiio = openimageio()
    hints = oiio.ImageSpec()
    hints.attribute("oiio:UnassociatedAlpha", 1)
    source = oiio.ImageInput.open(str(path), hints)
    if source is None:
        oiio.geterror()
        raise InputError(f"{path} is corrupt, or not a PNG, JPEG, TIFF, EXR or npy picture")
    try:
        yield source
    finally:
        source.close()


def _check_png(path: Path) -> None:
    """Find the faults for which libpng would print a line of its own, or take gigabytes."""
    with path.open("rb") as file:
        header = file.read(PNG_HEADER.size)
        if not header.startswith(PNG_START):
            return
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            if data.rfind(PNG_END, PNG_HEADER.size) < 0:
                raise InputError(f"{path} is corrupt: the file is cut short")
    width, height = PNG_HEADER.unpack(header)
    _check_size(path, width, height)
    if width * height > path.stat().st_size * PNG_PIXELS_PER_BYTE:
        raise InputError(f"{path} is corrupt: it is too small for the pixels it claims")


def _is_array(path: Path) -> bool:
    return path.suffix.lower() == ".npy"


def _open_array(path: Path) -> Array:
    _require_file(path)
    try:
        with np.errstate(over="raise"):
            return np.lib.format.open_memmap(path, mode="r")
    except Exception as error:  # a damaged header fails in the tokenizer, the parser or mmap
        raise InputError(f"{path} is corrupt, or not a NumPy array of numbers") from error


def _require_file(path: Path) -> None:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file")
        with path.open("rb") as file:
            if not file.read(1):
                raise InputError(f"{path} is empty")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _array_info(path: Path, array: Array) -> ImageInfo:
    if array.ndim not in (2, 3) or array.dtype.kind not in "biuf":
        raise InputError(f"{path} must hold rows of numbers, not {array.dtype} in {array.shape}")
    height, width, channels = (*array.shape, 1)[:3]
    if channels > MOST_CHANNELS:
        raise InputError(f"{path} has {channels} channels; at most {MOST_CHANNELS} can be read")
    return _checked_info(path, width, height, channels, array.dtype.name)


def _spec_info(path: Path, spec: Any) -> ImageInfo:
    if spec.deep or spec.depth > 1:
        raise InputError(f"{path} is a volume or a deep image, not a flat picture")
    # A render's depth would be taken for opacity.
    channels = min(spec.z_channel if spec.z_channel > 0 else spec.nchannels, MOST_CHANNELS)
    return _checked_info(path, spec.width, spec.height, channels, str(spec.format))


def _checked_info(path: Path, width: int, height: int, channels: int, stored: str) -> ImageInfo:
    if not width * height * channels:
        raise InputError(f"{path} has no pixels")
    _check_size(path, width, height)
    if stored in ("uint8", "int8"):
        return ImageInfo(width, height, channels, "8-bit")
    return ImageInfo(width, height, channels, "16-bit" if stored == "uint16" else "float")


def _check_size(path: Path, width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise InputError(f"{path} is {width} x {height}; at most {MOST_PIXELS:,} pixels are read")
