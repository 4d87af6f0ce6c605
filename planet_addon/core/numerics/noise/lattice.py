"""Random numbers tied to the points of an integer lattice.

Hashing the coordinates needs no table, so nothing repeats and nothing is gathered from memory.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..randomness import Rng

Hashes = NDArray[np.uint32]

AXIS_PRIMES = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D], np.uint32)[:, None]

DEVIATION = 0.27
"""Every basis is scaled to a mean of 0 and this standard deviation, like classic Perlin noise."""

MEAN_MAGNITUDE = 0.8 * DEVIATION


def split(points: Floats, key: int) -> tuple[Hashes, Floats]:
    """Each point's cell as a hash term per axis, and its float32 offset within that cell.

    Adding an axis' prime to its term moves one cell along that axis.
    """
    cells = np.floor(points)
    terms = cells.astype(np.int32).view(np.uint32)
    terms *= AXIS_PRIMES
    terms[0] += np.uint32(key & 0xFFFFFFFF)
    return terms, np.subtract(points, cells, out=cells).astype(np.float32, copy=False)


def scramble(hashes: Hashes) -> Hashes:
    """Mix, in place, the exclusive-or of a lattice point's terms."""
    hashes *= np.uint32(0x27D4EB2D)
    hashes ^= hashes >> np.uint32(15)
    hashes *= np.uint32(0x2C1B3C6D)
    return hashes


def draw(hashes: Hashes) -> Floats:
    """A number from -2^31 to 2^31 out of each hash, whose top ten bits are then used up."""
    numbers = hashes.view(np.int32).astype(np.float32)
    hashes <<= np.uint32(10)
    return numbers


def corners(points: Floats, key: int) -> tuple[Hashes, Floats]:
    """(2, 2, 2, n) hashes of the corners of each point's cell, and its offset within that cell."""
    terms, offsets = split(points, key)
    ends = np.empty((2, *terms.shape), np.uint32)
    ends[0] = terms
    np.add(terms, AXIS_PRIMES, out=ends[1])
    x, y, z = ends.swapaxes(0, 1)
    return scramble((x[:, None] ^ y)[:, :, None] ^ z), offsets


def blend(values: Floats, fades: Floats) -> Floats:
    """Interpolate (2, 2, 2, n) corner values, overwriting them."""
    for fade in fades:
        near, values = values
        values -= near
        values *= fade
        values += near
    return values


@functools.lru_cache(maxsize=2048)
def placement(rng: Rng, index: int) -> tuple[int, Floats, Floats]:
    """The key, rotation and shift of one of a generator's lattices, so that no two line up."""
    own = rng.child(index)
    return own.key, own.rotation(), own.child("shift").uniform(3).astype(np.float32)[:, None]


def eased_corners(placed: Floats, key: int) -> tuple[Hashes, Floats, Floats]:
    """(2, 2, 2, n) hashes of each point's lattice cell, its offset there, and that eased."""
    hashes, offsets = corners(placed, key)
    return hashes, offsets, offsets * offsets * (3.0 - 2.0 * offsets)
