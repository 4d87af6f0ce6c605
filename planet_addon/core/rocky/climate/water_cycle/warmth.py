"""Air temperature at sea level in each season, in Celsius.

Land follows the sun and the sea barely does. Air takes on the temperature of what it crosses.
"""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.curves import gaussian, mix, smoothstep
from ....numerics.lat_lon import blur, latitudes
from ..globe import Geography
from ..heat import LAPSE_RATE, SEA_FREEZES
from ..sunlight import MEAN_TEMPERATURE, yearly_temperature
from .belts import WindBelts
from .carrier import Carrier
from .fitted import Constants

SUBTROPICAL_WARMTH = 3.0
"""Celsius. The Hadley cells even the tropics out more than diffusion would."""
SEA_SEASONS = 4.0
"""Celsius per global mean of sunlight."""
TROPICAL_DAMPING = 0.4
"""The share of the land's seasons that moist tropical air takes away."""
LAND_COUPLING, SEA_COUPLING = 0.4, 0.6
"""Per day."""
MIXING = 20.0
"""Square degrees a day."""
PACK_ICE = 12.0
"""Celsius below freezing at which ice wholly covers the sea."""
DRY_WARMING = 0.5
"""Celsius for each millimetre a day that the ground lacks the water to evaporate."""
PLATEAU_WARMING = 2.0
"""Celsius per kilometre. Broad, sunlit highlands are warmer than a lone peak as high."""


@dataclass(frozen=True, eq=False)
class Temperatures:
    air: Floats
    sea: Floats
    """Of the water, or its ice."""
    frozen: Floats
    """The share of the sea that is ice."""
    ocean_planet: Floats
    """What the latitude would have with no land, ice or currents."""


def zonal_temperature(rows: int, tilt: float, fitted: Constants) -> Floats:
    contrast = fitted.polar_contrast * (yearly_temperature(rows, tilt) - MEAN_TEMPERATURE)
    subtropics = gaussian(np.abs(latitudes(rows)) - 22.0, 12.0) - 0.45
    return fitted.mean_temperature + contrast + SUBTROPICAL_WARMTH * subtropics


def temperatures(
    geography: Geography,
    belts: WindBelts,
    wind: Floats,
    current: Floats,
    zonal: Floats,
    fitted: Constants,
) -> Temperatures:
    seasons = fitted.land_seasons * (1.0 - TROPICAL_DAMPING * gaussian(geography.latitude, 20.0))
    land = zonal + seasons * belts.sun
    snow = smoothstep(5.0, -10.0, mix(land, zonal, 0.5) - LAPSE_RATE * geography.altitude)
    land = land - fitted.snow_cooling * snow
    # Ice cuts the air off from the sea's store of heat, and summer is spent on melting it.
    lasting = zonal + current + SEA_SEASONS * np.minimum(belts.sun, 0.0)
    frozen = smoothstep(SEA_FREEZES, SEA_FREEZES - PACK_ICE, lasting)
    ocean_planet = zonal + SEA_SEASONS * belts.sun
    sea = mix(ocean_planet + current, np.minimum(land, 0.0), frozen)

    on_land, at_sea = LAND_COUPLING * geography.land, SEA_COUPLING * geography.sea
    source, loss = on_land * (land - zonal) + at_sea * (sea - zonal), on_land + at_sea
    carrier, anomaly = Carrier(wind, MIXING, np.zeros_like(loss), 0.0), source / loss
    for _ in range(3):
        anomaly = carrier.improve(anomaly, source, loss)
    return Temperatures(zonal + anomaly, sea, frozen, ocean_planet)


def ground_warming(geography: Geography, thirst: Floats) -> Floats:
    """Celsius added by highlands, and by land that lacks `thirst` millimetres a day."""
    highlands = np.minimum(blur(geography.altitude, 3.0), 5.0) * gaussian(geography.latitude, 40.0)
    return blur(DRY_WARMING * geography.land * thirst, 1.5) + PLATEAU_WARMING * highlands
