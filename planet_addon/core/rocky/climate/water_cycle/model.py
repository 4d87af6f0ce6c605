"""Runs the budgets: once over green land, and again with the deserts that the first run finds."""

from dataclasses import replace

import numpy as np

from ....engine.steps import Progress, Steps, span
from ....numerics.arrays import Floats
from ....numerics.curves import gaussian, mix, smoothstep
from ....numerics.lat_lon import blur
from ..globe import Geography, neighbours
from ..state import ClimateState, yearly
from .airflow import airflow
from .belts import TRADES, belts_of
from .carrier import coarser
from .fitted import FITTED, Constants
from .gyres import gyres
from .vapour import balance_water, readiness
from .warmth import ground_warming, temperatures, zonal_temperature

MOST_ROWS = 90
"""Eddies blur what is finer, so a finer grid is solved at half its size."""
WANDERING = 4.0
"""Degrees that the equatorial rain strays from week to week, or it would draw a thin line."""


def water_cycle(
    geography: Geography, tilt: float, warmth: float, fitted: Constants = FITTED
) -> Steps[ClimateState]:
    ground = geography.altitude
    if len(ground) <= MOST_ROWS:
        state = yield from _balance(geography, ground, tilt, warmth, fitted)
    else:
        state = yield from _balance_at_half_size(geography, tilt, warmth, fitted)
    return replace(state, rain=state.rain * readiness(ground, TRADES * state.wind))


def _balance_at_half_size(
    geography: Geography, tilt: float, warmth: float, fitted: Constants
) -> Steps[ClimateState]:
    ground = geography.altitude
    grids = (1000 * ground, geography.sea, geography.fresh_water)
    broad = Geography(*(coarser(grid, 2) for grid in grids))
    # Air must cross a range's crest, which a mean would lower.
    crests = ground.reshape(len(ground) // 2, 2, -1, 2).max(axis=(1, 3))
    state = yield from _balance(broad, mix(broad.altitude, crests, 0.5), tilt, warmth, fitted)
    rain = np.exp(_doubled(np.log(state.rain + 1e-6)))
    temperature, wind, current = map(_doubled, (state.temperature, state.wind, state.current))
    return ClimateState(temperature, rain, wind, current)


def _balance(
    geography: Geography, barriers: Floats, tilt: float, warmth: float, fitted: Constants
) -> Steps[ClimateState]:
    """Its rain is what would fall on a plain, so that a finer grid can add its own slopes."""
    rows = len(barriers)
    belts, current = belts_of(rows, tilt), gyres(geography)
    flow = airflow(geography, belts, current, 0.0, fitted)
    yield Progress("Climate", 0.1)
    zonal = zonal_temperature(rows, tilt, fitted) + warmth
    heat = temperatures(geography, belts, flow.wind, current, zonal, fitted)
    green = balance_water(geography, barriers, belts, flow, current, heat, fitted)
    water = yield from span(green, 0.2, 0.55)

    desert = smoothstep(0.7, 0.2, yearly(water.evaporation) / (yearly(water.demand) + 0.1))
    flow = airflow(geography, belts, current, blur(desert, 3.0), fitted)
    bare = balance_water(geography, barriers, belts, flow, current, heat, fitted, water.vapour)
    water = yield from span(bare, 0.65, 1.0)
    temperature = heat.air + ground_warming(geography, water.demand - water.evaporation)
    rain = 365.0 * water.rain / readiness(geography.altitude, flow.wind)
    spread = np.maximum(blur(rain, WANDERING, 1.0), 0.0)
    rain = mix(rain, spread, gaussian(geography.latitude, 10.0))
    return ClimateState(temperature, rain, flow.wind / TRADES, current)


def _doubled(field: Floats) -> Floats:
    """Interpolated to twice as many rows and columns."""
    west, east, _, _ = neighbours(field)
    wide = 0.75 * field[..., None] + 0.25 * np.stack([west, east], axis=-1)
    wide = wide.reshape(*field.shape[:-1], -1)
    _, _, south, north = neighbours(wide)
    tall = 0.75 * wide[..., None, :] + 0.25 * np.stack([north, south], axis=-2)
    return tall.reshape(*field.shape[:-2], -1, wide.shape[-1])
