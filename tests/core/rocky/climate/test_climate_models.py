import itertools

import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.lat_lon import latitudes
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.rocky.climate import Geography, simulate_climate
from planet_addon.core.rocky.climate.state import yearly

ROWS = 90
NORTH, EAST = np.broadcast_arrays(latitudes(ROWS), np.arange(2 * ROWS) * 2.0 - 179)
CONTINENT = (np.abs(EAST) < 40) & (NORTH > -50) & (NORTH < 70)
PLAIN = np.where(CONTINENT, 200.0, -4000.0)
RIDGE = 3000.0 * np.exp(-np.square((EAST + 25) / 3)) * CONTINENT


def climate(heights=PLAIN, fresh=0.0, tilt=23.44, **values):
    grids = (np.float32(each + 0 * heights) for each in (heights, heights < 0, fresh))
    recipe = Recipe().with_values({"body.tilt": tilt, "climate": values})
    return finish(simulate_climate(recipe, Geography(*grids)))


def at(grid, north, east):
    return grid[..., int((90 - north) / 2), int((east + 180) / 2)]


@pytest.fixture(scope="module", params=["winds", "water_cycle"])
def model(request):
    return request.param


@pytest.fixture(scope="module")
def plain(model):
    return climate(model=model)


@pytest.mark.parametrize("model", ["winds", "spreading", "water_cycle"])
def test_turning_and_flipping_the_map_turns_and_flips_the_climate(model):
    def moved(grid):
        return np.roll(grid[..., ::-1, :], 78, axis=-1)  # whole blocks of the coarse solver

    before, after = (
        climate(heights, model=model) for heights in (PLAIN + RIDGE, moved(PLAIN + RIDGE))
    )
    np.testing.assert_allclose(after.temperature[::-1], moved(before.temperature), atol=0.01)
    np.testing.assert_allclose(after.rain[::-1], moved(before.rain), rtol=1e-3, atol=0.1)


def test_global_means_are_earthlike(plain):
    area = np.cos(np.radians(NORTH))
    assert 12 < np.average(yearly(plain.temperature), weights=area) < 18
    assert 750 < np.average(yearly(plain.rain), weights=area) < 1250


def test_seasons_are_opposite_across_the_equator_and_harsher_inland(plain):
    swing = plain.temperature[2] - plain.temperature[0]
    assert at(swing, -40, 0) < -10
    assert at(swing, 50, 10) > 1.5 * at(swing, 50, -39) > 1.5 * at(swing, 50, -120) > 0


def test_seasons_come_from_tilt(model):
    upright = climate(tilt=0, model=model)
    np.testing.assert_allclose(upright.temperature[0], upright.temperature[2], atol=1e-3)
    sideways = yearly(climate(tilt=90, model=model).temperature)
    assert at(sideways, 85, 180 - 1) > at(sideways, 0, 180 - 1)


def test_trades_blow_west_and_westerlies_east(plain):
    east = plain.wind[0, 1]
    assert (
        max(at(east, 13, 170), at(east, -13, 170)) < 0 < min(at(east, 48, 170), at(east, -48, 170))
    )


def test_subtropical_deserts_lie_on_the_west_of_a_continent(plain):
    rain = yearly(plain.rain)
    desert = at(rain, 25, -30)
    assert desert < 250
    assert min(at(rain, 0, -30), at(rain, 52, -36), at(rain, 25, 37)) > 3 * desert


def test_a_range_wets_its_windward_side_and_shadows_its_lee(plain, model):
    change = yearly(climate(PLAIN + RIDGE, model=model).rain) / yearly(plain.rain)
    assert at(change, 48, -29) > 1.3
    assert at(change, 48, -19) < 0.7


@pytest.mark.parametrize("model", ["winds", "spreading", "water_cycle"])
def test_lakes_wet_the_land_beside_them(model):
    lake = np.hypot(NORTH - 45, EAST) < 6
    without, beside = (at(yearly(climate(fresh=f, model=model).rain), 45, 9) for f in (0.0, lake))
    assert beside > 1.1 * without


def test_warmth_and_wetness_do_what_they_say(plain, model):
    assert (climate(warmth=5, model=model).temperature - plain.temperature).min() > 1
    np.testing.assert_allclose(climate(wetness=2, model=model).rain, 2 * plain.rain, rtol=1e-6)


def test_high_ground_evaporates_less(plain):
    points = direction(np.zeros(2), np.zeros(2))
    _, (low, high) = plain.water_balance(points, np.array([0.0, 3000.0]))
    assert 1300 < low < 1900
    assert high < 0.6 * low


@pytest.mark.parametrize("model", ["winds", "spreading", "latitude", "water_cycle"])
def test_extremes_stay_finite(model):
    jagged = 1e5 * np.sin(EAST * NORTH)[::3, ::3]
    for heights, tilt, warmth in itertools.product((jagged, jagged * 0 + 1), (90, 180), (-80, 80)):
        state = climate(heights, tilt=tilt, warmth=warmth, model=model)
        assert np.isfinite(state.temperature).all()
        assert 0 <= state.rain.min() <= state.rain.max() < 1e6
