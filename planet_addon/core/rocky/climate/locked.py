"""The climate of a world whose sun stands for ever over latitude and longitude 0.

Air flows in toward that point at the ground, rises and rains there, and returns aloft in an
eastward jet, which carries the warmth a little past it. There are no seasons.
"""

import numpy as np

from ...engine.steps import Steps, span
from ...numerics.arrays import Floats
from ...numerics.curves import gaussian, smoothstep
from ...numerics.lat_lon import blur
from ...recipe import Recipe
from .globe import Geography, slopes, texel_directions
from .rain import CAPACITY_GROWTH, LAND_DRYING, MOISTURE_HEIGHT, SEA_EVAPORATION, SLOPE_LIFT
from .state import ClimateState
from .transport import advect_diffuse

NIGHT, NOON = -48.0, 45.0
"""Celsius that the ground would reach if no heat were carried."""
LAND_EXCESS = 7.0
"""Celsius by which land at noon outheats the sea."""
HEAT_MIXING, COUPLING, JET = 9.0, 0.1, 0.6
INFLOW, DEFLECTION = 1.6, 0.9
"""The wind's speed beside Earth's trades, and the radians that the spin turns it by at a pole."""
STORM_WIDTH = 20.0
"""Degrees."""
STORM_RAIN, SHOWER_RAIN = 4200.0, 620.0
"""Millimetres a year from saturated air at 25 C."""


def is_locked(recipe: Recipe) -> bool:
    return recipe.kind == "rocky" and recipe.climate.model == "locked"


def locked_climate(geography: Geography, warmth: float) -> Steps[ClimateState]:
    rows = len(geography.heights)
    sun, _, north = texel_directions(rows).reshape(3, rows, -1)
    daylight, flat = np.maximum(sun, 0.0), np.zeros_like(sun)
    local = NIGHT + warmth + (NOON - NIGHT + LAND_EXCESS * geography.land) * daylight**1.25
    jet = np.stack([JET * gaussian(north, 0.4), flat])[:, None]
    heating = advect_diffuse(
        jet, HEAT_MIXING, COUPLING * local[None], flat + COUPLING, flat, blur(local, 10.0)[None]
    )
    temperature = yield from span(heating, 0.0, 0.5)

    wind = _inflow(sun, north)[:, None]
    open_sea = geography.sea * smoothstep(-12.0, 0.0, temperature)
    source = (SEA_EVAPORATION * open_sea + 0.02 * geography.fresh_water + 0.004).astype(np.float32)
    loss = source + LAND_DRYING * geography.land + 0.01
    barriers = geography.altitude / MOISTURE_HEIGHT
    humidity = yield from span(
        advect_diffuse(wind, 3.0, source, loss, barriers, source / loss), 0.5, 1.0
    )

    from_noon = np.degrees(np.arccos(np.clip(sun, -1.0, 1.0)))
    upslope = (wind * slopes(blur(geography.altitude, 0.8))[:, None]).sum(axis=0)
    lifted = (STORM_RAIN * gaussian(from_noon, STORM_WIDTH) + SHOWER_RAIN) * np.exp(
        np.tanh(SLOPE_LIFT * upslope)
    )
    rain = humidity * lifted * np.exp(CAPACITY_GROWTH * (np.minimum(temperature, 28.0) - 25.0))
    return ClimateState(
        temperature.repeat(3, 0), rain.repeat(3, 0), wind.repeat(3, 1), flat, is_locked=True
    )


def _inflow(sun: Floats, north: Floats) -> Floats:
    eastward, northward = slopes(sun) * (INFLOW * 180 / np.pi)
    cosine, sine = np.cos(DEFLECTION * north), np.sin(DEFLECTION * north)
    return np.stack([eastward * cosine + northward * sine, northward * cosine - eastward * sine])
