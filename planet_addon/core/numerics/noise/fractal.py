"""Octaves of noise combined into fractals (Musgrave, in Ebert et al., Texturing and Modeling)."""

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..randomness import Rng
from ..samples import Samples
from ..sphere import transform
from .lattice import DEVIATION, MEAN_MAGNITUDE, placement
from .perlin import perlin
from .simplex import simplex
from .worley import worley

BASES = {"perlin": perlin, "simplex": simplex, "worley": worley}

RIDGE_GAIN = 1.4
"""How readily a ridged multifractal's high ground takes on finer ridges."""


class Octave(NamedTuple):
    noise: Floats
    visibility: float = 1.0

    def shaped(self, shape: Callable[[Floats], Floats], mean: float) -> Floats:
        """`shape(noise)`, fading to its mean so that losing an octave moves no coast."""
        if self.visibility == 1.0:
            return shape(self.noise)
        return mean + (shape(self.noise) - mean) * self.visibility


@dataclass(frozen=True)
class Fractal:
    """Fractal noise on the sphere, without the octaves that its samples cannot resolve.

    Plain fBm has a mean of 0 and a standard deviation of about 0.3.
    """

    rng: Rng
    frequency: float
    octaves: int
    roughness: float = 0.5
    """Each octave's strength relative to the one before."""
    lacunarity: float = 2.0
    kind: str = "fbm"
    basis: str = "perlin"
    offset: float = 1.0
    """The level that ridges fold about, or that a multifractal's factors vary about."""
    weighting: float = 0.0
    """How much low ground in one octave calms the following ones."""

    def __call__(self, at: Samples, points: Floats | None = None) -> Floats:
        """Values at the samples, or at `points`: a smooth distortion of them."""
        return self.combine(self.each_octave(at, points))

    def each_octave(self, at: Samples, points: Floats | None = None) -> Iterator[Octave]:
        for index in range(self.octaves):
            frequency = self.frequency * self.lacunarity**index
            visibility = at.visibility(frequency) if index else 1.0
            noise = functools.partial(self._noise, index, frequency)
            if visibility == 0.0:
                yield Octave(np.zeros(1, np.float32), 0.0)
            elif self.basis == "worley":  # creased, so it cannot be interpolated
                yield Octave(noise(at.points if points is None else points), visibility)
            else:
                yield Octave(at.smoothly(noise, frequency, points), visibility)

    def combine(self, octaves: Iterable[Octave]) -> Floats:
        if self.kind == "multifractal":
            return self._product(octaves)
        total: Floats = np.zeros(1, np.float32)
        strength: Floats | float = 1.0
        signal: Floats | None = None
        for octave in octaves:
            signal = self._signal(octave, signal)
            total = total + signal * strength
            strength = self._weaken(strength, signal)
        return total

    def _product(self, octaves: Iterable[Octave]) -> Floats:
        total: Floats = np.ones(1, np.float32)
        strength: Floats | float = 1.0
        for octave in octaves:
            signal = octave.noise * octave.visibility
            total = total * (1.0 + signal * strength / self.offset)
            strength = self._weaken(strength, signal)
        return total

    def _signal(self, octave: Octave, previous: Floats | None) -> Floats:
        offset = self.offset
        if self.kind == "fbm":
            return octave.shaped(lambda noise: noise, 0.0)
        if self.kind == "ridged":
            return octave.shaped(lambda noise: offset - np.abs(noise), offset - MEAN_MAGNITUDE)
        mean = offset**2 - 2 * offset * MEAN_MAGNITUDE + DEVIATION**2
        ridge = octave.shaped(lambda noise: np.square(offset - np.abs(noise)), mean)
        return ridge if previous is None else ridge * np.minimum(previous * RIDGE_GAIN, 1.0)

    def _weaken(self, strength: Floats | float, signal: Floats) -> Floats | float:
        if not self.weighting:
            return strength * self.roughness
        height = signal if self.kind.startswith("ridged") else signal + 0.5
        calm = self.weighting * (1.0 - np.clip(height, 0.0, 1.0))
        weakened: Floats = strength * self.roughness * (1.0 - calm)
        return weakened

    def _noise(self, index: int, frequency: float, points: Floats) -> Floats:
        key, rotation, shift = placement(self.rng, index)
        placed = transform(rotation * frequency, points)
        placed += shift
        return BASES[self.basis](placed, key)


@dataclass(frozen=True)
class Warp:
    """Domain warping: points pushed about by smooth noise, by around 0.3 x `strength` radians."""

    rng: Rng
    strength: float
    frequency: float
    octaves: int = 1

    def __call__(self, at: Samples, points: Floats | None = None) -> Floats:
        points = at.points if points is None else points
        if not self.strength:
            return points
        pushes = [
            Fractal(self.rng.child(axis), self.frequency, self.octaves)(at, points)
            for axis in "xyz"
        ]
        return points + np.stack(pushes) * self.strength
