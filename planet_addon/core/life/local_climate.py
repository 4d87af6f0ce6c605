"""The climate of each place: the simulated grids, cooled by the place's own height."""

from dataclasses import dataclass

import numpy as np

from ..climate import ClimateState
from ..climate.atlas import Atlas
from ..climate.globe import blur, texel_directions
from ..climate.state import cooling, in_season, koppen, yearly
from ..curves import mix
from ..layers import Fields
from ..noise import Warp
from ..randomness import Stream
from ..samples import Samples
from ..steps import Progress, Steps, stage

CLIMATE_FREQUENCY = 18.0
"""Features per radian in the climate's grids."""

SPRING_SNOW, WINTER_SNOW = -9.0, -3.0
"""Celsius below which snow lies. It takes a colder place to keep it until the equinox."""
ICE_DRIFT = 0.45
"""Sea ice drifts, so it follows its latitude's temperature by this much."""
WANDER = 0.2
"""How far the edges of the sea ice and the rain belts stray from the smooth simulation's."""
BELT_BLUR = 0.7
SEASONAL_GREEN = 0.45
DROUGHT = 0.65
"""Doublings of rain that a wholly dry season costs, which turns forest into savanna."""
SEA_LAG = 0.6
"""The share of the season that the sea ice keeps up with."""
SUMMER_MELT = 4.0
"""Celsius. Thick ice outlasts any summer warmth beyond this."""


@dataclass(frozen=True)
class LocalClimate:
    """Adds `temperature`, `rainfall` and `koppen`, `summer` (the warmest season's Celsius),
    `thaw` and `sea_thaw` (Celsius too warm for snow and for sea ice in the recipe's season) and
    `damp` (doublings of the rain that plants show for it)."""

    climate: ClimateState
    now: Atlas

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        year = at.smoothly(self.climate.atlas, CLIMATE_FREQUENCY)
        chill = cooling(fields["level"])
        mean, warmest, coldest = year[:3] - chill
        rain = np.maximum(year[3], 0.0)
        classes = koppen(mean, warmest, coldest, rain, year[4])
        classes *= (fields["water"] < 0.5) | (fields["lake"] >= 0.5)
        thaw, sea_thaw, damp = at.smoothly(self.now, CLIMATE_FREQUENCY)
        return {
            "temperature": mean,
            "rainfall": rain,
            "koppen": classes,
            "summer": warmest,
            "thaw": thaw - chill,
            "sea_thaw": sea_thaw - chill,
            "damp": damp,
        }


@stage
def local_climate(seed: int, climate: ClimateState, season: float) -> Steps[LocalClimate]:
    yield Progress("Biomes", 0.0)
    freezing = SPRING_SNOW + (WINTER_SNOW - SPRING_SNOW) * abs(season)
    now = in_season(climate.temperature, season)
    sea = in_season(climate.temperature, SEA_LAG * season)
    sea = np.minimum(sea, yearly(climate.temperature) + SUMMER_MELT)
    sea = mix(sea, sea.mean(axis=1, keepdims=True), ICE_DRIFT)
    grid = Samples(texel_directions(len(now)), np.pi / len(now), now.shape)
    wandered = Warp(Stream.of(seed, "wander"), WANDER, 3.5, 4)(grid)
    belts = blur(np.log2(yearly(climate.rain) + 20.0), 2.5)
    sea, elsewhere = Atlas(sea, blur(belts, 3.5))(wandered).reshape(2, *now.shape)
    seasonal = np.log2((in_season(climate.rain, season) + 200.0) / (climate.rain[1] + 200.0))
    dry_season = 1.0 - (climate.rain.min(axis=0) + 600.0) / (yearly(climate.rain) + 600.0)
    damp = BELT_BLUR * (elsewhere - belts) + SEASONAL_GREEN * seasonal - DROUGHT * dry_season
    return LocalClimate(climate, Atlas(now - freezing, sea - SPRING_SNOW, damp))
