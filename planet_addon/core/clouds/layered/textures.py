"""The noise that all the forms of weather are mixed from, shaped by the day's flow."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import smoothstep
from ...numerics.noise import perlin
from ...numerics.noise.cascade import LACUNARITY, Cascade, Partial
from ...numerics.noise.heaps import heaps
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .synoptic import Chart

DRIFTS = (1.25, 1.1, 0.75, 0.42, 0.22, 0.1, 0.05)
"""How much of the flow each octave has lived through: small clouds are young."""
FIBRE_STRETCH, STREET_STRETCH = 5.0, 9.0
CELL_OCTAVES = 4


@dataclass(frozen=True, eq=False)
class Textures:
    """Each octave is 2.1 times finer than the last. The sizes are those on Earth."""

    eddies: Cascade
    """From 900 km."""
    patches: Cascade
    """From 430 km."""
    heaps: Cascade
    """From 80 km."""
    fibres: Cascade
    """From 140 km across."""
    rolls: Cascade
    """From 16 km across."""

    @classmethod
    def of(cls, rng: Rng, at: Samples, chart: Chart, scale: float) -> "Textures":
        def drifting(name: str, first: int, count: int) -> Cascade:
            points = [at.points + share * chart.drift for share in DRIFTS[first:]] + [at.points]
            frequency = 7.0 * LACUNARITY**first * scale
            return Cascade.of(rng.child(name), perlin, at, frequency, count, points, curl=0.55)

        def streaks(
            name: str, stretch: float, frequency: float, count: int, across: Floats
        ) -> Cascade:
            # Outward is a spare dimension, in which the noise is made to change across the wind.
            points = [at.points * (1.0 / stretch + across)]
            return Cascade.of(rng.child(name), perlin, at, frequency * scale, count, points, 0.3)

        eddies, patches = drifting("eddies", 0, 15), drifting("patches", 1, 7)
        push = np.stack([eddies.octave(4), patches.octave(3), patches.octave(4)])
        ragged = at.points + 0.07 * chart.drift + push * (0.0025 / scale)
        points = [ragged] * CELL_OCTAVES + [at.points]
        heaped = Cascade.of(rng.child("heaps"), heaps, at, 80.0 * scale, 11, points, 0.22, 2.0)
        waver = 0.012 * eddies.octave(2) + 0.002 * patches.octave(2) + 0.0007 * eddies.octave(5)
        aloft = 0.6 * chart.stream - 0.5 * at.points[2] - 0.3 * chart.drift[2] + waver / scale
        fibres = streaks("fibres", FIBRE_STRETCH, 45.0, 8, aloft)
        rolls = streaks(
            "rolls", STREET_STRETCH, 400.0, 3, 0.8 * chart.stream + waver * (0.75 / scale)
        )
        return cls(eddies, patches, heaped, fibres, rolls)

    def cells(self, grain: Floats, first: int) -> Partial:
        """Heaps of one size in each region, out of three."""
        large, small = smoothstep(0.0, -0.7, grain), smoothstep(0.0, 0.7, grain)
        return self.heaps(first, (large, 1.0 - 0.6 * large - 0.9 * small, 0.25 + 0.75 * small))
