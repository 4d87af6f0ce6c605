"""The day's weather chart: where each kind of cloud is likely, and how the flow has bent it."""

import numpy as np

from ..engine.steps import Progress, Steps, span
from ..numerics.arrays import Floats
from ..numerics.curves import gaussian, mix, smoothstep
from ..numerics.lat_lon import LatLonGrid, blur
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import latitude
from ..recipe import Recipe
from ..recipe.sections.clouds import Clouds
from ..rocky.climate import ClimateState, Geography, simulate_climate
from ..rocky.climate.globe import texel_directions
from ..rocky.climate.state import in_season, yearly
from ..rocky.world import ErodedWorld
from .advection import upstream
from .cyclones import StormFields, cyclones, hurricane

EARTH_FREQUENCY, EARTH_SWIRL = 2.5, 0.4
ZONAL = np.array([[1.0], [1.0], [1.7]], np.float32)
SEASON_SHIFT = 5.0
"""Degrees that the storm tracks follow the sun."""


OPEN_OCEAN, COARSE_OCEAN = (
    Geography(*(np.full((rows, 2 * rows), value, np.float32) for value in (-4000.0, 1.0, 0.0)))
    for rows in (90, 30)
)
"""What the weather blows over when the planet has no simulated world."""


def weather_setting(
    recipe: Recipe, world: ErodedWorld | None, is_coarse: bool
) -> Steps[tuple[Geography, ClimateState]]:
    if world:
        return world.geography, world.climate
    ocean = COARSE_OCEAN if is_coarse else OPEN_OCEAN
    return ocean, (yield from simulate_climate(recipe, ocean))


def relative(clouds: Clouds) -> tuple[float, float]:
    """Frequency and swirl as multiples of Earth's."""
    return clouds.frequency / EARTH_FREQUENCY, clouds.swirl / EARTH_SWIRL


def draw_chart(
    rng: Rng, clouds: Clouds, geography: Geography, climate: ClimateState, season: float, rows: int
) -> Steps[LatLonGrid]:
    """The flow's displacement (three fields), then the densities of deep cloud, low cloud and
    cirrus, how convective the deep cloud is, and how broken the low cloud."""
    scale, swirl = relative(clouds)
    at = Samples(texel_directions(rows), np.pi / rows, (rows, 2 * rows))
    wind = in_season(climate.wind.swapaxes(0, 1), season)
    source = yield from span(upstream(rng.child("flow"), wind, at, scale, swirl), 0.0, 0.3)
    # Storms and belts are young, so the flow has bent them less than the air around them.
    bent = at.points + 0.2 * (source - at.points)
    bent /= np.sqrt((bent * bent).sum(axis=0))

    yield Progress("Clouds", 0.3)
    moist, sea, cold_current, warmth = at.smoothly(
        climate_setting(geography, climate, season), 12.0, bent
    )
    poleward = np.abs(np.degrees(latitude(bent)) - SEASON_SHIFT * season)
    tropics = smoothstep(32.0, 14.0, poleward)
    stormy = smoothstep(26.0, 50.0, poleward)

    sky = StormFields.calm(source)
    fuel = (
        sea * gaussian(poleward - 17.0, 5.0) * smoothstep(22.0, 26.0, warmth) * (1.0 + 0.3 * moist)
    )
    storms = (
        *cyclones(rng.child("cyclones"), scale, swirl, SEASON_SHIFT * season),
        *hurricane(rng.child("hurricane"), bent, fuel, scale),
    )
    for index, storm in enumerate(storms):
        yield Progress("Clouds", 0.35 + 0.25 * index / len(storms))
        storm.draw(bent, sky)

    def noise(name: str, frequency: float, octaves: int, points: Floats) -> Floats:
        return Fractal(rng.child(name), frequency * scale, octaves, 0.62, 2.1)(at, points)

    yield Progress("Clouds", 0.6)
    masses = noise("masses", 3.4, 4, mix(bent, sky.warped, 0.7) * ZONAL)
    clusters = noise("clusters", 5.0, 3, bent)
    yield Progress("Clouds", 0.8)
    sheets = noise("sheets", 4.0, 4, mix(bent, sky.warped, 0.5))
    wisps = noise("wisps", 2.6, 2, source * ZONAL)

    desert = smoothstep(-0.2, -0.9, moist) * (1.0 - sea)
    deep = -0.59 + 0.07 * sea + 0.2 * stormy + moist * (0.12 + 0.25 * tropics) - 0.4 * desert
    deep += masses * (0.8 - 0.45 * tropics) + clusters * (0.2 + 0.55 * tropics)
    deep += (
        sky.fronts * (0.43 + 0.4 * clusters - 0.55 * np.maximum(deep, -0.7)) * (1.0 - 0.7 * desert)
    )
    deep -= sky.dry * np.maximum(0.45 + 0.6 * deep, 0.0) * (1.0 - 0.6 * sky.fronts)
    stratus = cold_current * sea
    low = -0.48 + 0.18 * sea + 0.29 * stormy + 0.04 * moist * (1.0 - sea) - 0.6 * desert
    low += 0.66 * sheets + 0.26 * stratus + 0.22 * sky.showers - 0.16 * sky.dry + 0.25 * sky.fronts
    # Cumulus lines up in lanes and arcs, and sheets tear along rifts.
    lanes = smoothstep(0.2, 0.0, np.abs(noise("lanes", 6.0, 2, source * ZONAL)))
    low += 0.2 * (lanes - 0.35) * np.tanh(-5.0 * (low + 0.1))
    cirrus = -0.2 + 0.55 * wisps + 0.35 * sky.veils + 0.5 * deep - 0.2 * sky.dry
    broken = np.clip(
        0.55 - 0.4 * stormy - 0.5 * stratus + 0.8 * sky.showers - sheets + wisps, 0.0, 1.0
    )
    shift = 0.8 * (sky.warped - at.points)
    shift[2] += sky.lows
    fields = (*shift, deep, low, cirrus, tropics, broken)
    return LatLonGrid(*(field.reshape(rows, -1) for field in fields))


def climate_setting(geography: Geography, climate: ClimateState, season: float) -> LatLonGrid:
    """Moistness from -1 to 1, sea, how cold the subtropical current is, and temperature."""
    rain = 0.5 * (in_season(climate.rain, season) + yearly(climate.rain))
    temperature = in_season(climate.temperature, season)
    needed = 900.0 * np.exp(0.04 * (np.clip(temperature, -40.0, 25.0) - 25.0))
    moist = np.tanh(np.log((rain + 10.0) / needed))
    subtropics = gaussian(np.abs(geography.latitude) - 22.0, 12.0)
    cold_current = smoothstep(0.0, -3.5, climate.current) * subtropics
    return LatLonGrid(blur(moist, 1.5), blur(geography.sea, 1.0), cold_current, temperature)
