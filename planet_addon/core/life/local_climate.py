"""The climate of each place: the simulated grids, cooled by the place's own height."""

from dataclasses import dataclass

import numpy as np

from ..climate import ClimateState
from ..climate.atlas import Atlas
from ..climate.state import cooling, in_season, koppen
from ..curves import mix
from ..layers import Fields
from ..samples import Samples
from ..steps import Progress, Steps, stage

CLIMATE_FREQUENCY = 18.0
"""Features per radian in the climate's grids."""

SPRING_SNOW, WINTER_SNOW = -9.0, -3.0
"""Celsius below which snow lies. It takes a colder place to keep it until the equinox."""
ICE_DRIFT = 0.45
"""Sea ice drifts, so it follows its latitude's temperature by this much."""


@dataclass(frozen=True)
class LocalClimate:
    """Adds `temperature`, `rainfall` and `koppen`, `summer` (the warmest season's Celsius), and
    `thaw` and `sea_thaw` (Celsius too warm for snow and for sea ice in the recipe's season)."""

    climate: ClimateState
    thaw: Atlas

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        year = at.smoothly(self.climate.atlas, CLIMATE_FREQUENCY)
        chill = cooling(fields["level"])
        mean, warmest, coldest = year[:3] - chill
        rain = np.maximum(year[3], 0.0)
        classes = koppen(mean, warmest, coldest, rain, year[4])
        classes *= (fields["water"] < 0.5) | (fields["lake"] >= 0.5)
        thaw, sea_thaw = at.smoothly(self.thaw, CLIMATE_FREQUENCY) - chill
        return {
            "temperature": mean,
            "rainfall": rain,
            "koppen": classes,
            "summer": warmest,
            "thaw": thaw,
            "sea_thaw": sea_thaw,
        }


@stage
def local_climate(climate: ClimateState, season: float) -> Steps[LocalClimate]:
    yield Progress("Biomes", 0.0)
    freezing = SPRING_SNOW + (WINTER_SNOW - SPRING_SNOW) * abs(season)
    now = in_season(climate.temperature, season)
    slow = mix(in_season(climate.temperature, 0.6 * season), now.mean(1, keepdims=True), ICE_DRIFT)
    return LocalClimate(climate, Atlas(now - freezing, slow - SPRING_SNOW))
