"""Rain in each season, in millimetres a year.

Air takes up moisture over seas, lakes and rivers, and loses it over land, above all on climbing a
range. Rain is that humidity, times what air so warm can hold, times how often the air is lifted:
where the trades meet, along the storm tracks, in poleward flow (Rodwell and Hoskins 2001) and up
windward slopes. Cold currents keep the air from rising.
"""

import numpy as np

from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.curves import gaussian
from ...numerics.lat_lon import blur
from .globe import Geography, slopes
from .transport import advect_diffuse
from .winds import Circulation

DOLDRUM_RAIN = 3800.0
"""Millimetres a year from saturated air at 25 C, like the next three."""
STORM_RAIN = 5100.0
SHOWER_RAIN = 260.0
SEA_BREEZE_RAIN = 600.0
DOLDRUM_WIDTH = 6.5
STORM_LATITUDE = 57.5
STORM_WIDTH = 17.0
"""Degrees, like all latitudes and widths."""
CAPACITY_GROWTH = 0.065
"""Per degree Celsius, by Clausius and Clapeyron."""
POLEWARD_LIFT = 2.2
SLOPE_LIFT = 1.0
"""Per unit of poleward wind, and per kilometre climbed in a degree."""
HIGHLAND_LIFT = 0.19
"""Per kilometre: sunlit high ground sets off showers."""
CURRENT_LIFT = 0.074
"""Per degree Celsius that the current adds."""

MOISTURE_MIXING = 3.0
SEA_EVAPORATION = 0.11
FRESH_EVAPORATION = 0.04
"""Shares of the missing moisture made up per degree travelled. Drying is in like units."""
FOREST_RECYCLING = 0.023
"""Land gives back rain that fell on it, under the equatorial belt and under the storm tracks."""
STORM_RECYCLING = 0.011
LAND_DRYING = 0.016
SUBSIDENCE_DRYING = 0.14
SUBSIDENCE_LATITUDE = 26.6
SUBSIDENCE_WIDTH = 13.0
MOISTURE_HEIGHT = 6.0
"""Kilometres of climb that wring out all but 1/e of the moisture."""


def rainfall(
    geography: Geography, circulation: Circulation, current: Floats, temperature: Floats
) -> Steps[Floats]:
    poleward = np.abs(circulation.belt_latitude)
    sinking = gaussian(poleward - SUBSIDENCE_LATITUDE, SUBSIDENCE_WIDTH)
    toward_pole = circulation.monsoon[1] * np.tanh(geography.latitude / 10.0)
    rising = np.exp(np.clip(POLEWARD_LIFT * toward_pole + CURRENT_LIFT * current, -3.0, 1.5))

    evaporation = SEA_EVAPORATION * geography.sea + FRESH_EVAPORATION * geography.fresh_water
    doldrums = gaussian(circulation.from_doldrums, DOLDRUM_WIDTH)
    storms = gaussian(poleward - STORM_LATITUDE, STORM_WIDTH)
    recycling = FOREST_RECYCLING * doldrums + STORM_RECYCLING * storms
    source = evaporation.astype(np.float32) + recycling * geography.land
    loss = source + LAND_DRYING * geography.land + SUBSIDENCE_DRYING * sinking / rising
    barriers = geography.altitude / MOISTURE_HEIGHT
    guess = (source + 0.002) / (loss + 0.002)
    humidity = yield from advect_diffuse(
        circulation.wind, MOISTURE_MIXING, source, loss, barriers, guess
    )

    lifted = DOLDRUM_RAIN * doldrums + STORM_RAIN * storms + SHOWER_RAIN * rising
    lifted += SEA_BREEZE_RAIN * geography.land * blur(geography.sea, 4.0)
    upslope = (circulation.wind * slopes(blur(geography.altitude, 0.8))[:, None]).sum(axis=0)
    lifted *= np.exp(np.tanh(SLOPE_LIFT * upslope)) * np.sqrt(rising)
    lifted *= 1.0 + HIGHLAND_LIFT * np.minimum(geography.altitude, 2.0)
    capacity = np.exp(CAPACITY_GROWTH * (np.minimum(temperature, 28.0) - 25.0))
    return humidity * capacity * lifted
