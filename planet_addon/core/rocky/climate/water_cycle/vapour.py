"""The budget of the water in the air, in millimetres, and of its rain, in millimetres a day.

The sea evaporates into unsaturated air, and the land gives back its rain as far as its warmth
allows, so forests water what lies downwind. Converging air gathers vapour and sinking air spreads
it. Rain rises steeply with the column's humidity.
"""

from dataclasses import dataclass

import numpy as np

from ....engine.steps import Progress, Steps
from ....numerics.arrays import Floats
from ....numerics.curves import gaussian, mix
from ....numerics.lat_lon import blur
from ..globe import Geography, slopes
from ..heat import LAPSE_RATE
from ..rain import CAPACITY_GROWTH
from ..state import yearly
from .airflow import LowWinds
from .belts import WindBelts
from .carrier import Carrier
from .fitted import Constants
from .warmth import Temperatures

SATURATED, AT_CELSIUS = 70.0, 27.0
"""Millimetres that a tropical column can hold."""
WARMEST = 28.0
"""Celsius. Sunlight limits evaporation, so a world with warmer seas has no more rain."""
COLUMN_SHARE = 0.5
"""How much of the ground's departure from its latitude's temperature the whole column has."""
STEEPNESS = 6
"""Rain goes as this power of the humidity."""
DRIEST, WETTEST = 0.02, 1.1
"""Limits to the humidity."""
SEA_EVAPORATION, FRESH_EVAPORATION = 0.2, 0.1
"""Shares of the missing vapour made up each day."""
GROUNDWATER = 0.025
"""The same for the land of a world with no sea, which would else have no rain to make wetter."""
DEMAND, GREATEST_DEMAND = 0.22, 7.5
"""Millimetres a day that land could evaporate: per degree Celsius, and at most."""
SOIL_STORE = 1 / 3
"""How far roots draw on the whole year's rain rather than the season's."""
CALM_MIXING = 5.0
"""Square degrees a day, away from the storm tracks."""
STORM_LIFT = 1.5
"""How much more readily air rains in the storm tracks."""
SLOPE_LIFT, RIDGE_LIFT, INVERSION = 0.12, 0.3, 0.15
"""The same in e-folds: per kilometre climbed a day, per kilometre above the country round about,
and less per degree Celsius of cold current."""
CLOUD_BASE = 0.5
"""Kilometres. Air crosses lower hills without loss."""
CONDENSING = 0.8
"""The humidity from which climbing air loses its full share."""
STEPS = 5


@dataclass(frozen=True, eq=False)
class Water:
    vapour: Floats
    rain: Floats
    demand: Floats
    """What the land would evaporate if it were wet."""
    evaporation: Floats
    """What it does."""


def readiness(ground: Floats, wind: Floats) -> Floats:
    """How many times more readily air rains for the slopes and ridges under it."""
    climbing = (wind * slopes(blur(ground, 0.8))[:, None]).sum(axis=0)
    ridges = np.clip(ground - blur(ground, 3.0), -1.0, 1.5)
    return np.exp(1.5 * np.tanh(SLOPE_LIFT * climbing) + RIDGE_LIFT * ridges)


def recycled(rain: Floats, demand: Floats) -> Floats:
    """The share of its rain that land evaporates, by a Budyko curve."""
    return demand / np.sqrt(rain * rain + demand * demand + 1e-9)


def balance_water(
    geography: Geography,
    barriers: Floats,
    belts: WindBelts,
    flow: LowWinds,
    current: Floats,
    heat: Temperatures,
    fitted: Constants,
    guess: Floats | None = None,
) -> Steps[Water]:
    land, warmest = geography.land, float(yearly(heat.ocean_planet).max())
    excess = max(warmest - WARMEST, 0.0)
    # Aloft, no place is warmer than the warmest sea makes it.
    column = np.minimum(mix(heat.ocean_planet, heat.air, COLUMN_SHARE), warmest)
    capacity = _saturated(column - excess)
    wetting = SEA_EVAPORATION * geography.sea * (1.0 - 0.9 * heat.frozen)
    wetting += FRESH_EVAPORATION * geography.fresh_water
    wetting += GROUNDWATER * land * _sea_lacking(geography)
    from_water = wetting * _saturated(heat.sea - excess)
    demand = DEMAND * (heat.air - LAPSE_RATE * geography.altitude + 3.0)
    demand = np.clip(demand, 0.0, GREATEST_DEMAND)

    capped = INVERSION * np.minimum(current, 0.0) * gaussian(geography.latitude, 30.0)
    downpour = fitted.rain_rate * capacity * (1.0 + STORM_LIFT * belts.storms) * np.exp(capped)
    downpour *= readiness(geography.altitude, flow.wind)
    mixing = CALM_MIXING + fitted.storm_mixing * belts.storms
    carrier = Carrier(flow.wind, mixing, np.maximum(barriers, CLOUD_BASE), fitted.climb_drying)
    rising, sinking = np.maximum(flow.ascent, 0.0), np.maximum(-flow.ascent, 0.0)

    def water_with(vapour: Floats) -> Water:
        vapour = np.clip(vapour, DRIEST * capacity, WETTEST * capacity)
        rain = downpour * (vapour / capacity) ** STEEPNESS
        soil = mix(rain, yearly(rain), SOIL_STORE)
        return Water(vapour, rain, demand, soil * recycled(soil, demand))

    water = water_with(0.6 * capacity if guess is None else guess)
    for step in range(STEPS):
        yield Progress("Climate", step / STEPS)
        # Newton's method: how much more water is lost for each millimetre more of vapour.
        returning = (1.0 - SOIL_STORE) * land * recycled(water.rain, demand) ** 3
        raining = STEEPNESS * water.rain / water.vapour * (1.0 - 0.9 * returning)
        source = from_water + land * water.evaporation - water.rain
        # Dry air crosses hills with little loss, so a second range takes less than the first.
        spared = carrier.wrung * np.maximum(1.0 - water.vapour / (CONDENSING * capacity), 0.0)
        source += (raining + rising + spared) * water.vapour
        water = water_with(carrier.improve(water.vapour, source, wetting + raining + sinking))
    return water


def _sea_lacking(geography: Geography) -> float:
    """From 0 for a world that is mostly sea to 1 for one that has none."""
    area = np.cos(np.radians(geography.latitude[:, 0]))
    return max(1.0 - float(np.average(geography.sea.mean(axis=1), weights=area)) / 0.6, 0.0)


def _saturated(celsius: Floats) -> Floats:
    return SATURATED * np.exp(CAPACITY_GROWTH * (celsius - AT_CELSIUS))
