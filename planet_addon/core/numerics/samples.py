"""The places where a planet is being looked at, and how closely."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Ints
from .chunks import CHUNK, chunks

SAMPLES_PER_FEATURE = 6
"""How densely a smooth field is evaluated before cubic interpolation fills in the rest."""


@dataclass(frozen=True, eq=False)
class Samples:
    points: Floats
    """(3, n) unit vectors: float32, or float64 where a close-up needs the digits."""
    spacing: float
    """Radians between neighbours. Finer detail is left out, so that nothing aliases."""
    grid: tuple[int, int] | None = None
    """Rows and columns, if the points are smooth grids in row order. A few others may follow."""

    def visibility(self, frequency: float) -> float:
        """From 1 for detail that these samples resolve down to 0 for detail that would alias."""
        features_per_sample = frequency * self.spacing
        return min(1.0, max(0.0, (0.8 - features_per_sample) / 0.4))

    def in_chunks(self) -> list["Samples"]:
        """Even pieces for threads to share, each of whole grids or of a band of one."""
        count = self.points.shape[1]
        if self.grid is None:
            return [Samples(self.points[:, part], self.spacing) for part in chunks(count)]
        rows, columns = self.grid
        rows = max(n for n in range(1, 1 + max(1, CHUNK // columns)) if rows % n == 0)
        size = rows * columns
        starts = [part.start * size for part in chunks(count // size, max(1, CHUNK // size))]
        pieces = np.split(self.points, starts[1:], axis=1)
        return [Samples(piece, self.spacing, (rows, columns)) for piece in pieces]

    def smoothly(
        self, field: Callable[[Floats], Floats], frequency: float, points: Floats | None = None
    ) -> Floats:
        """`field(points)` for a smooth field with about `frequency` features per radian.

        On a grid that is much finer than the field, only some points are evaluated. `points` may
        be any smooth (k, n) function of the samples' own; the result is (..., n).
        """
        points = self.points if points is None else points
        stride = int(1 / max(frequency * self.spacing * SAMPLES_PER_FEATURE, 1 / 16))
        if self.grid is None or stride < 2 or min(self.grid) < 8:
            return field(points)
        rows, columns = (_Knots.along(size, stride) for size in self.grid)
        gridded = points.shape[1] - points.shape[1] % math.prod(self.grid)
        grids = points[:, :gridded].reshape(len(points), -1, *self.grid)
        knots = grids.take(rows.at, axis=2).take(columns.at, axis=3).reshape(len(points), -1)
        values = field(np.hstack([knots, points[:, gridded:]]))
        values, others = np.split(values, [knots.shape[1]], axis=-1)
        leading = values.shape[:-1]
        values = values.reshape(*leading, -1, len(rows.at), len(columns.at))
        values = columns.fill(values.swapaxes(-1, -2)).swapaxes(-1, -2)
        values = rows.fill(values).reshape(*leading, -1)
        return np.concatenate([values, others], axis=-1) if others.size else values


@dataclass(frozen=True, eq=False)
class _Knots:
    """Cubic Lagrange interpolation along one axis. Both ends are knots, so tiles agree."""

    at: Ints
    taps: Ints
    weights: Floats

    @staticmethod
    @functools.lru_cache(maxsize=128)
    def along(size: int, stride: int) -> "_Knots":
        count = max(4, -(-(size - 1) // stride) + 1)
        at = np.linspace(0, size - 1, count).round().astype(np.intp)
        x = np.arange(size)
        taps = np.clip(np.searchsorted(at, x) - 2, 0, count - 4) + np.arange(4)[:, None]
        knots = at[taps]
        weights = [
            np.prod([(x - knots[j]) / (knots[i] - knots[j]) for j in range(4) if j != i], axis=0)
            for i in range(4)
        ]
        return _Knots(at, taps, np.array(weights, np.float32)[:, :, None])

    def fill(self, values: Floats) -> Floats:
        """Interpolate along the last axis but one."""
        terms = np.ascontiguousarray(values).take(self.taps, axis=-2)
        terms *= self.weights
        total: Floats = terms.sum(axis=-3)
        return total
