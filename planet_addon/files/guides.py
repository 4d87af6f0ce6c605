"""Guides as pictures on disk."""

from pathlib import Path

import numpy as np

from ..core.numerics.arrays import Floats
from ..core.numerics.chunks import chunks
from ..core.numerics.resampling import shrink
from ..core.recipe import Recipe
from ..core.recipe.pictures import Description, Pictures
from ..core.steering.guide import MOST_ROWS, Guide
from .images import write_image
from .images.reading import read_upright

LUMA = np.array([0.3, 0.59, 0.11], np.float32)
TOLERANCE = 0.03
"""A picture this near to 2:1 is taken for the whole globe."""
FEWEST_ROWS = 16
BAND_ROWS = 256
LEAST_CONTRAST = 0.15
PAPER_RIM = 0.8
"""More than the two thirds that white land at both poles would take."""


def read_guide(path: Path) -> Guide:
    grey, opacity = _grey_and_opacity(path)
    return _on_the_globe(grey, opacity, is_drawing=False)


def read_sketch(path: Path, dark_land: bool) -> Guide:
    """A guide to the land. Grey paper and faint ink count as white and black."""
    grey, opacity = _grey_and_opacity(path)
    is_drawing = bool(opacity.min() > 0.99)
    if is_drawing:
        grey += 0.5 - _between_tones(grey)
    if dark_land:
        np.subtract(1.0, grey, out=grey)
    return _on_the_globe(grey, opacity, is_drawing)


def is_on_paper(path: Path) -> bool:
    """Whether a sketch is light nearly all round its rim, where a drawing has sea."""
    grey, opacity = _grey_and_opacity(path)
    rim = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    is_light = rim > _between_tones(grey)
    return bool(opacity.min() > 0.99 and is_light.mean() > PAPER_RIM)


def describe_guide(guide: Guide, recipe: Recipe) -> Description:
    return Description(warnings=(guide.remark,) if guide.remark else ())


def with_guide_files(recipe: Recipe, pictures: Pictures, beside: Path) -> Recipe:
    """Writes each guide that has no file, under a name that no other picture can have."""
    names = {}
    for key, guide in pictures.items():
        if isinstance(guide, Guide) and not Path(recipe.value(key)).is_file():
            names[key] = f"{beside.stem}-{key.removeprefix('guides.')}-{guide.digest[:8]}.png"
            is_inverted = key == "guides.land" and recipe.guides.dark_land
            _write_guide(guide.inverted() if is_inverted else guide, beside.with_name(names[key]))
    return recipe.with_values(names)


def _write_guide(guide: Guide, path: Path) -> None:
    grey, opacity = guide.texels * np.float32(1 / 255)
    write_image(path, np.stack([grey, opacity], axis=-1), "share")


def _grey_and_opacity(path: Path) -> tuple[Floats, Floats]:
    """Made in the picture's own memory, since it may be very large."""
    pixels = read_upright(path)
    channels, grey = pixels.shape[2], pixels[..., 0]
    for band in chunks(len(pixels), BAND_ROWS):
        rows = np.nan_to_num(pixels[band], copy=False, posinf=1.0, neginf=0.0)
        if channels > 2:
            grey[band] = rows[..., :3] @ LUMA
    grey /= _white(grey, channels)
    pixels.clip(0.0, 1.0, out=pixels)
    opaque = np.broadcast_to(np.float32(1), grey.shape)
    return grey, pixels[..., -1] if channels in (2, 4) else opaque


def _some(grey: Floats) -> Floats:
    return grey.flat[:: 1 + grey.size // 250_000]


def _white(grey: Floats, channels: int) -> float:
    """Arrays and signed or float pictures may count to anything, and a GIS's masks count to 1."""
    top = float(grey.max())
    if top > 1.0:  # a render may have a few stray, brilliant pixels
        lit = (some := _some(grey))[some > 0]
        return max(float(np.quantile(lit, 0.999, method="lower")), 1.0) if len(lit) else top
    return top if channels == 1 and round(top * 65_535) in (1, 257) else 1.0


def _between_tones(grey: Floats) -> float:
    """Halfway between the means of the dark and the light pixels (Ridler and Calvard 1978)."""
    some = _some(grey)
    low, high = np.quantile(some, [0.001, 0.999]).tolist()
    if high - low < LEAST_CONTRAST:
        return 0.5
    level = (low + high) / 2
    for _ in range(8):
        level = float(some[some > level].mean() + some[some <= level].mean()) / 2
    return level


def _on_the_globe(grey: Floats, opacity: Floats, is_drawing: bool) -> Guide:
    """A picture of another shape keeps it, in the middle. Round a drawing there is sea."""
    height, width = grey.shape
    is_whole = abs(width / height / 2 - 1) <= TOLERANCE
    full = max(height, width / 2)
    rows = min(max(round(full), FEWEST_ROWS), MOST_ROWS)
    down, across = (
        (rows, 2 * rows) if is_whole else (max(round(n * rows / full), 1) for n in grey.shape)
    )
    across = min(across, 2 * rows)
    weighted, covered = np.zeros((2, rows, 2 * rows), np.float32)
    covered += is_drawing
    top, left = (rows - down) // 2, rows - (across + 1) // 2
    grey *= opacity
    for target, source in ((weighted, grey), (covered, opacity)):
        source = shrink(source, down, across)
        picks = [
            np.arange(n) * size // n for n, size in zip((down, across), source.shape, strict=True)
        ]
        target[top : top + down, left : left + across] = source[np.ix_(*picks)]
    remark = (
        f"it is {width} x {height}, not 2:1, so it covers only the middle "
        f"{180 * across / rows:.0f} by {180 * down / rows:.0f} degrees"
    )
    return Guide.of(weighted / np.maximum(covered, 1e-6), covered, "" if is_whole else remark)
