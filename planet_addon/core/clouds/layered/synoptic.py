"""The day's chart: how likely each form of cloud is, from the air masses and the climate."""

from typing import NamedTuple

import numpy as np

from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats
from ...numerics.curves import gaussian, smoothstep
from ...numerics.lat_lon import LatLonGrid, blur
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import dot
from ...recipe.sections.clouds import Clouds
from ...rocky.climate import ClimateState, Geography
from ..chart import SEASON_SHIFT, climate_setting, relative
from .airflow import as_grid, curl, grid_samples, trace_air
from .regimes import Parallels, RoundNoon

CHART_FREQUENCY = 27.0
VECTORS = 2


class Chart(NamedTuple):
    drift: Floats
    """(3, n) from here to where the clouds' texture began."""
    wind: Floats
    """(3, n), in units of the trades' speed."""
    stream: Floats
    """The wind blows along its contours."""
    sheets: Floats
    stratus: Floats
    cirrus: Floats
    cumulus: Floats
    """These four are the broad parts of their densities."""
    convection: Floats
    """The chance of thunderstorms."""
    open_cells: Floats
    closed_cells: Floats
    streets: Floats
    popcorn: Floats
    """These four are each form's share of the low cloud."""
    grain: Floats
    """From -1 where the cells are largest to 1 where they are smallest."""
    unrest: Floats
    """From 0 where the low cloud is even to 1 where it is torn into patches."""
    ground: Floats
    """Metres above sea level."""
    land: Floats

    @classmethod
    def read(cls, grid: LatLonGrid, at: Samples) -> "Chart":
        values = at.smoothly(grid, CHART_FREQUENCY)
        return cls(*np.split(values[: 3 * VECTORS], VECTORS), *values[3 * VECTORS :])


def draw_chart(
    rng: Rng, clouds: Clouds, geography: Geography, climate: ClimateState, season: float, rows: int
) -> Steps[LatLonGrid]:
    scale, swirl = relative(clouds)
    at = grid_samples(rows)
    regime = RoundNoon(0.0) if climate.is_locked else Parallels(SEASON_SHIFT * season)
    air = yield from span(trace_air(rng.child("air"), rows, scale, swirl, regime), 0.0, 0.5)
    poleward = regime.poleward(at.points)

    def noise(name: str, frequency: float, octaves: int, age: float = 0.0) -> Floats:
        """`age` is the share of the air's journey that has stretched it."""
        points = at.points + age * air.journey
        return Fractal(rng.child(name), frequency * scale, octaves, 0.6, 2.1)(at, points)

    def blurred(field: Floats, degrees: float) -> Floats:
        return blur(field.reshape(rows, -1), degrees / scale).ravel()

    yield Progress("Clouds", 0.5)
    setting = climate_setting(geography, climate, season)
    moist, _, cold_current, warmth = at.smoothly(setting, 12.0, at.points + 0.7 * air.drift)
    surface = LatLonGrid(geography.land, geography.altitude * 1000, geography.fresh_water)
    land, ground, fresh = surface(at.points)
    sea, desert = 1.0 - land, smoothstep(-0.25, -0.95, moist) * land
    tropics, stormy = smoothstep(30.0, 12.0, poleward), smoothstep(26.0, 56.0, poleward)

    # Air masses. A front's cloud lies on its warm side, where the contrast is positive.
    yield Progress("Clouds", 0.6)
    travelled = regime.coldward(at.points) - regime.coldward(at.points + air.journey)
    tropical_air = blurred(travelled + 1.2 * air.ascent, 0.35) * scale
    contrast = np.tanh(9.0 * (tropical_air - blurred(tropical_air, 3.0)))
    contrast *= smoothstep(6.0, 22.0, poleward)
    rising, polar_air = np.tanh(2.2 * tropical_air), smoothstep(-0.02, -0.3, tropical_air)
    masses, weather = noise("masses", 1.9, 3, 0.25), noise("weather", 2.2, 2, 0.1)
    filaments = noise("filaments", 4.0, 3, 0.9) * smoothstep(0.0, 30.0, poleward)
    front = contrast * np.maximum(0.5 + 0.7 * masses, 0.05) + rising * (0.08 + 0.2 * stormy)

    # Deep cloud.
    yield Progress("Clouds", 0.75)
    convection = 0.36 * moist + 1.2 * noise("clusters", 5.0, 4, 0.8) + 0.45 * weather - 0.24
    convection += 0.45 * contrast - 0.9 * smoothstep(24.0, 8.0, warmth) - desert
    convection += regime.uplift(at.points + 0.8 * air.drift)
    thundery = smoothstep(-0.3, 0.9, convection)
    sheets = 0.3 * (stormy + masses + filaments - desert) + front + 0.15 * weather - 0.42
    sheets += 0.06 * moist + 0.45 * thundery
    cirrus = 0.8 * blurred(front, 2.0) + 0.5 * noise("veils", 3.0, 3, 0.6) + 0.45 * thundery - 0.2
    cirrus += 0.14 * gaussian(poleward - 36.0, 10.0) - 0.3 * filaments - 0.1 * desert

    # Low cloud.
    yield Progress("Clouds", 0.85)
    banks, moods = noise("banks", 3.0, 4, 0.5), noise("moods", 5.0, 2, 0.3)
    open_cells = polar_air * sea * smoothstep(-0.45, 0.0, moods) * smoothstep(72.0, 58.0, poleward)
    stratus = sea * (0.17 + 0.5 * cold_current) + 0.74 * stormy + 0.1 * moist * land - 0.64
    stratus += 0.66 * banks + 0.3 * weather + 0.4 * filaments + 0.12 * contrast
    stratus -= 0.2 * open_cells + 0.5 * desert
    cumulus = 0.2 * moods + 0.3 * weather + 0.1 * banks - 0.16 * filaments - 0.24
    cumulus += 0.08 * thundery + 0.14 * open_cells - 0.45 * desert - 0.3 * fresh
    cumulus += land * (0.05 * moist - 0.3 * smoothstep(8.0, -10.0, warmth))
    unrest = smoothstep(-0.25, 0.45, noise("unrest", 4.0, 2, 0.2) - 0.4 * cold_current)

    stream = regime.stream(at.points) + 1.6 * air.eddies
    wind = curl(stream, at)
    streets = smoothstep(0.45, 0.9, np.sqrt(dot(wind, wind))) * (1.0 - open_cells)
    chart = Chart(
        drift=air.drift,
        wind=wind,
        stream=stream,
        sheets=np.minimum(sheets, 0.1 + 0.5 * sheets),
        stratus=stratus,
        cirrus=cirrus,
        cumulus=cumulus,
        convection=convection,
        open_cells=open_cells,
        closed_cells=sea * (1.0 - open_cells),
        streets=streets * smoothstep(-0.05, 0.25, noise("streets", 6.0, 2) + 0.3 * polar_air),
        popcorn=land * smoothstep(4.0, 16.0, warmth),
        grain=np.tanh(
            3.0 * noise("grain", 7.0, 2, 0.15) + land - 0.3 * tropics - 1.5 * open_cells + 0.3
        ),
        unrest=unrest * (1.0 - 0.7 * open_cells),
        ground=ground,
        land=land,
    )
    return as_grid(at, *chart.drift, *chart.wind, *chart[VECTORS:])
