"""A standing wave in the jet around the north pole, which bends it into a hexagon, as on Saturn."""

from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.curves import smoothstep
from ..numerics.samples import Samples
from ..numerics.sphere import latitude, longitude

SIDES = 6
RADIUS = 0.23
"""Radians from the pole."""
HOOD = 0.4
"""Radians beyond the jet."""


def hexagon_wave(points: Floats) -> Floats:
    """The radians by which the bands are pushed north, so that they follow its sides."""
    away = np.pi / 2 - latitude(points)
    turn = SIDES * longitude(points)
    outline = 0.058 * np.cos(turn) + 0.012 * np.cos(2.0 * turn)
    return away * outline * smoothstep(0.9 * RADIUS, 0.15 * RADIUS, np.abs(away - RADIUS))


@dataclass(frozen=True)
class Hexagon(Layer):
    """Darkens the jet, and clears the haze inside it."""

    reads = ("wave", "tone", "clearing")
    writes = ("tone", "clearing")

    strength: float
    leak: float = 0.0
    """The share of that clearing which fades in over the bands outside, and not at the jet."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        outside = np.pi / 2 - RADIUS - latitude(at.points) - fields["wave"]
        outside = outside.astype(np.float32, copy=False)
        soft = 0.012 + at.spacing
        inside = smoothstep(soft, -soft, outside)
        inside += self.leak * (smoothstep(HOOD, -RADIUS, outside) - inside)
        inside *= self.strength
        jet = smoothstep(soft, 0.0, np.abs(outside)) * (self.strength * 0.012 / soft)
        jet *= 1.0 - self.leak
        return {
            "tone": fields["tone"] - 0.16 * inside - 0.2 * jet,
            "clearing": np.maximum(fields["clearing"], 0.9 * inside),
        }
