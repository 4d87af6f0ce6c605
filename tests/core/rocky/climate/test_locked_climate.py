"""A world whose sun never moves."""

import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import even_directions
from planet_addon.core.rocky.climate import Geography
from planet_addon.core.rocky.climate.globe import slopes, texel_directions
from planet_addon.core.rocky.climate.locked import locked_climate

ROWS = 36
SUN = texel_directions(ROWS)[0].reshape(ROWS, -1)


@pytest.fixture(scope="module")
def climate():
    ocean = Geography(*(np.full(SUN.shape, value, np.float32) for value in (-4000.0, 1.0, 0.0)))
    return finish(locked_climate(ocean, 0.0))


def test_it_is_warm_and_wet_under_the_sun_and_frozen_by_night(climate):
    warmth, rain = climate.temperature[1], climate.rain[1]
    assert 18 < warmth[SUN > 0.95].mean() < 40
    assert warmth[SUN < 0].max() < -10
    assert rain[SUN > 0.95].mean() > 20 * rain[SUN < 0].mean()
    np.testing.assert_allclose(warmth, warmth[::-1], atol=0.05)
    assert np.ptp(climate.temperature, axis=0).max() == 0


def test_the_jet_carries_warmth_east_and_the_ground_wind_blows_toward_noon(climate):
    west, east = np.split(climate.temperature[1], 2, axis=1)
    assert east.mean() > west.mean() + 1
    assert (climate.wind[:, 1] * slopes(SUN)).sum(axis=0).min() >= 0


def test_an_eyeball_has_one_open_sea_with_storms_in_its_middle():
    points = even_directions(6000)
    recipe = Recipe.preset("eyeball").with_values({"world.cells": 6144, "liquid.cover": 1})
    surface = build(recipe).sample(points.T, 0.01)
    is_open, sun = surface.color[:, 0] < 0.1, points[0]
    assert is_open[sun > 0.85].mean() > 0.95
    assert is_open[sun < 0.2].mean() < 0.01
    assert surface.cloud[sun > 0.96].mean() > 2 * surface.cloud[(sun > 0.6) & (sun < 0.88)].mean()
