"""Noise with a strength for each octave, which also tells how much of it is too fine to draw."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import smoothstep
from ..randomness import Rng
from ..samples import Samples
from .fractal import Fractal
from .lattice import DEVIATION, MEAN_MAGNITUDE

BILLOW_GAIN = 1.66
"""Gives folded noise the deviation of plain noise."""


@dataclass(frozen=True)
class Grain:
    frequency: float
    strengths: tuple[float, ...]
    """Of each octave, from the coarsest."""
    lacunarity: float = 2.2
    billows: bool = False

    def __call__(self, rng: Rng, at: Samples, points: Floats | None = None) -> Floats:
        """The octaves that the samples resolve, at them or at a smooth distortion of them."""
        noise = Fractal(rng, self.frequency, len(self.strengths), 1.0, self.lacunarity)
        octaves = noise.each_octave(at, points)
        total = np.zeros(at.points.shape[1], np.float32)
        for strength, visibility in zip(self.strengths, self._visibilities(at), strict=True):
            if not visibility:
                break
            values = next(octaves).noise
            if self.billows:
                values = (np.abs(values) - MEAN_MAGNITUDE) * BILLOW_GAIN
            total += values * (strength * visibility)
        return total

    def unresolved(self, at: Samples) -> float:
        """The variance of what is left out."""
        octaves = zip(self.strengths, self._visibilities(at), strict=True)
        return sum((DEVIATION * strength) ** 2 * (1 - seen**2) for strength, seen in octaves)

    def _visibilities(self, at: Samples) -> list[float]:
        octaves = range(len(self.strengths))
        return [at.visibility(self.frequency * self.lacunarity**index) for index in octaves]


def blurred_step(x: Floats, width: float, variance: float | Floats) -> Floats:
    """A smooth step through 0, averaged over unresolved noise, so that distance keeps its mean."""
    # The slope of a smoothstep is a bell whose variance is a twentieth of its width squared.
    return smoothstep(-0.5, 0.5, x / (width * width + 20.0 * variance) ** 0.5)
