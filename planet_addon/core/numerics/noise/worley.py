"""Cellular noise (Worley 1996), from one random point in each cell of a lattice."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from .lattice import AXIS_PRIMES, Hashes, draw, scramble, split

JITTER = 0.7  # small enough that the nearest point is in one of the 27 cells searched
MEAN_DISTANCE = 0.503
SCALE = 1.705


def worley(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points, low at the cells' centres and creased along their borders."""
    nearest = np.full(points.shape[1], np.inf, np.float32)
    for squares, _ in _slabs(points, key):
        np.minimum(nearest, squares.min(axis=0), out=nearest)
    return (np.sqrt(nearest) - MEAN_DISTANCE) * SCALE


def shards(points: Floats, key: int) -> tuple[Floats, Floats]:
    """How much farther the second nearest point is than the nearest, which is 0 on a border, and
    a number from 0 to 1 that belongs to the nearest."""
    nearest, second = np.full((2, points.shape[1]), np.inf, np.float32)
    owner = np.zeros(points.shape[1], np.uint32)
    for slab in _slabs(points, key):
        for square, hashes in zip(*slab, strict=True):
            owner = np.where(square < nearest, hashes, owner)
            second = np.minimum(second, np.maximum(nearest, square))
            nearest = np.minimum(nearest, square)
    return np.sqrt(second) - np.sqrt(nearest), draw(scramble(owner)) * 2.0**-32 + 0.5


def _slabs(points: Floats, key: int) -> Iterator[tuple[Floats, Hashes]]:
    """(9, n) squared distances to the surrounding cells' points, and their hashes, three times."""
    terms, offsets = split(points, key)
    xs, ys, zs = np.stack([terms - AXIS_PRIMES, terms, terms + AXIS_PRIMES], axis=1)
    to_x, to_y, to_z = np.array([-0.5, 0.5, 1.5], np.float32)[:, None] - offsets[:, None]
    across = ys[:, None] ^ zs
    for x, to_slab in zip(xs, to_x, strict=True):
        cells = across ^ x
        hashes = scramble(cells.copy())
        squares = np.zeros(hashes.shape, np.float32)
        for to_centre in (to_slab, to_y[:, None], to_z):
            gap = draw(hashes) * np.float32(JITTER * 2.0**-32) + to_centre
            squares += gap * gap
        yield squares.reshape(9, len(x)), cells.reshape(9, len(x))
