"""Every kind of input picture goes the same way through recipes, tables and batches."""

import json

import numpy as np
import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.core.recipe.pictures import path_keys
from planet_addon.files.pictures import INPUTS, PictureDigests, load_pictures
from planet_addon.files.recipes import read_recipe
from planet_addon.files.tables import read_table


def paint(path, seed):
    np.save(path, np.random.default_rng(seed).random((8, 16)))


def test_every_path_parameter_is_an_input():
    assert set(path_keys()) == INPUTS.keys()


@pytest.mark.parametrize("key", INPUTS)
def test_a_picture_is_found_beside_its_recipe_or_table(key, tmp_path):
    paint(tmp_path / "p.npy", 1)
    (tmp_path / "a.json").write_text(
        json.dumps({"preset": "terra", key: "p.npy", **INPUTS[key].turns_on})
    )
    (tmp_path / "a.csv").write_text(f"name,{key}\nEden,p.npy\n")
    recipes = read_recipe(tmp_path / "a.json"), read_table(tmp_path / "a.csv", "terra")[0].recipe
    one, other = (load_pictures(recipe)[key] for recipe in recipes)
    assert one == other == INPUTS[key].kind.from_bytes(one.to_bytes())


@pytest.mark.parametrize("key", INPUTS)
def test_a_digest_follows_the_pictures_content(key, tmp_path):
    recipe = Recipe.preset("terra").with_values(
        {key: str(tmp_path / "p.npy"), **INPUTS[key].turns_on}
    )
    digests = []
    for seed in (1, 2, 1):
        paint(tmp_path / "p.npy", seed)
        digests.append(PictureDigests().of(recipe))
    assert digests[0] == digests[2] != digests[1]
    with pytest.raises(InputError, match=r"gone\.npy does not exist"):
        PictureDigests().of(recipe.with_values({key: str(tmp_path / "gone.npy")}))


def test_a_height_map_source_needs_its_file():
    with pytest.raises(InputError, match=r"world\.heightmap"):
        load_pictures(Recipe().with_values({"terrain.source": "heightmap"}))
