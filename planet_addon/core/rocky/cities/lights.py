"""City lights: the maps of light, broken into sparkles and kept off the water."""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import Color, column
from ...numerics.curves import gaussian, mix, smoothstep
from ...numerics.noise import Fractal, Warp, perlin
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Scatter
from ...numerics.sphere import dot, normalize
from .settlements import CITY_ROWS, Settlements, built_up_radius

SPARKLE = Grain(330.0, (1.0, 1.0, 1.0, 0.9, 0.9, 0.8, 0.8), 2.4, billows=True)
CONTRAST = 2.6
SPRAWL, SPRAWL_FREQUENCY = 0.0024, 450.0
BLOCKS = Grain(900.0, (0.8, 1.0, 1.0, 1.0, 0.9, 0.8), 2.2, billows=True)
ROAD_WIDTH, TOWN_RADIUS, HAMLET_RADIUS = 5e-5, 9e-5, 3.8e-4
"""Radians: of a road's lights, the smallest town, and the largest of the scattered lights."""
INDEX_REACH = 1.2e-3
"""Half a texel of the settlements' index. Samples farther apart get the map of density alone."""
FINGER_FREQUENCY = 250.0
"""Samples too coarse for this many features a radian see round cities."""
WHITE_HEAT = 0.55
"""How far the brightest centres burn out toward white."""


@dataclass(frozen=True)
class CityLights(Layer):
    """Reads the pyramid of light maps, and breaks it up with log-normal noise."""

    reads = ("water", "river_cover")
    writes = ("lights",)

    settlements: Settlements
    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dry = (1.0 - fields["water"]) * (1.0 - fields["river_cover"])
        land = np.flatnonzero(dry > 0)
        here = Samples(at.points.take(land, axis=1), at.spacing)
        # Close up, this tears the map's square texels into ragged towns.
        sprawl = SPRAWL * at.visibility(SPRAWL_FREQUENCY)
        points = Warp(self.rng.child("sprawl"), sprawl, SPRAWL_FREQUENCY, 4)(here)
        density = self.settlements.density(points, at.spacing)
        # Bright along the noise's creases, like streets. The second term keeps the mean.
        shown = SPARKLE.unresolved(Samples(at.points, math.pi)) - SPARKLE.unresolved(at)
        density *= np.exp(-CONTRAST * SPARKLE(self.rng, here) - 0.4 * CONTRAST**2 * shown)
        # Faint light is in truth a few bright lamps, so it gives way to darkness between them.
        density *= density / (density + shown * shown + 1e-6)
        lights = np.zeros_like(dry)
        lights[land] = 1.0 - np.exp(-np.minimum(density, 30.0))
        return {"lights": lights * dry}


