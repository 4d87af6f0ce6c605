"""Two simpler climates, each giving sea-level temperature and rain in every season."""

import numpy as np

from ..arrays import Floats
from ..curves import mix
from ..noise import Fractal
from ..randomness import Stream
from ..samples import Samples
from ..steps import Progress, Steps
from .globe import Geography, blur, neighbours, texel_directions
from .heat import LAND_SEASONS, SEA_SEASONS
from .sunlight import SEASONS, seasonal_sunlight, yearly_temperature

TEMPERATURE_NOISE = 14.0
MEDIAN_RAIN = 750.0

SPREADING_STEPS = 160
SPREADING_RENEWAL = 0.012
"""The share of each step's value that comes from the place itself, not its neighbours."""
SATURATED_RAIN = 3200.0


def by_latitude(
    geography: Geography, tilt: float, warmth: float, seed: int
) -> Steps[tuple[Floats, Floats]]:
    """Temperature is latitude plus noise, and rain is noise alone."""
    yield Progress("Climate", 0.0)
    rows, columns = geography.heights.shape
    at = Samples(texel_directions(rows), np.pi / rows, (rows, columns))
    stream = Stream.of(seed, "climate")
    heat, wet = (Fractal(stream.child(name), 2.2, 5)(at).reshape(rows, -1) for name in "TR")
    temperature = _zonal_temperature(rows, tilt, warmth, 0.5) + TEMPERATURE_NOISE * heat
    return temperature, np.broadcast_to(MEDIAN_RAIN * np.exp(3.0 * wet), temperature.shape)


def by_spreading(geography: Geography, tilt: float, warmth: float) -> Steps[tuple[Floats, Floats]]:
    """Moisture and mildness spread from water to its neighbours, less readily up or down hill."""
    rows = len(geography.heights)
    ease = np.exp(-np.minimum(np.abs(neighbours(geography.altitude) - geography.altitude), 9.0))
    ease *= (1.0 - SPREADING_RENEWAL) / 4
    own = 1.0 - ease.sum(axis=0)
    moisture = 0.5 * geography.sea + geography.fresh_water * geography.land
    base = np.stack([moisture, geography.sea]).astype(np.float32)
    spread, supply, ease = base, base * own, ease[:, None]
    for step in range(SPREADING_STEPS):
        if step % 40 == 0:
            yield Progress("Climate", step / SPREADING_STEPS)
        spread = np.maximum((neighbours(spread) * ease).sum(axis=0) + supply, base)
    moisture, mildness = np.maximum(blur(spread, 0.7), 0.0)
    temperature = _zonal_temperature(rows, tilt, warmth, mix(0.2, 1.0, mildness))
    capacity = np.exp(0.03 * (np.minimum(temperature, 25.0) - 25.0))
    return temperature, SATURATED_RAIN * moisture * capacity


def _zonal_temperature(rows: int, tilt: float, warmth: float, mildness: Floats | float) -> Floats:
    seasons = LAND_SEASONS + (SEA_SEASONS - LAND_SEASONS) * mildness
    swing = SEASONS * seasonal_sunlight(rows, tilt) * seasons
    return yearly_temperature(rows, tilt) + warmth + swing
