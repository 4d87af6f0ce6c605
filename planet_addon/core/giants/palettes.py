"""Palettes drawn from a seed or taken from a picture.

Both work in Oklab, where equal steps look equal and hue is apart from lightness.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..numerics.arrays import Floats
from ..numerics.color import Gradient, Stop, from_oklab, to_oklab
from ..numerics.curves import mix, smoothstep
from ..numerics.randomness import Rng
from ..recipe.sections.giant import Bands

CREAM = 1.45
"""Its hue, in radians."""

STOPS = 8
MOST_PIXELS = 40_000
CLUSTERING_ROUNDS = 12
BACKDROP = 0.15
"""Pixels darker than this in Oklab are taken for the night sky around a picture's subject."""


def giant_palette(bands: Bands, seed: int) -> Gradient:
    if bands.palette_source == "seed":
        return harmonious_palette(Rng.of(seed, "palette"))
    return bands.palette


def harmonious_palette(rng: Rng) -> Gradient:
    """Shaded as a painter would: from a deep hue, through its neighbours, to cream."""
    first, sweep, richness, darkest = rng.uniform(4).tolist()
    from_cream = 0.7 + 3.5 * first  # stops short of green and yellow, which darken to mud
    hue = CREAM - from_cream
    toward = 1.0 if from_cream < np.pi else -1.0
    chroma = 0.04 + 0.035 * richness

    t = np.linspace(0.0, 1.0, STOPS)
    lightness = 0.95 + (darkest * 0.12 - 0.6) * (1.0 - t) ** 1.15
    turned = hue + toward * (0.5 + 0.8 * sweep) * t
    own = _polar(lightness, chroma * (0.8 + 1.6 * t - 2.0 * t * t), turned)
    ramp = mix(own, _polar(lightness, 0.075 - 0.055 * t, CREAM), smoothstep(0.35, 0.95, t))
    return _evenly(ramp)


def palette_from_pixels(pixels: ArrayLike) -> Gradient:
    """The main colours of (n, 3) linear RGB pixels, from dark to light, by k-means."""
    rgb = np.asarray(pixels)
    if rgb.ndim != 2 or rgb.shape[1] != 3:
        raise InputError(f"pixels must be shaped (n, 3), not {rgb.shape}")
    if len(rgb) > MOST_PIXELS:  # at random, since a stride could fall in step with the rows
        rgb = rgb[Rng.of(0, "pixels").uniform(MOST_PIXELS, 0, len(rgb)).astype(np.intp)]
    rgb = rgb[np.isfinite(rgb).all(axis=1)].astype(np.float64)
    if not len(rgb):
        raise InputError("the picture has no pixels to take colours from")
    lab = to_oklab(np.clip(rgb.T, 0.0, 1.0))
    lit = lab[0] > BACKDROP
    centres = _cluster(lab[:, lit] if lit.mean() > 0.01 else lab)
    return _evenly(centres[:, np.argsort(centres[0], kind="stable")])


def _cluster(lab: Floats) -> Floats:
    """Up to STOPS centres. They start spread by lightness, with hue breaking ties."""
    order = np.lexsort(lab[::-1])
    starts = order[((np.arange(STOPS) + 0.5) * len(order) / STOPS).astype(np.intp)]
    centres = lab[:, starts]
    for _ in range(CLUSTERING_ROUNDS):
        nearest = np.square(lab[:, None] - centres[:, :, None]).sum(axis=0).argmin(axis=0)
        counts = np.bincount(nearest)
        sums = np.stack([np.bincount(nearest, part) for part in lab])
        centres = sums[:, counts > 0] / counts[counts > 0]
    return centres


def _polar(lightness: Floats, chroma: Floats, hue: Floats | float) -> Floats:
    return np.stack([lightness, chroma * np.cos(hue), chroma * np.sin(hue)])


def _evenly(lab: Floats) -> Gradient:
    colors = from_oklab(lab).round(5).T.tolist()
    return tuple(Stop(i / max(len(colors) - 1, 1), tuple(rgb)) for i, rgb in enumerate(colors))
