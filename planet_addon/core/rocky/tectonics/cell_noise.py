"""Named noises over the cells, from which the tectonic landforms take their irregularity."""

from dataclasses import dataclass

import numpy as np

from ...engine.parallel import parallel_map
from ...numerics.arrays import Floats
from ...numerics.chunks import chunks
from ...numerics.curves import mix
from ...numerics.noise import Fractal, Warp
from ...numerics.noise.lattice import draw, scramble, split
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import transform
from ..cells.voronoi import Cells
from .plates import Margin

PIECE = 16_384


@dataclass(frozen=True)
class CellNoise:
    cells: Cells
    rng: Rng

    def fractal(
        self,
        name: str,
        frequency: float,
        octaves: int,
        roughness: float = 0.5,
        points: Floats | None = None,
    ) -> Floats:
        fractal = Fractal(self.rng.child(name), frequency, octaves, roughness)
        return np.concatenate(parallel_map(fractal, self._pieces(points)))

    def warp(self, name: str, strength: float, frequency: float, octaves: int) -> Floats:
        warp = Warp(self.rng.child(name), strength, frequency, octaves)
        return np.hstack(parallel_map(warp, self._pieces(None)))

    def blocks(self, name: str, frequency: float, points: Floats) -> Floats:
        """Angular blocks of crust, each with a level of its own, as old faults leave them."""
        total = np.zeros(self.cells.count, np.float32)
        for index in range(4):
            own = self.rng.child(name).child(index)
            placed = transform(own.rotation() * (frequency * 1.5**index), points)
            (x, y, z), _ = split(placed + own.number(), own.key)
            total += draw(scramble(x ^ y ^ z)) * (2.0**-32 * 0.75**index)
        return self.cells.spread(total)

    def toward(self, margin: Margin, share: float) -> Floats:
        """The sites, moved this share of the way to a border. Noise there streaks away from it."""
        points = self.cells.samples.points
        feet = np.stack([self.cells.spread(axis[margin.foot], 2) for axis in points])
        return mix(points, feet, share)

    def strands(self, name: str, margin: Margin, across: Floats) -> Floats:
        """1 along lines that braid beside a border, as folded ranges do, and 0 between them."""
        folds = self.fractal(name, 8.0, 2, 0.6, self.toward(margin, 0.4) * (1.0 + 3.5 * across))
        closeness = np.maximum(1.0 - np.abs(folds) / 0.3, 0.0)
        return closeness * closeness * (3.0 - 2.0 * closeness)

    def _pieces(self, points: Floats | None) -> list[Samples]:
        points = self.cells.samples.points if points is None else points
        parts = chunks(self.cells.count, PIECE)
        return [Samples(points[:, part], self.cells.spacing) for part in parts]
