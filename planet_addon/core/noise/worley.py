"""Cellular noise (Worley 1996): the distance to the nearest of one random point per cell."""

import numpy as np

from ..arrays import Floats
from .lattice import AXIS_PRIMES, draw, scramble, split

JITTER = 0.7  # small enough that the nearest point is in one of the 27 cells searched
MEAN_DISTANCE = 0.503
SCALE = 1.705


def worley(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points, low at the cells' centres and creased along their borders."""
    terms, offsets = split(points, key)
    xs, ys, zs = np.stack([terms - AXIS_PRIMES, terms, terms + AXIS_PRIMES], axis=1)
    to_x, to_y, to_z = np.array([-0.5, 0.5, 1.5], np.float32)[:, None] - offsets[:, None]
    across = ys[:, None] ^ zs
    nearest = np.full(points.shape[1], np.inf, np.float32)
    for x, to_slab in zip(xs, to_x, strict=True):
        hashes = scramble(across ^ x)
        squares = np.zeros(hashes.shape, np.float32)
        for to_centre in (to_slab, to_y[:, None], to_z):
            gap = draw(hashes) * np.float32(JITTER * 2.0**-32) + to_centre
            squares += gap * gap
        np.minimum(nearest, squares.min(axis=(0, 1)), out=nearest)
    return (np.sqrt(nearest) - MEAN_DISTANCE) * SCALE
