"""A dry world's prevailing wind, and the seas of dunes that it heaps up in the low ground."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import Color, column
from ...numerics.curves import smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import cross, dot, transform
from ..geology.dunes import dunes
from ..geology.scales import METRE
from .bedrock import RELIEF_FIELDS, field_or_zeros, resurface, rubble
from .regolith import paint_over

MEANDER, COMBING = 0.19, 4.0
"""How far the wind strays from the parallels, and how much longer than wide its streaks are."""
FRINGE = 0.09
"""How much softer a shore looks where its dunes cannot be told apart."""
WIDEST_SEAS = 0.3
"""The share of the globe that dunes can cover."""


@dataclass(frozen=True)
class PrevailingWind:
    """It blows along the contours of latitude plus three long waves."""

    seed: int

    @functools.cached_property
    def _waves(self) -> tuple[Floats, Floats]:
        rng = Rng.of(self.seed, "prevailing wind")
        numbers = rng.rotation() * np.array([[2.1], [2.9], [4.3]])
        return numbers, rng.child("phases").uniform(3, 0.0, 6.3).astype(np.float32)[:, None]

    def __call__(self, points: Floats) -> Floats:
        """(3, n) unit vectors, shorter in the calms."""
        numbers, phases = self._waves
        gradient = transform(numbers.T * MEANDER, np.cos(transform(numbers, points) + phases))
        gradient[2] += 1.0
        wind = cross(gradient, points)
        return wind / np.sqrt(dot(wind, wind) + 0.002)

    def combed(self, points: Floats) -> Floats:
        """Where to read noise so that it is drawn out along the wind."""
        numbers, phases = self._waves
        stream = points[2] + MEANDER * np.sin(transform(numbers, points) + phases).sum(axis=0)
        return np.stack([points[0], points[1], COMBING * stream])


@dataclass(frozen=True)
class DuneSeas(Layer):
    reads = (*RELIEF_FIELDS, "height", "water", "rubble", "speckle")
    may_read = ("crater_floor", "canyon")
    writes = (*RELIEF_FIELDS, "dune_sea")

    rng: Rng
    wind: PrevailingWind
    amount: float
    peak: float
    threshold: float = 0.0

    def fitted(self, at: Samples, fields: Fields) -> "DuneSeas":
        share = WIDEST_SEAS * self.amount
        return replace(self, threshold=float(np.quantile(self._shelter(at, fields), 1.0 - share)))

    def _shelter(self, at: Samples, fields: Fields) -> Floats:
        traps = field_or_zeros(fields, "crater_floor") + 1.5 * field_or_zeros(fields, "canyon")
        lowness = -fields["height"] / self.peak - 60.0 * fields["old_craters"]
        found = (
            lowness
            + 0.12 * traps
            + 0.04 * rubble(fields, 0.015)
            - 1.3 * np.square(at.points[2])
            + 0.05 * fields["speckle"]
        )
        return (found + 0.25 * rubble(fields, 0.25) + 0.1 * rubble(fields, 0.03)).astype(np.float32)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = self._shelter(at, fields) - self.threshold
        index = np.flatnonzero((depth > -0.04 - FRINGE) & (fields["water"] < 1))
        sandy = Samples(at.points.take(index, axis=1), at.spacing)
        kind = 0.5 * rubble(fields, 0.25)[index] + 0.6 * self.amount - 0.15
        metres, cover, tone = dunes(self.rng, sandy, self.wind(sandy.points), kind)
        sea, relief = np.zeros_like(depth), np.zeros_like(fields["relief"])
        far = 1.0 - at.visibility(2000.0)
        # At its shores the sea breaks into single dunes, with bare ground between.
        sea[index] = smoothstep(
            -0.01 - FRINGE * far, 0.04 + FRINGE * far, depth[index] + 0.03 * np.clip(tone, -1, 1)
        )
        sea *= 1.0 - fields["water"]
        relief[index] = metres * METRE * sea[index]
        buried = resurface(fields, relief, 0.3 * sea, 0.7 * sea)
        sea[index] *= 0.45 + 0.4 * cover + 0.15 * np.tanh(tone + 0.5)
        return buried | {"dune_sea": sea}


@dataclass(frozen=True)
class DunePaint(Layer):
    reads = ("color", "water", "dune_sea")
    writes = ("color",)

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return paint_over(fields, column(self.color), fields["dune_sea"])
