"""A basin of soft ice that churns in cells, and the tar and frost of the old ground round it, as
on Pluto."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import Color, column
from ...numerics.curves import bell, mix, ramp, smoothstep
from ...numerics.noise import Fractal, perlin
from ...numerics.noise.worley import shards
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Site, samples_near
from .bedrock import RELIEF_FIELDS, field_or_zeros, resurface, rubble
from .regolith import paint_over

LARGEST_PLAIN, BASIN_REACH = 0.62, 2.0
CELL_FREQUENCY, BERG_FREQUENCY, PIT_FREQUENCY = 24.0, 42.0, 700.0
DEPTH, TROUGH_DEPTH, BERG_HEIGHT = 0.0016, 9e-5, 0.0026
"""In planet radii."""


@dataclass(frozen=True)
class IcePlains(Layer):
    """Warm ice rises in the middle of each cell and sinks in the troughs between, which leaves no
    crater. Blocks of the crust have drifted to one shore, and stand there as mountains."""

    reads = (*RELIEF_FIELDS, "height", "rubble", "speckle")
    writes = (*RELIEF_FIELDS, "ice_plain", "ice_trough", "plain_frost")

    site: Site
    metres_per_radius: float
    level: float = 0.0

    def fitted(self, at: Samples, fields: Fields) -> "IcePlains":
        low = float(np.quantile(fields["height"], 0.3)) / self.metres_per_radius
        return IcePlains(self.site, self.metres_per_radius, low - DEPTH)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        relief = np.zeros_like(fields["relief"])
        plain, trough, frost, sunk = np.zeros((4, len(relief)), np.float32)
        for site, hits in samples_near([self.site], at, BASIN_REACH):
            index = hits.indices
            lobes, bays, frills = (
                rubble(fields, k * site.radius).take(index) for k in (0.6, 0.15, 0.04)
            )
            pear = np.hypot(hits.x, hits.y * (1.35 + 0.3 * np.tanh(2.0 * hits.x)))
            shore = 0.85 - pear + 0.3 * lobes + 0.1 * bays + 0.04 * frills
            shore -= 22.0 * fields["old_craters"][index]
            points = at.points.take(index, axis=1)
            bergs = self._bergs(at, points, shore, hits.y, frills + bays)
            sunk[index] = smoothstep(-0.4, 0.03, shore) * ramp(BASIN_REACH, 1.6, hits.distance)
            ice = smoothstep(0.0, 0.015 + 2.0 * at.spacing, shore)
            cells, trough[index] = self._cells(at, points, shore, bays, frills)
            ground = (
                fields["height"][index] / self.metres_per_radius
                + (fields["relief"] - fields["old_craters"])[index]
            )
            relief[index] = (self.level - ground) * sunk[index] + cells * ice + bergs
            plain[index] = ice * smoothstep(3e-4, 0.5e-4, bergs)
            # Ice that has risen off the plain settles on the hills downwind.
            frost[index] = smoothstep(-0.9, 0.0, shore + 0.5 * bays) * smoothstep(0.2, -0.5, hits.y)
            frost[index] *= ramp(BASIN_REACH, 1.4, hits.distance)
            sunk[index] = ice
        marks = {"ice_plain": plain, "ice_trough": trough * plain, "plain_frost": frost}
        return resurface(fields, relief, sunk, sunk) | marks

    def _cells(
        self, at: Samples, points: Floats, shore: Floats, bays: Floats, frills: Floats
    ) -> tuple[Floats, Floats]:
        relief, trough = np.zeros((2, len(shore)), np.float32)
        index = np.flatnonzero((shore > 0) * at.visibility(2 * CELL_FREQUENCY))
        points, key = points.take(index, axis=1), self.site.rng.key
        gap, own = shards(points * CELL_FREQUENCY + 0.5 * bays[index] + 0.08 * frills[index], key)
        # The ice is too thin to churn near the shore, and is pitted by the sun instead.
        churning = smoothstep(0.02, 0.3, shore[index] + 0.4 * bays[index])
        width = 0.07 + CELL_FREQUENCY * at.spacing
        trough[index] = churning * (
            bell(gap, width) * (0.07 / width) ** 0.5 + 0.25 * bell(gap, 0.3) + 0.2 * own
        )
        relief[index] = (
            TROUGH_DEPTH * churning * (smoothstep(0.0, 0.5, gap) - bell(gap - 0.05, width))
        )
        if seen := at.visibility(PIT_FREQUENCY):
            pits = smoothstep(0.05, 0.4, perlin(points * PIT_FREQUENCY, key))
            relief[index] -= (
                0.6 * TROUGH_DEPTH * seen * pits * (1.0 - churning * smoothstep(0.1, 0.4, gap))
            )
        return relief, trough

    def _bergs(
        self, at: Samples, points: Floats, shore: Floats, side: Floats, lumps: Floats
    ) -> Floats:
        height = np.zeros_like(shore)
        packed = smoothstep(0.2, 0.04, np.abs(shore - 0.02)) * smoothstep(0.0, 0.35, side)
        index = np.flatnonzero(packed * at.visibility(BERG_FREQUENCY))
        gap, own = shards(
            points.take(index, axis=1) * BERG_FREQUENCY + 0.3 * lumps[index], self.site.rng.key + 1
        )
        standing = ramp(0.0, 0.3, packed[index] - 0.8 * own)
        height[index] = (
            np.minimum(1.7 * gap, 0.35 + 0.6 * own + 0.3 * gap)
            * standing
            * (1.0 + 0.6 * lumps[index])
        )
        return BERG_HEIGHT * np.maximum(height, 0.0)


@dataclass(frozen=True)
class PlainPaint(Layer):
    reads = ("color", "water", "ice_plain", "ice_trough", "plain_frost", "rubble", "speckle")
    writes = ("color",)

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dirt = 0.13 * fields["ice_trough"] + 0.1 * np.abs(
            rubble(fields, 0.25) + 0.3 * fields["speckle"]
        )
        ice = column(self.color) * np.exp(-dirt * column((0.8, 1.0, 1.3)))
        frosted = smoothstep(
            0.2, 0.7, fields["plain_frost"] + 0.22 * fields["speckle"] + 0.3 * rubble(fields, 0.008)
        )
        frosted *= ramp(0.0, 0.2, fields["plain_frost"])
        return paint_over(fields, ice, np.maximum(fields["ice_plain"], 0.8 * frosted))


@dataclass(frozen=True)
class TholinPaint(Layer):
    """Sunlight drives frost off whatever is already dark, so the tropics end up tar or ice, with
    little between. Frost lasts on rims and peaks."""

    reads = ("color", "water", "relief", "old_craters", "young_craters", "rubble", "speckle")
    may_read = ("canyon",)
    writes = ("color",)

    rng: Rng
    color: Color
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle, north = fields["speckle"], at.points[2].astype(np.float32)
        regions = Fractal(self.rng, 1.5, 4, 0.55)(at)
        craters = np.tanh(900.0 * (fields["old_craters"] + fields["young_craters"])).astype(
            np.float32
        )
        warmth = (
            0.75 * regions
            + 0.9 * self.amount
            - 1.15 * np.abs(north + self.rng.number(-0.2, 0.2))
            - 0.1
        )
        warmth += (
            0.13 * speckle
            + 0.1 * rubble(fields, 0.06)
            - 0.12 * craters
            + 0.1 * field_or_zeros(fields, "canyon")
        )
        thickness = (
            0.6 * smoothstep(-0.03, 0.09, warmth) + 0.45 * smoothstep(-0.55, 0.25, warmth) ** 2
        )
        thickness *= 1.0 + 0.25 * speckle - 0.45 * smoothstep(0.15, 0.7, craters)
        thickness += (
            0.09 * smoothstep(0.7, 0.95, np.abs(north) + 0.3 * regions) * (1.0 + 2.0 * speckle)
        )
        filtering = np.log((column(self.color) + 0.005) / (fields["color"] + 0.005))
        return paint_over(fields, fields["color"] * np.exp(filtering * mix(0.0, 1.0, thickness)))
