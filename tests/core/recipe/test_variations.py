import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.core.recipe.variation import LOCKS, randomized

NEVER = ("seed", "kind", "body.", "mesh.", "quality.", "motion.", "world.cells", "world.heightmap")


def changed(recipe, seed, locked=()):
    varied = randomized(recipe, seed, locked)
    return {key for key in all_parameters() if varied.value(key) != recipe.value(key)}


@pytest.mark.parametrize("preset", presets())
def test_it_varies_the_look_and_nothing_else(preset):
    recipe = Recipe.preset(preset, 11).with_values({"world.cells": 999, "mesh.subdivisions": 3})
    for seed in range(3):
        keys = changed(recipe, seed)
        assert len(keys) > 20
        assert not [key for key in keys if key.startswith(NEVER) or key.endswith("enabled")]


def test_repeating_it_never_drifts():
    recipe = home = Recipe.preset("jupiter")
    for seed in range(10):
        recipe = randomized(recipe, seed, ())
    assert recipe == randomized(home, 9, ()) != randomized(home, 8, ())


@pytest.mark.parametrize("lock", LOCKS)
def test_a_lock_holds_its_section_and_leaves_the_others_their_draws(lock):
    recipe = Recipe.preset("earthlike")
    free, held = randomized(recipe, 1, ()), randomized(recipe, 1, [lock])
    kept = changed(recipe, 1) - changed(recipe, 1, [lock])
    assert any(key.startswith(f"{lock}.") for key in kept)
    assert all(held.value(key) == free.value(key) for key in all_parameters().keys() - kept)


def test_with_every_lock_nothing_changes():
    recipe = Recipe.preset("terra").with_values({"liquid.cover": 0.1, "biomes.sand": "#ff00ff"})
    assert randomized(recipe, 5, LOCKS) == recipe


def test_what_the_artist_added_to_the_preset_stays():
    recipe = Recipe.preset("terra").with_values({"craters.density": 0.4})
    assert randomized(recipe, 5, ()).craters.density == 0.4


def test_a_palette_keeps_its_order_from_dark_to_light():
    for seed in range(20):
        palette = randomized(Recipe.preset("jovian"), seed, ()).bands.palette
        brightness = [sum(stop.color) for stop in palette]
        assert brightness == sorted(brightness)


def test_an_unknown_lock_is_refused():
    with pytest.raises(InputError, match="did you mean 'colors'"):
        randomized(Recipe(), 1, ["colours"])
