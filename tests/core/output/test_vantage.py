"""The studio's choice of side."""

import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.giants.weather.vortices import great_vortex
from planet_addon.core.output.shot import Shot
from planet_addon.core.output.vantage import best_shot, facing
from planet_addon.core.recipe.recipe import preset_as_of
from planet_addon.core.recipe.variation import cousin


@pytest.mark.parametrize("name", ["terra", "jupiter", "moon", "martian"])
def test_an_old_planet_is_seen_as_it_was(name):
    assert best_shot(preset_as_of(1, name), {}) == Shot()


def test_a_great_storm_is_in_view_and_in_sunlight():
    recipes = [Recipe.preset("jupiter", seed) for seed in range(20)]
    for recipe in recipes:
        if storm := great_vortex(cousin(recipe)):
            shot = best_shot(recipe, {})
            assert min(shot.frame()[2] @ storm.frame[2], shot.sun() @ storm.frame[2]) > 0.15
    assert len({best_shot(recipe, {}).longitude for recipe in recipes}) > 10


def test_angles_that_are_given_stand():
    moon = Recipe.preset("moon")
    assert best_shot(moon, {"longitude": 0}) == Shot()
    assert best_shot(moon, {"latitude": -40, "pitch": 9}).latitude == -40
    assert facing(Shot(longitude=3, distance=2), moon) == best_shot(moon, {"distance": 2})


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"sun_angle": 80},
        {"sun_angle": 140, "sun_bearing": 50, "heading": 30},
        {"latitude": 10, "longitude": 70},
    ],
)
def test_a_locked_world_has_its_sun_where_its_climate_does(given):
    shot = best_shot(Recipe.preset("eyeball"), given)
    np.testing.assert_allclose(shot.sun(), [1, 0, 0], atol=1e-5)
    assert {name: getattr(shot, name) for name in given} == pytest.approx(given, abs=1e-3)
