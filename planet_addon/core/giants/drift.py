"""Parts of a giant that turn as one piece, and the calm lanes where they slide past each other."""

import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import smoothstep
from .zones import Zones

LANE_WIDTH = 0.06
"""Radians to either side of a lane over which the weather dies down."""

CLOSEST_LANES = 0.2
LANE_LATITUDES = 0.2, 1.0
"""Lanes keep between these, clear of the festoons and of the polar cyclones."""

SPARE_LANES = 0.55, 0.95, 0.25
"""For a hemisphere with no zone to hold a lane."""


class DriftingBand(NamedTuple):
    """A zone that turns as one piece on the timeline. Zones run from the south pole north."""

    northern_edge: float
    """Latitude in radians."""
    turns: int
    """Whole turns east, relative to the planet, in one loop."""


def find_lanes(zones: Zones, keep_clear: tuple[float, float] | None) -> tuple[float, ...]:
    """Rising latitudes along the middles of zones, outside a span that must stay whole."""
    lanes: list[float] = []

    def is_free(latitude: float) -> bool:
        in_range = LANE_LATITUDES[0] < abs(latitude) < LANE_LATITUDES[1]
        blocked = keep_clear is not None and keep_clear[0] < latitude < keep_clear[1]
        crowded = any(abs(latitude - lane) < CLOSEST_LANES for lane in lanes)
        return in_range and not blocked and not crowded

    for latitude in sorted(zones.middles[zones.is_zone].tolist(), key=abs):
        if is_free(latitude):
            lanes.append(latitude)
    for side in (-1, 1):
        if not any(side * lane > 0 for lane in lanes):
            lanes += [side * spare for spare in SPARE_LANES if is_free(side * spare)][:1]
    return tuple(sorted(lanes))


def drifting_bands(lanes: tuple[float, ...]) -> tuple[DriftingBand, ...]:
    """The equator runs ahead, and the bands beyond it lag and keep pace by turns."""
    equator = sum(lane < 0 for lane in lanes)
    return tuple(
        DriftingBand(edge, 1 if index == equator else -(abs(index - equator) % 2 == 0))
        for index, edge in enumerate((*lanes, math.pi / 2))
    )


def freedom(lanes: tuple[float, ...], latitude: Floats, width: float = LANE_WIDTH) -> Floats:
    """0 on a lane, where nothing may vary with longitude, rising to 1 at `width` from it."""
    nearest = np.full_like(latitude, width)
    for lane in lanes:
        nearest = np.minimum(nearest, np.abs(latitude - lane))
    return smoothstep(0.0, width, nearest)
