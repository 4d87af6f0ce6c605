"""The shape of one impact crater.

Small craters are bowls a fifth as deep as they are wide. Larger ones slump: their depth grows far
more slowly, and they gain a flat floor, terraces and a central peak (Pike 1977; Melosh 1989).
"""

from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.scatter import Hits
from .bedrock import rubble

REACH = 1.9
"""Where the ejecta blanket ends, in crater radii."""

BOWL_DEPTH = 0.4
"""From rim to floor, in crater radii."""

SLUMPED_DEPTH_EXPONENT = 0.42
RIM_SHARE = 0.27
TERRACE_PHASE = 17.0


class Crater(NamedTuple):
    relief: Floats
    """In planet radii."""
    cover: Floats
    """From 0 to 1: how thoroughly it has wiped out what was there."""
    wall: Floats
    """From 0 to 1 on the steep slopes, where bright rock shows."""


def crater(
    hits: Hits, size: float, wear: Floats | float, bowls: float, fields: Fields, spacing: float
) -> Crater:
    """Craters of about `size` radians, worn from 0 to 1, at the samples that they reach."""
    lumps = rubble(fields, 0.8 * size).take(hits.indices)
    distance = np.minimum(hits.distance, REACH)
    bent = distance * (1.0 + lumps * (REACH - distance) * (0.09 + 0.1 * wear))
    beyond_bowl = hits.radius / bowls
    depth = BOWL_DEPTH * hits.radius * (1.0 + beyond_bowl**2) ** ((SLUMPED_DEPTH_EXPONENT - 1) / 2)
    blanket = (REACH - bent) / (REACH - 1)
    outside = RIM_SHARE * blanket * blanket * blanket

    if size < bowls:
        climb, inside = bent, bent * bent
    else:
        slump = ramp(1.0, 3.0, beyond_bowl)
        blocks = rubble(fields, 0.22 * size).take(hits.indices)
        floor = slump * (0.47 + 0.12 * wear + 0.14 * hits.draws[1])
        climb = np.maximum(bent - floor + 0.06 * slump * blocks, 0.0) / (1.0 - floor)
        steps = np.sin(climb * TERRACE_PHASE + 9.0 * lumps + 3.0 * blocks) * ramp(0.0, 0.3, climb)
        steps *= (1.0 - wear) * slump * ramp(5.0, 14.0, hits.radius / spacing)
        climb += steps * (0.95 / TERRACE_PHASE)
        inside = climb * mix(climb, 0.9, 0.35 * slump)
        summit = np.maximum(1.0 - distance * 4.2 + 1.1 * blocks * ramp(0.45, 0.2, distance), 0.0)
        has_peak = slump * ramp(0.95, 0.5, wear + 0.4 * hits.draws[1] - 0.2)
        inside += 0.5 * has_peak * summit * summit / (summit + 0.3)
        outside += 0.15 * slump * blocks * blanket * np.minimum(blanket, 0.8)
    inside += RIM_SHARE - 1.0

    # The rim is where wall and blanket meet, rounded by age and by what the samples can resolve.
    rounding = np.minimum(0.04 + 0.9 * wear * wear + 1.2 * spacing / hits.radius, 1.4)
    overlap = np.maximum(rounding - np.abs(inside - outside), 0.0)
    shape = np.minimum(inside, outside) - overlap * overlap / (4.0 * rounding)
    wall = smoothstep(0.1, 0.8, climb) * smoothstep(1.15, 0.9, bent)
    return Crater(shape * depth * (1.0 - 0.82 * wear), smoothstep(1.55, 0.9, bent), wall)
