"""Features and guides in Blender: operators, undo, saving and exports."""

import bpy
import numpy as np
import pytest
from blender_helpers import attribute, positions, save_and_reopen
from directing import km_from, toward
from mathutils import Vector

from planet_addon.core import build
from planet_addon.files.images import write_image
from planet_addon.files.pictures import load_pictures
from planet_addon.files.recipes import read_recipe as read_recipe_file
from planet_addon.scene.globe import Globe
from planet_addon.scene.settings import read_recipe
from planet_addon.ui import live
from planet_addon.ui.painting import unified_settings

OCEAN = {"liquid.cover": 1.0}


def land_near(planet, latitude, longitude, km=700):
    points = positions(planet)
    near = km_from(latitude, longitude, points / np.linalg.norm(points, axis=1)[:, None]) < km
    return np.mean(attribute(planet, "height")[near] > 0)


def stroke(rows, grey=1.0):
    """Across the canvas, between two rows counted from the south, as a brush would leave it."""
    image = bpy.context.tool_settings.image_paint.canvas
    pixels = np.empty((image.size[1], image.size[0], 4), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    pixels[rows, :, :3] = grey
    image.pixels.foreach_set(pixels.ravel())


def finish_painting():
    bpy.ops.object.mode_set(mode="OBJECT")
    live.settle()


def test_a_feature_is_added_edited_muted_and_removed(make_planet, tmp_path):
    make_planet(**OCEAN)
    bpy.ops.planet.add_feature(kind="land", latitude=10, longitude=170, size=4000)
    bpy.ops.planet.add_feature(kind="hurricane", latitude=-20)
    bpy.ops.planet.new_seed()
    save_and_reopen(tmp_path)
    planet = bpy.context.object
    assert land_near(planet, 10, 170) == 1
    planet.planet.features[0].latitude = -60
    live.settle()
    assert (land_near(planet, 10, 170), land_near(planet, -60, 170)) == (0, 1)
    planet.planet.features[0].muted = True
    live.settle()
    assert land_near(planet, -60, 170) == 0
    bpy.ops.planet.remove_feature(index=0)
    assert [each.kind for each in read_recipe(planet).features] == ["hurricane"]
    assert planet.planet.active_feature == 0


def test_what_cannot_be_done_changes_nothing(make_planet, tmp_path):
    planet = make_planet()
    before, operators = read_recipe(planet), bpy.ops.planet
    for call, arguments, message in [
        (operators.add_feature, {"kind": "storm"}, "needs a gas giant"),
        (operators.remove_feature, {"index": 3}, "no feature 3"),
        (operators.paint_guide, {"guide": "rain"}, "needs the Biomes"),
        (operators.load_guide, {"filepath": str(tmp_path / "gone.png")}, "does not exist"),
    ]:
        with pytest.raises(RuntimeError, match=message):
            call(**arguments)
    assert (read_recipe(planet), planet.mode) == (before, "OBJECT")


def test_another_preset_keeps_the_features_in_proportion(make_planet):
    planet = make_planet()
    bpy.ops.planet.add_feature(kind="crater", size=637.1)
    bpy.ops.planet.apply_preset(preset="jovian")
    (crater,) = read_recipe(planet).features
    assert (crater.size, crater.muted) == (pytest.approx(7000), True)


def test_leaving_paint_rebuilds_the_world_and_gives_the_tool_back(make_planet, scene):
    planet, paint = make_planet(**OCEAN), scene.tool_settings.image_paint
    paint.canvas = own = bpy.data.images.new("Own", 4, 4)
    unified_settings(paint).color = (1, 0, 0)
    bpy.ops.planet.paint_guide(guide="land")
    assert unified_settings(paint).color[:] == (1, 1, 1)
    assert (planet.mode, paint.mode) == ("TEXTURE_PAINT", "IMAGE")
    finish_painting()
    assert planet.planet.guides.land == "", "no stroke, so no guide"
    for rows in (slice(700, 850), slice(150, 300)):
        bpy.ops.planet.paint_guide(guide="land")
        stroke(rows)
        finish_painting()
    assert [land_near(planet, north, 0) for north in (46, 0, -50)] == [1, 0, 1]
    assert (paint.mode, paint.canvas) == ("MATERIAL", own)
    assert unified_settings(paint).color[:] == (1, 0, 0)
    bpy.ops.planet.remove_guide(guide="land")
    live.settle()
    assert land_near(planet, 46, 0) == 0


def test_strokes_survive_saving_half_way_and_reach_recipes_and_maps(make_planet, tmp_path):
    make_planet(**OCEAN)
    bpy.ops.planet.paint_guide(guide="land")
    stroke(slice(700, 850))
    save_and_reopen(tmp_path)
    stroke(slice(150, 300))
    finish_painting()
    (tmp_path / "elsewhere").mkdir()
    save_and_reopen(tmp_path / "elsewhere")
    bpy.ops.planet.new_seed()
    assert [land_near(bpy.context.object, north, 0) for north in (46, 0, -50)] == [1, 0, 1]

    bpy.ops.planet.save_recipe(filepath=str(tmp_path / "world.json"))
    bpy.ops.planet.export_maps(directory=str(tmp_path / "maps"), width=16)
    for file in (tmp_path / "world.json", *(tmp_path / "maps").glob("*.json")):
        recipe = read_recipe_file(file)
        water = build(recipe, load_pictures(recipe)).sample(toward([46, 0, -50], 0)).water
        assert water.tolist() == [0, 1, 0]


def test_a_loaded_guide_outlives_its_file_and_can_be_painted_over(make_planet, tmp_path):
    make_planet()
    north = np.zeros((16, 32, 1), np.float32)
    north[:8] = 1
    write_image(tmp_path / "north.png", north)
    bpy.ops.planet.load_guide(guide="land", filepath=str(tmp_path / "north.png"))
    (tmp_path / "north.png").unlink()
    save_and_reopen(tmp_path)
    bpy.ops.planet.paint_guide(guide="land")
    stroke(slice(150, 300))
    finish_painting()
    assert [land_near(bpy.context.object, north, 0) for north in (46, -18, -50)] == [1, 0, 1]


@pytest.mark.parametrize(("sea", "land"), [(0.8, 0.2), (0.0, 1.0)])
def test_what_is_drawn_is_land_in_ink_or_in_chalk(make_planet, tmp_path, sea, land):
    planet = make_planet(**{"guides.dark_land": sea < land})
    sketch = np.full((16, 32, 1), sea, np.float32)
    sketch[4:12, 10:22] = land
    write_image(tmp_path / "sketch.png", sketch)
    bpy.ops.planet.load_guide(guide="land", filepath=str(tmp_path / "sketch.png"))
    assert [land_near(planet, 0, east) for east in (0, 150)] == [1, 0]

    planet.planet.guides.dark_land = chosen = sea < land
    bpy.ops.planet.load_guide(guide="land", filepath=str(tmp_path / "sketch.png"))
    assert planet.planet.guides.dark_land == chosen


def test_a_click_finds_the_place_that_blenders_ray_cast_does(make_planet):
    planet = make_planet(**{"mesh.subdivisions": 6, "body.flattening": 0.15})
    planet.location, planet.rotation_euler, planet.scale = (3, 1, 2), (1, 2, 3), (2, 2, 2)
    bpy.context.view_layer.update()
    eye, inverse = Vector((12, 0, 0)), planet.matrix_world.inverted()
    for offset in np.random.default_rng(0).uniform(-0.8, 0.8, (20, 3)):
        way = planet.location + Vector(offset) - eye
        place, is_hit = Globe.of(planet).hit(eye, way)
        expected = planet.ray_cast(inverse @ eye, inverse.to_3x3() @ way)[1].normalized()
        assert is_hit
        assert np.linalg.norm(place - expected) < 0.02
    assert not Globe.of(planet).hit(eye, Vector((0, 1, 0)))[1]
