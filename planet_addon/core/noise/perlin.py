"""Gradient noise with the quintic fade (Perlin 2002)."""

from collections.abc import Iterable

import numpy as np

from ..arrays import Floats
from .lattice import blend, corners, draw

SCALE = 1.414 * 2.0**-31


def perlin(points: Floats, key: int) -> Floats:
    """Noise at (3, n) points."""
    hashes, offsets = corners(points, key)
    gradients = (draw(hashes) for _ in range(3))
    return blend_gradients(gradients, offsets) * np.float32(SCALE)


def blend_gradients(gradients: Iterable[Floats], offsets: Floats) -> Floats:
    """Interpolate within cells, given each axis' part of their corner gradients, (2, 2, 2, n).

    The gradients are overwritten.
    """
    from_corners = np.stack([offsets, offsets - 1.0], axis=1)
    for axis, gradient in enumerate(gradients):
        gradient *= from_corners[axis].reshape(2, *[1] * (2 - axis), -1)
        if axis == 0:
            values = gradient
        else:
            values += gradient
    fades = (offsets * 6.0 - 15.0) * offsets + 10.0
    fades *= offsets * offsets * offsets
    return blend(values, fades)
