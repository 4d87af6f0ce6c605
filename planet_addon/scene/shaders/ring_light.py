"""What a ring does to its planet's light: a shadow in the air, and a glow on the night side."""

import math
from typing import NamedTuple

from .graph import Color, Float, Graph, Socket, Vector, node_group

ZONES = 12
UNLIT_SIDE = 0.3
"""How bright the ring is from behind, beside its sunlit face."""


class RingZones(NamedTuple):
    """The ring's radii, and its opacity in equal zones from the inside out."""

    ring_inner: Float
    ring_outer: Float
    zones_1: Vector
    zones_2: Vector
    zones_3: Vector
    zones_4: Vector
    ring_color: Color
    """Its mean colour, times its mean opacity."""


@node_group
def ring_shadow(g: Graph, point: Vector, sun: Vector, ring: RingZones) -> dict[str, Socket]:
    """The share of sunlight that comes through the ring to a point."""
    elevation = sun.xyz()[2]
    way = -point.xyz()[2] / elevation
    across = (sun.times_plus(way, point).length() - ring.ring_inner) / (
        ring.ring_outer - ring.ring_inner
    )
    zone = across.times_plus(ZONES, -0.5)
    parts = [
        (1.0 - (zone - (3.0 * i, 3.0 * i + 1, 3.0 * i + 2)).abs()).at_least(0.0).dot(opacities)
        for i, opacities in enumerate(ring[2:6])
    ]
    clear = 1.0 - (parts[0] + parts[1] + parts[2] + parts[3]) * (way > 0.0)
    return {
        "Share": g.mix(1.0, clear ** (1.0 / elevation.abs().at_least(0.01)), ring.ring_outer > 0.0)
    }


@node_group
def ringshine(g: Graph, point: Vector, sun: Vector, ring: RingZones) -> dict[str, Socket]:
    """The radiance of white ground under the ring, for unit sunlight.

    The ring is taken for a hoop, whose nearest stretch gives nearly all the light.
    """
    up, hoop = point.unit(), (ring.ring_inner + ring.ring_outer) * 0.5
    sine, elevation = up.xyz()[2], sun.xyz()[2]
    reach = (1.0 - sine * sine).sqrt() * hoop
    squared = hoop.times_plus(hoop, reach.times_plus(-2.0, 1.0))
    area = (ring.ring_outer - ring.ring_inner) * hoop * 0.8
    in_view = (reach - 0.9).at_least(0.0) * sine.abs() / (squared * squared) * area
    slant = elevation.abs() / (elevation.abs() + sine.abs() / squared.sqrt())
    # Toward midnight the nearest stretch lies in the planet's shadow.
    midnight = (up * (1.0, 1.0, 0.0)).unit().dot(sun).smoothstep(-1.0, -0.55).times_plus(0.7, 0.3)
    glow = in_view * slant * midnight * g.mix(UNLIT_SIDE, 1.0, sine * elevation > 0.0) / math.pi**2
    return {"Light": g.mix((0.0,) * 3, ring.ring_color * glow, ring.ring_outer > 0.0)}
