"""Rounded heaps with creases between them: cellular noise at the price of gradient noise.

Its points stay near the lattice's corners, so only the eight of one cell need be searched.
"""

import numpy as np

from ..arrays import Floats
from .lattice import corners, draw

JITTER = 0.33
REACH = 1.0 - JITTER + 0.08
"""A point of another cell is hardly ever nearer than this."""
MEAN_SQUARE, SCALE = 0.27, 1.9


def heaps(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points, which falls as a parabola from the middle of each heap."""
    hashes, offsets = corners(points, key)
    squares = np.zeros(hashes.shape, np.float32)
    for axis, offset in enumerate(offsets):
        gaps = draw(hashes)
        gaps *= np.float32(JITTER * 2.0**-31)
        gaps += offset
        np.moveaxis(gaps, axis, 0)[1] -= 1.0
        gaps *= gaps
        squares += gaps
    nearest = np.minimum(squares.reshape(8, len(offsets[0])).min(axis=0), np.float32(REACH**2))
    return (np.float32(MEAN_SQUARE) - nearest) * np.float32(SCALE)
