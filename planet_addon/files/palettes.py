"""A palette from any picture."""

from pathlib import Path

from ..core.giants import palette_from_pixels
from ..core.numerics.color import Gradient, to_linear
from .images import image_info, read_image


def read_palette(path: Path) -> Gradient:
    """Transparent pixels are left out."""
    pixels = read_image(path)
    pixels = pixels.reshape(-1, pixels.shape[2])
    if pixels.shape[1] in (2, 4):
        pixels = pixels[pixels[:, -1] > 0.5, :-1]
    colors = pixels[:, :3] if pixels.shape[1] >= 3 else pixels.repeat(3, axis=1)
    return palette_from_pixels(colors if image_info(path).depth == "float" else to_linear(colors))
