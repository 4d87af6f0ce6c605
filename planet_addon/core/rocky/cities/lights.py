"""City lights: the maps of light, broken into sparkles and kept off the water."""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.color import Color, column
from ...numerics.curves import mix
from ...numerics.lat_lon import LatLonGrid
from ...numerics.noise import Warp
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples

SPARKLE = Grain(330.0, (1.0, 1.0, 1.0, 0.9, 0.9, 0.8, 0.8), 2.4, billows=True)
CONTRAST = 2.6
SPRAWL, SPRAWL_FREQUENCY = 0.0024, 450.0
WHITE_HEAT = 0.55
"""How far the brightest centres burn out toward white."""


@dataclass(frozen=True)
class CityLights(Layer):
    """Reads the pyramid of light maps, and breaks it up with log-normal noise."""

    reads = ("water", "river_cover")
    writes = ("lights",)

    maps: tuple[LatLonGrid, ...]
    """Each half the size of the last."""
    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dry = (1.0 - fields["water"]) * (1.0 - fields["river_cover"])
        land = np.flatnonzero(dry > 0)
        here = Samples(at.points.take(land, axis=1), at.spacing)
        coarseness = math.log2(max(at.spacing * self.maps[0].rows / math.pi, 1.0))
        level, part = divmod(min(coarseness, len(self.maps) - 1), 1)
        # Close up, this tears the map's square texels into ragged towns.
        sprawl = SPRAWL * at.visibility(SPRAWL_FREQUENCY)
        points = Warp(self.rng.child("sprawl"), sprawl, SPRAWL_FREQUENCY, 4)(here)
        density = self.maps[int(level)](points)[0]
        if part:
            density = mix(density, self.maps[int(level) + 1](points)[0], part)
        # Bright along the noise's creases, like streets. The second term keeps the mean.
        shown = SPARKLE.unresolved(Samples(at.points, math.pi)) - SPARKLE.unresolved(at)
        density *= np.exp(-CONTRAST * SPARKLE(self.rng, here) - 0.4 * CONTRAST**2 * shown)
        # Faint light is in truth a few bright lamps, so it gives way to darkness between them.
        density *= density / (density + shown * shown + 1e-6)
        lights = np.zeros_like(dry)
        lights[land] = 1.0 - np.exp(-np.minimum(density, 30.0))
        return {"lights": lights * dry}


@dataclass(frozen=True)
class Lamps(Layer):
    """Colours the lights, whitening their brightest centres."""

    reads = ("lights", "emission")
    writes = ("emission",)

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        lights = fields["lights"]
        glow = mix(column(self.color), max(self.color), WHITE_HEAT * lights * lights) * lights
        return {"emission": np.maximum(fields["emission"], glow)}
