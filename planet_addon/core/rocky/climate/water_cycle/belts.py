"""What an ocean planet would have in each season: three cells that follow the sun."""

import math
from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.curves import gaussian
from ....numerics.lat_lon import latitudes
from ..sunlight import EARTH_TILT, SEASONS, declination, seasonal_sunlight

SHIFT = 10.0
"""Degrees that the tropical belts follow the sun at Earth's tilt."""
TRADES, INFLOW, WESTERLIES = 6.5, 1.2, 7.5
"""Degrees a day. One is 1.3 m/s on Earth."""
DOLDRUM_WIDTH, DOLDRUM_ASCENT = 5.0, 0.09
"""Degrees, and per day, where the trades meet."""
HIGHS, HIGHS_WIDTH = 24.0, 11.0
STORM_TRACK = 53.0
SUMMER_CELL, SUMMER_STORMS = 0.7, 0.2
"""How much weaker the sinking and the storms are in summer, and stronger in winter."""


@dataclass(frozen=True, eq=False)
class WindBelts:
    """Shaped (seasons, rows, 1)."""

    sun: Floats
    """The season's sunlight less the year's, in global means."""
    wind: Floats
    """Eastward and northward parts on a first axis."""
    ascent: Floats
    """Per day."""
    highs: Floats
    storms: Floats
    """About 1 under the subtropical highs, and in the storm tracks."""


def belts_of(rows: int, tilt: float) -> WindBelts:
    latitude = latitudes(rows)
    reach = min(declination(tilt) / EARTH_TILT, 2.0)
    swing = SEASONS * reach
    summer = np.clip(swing, -1.0, 1.0) * np.tanh(latitude / 10.0)
    north = latitude - SHIFT * swing * gaussian(latitude, 35.0)
    poleward = np.abs(north)

    vigour = 1.0 - SUMMER_STORMS * summer
    westerlies = WESTERLIES * vigour * gaussian(poleward - STORM_TRACK, 12.0)
    eastward = westerlies - TRADES * gaussian(poleward - 13.0, 11.0)
    northward = np.tanh(north / 6.0) * (0.1 * westerlies - INFLOW * gaussian(north, 17.0))
    # The doldrums move within each season too, which spreads their rain.
    width = math.hypot(DOLDRUM_WIDTH, SHIFT * reach / 2)
    return WindBelts(
        SEASONS * seasonal_sunlight(rows, tilt),
        np.stack([eastward, northward]),
        DOLDRUM_ASCENT * DOLDRUM_WIDTH / width * gaussian(north, width),
        gaussian(poleward - HIGHS, HIGHS_WIDTH) * (1.0 - SUMMER_CELL * summer),
        vigour * gaussian(poleward - STORM_TRACK, 14.0),
    )
