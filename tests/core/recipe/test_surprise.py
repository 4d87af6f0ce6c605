"""Surprise Me, and Variety."""

import itertools

import numpy as np
import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.core.numerics.color import to_oklab
from planet_addon.core.recipe.recipe import LARGEST_SEED, all_parameters
from planet_addon.core.recipe.surprise import surprise
from planet_addon.core.recipe.variation import cousin


def test_any_run_of_seeds_has_every_kind_of_world():
    for first in 0, 1001, LARGEST_SEED - 47:
        recipes = [surprise(seed) for seed in range(first, first + 48)]
        assert {"jupiter", "terra", "eyeball", "moon", "europan", "titan"} <= {
            each.origin for each in recipes
        }
        assert 3 < sum(each.ring.enabled for each in recipes) < 24
        assert recipes[5] == surprise(first + 5) == Recipe.from_dict(recipes[5].to_dict())


def test_no_two_giants_of_a_run_share_their_colours():
    giants = [each for each in map(surprise, range(48)) if each.kind == "gas"]
    palettes = [
        to_oklab(np.array([stop.color for stop in each.bands.palette]).T) for each in giants
    ]
    assert min(np.abs(a - b).max() for a, b in itertools.combinations(palettes, 2)) > 0.01


def test_a_bad_seed_is_named():
    with pytest.raises(InputError, match="seed"):
        surprise(-1)


@pytest.mark.parametrize("name", ["terra", "moon", "jupiter", "earthlike"])
def test_more_variety_strays_further_and_colours_last(name):
    def strayed(variety):
        recipe = Recipe.preset(name).with_values({"variety": variety})
        changed = {key: cousin(recipe).value(key) for key in all_parameters()}
        return {key: value for key, value in changed.items() if value != recipe.value(key)}

    near, far, home = strayed(0.5), strayed(1), Recipe.preset(name)
    assert not strayed(0)
    assert near
    assert {all_parameters()[key].kind for key in near} <= {"int", "float"}
    assert "color" in {all_parameters()[key].kind for key in far}
    assert all(abs(far[key] - home.value(key)) >= abs(near[key] - home.value(key)) for key in near)
