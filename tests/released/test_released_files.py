"""Files saved by a release keep giving the same planet. Never regenerate them: add new ones.

Each recipe's .npy holds the height, colour and cloud that it gave at `even_directions(500)`.
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.sphere import even_directions
from planet_addon.core.steps import forget_stages
from planet_addon.files.recipes import read_recipe

FOLDER = Path(__file__).parent
RECIPES = sorted(FOLDER.glob("*/*.json"))
SCENES = [file for file in RECIPES if file.with_suffix(".blend").exists()]


def mostly_close(actual, expected, tolerance):
    """A last digit can tip a point over a coast or a rim, so a few may differ."""
    return (np.abs(actual - expected) <= tolerance).mean() > 0.98


def test_there_is_a_file_of_each_kind():
    assert {file.stem for file in SCENES} >= {"earthlike", "terra", "tiles", "saturn", "moon"}


@pytest.mark.parametrize("file", RECIPES, ids=lambda file: file.stem)
def test_a_recipe_takes_nothing_from_todays_preset(file):
    """As it would a parameter added since, if the preset began to use that."""
    alone = Recipe.from_dict(json.loads(file.read_text(encoding="utf-8")) | {"preset": ""})
    assert replace(read_recipe(file), origin="") == alone


@pytest.mark.parametrize(
    ("file", "threads"),
    [*((file, "2") for file in RECIPES), *((file, "1") for file in SCENES)],
    ids=lambda each: getattr(each, "stem", each),
)
def test_a_recipe_gives_the_same_world(file, threads, monkeypatch):
    monkeypatch.setenv("PLANETGEN_THREADS", threads)
    forget_stages()
    surface = build(read_recipe(file)).sample(even_directions(500).T)
    height, *color, cloud = np.load(file.with_suffix(".npy"))
    assert mostly_close(surface.height, height, 2.0)
    assert mostly_close(surface.color.T, color, 0.005)
    assert mostly_close(surface.cloud, cloud, 0.005)


@pytest.mark.parametrize("file", SCENES, ids=lambda file: file.stem)
def test_a_blend_file_opens_whole_and_regenerates_alike(file, request, tmp_path):
    bpy = pytest.importorskip("bpy")
    request.getfixturevalue("scene")
    from blender_helpers import attribute, picture, positions

    from planet_addon.scene import baking, settings

    bpy.ops.wm.open_mainfile(filepath=str(file.with_suffix(".blend")))
    planet = bpy.context.object
    assert settings.read_recipe(planet) == read_recipe(file)
    assert baking.has_fresh_maps(planet, read_recipe(file))
    saved = positions(planet), attribute(planet, "Color"), picture(tmp_path, size=32)
    assert saved[2].max() > 0.1

    for level in (2, planet.planet.mesh.subdivisions):  # with no need to overwrite anything
        planet.planet.mesh.subdivisions = level
        bpy.ops.planet.regenerate()
    again = positions(planet), attribute(planet, "Color"), picture(tmp_path, size=32)
    for before, after, tolerance in zip(saved, again, (1e-4, 0.005, 0.02), strict=True):
        assert mostly_close(after, before, tolerance)

    # Our own parts are still known for ours, in whichever Blender this is.
    bpy.ops.object.delete()
    assert [obj.name for obj in bpy.context.scene.objects if obj.type == "MESH"] == []
