"""Features in a recipe: what is accepted, what is refused, and how they are saved."""

import pytest
from directing import feature

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.recipe.features import MOST_FEATURES
from planet_addon.core.recipe.upgrade import upgraded
from planet_addon.core.recipe.variation import randomized
from planet_addon.core.steering.offers import offered_kinds
from planet_addon.core.steering.suitability import dormant
from planet_addon.files.recipes import read_recipe, write_recipe

GOOD = feature("hurricane", 20, 0, 1200)


@pytest.mark.parametrize(
    ("entry", "named"),
    [
        (GOOD | {"kind": "huricane"}, r"features\[1\].kind must be one of land, sea"),
        (GOOD | {"latitude": 91}, r"features\[1\].latitude must be a number from -90 to 90"),
        (GOOD | {"longitude": float("nan")}, r"features\[1\].longitude"),
        (GOOD | {"size": 0}, r"features\[1\].size"),
        (GOOD | {"size": "big"}, r"features\[1\].size"),
        (GOOD | {"lat": 3}, r"features\[1\]: unknown key 'lat'; did you mean 'latitude'"),
        (GOOD | {"Size": 3}, r"features\[1\].size is given twice"),
        ({"kind": "land", "size": 5}, r"features\[1\] has no latitude or longitude"),
        ("land", r"features\[1\] must be a table"),
    ],
)
def test_a_wrong_entry_is_named(entry, named):
    with pytest.raises(InputError, match=named):
        Recipe.from_dict({"preset": "terra", "features": [GOOD, entry]})


@pytest.mark.parametrize("features", [GOOD, "land", None, [GOOD] * (MOST_FEATURES + 1)])
def test_anything_but_a_list_within_the_limit_is_refused(features):
    with pytest.raises(InputError, match="features must be a list of up to 1000"):
        Recipe.from_dict({"features": features})


@pytest.mark.parametrize(("preset", "kind"), [("jovian", "city"), ("earthlike", "storm")])
def test_a_kind_for_the_other_sort_of_planet_is_refused_until_it_is_muted(preset, kind):
    recipe = Recipe.preset(preset)
    with pytest.raises(InputError, match=rf"features\[0\] \({kind}\) needs a"):
        build(recipe.with_values({"features": [feature(kind, 0, 0, 100)]}))
    muted = build(recipe.with_values({"features": [feature(kind, 0, 0, 100, muted=True)]}))
    assert muted.layers == build(recipe).layers


def test_what_a_planet_cannot_show_is_not_offered_and_is_warned_of():
    assert offered_kinds(Recipe.preset("jupiter")) == ["storm"]
    assert offered_kinds(Recipe.preset("moon")) == ["mountains", "volcano", "crater", "city"]
    assert len(offered_kinds(Recipe.preset("earthlike"))) == 11
    moon = Recipe.preset("moon").with_values({"features": [GOOD], "guides.land": "a.png"})
    assert list(dormant(moon)) == [
        "features[0] (hurricane) has no effect without clouds",
        "guides.land has no effect without a liquid",
    ]


@pytest.mark.parametrize("suffix", [".json", ".toml"])
def test_they_survive_files_randomising_and_upgrading(tmp_path, suffix):
    features = [GOOD, feature("land", -90, 359.5, 0.5, strength=2, heading=-45, muted=True)]
    recipe = Recipe.from_dict({"version": 1, "preset": "terra", "features": features})
    write_recipe(recipe, tmp_path / f"a{suffix}")
    assert read_recipe(tmp_path / f"a{suffix}") == recipe
    assert upgraded(randomized(recipe, 5)).features == recipe.features


def test_an_outline_does_not_depend_on_the_rest_of_the_list():
    other = feature("hurricane", 21, 0, 1200)
    (alone,), (first, second) = (Recipe(features=each).features for each in ([GOOD], [other, GOOD]))
    assert alone == second
    assert first.shape != second.shape
