"""Round puffs scattered over the sphere, for cumulus.

Each cell of a turned lattice holds one ball that stays inside it, so a point needs one hash and no
neighbours: about a fifth of the cost of gradient noise. Overlaid lattices hide each other's rows.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.noise.lattice import draw, placement, scramble, split
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import dot, transform

RADIUS = 0.42
"""Of a ball, in cells. The rest of the half cell is its room to move."""

MEAN_DOME = 4 / 3 * np.pi * RADIUS**3 * 2 / 5


def domes(rng: Rng, index: int, frequency: float, points: Floats) -> Floats:
    """One lattice of balls: 1 at their centres, falling as a parabola to 0 at their surfaces."""
    key, rotation, shift = placement(rng, index)
    terms, offsets = split(transform(rotation * frequency, points) + shift, key)
    hashes = scramble(terms[0] ^ terms[1] ^ terms[2])
    offsets -= 0.5
    for offset in offsets:
        offset += draw(hashes) * np.float32((0.5 - RADIUS) * 2.0**-31)
    return np.maximum(1.0 - dot(offsets, offsets) * RADIUS**-2, 0.0)


@dataclass(frozen=True)
class Puffs:
    """Ever smaller puffs heaped on each other, with a mean of 0."""

    rng: Rng
    frequency: float
    lattices: int
    roughness: float
    """Each lattice's strength relative to the one before."""
    lacunarity: float

    def __call__(self, at: Samples) -> Floats:
        points = at.points
        total = np.zeros(points.shape[1], np.float32)
        for index in range(self.lattices):
            frequency = self.frequency * self.lacunarity**index
            visibility = at.visibility(1.6 * frequency)  # a ball is smaller than its cell
            if not visibility:
                break
            heap = domes(self.rng, index, frequency, points) - np.float32(MEAN_DOME)
            total += heap * (self.roughness**index * visibility)
        return total
