"""The climate of each place: the simulated grids, cooled by the place's own height."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...numerics.curves import mix
from ...numerics.lat_lon import LatLonGrid, blur
from ...numerics.noise import Warp
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ..climate import ClimateState
from ..climate.directed import RainPlan
from ..climate.globe import texel_directions
from ..climate.state import cooling, in_season, koppen, yearly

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
HIGHEST_WARMED = 12.0
"""Celsius of chill. Peaks that stand higher in a placed forest keep their snow."""
SEA_LAG = 0.6
"""The share of the season that the sea ice keeps up with."""
SUMMER_MELT = 4.0
"""Celsius. Thick ice outlasts any summer warmth beyond this."""


@dataclass(frozen=True)
class LocalClimate(Layer):
    """Interpolates the climate grids, and cools them by the lapse rate."""

    reads = ("level", "water", "lake")
    writes = (
        "temperature",
        "rainfall",
        "koppen",
        "summer_temperature",
        "thaw",
        "sea_thaw",
        "moisture_bias",
    )

    climate: ClimateState
    now: LatLonGrid
    plan: RainPlan = RainPlan()

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        year = at.smoothly(self.climate.annual, CLIMATE_FREQUENCY)
        chill = cooling(fields["level"])
        mean, warmest, coldest = year[:3] - chill
        rain = np.maximum(year[3], 0.0)
        thaw, sea_thaw, damp = at.smoothly(self.now, CLIMATE_FREQUENCY)
        if self.plan:  # the grids have its rain already, but not its finer outlines
            lowland = year[0] - np.minimum(chill, HIGHEST_WARMED)
            rain, warming, share = self.plan(at, rain, lowland)
            warming *= 1.0 - fields["water"]
            mean, coldest = mean + warming, coldest + warming
            warmest, thaw, damp = warmest + warming, thaw + warming, damp * (1.0 - share)
        classes = koppen(mean, warmest, coldest, rain, year[4])
        classes *= (fields["water"] < 0.5) | (fields["lake"] >= 0.5)
        return {
            "temperature": mean,
            "rainfall": rain,
            "koppen": classes,
            "summer_temperature": warmest,
            "thaw": thaw - chill,
            "sea_thaw": sea_thaw - chill,
            "moisture_bias": damp,
        }


@stage
def local_climate(seed: int, climate: ClimateState, season: float) -> Steps[LocalClimate]:
    yield Progress("Biomes", 0.0)
    freezing = SPRING_SNOW + (WINTER_SNOW - SPRING_SNOW) * abs(season)
    now = in_season(climate.temperature, season)
    sea = in_season(climate.temperature, SEA_LAG * season)
    sea = np.minimum(sea, yearly(climate.temperature) + SUMMER_MELT)
    sea = mix(sea, sea.mean(axis=1, keepdims=True), ICE_DRIFT * (not climate.is_locked))
    grid = Samples(texel_directions(len(now)), np.pi / len(now), now.shape)
    wandered = Warp(Rng.of(seed, "wander"), WANDER, 3.5, 4)(grid)
    yield Progress("Biomes", 0.5)
    belts = blur(np.log2(yearly(climate.rain) + 20.0), 2.5)
    sea, elsewhere = LatLonGrid(sea, blur(belts, 3.5))(wandered).reshape(2, *now.shape)
    seasonal = np.log2((in_season(climate.rain, season) + 200.0) / (climate.rain[1] + 200.0))
    dry_season = 1.0 - (climate.rain.min(axis=0) + 600.0) / (yearly(climate.rain) + 600.0)
    damp = BELT_BLUR * (elsewhere - belts) + SEASONAL_GREEN * seasonal - DROUGHT * dry_season
    return LocalClimate(climate, LatLonGrid(now - freezing, sea - SPRING_SNOW, damp))
