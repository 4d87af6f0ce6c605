"""From version 2: whole scenes, every preset's values and a script. Never regenerate them."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from released.pins import share_moved
from released.test_pins import differences

from planet_addon.core import Recipe
from planet_addon.core.recipe.recipe import all_parameters

FOLDER = Path(__file__).parent
SCENES = sorted(FOLDER.glob("*/scenes/*.blend"))
RELEASES = sorted({file.parents[1] for file in SCENES})


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def by_name(path):
    return path.stem


def test_there_is_a_scene_of_each_kind():
    kinds = {file.stem.partition("-")[0] for file in SCENES}
    assert kinds >= {"directed", "baked", "system", "flight", "sky"}


@pytest.mark.parametrize("release", RELEASES, ids=by_name)
def test_a_recipe_that_names_only_its_preset_keeps_every_value(release):
    for preset, values in read(release / "pins" / "presets.values").items():
        recipe = Recipe.from_dict({"version": values["version"], "preset": preset, "seed": 11})
        assert differences(recipe, values) == [], preset


@pytest.mark.parametrize("release", RELEASES, ids=by_name)
def test_ranges_only_widen_and_choices_keep_their_places(release):
    for key, was in read(release / "pins" / "parameters.values").items():
        now = all_parameters()[key]
        assert now.kind == was["kind"], key
        assert now.limits[0] <= was["limits"][0] <= was["limits"][1] <= now.limits[1], key
        assert [name for name, _ in now.choices[: len(was["choices"])]] == was["choices"], key


@pytest.mark.parametrize("release", RELEASES, ids=by_name)
def test_a_script_of_the_names_that_a_release_added_runs(release, tmp_path):
    pytest.importorskip("bpy")
    command = [sys.executable, release / "pins" / "script.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("file", SCENES, ids=by_name)
def test_a_scene_plays_as_it_did_before_and_after_regenerating(file, request):
    bpy = pytest.importorskip("bpy")
    request.getfixturevalue("scene")
    from released import scenes

    def assert_as_saved():
        with np.load(file.with_suffix(".npz")) as saved:
            for name, found in scenes.measure().items():
                if name.startswith("places"):
                    assert found == pytest.approx(saved[name], abs=2e-3), name
                else:  # each Blender draws the two blocks beside a star a little differently
                    is_same = np.isclose(found, saved[name], rtol=0.15, atol=0.03).all(axis=-1)
                    assert np.count_nonzero(~is_same) <= 2, name

    bpy.ops.wm.open_mainfile(filepath=str(file))
    recipes, ground = read(file.with_suffix(".values")), scenes.ground()
    assert [obj.name for obj in scenes.planets()] == list(recipes)
    for name, now in scenes.recipes().items():
        assert differences(Recipe.from_dict(now), recipes[name]) == []
        assert Recipe.from_dict(now).features == Recipe.from_dict(recipes[name]).features
    assert_as_saved()

    for planet in scenes.planets():
        bpy.context.view_layer.objects.active = planet
        for level in (2, planet.planet.mesh.subdivisions):
            planet.planet.mesh.subdivisions = level
            bpy.ops.planet.regenerate()
    for name, again in scenes.ground().items():
        assert share_moved(name, again, ground[name]) < 0.02, name
    assert_as_saved()
