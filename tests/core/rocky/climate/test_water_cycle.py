"""Each mechanism, on continents drawn for the purpose, against what textbooks say of it."""

from dataclasses import replace

import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.lat_lon import latitudes
from planet_addon.core.recipe.upgrade import upgraded
from planet_addon.core.rocky.climate import Geography
from planet_addon.core.rocky.climate.globe import slopes, texel_directions
from planet_addon.core.rocky.climate.state import koppen, yearly
from planet_addon.core.rocky.climate.water_cycle import FITTED, vapour, water_cycle
from planet_addon.core.rocky.climate.water_cycle.airflow import inflow, round_ranges
from planet_addon.core.rocky.climate.water_cycle.carrier import Carrier, coarser
from planet_addon.core.rocky.climate.water_cycle.gyres import gyres


def grid(rows=60):
    return np.broadcast_arrays(latitudes(rows), (np.arange(2 * rows) + 0.5) * 180 / rows - 180)


NORTH, EAST = grid()


def world(is_land, heights=300.0):
    grids = (np.where(is_land, heights, -4000.0), ~is_land, 0 * is_land)
    return Geography(*(each.astype(np.float32) for each in grids))


def continent(rows=60):
    north, east = grid(rows)
    return world((np.abs(east) < 24) & (north > -48) & (north < 72))


def climate(geography, tilt=23.44, warmth=0.0, **constants):
    return finish(water_cycle(geography, tilt, warmth, replace(FITTED, **constants)))


def at(field, north, east):
    step = 180 / field.shape[-2]
    return field[..., int((90 - north) / step), int((east + 180) / step)]


@pytest.fixture(scope="module")
def plain():
    return climate(continent())


def test_a_plain_continent_has_koppens_pattern(plain):
    classes = koppen(*plain.annual(texel_directions(60))).reshape(NORTH.shape)

    def coast(east, latitudes):
        return "".join(" ABCDE"[at(classes, north, east)] for north in latitudes)

    assert coast(-22, (1, 25, 40, 52)) == "ABCC"
    assert coast(22, (1, 16, 31, 55)) == "AACD"


def test_monsoon_rain_comes_in_summer_and_a_west_coasts_in_winter(plain):
    winter, _, summer = at(plain.rain, 16, 10)
    assert summer > 3 * winter
    winter, _, summer = at(plain.rain, 37, -22)
    assert winter > 1.3 * summer


def test_gyres_warm_and_chill_opposite_coasts_but_not_a_narrow_sea():
    current = gyres(continent())
    for side in (1, -1):
        assert at(current, 22 * side, -26) < -2 < 1 < at(current, 27 * side, 26)
    assert at(current, 58, 26) < -1 < 4 < at(current, 58, -26)
    assert np.abs(gyres(world(np.abs(EAST) > 4))).max() < 0.5


def test_forests_water_the_land_downwind(plain, monkeypatch):
    monkeypatch.setattr(vapour, "GREATEST_DEMAND", 0.0)
    paved = climate(continent(), desert_descent=0.0)
    assert at(yearly(plain.rain), 1, -10) > 1.5 * at(yearly(paved.rain), 1, -10)


def test_deserts_deepen_themselves(plain):
    dark = climate(continent(), desert_descent=0.0)
    assert at(yearly(plain.rain), 25, -15) < 0.6 * at(yearly(dark.rain), 25, -15)


def test_a_world_with_no_sea_still_has_rain_in_one_broad_belt():
    rain = yearly(climate(world(np.ones((90, 180), np.bool_))).rain)[37:45, 0]
    assert rain[-1] > 300
    assert (np.diff(rain) > 0).all()
    assert rain[-3] > 0.5 * rain[-1]


def test_air_circles_heated_ground_as_a_cyclone_and_none_is_lost():
    north, east = grid(90)
    heating = np.exp(-(np.square(np.abs(north) - 30) + np.square(east)) / 128)[None]
    (eastward, northward), converging = inflow(heating, 4 * np.pi, 1e-3)
    for side in (1, -1):
        assert side * at(northward, 30 * side, 10) > 0 > side * at(northward, 30 * side, -14)
    cosine = np.cos(np.radians(north))
    spreading = slopes(eastward)[0] + slopes(northward * cosine)[1] / cosine
    np.testing.assert_allclose(-spreading[:, 8:-8], converging[:, 8:-8], atol=0.06)
    assert abs((converging * cosine).sum()) < 1e-3 * (heating * cosine).sum()


def test_wind_slows_before_a_range_and_parts_round_it():
    ground = 4.0 * np.exp(-np.square(NORTH / 12) - np.square(EAST / 5))
    wind = np.stack([1 + 0 * ground, 0 * ground])[:, None]
    eastward, northward = round_ranges(wind, ground)[:, 0]
    assert at(eastward, 1, -10) < 0.85
    assert at(northward, 10, -7) > 0.1 > -0.1 > at(northward, -10, -7)


def test_a_plume_fades_downwind_as_the_exact_solution_does():
    speed, mixing, loss = 4.0, 20.0, 0.1
    source = np.float32(np.abs(EAST) < 3)[None]
    carrier = Carrier(np.stack([speed + 0 * source, 0 * source]), mixing, 0 * source[0], 0.0)
    field = 0 * source
    for _ in range(8):
        field = carrier.improve(field, source, loss + 0 * source)
    mixing += speed * 3 / 2  # what upwind differences add
    fading = (np.sqrt(speed**2 + 4 * mixing * loss) - speed) / (2 * mixing)
    assert at(field, 1, 50) / at(field, 1, 20) == pytest.approx(np.exp(-30 * fading), rel=0.02)


@pytest.mark.parametrize(("tilt", "warmth"), [(23.44, 0), (0, 20), (60, -15)])
def test_more_steps_change_little(monkeypatch, tilt, warmth):
    rain = yearly(climate(continent(), tilt, warmth).rain)
    monkeypatch.setattr(vapour, "STEPS", 15)
    settled = yearly(climate(continent(), tilt, warmth).rain)
    np.testing.assert_allclose(rain, settled, rtol=0.1, atol=20)


def test_the_full_grid_agrees_with_a_coarse_one(plain):
    fine = climate(continent(180))
    assert np.abs(coarser(fine.temperature, 3) - plain.temperature).mean() < 0.2
    assert np.abs(np.log((coarser(fine.rain, 3) + 50) / (plain.rain + 50))).mean() < 0.05


@pytest.mark.parametrize("preset", ["terra", "archipelago", "arid", "glacial", "tiles"])
def test_old_planets_keep_their_climate_until_upgraded(preset):
    old = Recipe.from_dict({"version": 1, "preset": preset})
    assert (old.climate.model, upgraded(old).climate.model) == ("winds", "water_cycle")
