"""Placed hurricanes, clear skies and painted clouds, in any style of cloud.

Each swaps the broad part of the density for its own, and keeps the fine part. So its edges break up
into the same puffs, cells and streaks as the clouds around it.
"""

from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.curves import mix, smoothstep
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..steering.footprints import Footprints, Patch, reworked
from ..steering.guide import Guide
from .hurricanes import CLEAR, Sky, hurricane_sky

DEEPEST = 4.0
"""In units. Past it either way, a density shows no difference."""
BRUSH_SPACING = 0.04
"""Radians. A guide takes over what samples so far apart can see."""


@dataclass(frozen=True)
class DirectedClouds(Layer):
    reads = writes = ("cloud_density",)

    density: Layer
    placed: Footprints
    guide: Guide | None
    clear: float
    """The density at the edge of a cloud."""
    unit: float
    """How much more makes it thick."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        (name,) = self.writes
        density = fields[name]
        if self.guide:
            density = self._painted(self.guide, at, density)
        return reworked(self.placed, at, {name: density}, self._placed)

    def _placed(self, patch: Patch, fields: Fields) -> Fields:
        ((name, density),), footprint = fields.items(), patch.footprint
        if footprint.kind == "hurricane":
            sky = hurricane_sky(patch)
        else:
            share = smoothstep(-0.75, 0.25, patch.inside(0.55)) * min(footprint.strength, 1.0)
            sky = Sky(np.full((3, 1), CLEAR, np.float32), share, smoothstep(0.5, 1.0, share))
        return {name: self._swapped(patch.at, density, sky, 0.22 * footprint.radius)}

    def _painted(self, guide: Guide, at: Samples, density: Floats) -> Floats:
        rng = Rng.of(0, "painted clouds")
        grey, weight = guide.loosely(at, rng, BRUSH_SPACING)
        index = np.flatnonzero(weight > 0)
        here, grey = Samples(at.points.take(index, axis=1), at.spacing), grey[index]
        zonal = here.points * np.array([[1.0], [1.0], [1.7]], np.float32)
        body = Fractal(rng.child("body"), 5.0, 3, 0.75)(here, zonal) * smoothstep(0.0, 0.3, grey)
        # A stroke asks for weather, with its thick and thin. A map says where those are.
        deep = np.interp(grey, (0.0, 0.12, 0.5, 1.0), (CLEAR, -0.35, 0.2, 0.75))
        deep += 0.15 * body if guide.is_whole else 0.8 * body - 0.4 * grey
        depths = np.stack([deep, np.minimum(deep, 0.25) - 0.9 * body, deep - 0.1])
        sky = Sky(depths, weight[index], 0 * grey)
        density = density.copy()
        density[..., index] = self._swapped(here, density[..., index], sky, BRUSH_SPACING)
        return density

    def _swapped(self, at: Samples, density: Floats, sky: Sky, spacing: float) -> Floats:
        broad = self.density(Samples(at.points, max(spacing, at.spacing)), {})[self.writes[0]]
        fine = (density - broad) * (1.0 - sky.calm)
        # At no cover or full cover, the edge lies far outside the densities that there are.
        depth = np.clip((broad - self.clear) / self.unit, -DEEPEST, DEEPEST)
        swapped = self.clear + self.unit * mix(depth, self._wanted(sky.depths), sky.share) + fine
        return np.where(sky.share > 0, swapped, density)

    def _wanted(self, depths: Floats) -> Floats:
        return np.maximum(depths[0], depths[1] - 0.2)


@dataclass(frozen=True)
class DirectedWeather(DirectedClouds):
    reads = writes = ("cloud_densities",)

    def _wanted(self, depths: Floats) -> Floats:
        return depths


@dataclass(frozen=True)
class DirectedDecks(DirectedWeather):
    def _wanted(self, depths: Floats) -> Floats:
        deep, low, cirrus = depths
        cumulus = np.minimum(low, 0.3 * low - 0.1)
        return np.stack([deep, low - 0.1, 1.25 * cirrus, cumulus, np.minimum(deep, 0.0) - 1.0])