@dataclass(frozen=True)
class StreetLights(CityLights):
    """Dense cores, towns strung along roads, and single points of light in the dark between."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dry = (1.0 - fields["water"]) * (1.0 - fields["river_cover"])
        land = np.flatnonzero(dry > 0)
        here = Samples(at.points.take(land, axis=1), at.spacing)
        sprawl = 0.4 * SPRAWL * at.visibility(SPRAWL_FREQUENCY)
        points = Warp(self.rng.child("sprawl"), sprawl, SPRAWL_FREQUENCY, 3)(here)
        density = self.settlements.density(points, at.spacing)
        if seen := at.visibility(FINGER_FREQUENCY):
            density *= np.exp(seen * self._fingers(normalize(mix(here.points, points, 0.7))))
        grain = np.exp(-3.2 * BLOCKS(self.rng, here))
        light = 1.3 * density * density / (density + 0.25) * grain
        if resolved := min(max(2.0 - at.spacing / INDEX_REACH, 0.0), 1.0):
            wandering = normalize(points)
            built = density * density * density / (density * density + 0.6) * 0.3
            # Roads are lit where people live along them.
            lit = np.minimum(0.04 + 3.5 * density, 1.6) * grain
            built += self._towns(wandering, at.spacing) + self._roads(wandering, at.spacing) * lit
            points_of_light = hamlets(self.rng, here) * np.sqrt(density * grain)
            light = mix(light, built * grain + points_of_light + 0.01 * density, resolved)
        lights = np.zeros_like(dry)
        lights[land] = -np.expm1(-np.minimum(light, 30.0))
        return {"lights": lights * dry}

    def _fingers(self, points: Floats) -> Floats:
        """The logarithm of a city's growth along the roads out of it, and of the wedges between."""
        growth = np.zeros(points.shape[1], np.float32)
        for which, centres, sizes in self.settlements.cities.near(points):
            offset = points.take(which, axis=1) - centres
            distance = np.sqrt(dot(offset, offset)) + 1e-9
            reach = (0.5 * math.pi / CITY_ROWS) * np.hypot(centres[0], centres[1]) + 1e-6
            own = offset / built_up_radius(sizes)
            out, way = np.sqrt(dot(own, own)), offset / distance
            lobes = perlin(0.9 * way + 0.45 * own + 311.0 * centres, self.rng.key)
            suburbs = perlin(1.9 * own + 97.0 * centres, self.rng.key + 1)
            lanes = perlin(1.2 * way + 0.16 * own + 173.0 * centres, self.rng.key + 2)
            ribbons = np.exp(-np.abs(lanes + 0.06 * suburbs) * (5.0 + 6.0 * out))
            share = smoothstep(0.0, 0.9, out) * smoothstep(7.0, 3.0, out)
            share *= smoothstep(1.0, 0.6, distance / reach)
            growth[which] += share * (2.4 * lobes + 1.7 * suburbs + 2.4 * ribbons - 0.85)
        return growth

    def _towns(self, points: Floats, spacing: float) -> Floats:
        light = np.zeros(points.shape[1], np.float32)
        for which, centres, sizes in self.settlements.towns.near(points):
            offset = points.take(which, axis=1) - centres
            radius = np.minimum(TOWN_RADIUS * sizes**0.45, 0.4 * INDEX_REACH)
            # Blurred to what the samples resolve, with the same light in all.
            blurred = np.hypot(radius, 0.5 * spacing)
            own = gaussian(np.sqrt(dot(offset, offset)), blurred) * np.square(radius / blurred)
            light[which] = np.maximum(light[which], own * 1.3)
        return light

    def _roads(self, points: Floats, spacing: float) -> Floats:
        light, width = np.zeros(points.shape[1], np.float32), math.hypot(ROAD_WIDTH, 0.45 * spacing)
        for which, poles, traffic in self.settlements.roads.near(points):
            own = gaussian(dot(points.take(which, axis=1), poles), width) * traffic
            light[which] = np.maximum(light[which], own)
        return light * (0.04 * ROAD_WIDTH / width)


def hamlets(rng: Rng, at: Samples) -> Floats:
    """Single points of light, of many sizes."""
    light = np.zeros(at.points.shape[1], np.float32)
    # Even one too small for the samples shows as a point, so these fade late.
    scatter = Scatter(rng.child("hamlets"), Samples(at.points, 0.5 * at.spacing))
    for grid in scatter.grids(largest=HAMLET_RADIUS, per_octave=1.5, smallest=2e-5):
        hits = scatter.hits(grid, reach=1.6, chance=0.35)
        shown = hits.visibility(0.5 * at.spacing) * 0.012 / (hits.draws[0] + 0.03) ** 1.7
        light[hits.indices] += gaussian(hits.distance, 0.45) * shown
    return light


@dataclass(frozen=True)
class Lamps(Layer):
    """Colours the lights, whitening their brightest centres."""

    reads = ("lights", "emission")
    writes = ("emission",)

    color: Color
    districts: Rng | None = None
    """Gives some districts whiter lamps, and others warmer ones."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        lights = fields["lights"]
        whiteness = WHITE_HEAT * lights * lights
        if self.districts:
            lit = np.flatnonzero(lights > 1e-3)
            kind = Fractal(self.districts, 60.0, 6, 0.85)(
                Samples(at.points.take(lit, axis=1), at.spacing)
            )
            whiteness[lit] += np.clip(1.1 * kind - 0.12, -0.2, 0.25) * (1.0 - whiteness[lit])
        glow = np.maximum(mix(column(self.color), max(self.color), whiteness), 0.0) * lights
        return {"emission": np.maximum(fields["emission"], glow)}
