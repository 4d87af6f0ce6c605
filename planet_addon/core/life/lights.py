"""City lights: the maps of light, broken into sparkles and kept off the water."""

import math
from dataclasses import dataclass

import numpy as np

from ..climate.atlas import Atlas
from ..color import Color, column
from ..curves import mix
from ..layers import Fields
from ..noise import Warp
from ..noise.grain import Grain
from ..randomness import Stream
from ..samples import Samples

SPARKLE = Grain(330.0, (1.0, 1.0, 1.0, 0.9, 0.9, 0.8, 0.8), 2.4, billows=True)
CONTRAST = 2.6
SPRAWL, SPRAWL_FREQUENCY = 0.0024, 450.0
WHITE_HEAT = 0.55
"""How far the brightest centres burn out toward white."""


@dataclass(frozen=True)
class CityLights:
    """Adds `lights`, from 0 to 1."""

    maps: tuple[Atlas, ...]
    """Each half the size of the last."""
    stream: Stream

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dry = (1.0 - fields["water"]) * (1.0 - fields["river"])
        land = np.flatnonzero(dry > 0)
        here = Samples(at.points.take(land, axis=1), at.spacing)
        coarseness = math.log2(max(at.spacing * self.maps[0].rows / math.pi, 1.0))
        level, part = divmod(min(coarseness, len(self.maps) - 1), 1)
        # Close up, this tears the map's square texels into ragged towns.
        sprawl = SPRAWL * at.visibility(SPRAWL_FREQUENCY)
        points = Warp(self.stream.child("sprawl"), sprawl, SPRAWL_FREQUENCY, 4)(here)
        density = self.maps[int(level)](points)[0]
        if part:
            density = mix(density, self.maps[int(level) + 1](points)[0], part)
        # Bright along the noise's creases, like streets. The second term keeps the mean.
        shown = SPARKLE.unresolved(Samples(at.points, math.pi)) - SPARKLE.unresolved(at)
        density *= np.exp(-CONTRAST * SPARKLE(self.stream, here) - 0.4 * CONTRAST**2 * shown)
        # Faint light is in truth a few bright lamps, so it gives way to darkness between them.
        density *= density / (density + shown * shown + 1e-6)
        lights = np.zeros_like(dry)
        lights[land] = 1.0 - np.exp(-np.minimum(density, 30.0))
        return {"lights": lights * dry}


@dataclass(frozen=True)
class Lamps:
    """Adds the lights to `emission`."""

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        lights = fields["lights"]
        glow = mix(column(self.color), max(self.color), WHITE_HEAT * lights * lights) * lights
        return {"emission": np.maximum(fields["emission"], glow)}
