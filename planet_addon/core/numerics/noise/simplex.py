"""Simplex noise in three dimensions (Perlin 2001)."""

import numpy as np

from ..arrays import Floats
from .lattice import AXIS_PRIMES, draw, scramble, split

KERNEL_RADIUS_SQUARED = 0.5  # the widest kernel that ends inside its simplices
SCALE = 74.9 * 2.0**-31


def simplex(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points."""
    # Shrunk so that its features are as large as Perlin noise's.
    terms, skewed = split(0.62 * (points + points.sum(axis=0) / 3.0), key)
    x, y, z = skewed
    xy, yz, xz = x >= y, y >= z, x >= z
    corners = np.zeros((3, 4, len(x)), np.bool_)
    corners[:, 1] = xy & xz, ~xy & yz, ~xz & ~yz
    corners[:, 2] = xy | xz, ~xy | yz, ~xz | ~yz
    corners[:, 3] = True

    hashes = scramble(np.bitwise_xor.reduce(terms[:, None] + corners * AXIS_PRIMES[:, None]))
    offsets = skewed[:, None] - corners
    offsets -= offsets.sum(axis=0) / 6.0
    kernel = np.maximum(KERNEL_RADIUS_SQUARED - (offsets * offsets).sum(axis=0), 0.0)
    kernel *= kernel
    slope = sum(draw(hashes) * offset for offset in offsets)
    values: Floats = (kernel * kernel * slope).sum(axis=0) * np.float32(SCALE)
    return values
