"""The first and last layers of a stack of landforms, and the helpers that those between share.

Landforms add to `relief` in planet radii, which becomes metres only at the end.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise import Fractal, perlin
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Hits

RELIEF_FIELDS = ("relief", "old_craters", "young_craters")
RUBBLE_FREQUENCY = 4.0
RUBBLE_OCTAVES = 21
RUBBLE_GAIN = 0.44
SPECKLE_GAIN = 0.9
PEAK_KNEE = 0.92
SHORE_SLOPE = 0.05


@dataclass(frozen=True)
class Bedrock(Layer):
    """Level ground, and one set of noise octaves that roughens every landform."""

    writes = ("rubble", "speckle", *RELIEF_FIELDS)

    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        noise = Fractal(self.rng, RUBBLE_FREQUENCY, RUBBLE_OCTAVES)
        octaves = [
            each.noise * each.visibility for each in noise.each_octave(at) if each.visibility
        ]
        count = at.points.shape[1]
        stack = np.zeros((len(octaves) + 1, count), np.float32)
        speckle = np.zeros(count, np.float32)
        for index in reversed(range(len(octaves))):
            stack[index] = octaves[index] + RUBBLE_GAIN * stack[index + 1]
            speckle = 0.42 * octaves[index] + SPECKLE_GAIN * speckle
        level = np.zeros(count, at.points.dtype)
        return {"rubble": stack, "speckle": speckle} | dict.fromkeys(RELIEF_FIELDS, level)


def rubble(fields: Fields, size: float) -> Floats:
    """Noise of deviation 0.3 whose largest lumps are about `size` radians across."""
    stack = fields["rubble"]
    return stack[min(max(round(-math.log2(size * RUBBLE_FREQUENCY)), 0), len(stack) - 1)]


def spokes(hits: Hits, count: float, key: int, along: float = 0.0) -> Floats:
    """Noise in streaks out from each feature: `count` per radian, changing `along` per radius."""
    distance = hits.distance + 1e-6
    scale = count / distance
    own = hits.draws[1] * 64.0 + distance * along
    return perlin(np.stack([hits.x * scale, hits.y * scale, own]), key)


def resurface(fields: Fields, relief: Floats, old: Floats, late: Floats) -> Fields:
    """The relief fields with a new landform, which buries these shares of old and late craters."""
    lost = fields["old_craters"] * old
    return {
        "relief": fields["relief"] - lost + relief,
        "old_craters": fields["old_craters"] - lost,
        "young_craters": fields["young_craters"] * (1.0 - late),
    }


def field_or_zeros(fields: Fields, name: str) -> Floats:
    """A copy of an optional float32 field to add to."""
    count = next(iter(fields.values())).shape[-1]
    return fields[name].copy() if name in fields else np.zeros(count, np.float32)


@dataclass(frozen=True)
class AddRelief(Layer):
    """Adds the landforms to the ground in metres, and lets the sea find its new shores."""

    reads = ("height", "level", "water", "relief", "young_craters")
    writes = ("height", "level", "water")
    uses_up = RELIEF_FIELDS

    metres_per_radius: float
    has_sea: bool
    peak: float = math.inf

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        height, level, water = fields["height"], fields["level"], fields["water"]
        relief = (fields["relief"] + fields["young_craters"]) * self.metres_per_radius
        # Lakes and rivers lie at their own levels, and stay where they are.
        inland = np.where(level != 0, water, np.float32(0))
        relief *= 1.0 - inland
        new_height, new_level = height + relief, level + relief
        if self.has_sea:
            meets_sea = (level >= 0) & (inland == 0)
            edge = SHORE_SLOPE * at.spacing * self.metres_per_radius
            flooded = mix(water, smoothstep(0.0, -edge, new_height), ramp(0, edge, np.abs(relief)))
            water = np.where(meets_sea, flooded.astype(np.float32), water)
            new_level = np.where(meets_sea, np.maximum(new_height, 0.0), new_level)
        if self.peak < math.inf:
            excess = np.maximum(new_level - PEAK_KNEE * self.peak, 0.0)
            room = (1 - PEAK_KNEE) * self.peak
            excess -= 0.99 * room * np.tanh(excess / room)
            new_height, new_level = new_height - excess, new_level - excess
        return {"height": new_height, "level": new_level, "water": water}
