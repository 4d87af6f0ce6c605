"""The equation of `transport`, solved a step at a time, so that its terms may follow the answer."""

import math

import numpy as np

from ....numerics.arrays import Floats
from ..globe import neighbours, widths
from ..transport import sweep

SHELTER = 5.0
"""Eddies find a kilometre's climb as hard as this many degrees of level ground."""
FIRST_SWEEPS, COARSE_SWEEPS, LAST_SWEEPS = 4, 40, 14


class Carrier:
    """Wind and eddies. What climbs `ground` loses `drying` of itself a kilometre, for good."""

    def __init__(self, wind: Floats, mixing: Floats | float, ground: Floats, drying: float) -> None:
        rows = len(ground)
        width, height = widths(rows), np.float32(180 / rows)
        east, north = wind[0] / width, wind[1] / height
        blown = np.maximum(np.stack([east, -east, north, -north]), 0.0)
        gaps = np.stack(np.broadcast_arrays(width, width, height, height))
        climbs = ground - neighbours(ground)
        mixed = mixing / (gaps * gaps + np.square(SHELTER * climbs))[:, None]
        arriving = blown * np.exp(-np.clip(drying * climbs, 0.0, 20.0))[:, None]
        self._inflows, self._outflow = arriving + mixed, (blown + mixed).sum(axis=0)
        self.wrung = (blown - arriving).sum(axis=0)
        """The share that climbing takes each day."""

        self._block = block = math.gcd(rows, 3)
        self._coarse_inflows = coarser(arriving / block + mixed / block**2, block)
        self._coarse_outflow = self._coarse_inflows.sum(axis=0) + coarser(self.wrung, block)

    def improve(self, field: Floats, source: Floats, loss: Floats) -> Floats:
        """Nearer the steady state. Sweeps mend small errors, and a coarser grid the broad ones."""
        block, outflow = self._block, self._outflow + loss
        shares, supply = self._inflows / outflow, source / outflow
        field = _sweeps(shares, supply, field, FIRST_SWEEPS)
        unmet = source + (self._inflows * neighbours(field)).sum(axis=0) - outflow * field
        outflow = self._coarse_outflow + coarser(loss, block)
        error = coarser(unmet, block) / outflow
        error = _sweeps(self._coarse_inflows / outflow, error, error, COARSE_SWEEPS)
        field += error.repeat(block, -2).repeat(block, -1)
        return _sweeps(shares, supply, field, LAST_SWEEPS)


def coarser(field: Floats, block: int) -> Floats:
    """The means of squares of `block` texels a side."""
    rows = np.add.reduce([field[..., start::block, :] for start in range(block)])
    return np.add.reduce([rows[..., start::block] for start in range(block)]) / block**2


def _sweeps(shares: Floats, supply: Floats, guess: Floats, count: int) -> Floats:
    seasons = zip(shares.swapaxes(0, 1), supply, guess, strict=True)
    return np.stack([sweep(*season, count) for season in seasons])
