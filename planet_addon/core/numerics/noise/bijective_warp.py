"""Domain warping that never folds, from value noise whose slope stays below 1."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..randomness import Rng
from ..samples import Samples
from ..sphere import dot, normalize, transform
from .lattice import blend, draw, eased_corners, placement

LACUNARITY = 2.3


PUSHES = (0.3, 0.29, 0.22)
"""Each octave's furthest push along an axis, in lattice cells. At 1/3 it would fold."""


@dataclass(frozen=True)
class BijectiveWarp:
    """Bends straight lines at every scale.

    Octaves are applied one after another, and each is one-to-one, so their result is too: rivers
    wind but never cross, and still meet the coast.
    """

    rng: Rng
    frequency: float

    def __call__(self, at: Samples, strength: Floats | float = 1.0) -> Floats:
        points = at.points
        for octave in reversed(range(len(PUSHES))):
            frequency = self.frequency * LACUNARITY**octave
            if visibility := at.visibility(frequency):
                push = PUSHES[octave] * visibility * strength
                points = points + self._push(points, octave, frequency, push)
        return normalize(points)

    def _push(
        self, points: Floats, octave: int, frequency: float, strength: Floats | float
    ) -> Floats:
        key, rotation, _ = placement(self.rng, octave)
        hashes, _, fades = eased_corners(transform(rotation * frequency, points), key)
        push = np.stack([blend(draw(hashes), fades) for _ in range(3)])
        push *= strength * (2.0**-31 / frequency)
        return push - points * dot(push, points)
