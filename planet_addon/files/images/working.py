"""Pictures that are written for Blender to load at once: uncompressed TIFF, the quickest there."""

from pathlib import Path

from ...core.engine.steps import Progress, Steps
from ...core.numerics.arrays import Array
from ...core.numerics.chunks import chunks
from .library import first_line, openimageio
from .reading import opened
from .writing import ImageWriter

SUFFIX = ".tif"
BYTES_A_STEP = 8_000_000


def write_working(path: Path, pixels: Array) -> Steps[None]:
    """(height, width, channels) bytes, with straight alpha."""
    oiio = openimageio()
    height, width, channels = pixels.shape
    spec = oiio.ImageSpec(width, height, channels, "uint8")
    spec.attribute("compression", "none")
    spec.attribute("oiio:UnassociatedAlpha", 1)
    output = oiio.ImageOutput.create("tiff")
    try:
        is_whole = output.open(str(path), spec)
        for band in chunks(height, max(1, BYTES_A_STEP // (width * channels))):
            if band.start:
                yield Progress("Sharpening", 1.0)
            is_whole = is_whole and output.write_scanlines(band.start, band.stop, 0, pixels[band])
    finally:
        is_closed, problem = output.close(), output.geterror()
    if not (is_whole and is_closed and path.stat().st_size >= pixels.size):
        raise OSError(f"cannot write to {path.parent}: {first_line(problem or 'the disk is full')}")


def as_png(path: Path, is_color: bool) -> bytes:
    """The same pixels, packed."""
    with opened(path) as source:
        pixels = source.read_image("uint8")
    target = path.with_suffix(".png")
    height, width, channels = pixels.shape
    try:
        with ImageWriter(target, width, height, channels, "color" if is_color else "share") as file:
            file.write_encoded(pixels)
        return target.read_bytes()
    finally:
        target.unlink(missing_ok=True)
