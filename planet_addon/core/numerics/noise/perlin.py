"""Gradient noise with the quintic fade (Perlin 2002)."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..arrays import Floats
from ..chunks import CHUNK, chunks
from .lattice import Hashes, blend, corners, draw

SCALE = 1.414 * 2.0**-31
PIECE = 20_000


def perlin(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points."""
    if points.ndim == 2 and points.shape[1] > CHUNK:  # or its corners would not stay in cache
        return np.concatenate(
            [perlin(points[:, each], key) for each in chunks(points.shape[1], PIECE)]
        )
    hashes, offsets = corners(points, key)
    return blend_gradients(_gradients(hashes), offsets) * np.float32(SCALE)


def _gradients(hashes: Hashes) -> Iterator[Floats]:
    """Three `draw`s with no needless pass: memory traffic is what this noise costs."""
    yield draw(hashes)
    buffer = draw(hashes)
    yield buffer
    buffer[...] = hashes.view(np.int32)
    yield buffer


def blend_gradients(gradients: Iterable[Floats], offsets: Floats) -> Floats:
    """Interpolate within cells, given each axis' part of their corner gradients, (2, 2, 2, n).

    The gradients are overwritten.
    """
    beyond = offsets - 1.0
    for axis, gradient in enumerate(gradients):
        near, far = np.moveaxis(gradient, axis, 0)
        near *= offsets[axis]
        far *= beyond[axis]
        if axis == 0:
            values = gradient
        else:
            values += gradient
    fades = np.multiply(offsets, 6.0, out=beyond)
    fades -= 15.0
    fades *= offsets
    fades += 10.0
    for _ in range(3):
        fades *= offsets
    return blend(values, fades)
