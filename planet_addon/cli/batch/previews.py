"""The small square JPEG that stands for a planet in the gallery and on the contact sheet."""

from pathlib import Path

import numpy as np

from ...core.numerics.arrays import Floats
from ...core.numerics.color import to_linear, to_srgb
from ...files.images.library import openimageio

PREVIEW_FILE = "preview.jpg"
PREVIEW_SIZE = 256


def linear_pixels(stored: Floats, suffix: str) -> Floats:
    """Linear colour from a picture's stored values, keeping alpha only if it is straight."""
    if suffix == ".exr":
        return stored[..., :3]
    return np.concatenate([to_linear(stored[..., :3]), stored[..., 3:]], axis=2)


def write_preview(pixels: Floats, path: Path) -> None:
    """Linear pixels with or without straight alpha, fitted into a black square."""
    oiio = openimageio()
    color = pixels[..., :3] * pixels[..., 3:] if pixels.shape[2] == 4 else pixels
    shown = to_srgb(fitted(color, PREVIEW_SIZE))
    picture = oiio.ImageBuf(np.ascontiguousarray(shown * 255 + 0.5, np.uint8))
    picture.specmod().attribute("compression", "jpeg:88")
    if not picture.write(str(path)):
        raise OSError(f"cannot write {path.name}: {picture.geterror()}")


def fitted(pixels: Floats, side: int) -> Floats:
    """Scaled to fit a square, in whose middle it lies on black."""
    oiio = openimageio()
    height, width = (max(1, round(n * side / max(pixels.shape[:2]))) for n in pixels.shape[:2])
    if (height, width) != pixels.shape[:2]:
        source = oiio.ImageBuf(np.ascontiguousarray(pixels, np.float32))
        region = oiio.ROI(0, width, 0, height, 0, 1, 0, 3)
        resized = oiio.ImageBufAlgo.resize(source, roi=region, nthreads=1)
        pixels = np.asarray(resized.get_pixels())
    top, left = (side - height) // 2, (side - width) // 2
    return np.pad(pixels, ((top, side - height - top), (left, side - width - left), (0, 0)))
