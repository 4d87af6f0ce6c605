"""Two simpler climates, each giving sea-level temperature and rain in every season."""

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.lat_lon import blur
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .globe import Geography, neighbours, texel_directions
from .heat import LAND_SEASONS, SEA_SEASONS, snow_cooling
from .sunlight import SEASONS, seasonal_sunlight, yearly_temperature

TEMPERATURE_NOISE = 14.0
MEDIAN_RAIN = 750.0

SPREADING_STEPS = 240
FRESH_HOLD, LAND_HOLD = 0.05, 0.005
"""How firmly fresh water stays wet and land dry, beside the sea at 1."""
SATURATED_RAIN = 2000.0


def by_latitude(
    geography: Geography, tilt: float, warmth: float, seed: int
) -> Steps[tuple[Floats, Floats]]:
    """Temperature is latitude plus noise, and rain is noise alone."""
    yield Progress("Climate", 0.0)
    rows, columns = geography.heights.shape
    at = Samples(texel_directions(rows), np.pi / rows, (rows, columns))
    rng = Rng.of(seed, "climate")
    heat, wet = (Fractal(rng.child(name), 2.2, 5)(at).reshape(rows, -1) for name in "TR")
    temperature = _zonal_temperature(rows, tilt, warmth, 0.5) + TEMPERATURE_NOISE * heat
    return temperature, np.broadcast_to(MEDIAN_RAIN * np.exp(3.0 * wet), temperature.shape)


def by_spreading(geography: Geography, tilt: float, warmth: float) -> Steps[tuple[Floats, Floats]]:
    """Moisture and mildness spread from water to its neighbours, less readily up or down hill."""
    altitude, sea = geography.altitude, geography.sea
    ease = 0.25 / (1.0 + np.square(3.0 * (neighbours(altitude) - altitude)))
    # Each step takes a weighted mean of the neighbours and of the place's own kind of surface.
    water = np.stack([sea + FRESH_HOLD * geography.fresh_water, sea]).astype(np.float32)
    total = ease.sum(axis=0) + water + LAND_HOLD
    shares, supply = ease[:, None] / total, water / total
    spread = blur(water, 8.0)
    for step in range(SPREADING_STEPS):
        if step % 40 == 0:
            yield Progress("Climate", step / SPREADING_STEPS)
        spread = (neighbours(spread) * shares).sum(axis=0) + supply
    moisture, mildness = np.clip(spread, 0.0, 1.0)
    temperature = _zonal_temperature(len(sea), tilt, warmth, mildness)
    capacity = np.exp(0.03 * (np.minimum(temperature, 25.0) - 25.0))
    return temperature, SATURATED_RAIN * moisture * capacity


def _zonal_temperature(rows: int, tilt: float, warmth: float, mildness: Floats | float) -> Floats:
    seasons = LAND_SEASONS + (SEA_SEASONS - LAND_SEASONS) * mildness
    yearly = yearly_temperature(rows, tilt) + warmth
    swing = SEASONS * seasonal_sunlight(rows, tilt) * seasons
    return yearly + swing - 0.6 * snow_cooling(yearly)
