import json
import shutil
from pathlib import Path

import bpy
import numpy as np
import pytest
from blender_helpers import attribute, census, orphans, positions

from planet_addon.cli import main
from planet_addon.core import Recipe
from planet_addon.core.recipe import FORMAT_VERSION
from planet_addon.core.recipe.presets import presets
from planet_addon.files.recipes import read_recipe as read_recipe_file
from planet_addon.scene import materials
from planet_addon.scene.baking import has_fresh_maps
from planet_addon.scene.settings import read_recipe
from planet_addon.ui import chooser

RELEASED = Path(__file__).parents[1] / "released" / "version-1"
OLD_RECIPE = RELEASED / "earthlike.json"


@pytest.fixture
def planet(scene, monkeypatch):
    """Saved by release 1, of a preset whose lowlands have since turned red."""
    preset = presets()["earthlike"]
    source = preset.source.replace("#438c24", "#ff0000")
    monkeypatch.setitem(presets(), "earthlike", preset._replace(source=source))
    monkeypatch.setattr(materials, "GROUP_REVISION", materials.GROUP_REVISION + 1)
    bpy.ops.wm.open_mainfile(filepath=str(RELEASED / "earthlike.blend"))
    return bpy.context.object


def red_share(planet):
    red, green = attribute(planet, "Color")[:, :2].T
    return np.mean(red > 3 * green)


def test_upgrading_brings_the_new_look_new_materials_and_fresh_maps(planet):
    shape, material, before = positions(planet), planet.active_material.session_uid, census()
    assert (read_recipe(planet).preset_version, red_share(planet)) == (1, 0)
    bpy.ops.planet.upgrade()
    recipe = read_recipe(planet)
    assert (recipe.preset_version, recipe.colors.low_land) == (FORMAT_VERSION, (1, 0, 0))
    assert red_share(planet) > 0.1
    assert np.allclose(positions(planet), shape, atol=1e-4)
    assert has_fresh_maps(planet, recipe)
    assert planet.active_material.session_uid != material
    assert planet.active_material.node_tree.nodes["Albedo Map"].outputs[0].is_linked
    assert (census()["materials"], orphans()) == (before["materials"], [])


def test_upgrading_keeps_sculpting_a_changed_value_and_a_reworked_material(planet):
    planet.planet.colors.snow = 0.1
    planet.data.vertices[0].co.z += 0.5
    sculpted, material = positions(planet), planet.active_material
    material.node_tree.nodes.new("ShaderNodeInvert")
    bpy.ops.planet.upgrade()
    assert np.array_equal(positions(planet), sculpted)
    assert planet.active_material == material
    assert read_recipe(planet).colors.snow == pytest.approx(0.1)
    assert red_share(planet) > 0.1


def test_an_upgrade_that_would_discard_vertex_paint_changes_nothing(planet):
    planet.data.attributes["Color"].data[0].color = (1, 0, 1, 1)
    recipe, colors, before = read_recipe(planet), attribute(planet, "Color"), census()
    with pytest.raises(RuntimeError, match="discard your own edits"):
        bpy.ops.planet.upgrade()
    assert (read_recipe(planet), census()) == (recipe, before)
    assert np.array_equal(attribute(planet, "Color"), colors)


def test_an_edited_old_planet_keeps_its_look_but_is_no_longer_for_release_1(planet):
    assert planet.planet.version == 1
    planet.planet.seed = 2
    assert (planet.planet.version, read_recipe(planet).preset_version) == (FORMAT_VERSION, 1)


def test_a_users_old_preset_gives_its_old_planet(planet):
    chooser.own_folder().mkdir(parents=True, exist_ok=True)
    own = Path(shutil.copy(OLD_RECIPE, chooser.own_folder() / "Old.json"))
    bpy.ops.planet.add(preset="Old", subdivisions=4)
    own.unlink()
    assert (read_recipe(bpy.context.object).preset_version, red_share(bpy.context.object)) == (1, 0)


def test_the_command_line_upgrades_only_when_asked(planet, tmp_path, capsys):
    about = json.loads(OLD_RECIPE.read_text()) | {"maps": {"width": 64}}
    (tmp_path / "planet.json").write_text(json.dumps(about))
    command = ["recipe", "--recipe", str(tmp_path / "planet.json")]
    assert main([*command, "-o", str(tmp_path / "same.toml")]) == 0
    assert read_recipe_file(tmp_path / "same.toml") == read_recipe_file(OLD_RECIPE)
    capsys.readouterr()
    assert main([*command, "--upgrade", "--set", "colors.snow=0.45"]) == 0
    recipe = Recipe.from_dict(json.loads(capsys.readouterr().out))
    assert (recipe.preset_version, recipe.colors.low_land) == (FORMAT_VERSION, (1, 0, 0))
