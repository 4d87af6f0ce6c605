"""Octaves that are worked out once and mixed many ways, each pushed about by the coarser ones.

That pushing draws the small shapes out round the large, as eddies do.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..randomness import Rng
from ..samples import Samples
from ..sphere import transform
from .lattice import DEVIATION, placement

LACUNARITY = 2.1
Basis = Callable[[Floats, int], Floats]


@dataclass(frozen=True, eq=False)
class Partial:
    """What some samples resolve of a field, and the variance of the rest."""

    seen: Floats
    variance: Floats | float = 0.0
    __array_ufunc__ = None

    def __add__(self, other: "Partial | Floats | float") -> "Partial":
        if isinstance(other, Partial):
            return Partial(self.seen + other.seen, self.variance + other.variance)
        return Partial(self.seen + other, self.variance)

    def __mul__(self, factor: Floats | float) -> "Partial":
        return Partial(self.seen * factor, self.variance * (factor * factor))

    def __sub__(self, other: "Partial | Floats | float") -> "Partial":
        return self + other * -1.0

    __radd__ = __add__
    __rmul__ = __mul__


@dataclass(frozen=True, eq=False)
class Cascade:
    octaves: list[Floats]
    """Those that show, each faded by its visibility."""
    visibilities: list[float]
    count: int
    """Of the samples."""

    @classmethod
    def of(
        cls,
        rng: Rng,
        basis: Basis,
        at: Samples,
        frequency: float,
        count: int,
        points: Sequence[Floats],
        curl: float = 0.0,
        sharpness: float = 1.0,
    ) -> "Cascade":
        """`points` are smooth distortions of the samples for each octave, the last for all the
        rest. A creased basis has a `sharpness` above 1, so that it is interpolated less."""
        octaves: list[Floats] = []
        visibilities = [at.visibility(frequency * LACUNARITY**index) for index in range(count)]
        push = np.zeros_like(at.points)
        for index, visibility in enumerate(filter(None, visibilities)):
            own = frequency * LACUNARITY**index
            noise = functools.partial(_noise, basis, placement(rng, index), own)
            values = at.smoothly(noise, own * sharpness, points[min(index, len(points) - 1)] + push)
            octaves.append(values * visibility if visibility < 1 else values)
            if curl:
                push *= 0.8
                push[index % 3] += values * (curl / own)
                push[(index + 1) % 3] -= octaves[index - 1] * (curl / own)
        return cls(octaves, visibilities, at.points.shape[1])

    def __call__(self, first: int, strengths: Sequence[Floats | float]) -> Partial:
        """The sum of the octaves from `first` on, with a strength for each."""
        total = np.zeros(self.count, np.float32)
        variance: Floats | float = 0.0
        for index, strength in enumerate(strengths, first):
            visibility = self.visibilities[index]
            if visibility:
                total += self.octaves[index] * strength
            if visibility < 1:
                variance = variance + strength * strength * (DEVIATION**2 * (1 - visibility**2))
        return Partial(total, variance)

    def octave(self, index: int) -> Floats:
        shows = index < len(self.octaves)
        return self.octaves[index] if shows else np.zeros(self.count, np.float32)

    def creases(self, index: int, width: float) -> Floats:
        """Narrow, ragged lines where an octave is 0, with a mean of about 0."""
        visibility = self.visibilities[min(index + 1, len(self.visibilities) - 1)]
        # Without the finer octaves they would look ruled.
        noise = self.octave(index) + sum(self.octave(index + n) * 0.55**n for n in range(1, 5))
        lines = np.maximum(1.0 - np.abs(noise) / width, 0.0)
        return (lines - 0.37 * width / DEVIATION) * visibility


def _noise(
    basis: Basis, placed: tuple[int, Floats, Floats], frequency: float, points: Floats
) -> Floats:
    key, rotation, shift = placed
    return basis(transform(rotation * frequency, points) + shift, key)
