"""Placed cities and painted lights."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import column, luminance
from ...numerics.curves import gaussian, mix, smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...steering.footprints import Footprints, Patch, reworked
from ...steering.guide import Guide
from .lights import BLOCKS, hamlets

CONCRETE = (0.2, 0.19, 0.175)
ROAD_WIDTH = 0.006
"""In the city's radii."""


@dataclass(frozen=True)
class PlacedLights(Layer):
    """They keep off the water and thin out on mountains, as a world's own do."""

    reads = ("water",)
    may_read = ("lights", "river_cover", "ruggedness")
    writes = ("lights", "urban")

    placed: Footprints
    guide: Guide | None
    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        nothing = np.zeros_like(fields["water"])
        own = {name: fields.get(name, nothing) for name in self.inputs} | {"urban": nothing}
        if self.guide:
            own["lights"] = self._painted(self.guide, at, own)
        own = reworked(self.placed, at, own, self._city)
        return {name: own[name] for name in self.writes}

    def _painted(self, guide: Guide, at: Samples, fields: Fields) -> Floats:
        grey, weight = guide.loosely(at, self.rng.child("edges"), 0.015)
        lights = fields["lights"] * (1.0 - weight)
        index = np.flatnonzero(grey * weight * (1.0 - fields["water"]) > 0.02)
        here = Samples(at.points.take(index, axis=1), at.spacing)
        towns = Fractal(self.rng.child("towns"), 70.0, 4, 0.85, 2.2)(here)
        lanes = smoothstep(0.16, 0.0, np.abs(Fractal(self.rng.child("lanes"), 55.0, 4, 0.6)(here)))
        wealth = Fractal(self.rng.child("wealth"), 11.0, 3, 0.7)(here)
        spread = (
            2.0 * towns + 0.8 * lanes - 0.5
            if guide.is_whole
            else 4.4 * towns + 1.7 * lanes + 3.2 * wealth - 4.2
        )
        density = grey[index] ** 2 * np.exp(spread)
        light = density * np.exp(-2.6 * BLOCKS(self.rng, here)) + hamlets(self.rng, here) * np.sqrt(
            density
        )
        lights[index] += -np.expm1(-np.minimum(light, 30.0)) * (weight * _dry(fields))[index]
        return lights

    def _city(self, patch: Patch, fields: Fields) -> Fields:
        """A core, with sprawl and satellite towns strung along the highways that leave it."""
        distance, inside = patch.distance + 1e-6, patch.inside(0.7)
        bend = 0.16 * patch.noise("bends", 0.9, 0.33, 4)
        x, y = (patch.x - bend * patch.y) / distance, (patch.y + bend * patch.x) / distance
        spokes = (
            np.abs(patch.noise("spokes", 1.9, 0.0, 1, (x, y, 0.05 * distance))) * distance / 1.9
        )
        rings = np.minimum(np.abs(inside - 0.62), np.abs(inside - 0.2) + 0.004) * 0.6
        lanes = np.abs(patch.noise("lanes", 4.5, 0.35, 3)) / 4.5
        width = np.hypot(ROAD_WIDTH, 0.5 * patch.spacing)
        highways = np.maximum(gaussian(spokes, width), 0.35 * gaussian(rings, width))
        highways *= smoothstep(3.0, -0.6, distance) * (ROAD_WIDTH / width)
        streets = gaussian(lanes, 0.7 * width) * (ROAD_WIDTH / width)

        districts = patch.noise("districts", 4.0, 0.8, 6)
        sprawl = inside + 0.55 * districts + 0.4 * gaussian(spokes, 0.07)
        built = smoothstep(-0.05, 1.1, sprawl - 0.5 * fields["ruggedness"] * distance.clip(0, 1))
        satellites = smoothstep(
            0.45, 0.9, patch.noise("towns", 5.0, 0.6, 3) + 0.3 * gaussian(spokes, 0.05)
        )
        built = np.maximum(built, 0.6 * satellites * smoothstep(3.0, 0.8, distance)) * patch.fade
        grain = np.exp(
            -2.4 * BLOCKS(self.rng, patch.at) + 1.2 * patch.noise("blocks", 16.0, 0.85, 4)
        )
        light = (0.26 * built * built + 0.7 * gaussian(distance, 0.13) + 0.3 * highways) * grain
        light += (
            streets * built + hamlets(self.rng, patch.at) * smoothstep(2.6, 0.0, distance) * 0.6
        )
        dry = _dry(fields)
        light = -np.expm1(-np.minimum(light * patch.footprint.strength, 30.0)) * dry
        urban = -np.expm1(-1.5 * (built + 0.5 * highways) * grain) * dry
        return {
            "lights": np.maximum(fields["lights"], light),
            "urban": np.maximum(fields["urban"], urban),
        }


def _dry(fields: Fields) -> Floats:
    return (1.0 - fields["water"]) * (1.0 - fields["river_cover"])


@dataclass(frozen=True)
class UrbanPaint(Layer):
    """By day a city is a grey stain, which keeps some of the ground's own light and shade."""

    reads = ("color", "urban")
    writes = ("color",)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color, index = fields["color"].copy(), np.flatnonzero(fields["urban"])
        ground = color[:, index]
        roofs = column(CONCRETE) * (0.75 + np.minimum(luminance(ground), 0.4))
        color[:, index] = mix(ground, roofs, 0.8 * fields["urban"][index])
        return {"color": color}
