"""The steady state of something that wind carries, eddies mix and the surface renews.

    wind . grad(x) = mixing * laplacian(x) + source - loss * x

It is solved by Jacobi sweeps of the upwind finite-difference equations (Patankar, Numerical Heat
Transfer and Fluid Flow), which never overshoot. A wind of 1 covers a degree of arc in unit time.
"""

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from .globe import neighbours, widths

SWEEPS_PER_ROW = 2.5
"""Enough for air to cross the widest continent."""
SHELTER = 20.0
"""Eddies find a barrier of 1 as hard to cross as this many degrees of level ground."""


def advect_diffuse(
    wind: Floats,
    mixing: float,
    source: Floats,
    loss: Floats,
    barriers: Floats,
    guess: Floats,
) -> Steps[Floats]:
    """The steady field, shaped (seasons, rows, columns) like `source` and each part of `wind`.

    What climbs `barriers` by 1 loses all but 1/e of itself, and does not regain it going down.
    """
    rows = source.shape[-2]
    width, height = widths(rows), 180 / rows
    east, north = wind[0] / width, wind[1] / height
    blown = np.maximum(np.stack([east, -east, north, -north]), 0.0)
    gaps = np.stack(np.broadcast_arrays(width, width, np.float32(height), np.float32(height)))
    climbs = barriers - neighbours(barriers)
    mixed = (mixing / (gaps * gaps + np.square(SHELTER * climbs)))[:, None]
    outflow = (blown + mixed).sum(axis=0) + loss
    inflows = (blown * np.exp(-np.clip(climbs, 0.0, 20.0))[:, None] + mixed) / outflow
    steady = []
    for season, supply in enumerate(source / outflow):
        yield Progress("Climate", season / len(source))
        steady.append(
            sweep(inflows[:, season], supply, guess[season], round(SWEEPS_PER_ROW * rows))
        )
    return np.stack(steady)


def sweep(shares: Floats, supply: Floats, guess: Floats, count: int) -> Floats:
    """So many times, each texel becomes its supply plus its shares of its four `neighbours`."""
    rows, columns = supply.shape
    stride = columns + 2
    # With a margin all round, each neighbour is one contiguous slice of the flattened grid.
    shares = np.pad(shares, ((0, 0), (0, 0), (1, 1))).reshape(4, -1).astype(np.float32)
    supply = np.pad(supply, ((0, 0), (1, 1))).ravel().astype(np.float32)
    grid = np.pad(guess, 1).astype(np.float32, order="C")  # so that `flat` is a view of it
    flat = grid.ravel()
    sides = [flat[stride + step :][: rows * stride] for step in (-1, 1, stride, -stride)]
    total, term = np.empty_like(supply), np.empty_like(supply)
    for _ in range(count):
        grid[:, 0], grid[:, -1] = grid[:, -2], grid[:, 1]
        grid[0], grid[-1] = grid[1], grid[-2]
        total[:] = supply
        for share, side in zip(shares, sides, strict=True):
            total += np.multiply(share, side, out=term)
        flat[stride:-stride] = total
    return grid[1:-1, 1:-1]
