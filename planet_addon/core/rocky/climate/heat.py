"""Air temperature at sea level in each season, in Celsius.

The sea barely feels the seasons, and its gyres warm or chill the coasts. Land feels them fully.
The wind carries the sea's air inland, where it slowly takes on the land's temperature.
"""

import numpy as np

from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.curves import gaussian, mix, smoothstep
from ...numerics.lat_lon import blur
from .globe import Geography, west_minus_east
from .sunlight import SEASONS, seasonal_sunlight, yearly_temperature
from .transport import advect_diffuse
from .winds import Circulation

LAPSE_RATE = 5.5
"""Celsius per kilometre of ground height."""
LAND_SEASONS = 29.0
"""Celsius per global mean of sunlight."""
SEA_SEASONS = 4.1
LAND_HEATING = 8.4
"""Celsius by which dry land under the subtropical highs outheats the sea."""
SNOW_COOLING = 21.0
"""Celsius that ground loses by being white."""
SNOW_MEMORY = 0.6
"""How far snow follows the whole year's temperature rather than the season's."""
SUBTROPICAL_GYRE = 6.0
SUBPOLAR_GYRE = 18.0
"""Celsius that each gyre adds to the water on its warm side."""
GYRE_REACH = 18.0
"""Degrees from a coast."""
HEAT_MIXING = 1.5
LAND_COUPLING = 0.11
SEA_COUPLING = 0.17
"""How fast the air takes on each surface's temperature, per degree travelled."""
SEA_FREEZES = -1.8


def currents(geography: Geography) -> Floats:
    """Celsius that gyres add: an ocean's west is warm in the subtropics, its east further on."""
    poleward = np.abs(geography.latitude)
    gyres = SUBTROPICAL_GYRE * gaussian(poleward - 22.0, 12.0)
    gyres -= SUBPOLAR_GYRE * gaussian(poleward - 58.0, 12.0)
    side = np.tanh(3.0 * west_minus_east(geography.land, GYRE_REACH))
    return blur(gyres * side * geography.sea, 2.5)


def snow_cooling(temperature: Floats) -> Floats:
    return SNOW_COOLING * smoothstep(10.0, -10.0, temperature)


def air_temperature(
    geography: Geography, circulation: Circulation, current: Floats, tilt: float, warmth: float
) -> Steps[Floats]:
    rows = len(geography.heights)
    yearly = yearly_temperature(rows, tilt) + warmth
    sun = SEASONS * seasonal_sunlight(rows, tilt)
    sea = yearly + current + SEA_SEASONS * sun
    land = yearly + LAND_SEASONS * sun
    land = land + LAND_HEATING * gaussian(np.abs(geography.latitude) - 22.0, 14.0)
    land = land - snow_cooling(mix(land, yearly, SNOW_MEMORY) - LAPSE_RATE * geography.altitude)
    # Ice cuts the air off from the sea's store of heat, but melts before it can warm up.
    frozen = smoothstep(SEA_FREEZES, SEA_FREEZES - 12.0, sea)
    sea = mix(sea, np.minimum(land, SEA_FREEZES), frozen)

    on_land = LAND_COUPLING * geography.land
    at_sea = SEA_COUPLING * geography.sea
    # Only departures from the latitude's own temperature travel: that already allows for mixing.
    source = on_land * (land - yearly) + at_sea * (sea - yearly)
    loss = on_land + at_sea
    flat = np.zeros_like(loss)
    anomaly = yield from advect_diffuse(
        circulation.wind, HEAT_MIXING, source, loss, flat, source / loss
    )
    return yearly + anomaly
