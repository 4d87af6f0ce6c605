import bpy
import numpy as np
import pytest
from blender_helpers import attribute, census, orphans, part, positions

from planet_addon.core import Recipe, build
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.surprise import surprise
from planet_addon.scene.settings import read_recipe, write_recipe
from planet_addon.ui.operators.adding import is_mere_surprise


def test_a_planet_lands_at_the_cursor_selected_in_the_active_collection(scene):
    bpy.ops.mesh.primitive_cube_add()
    collection = bpy.data.collections.new("Space")
    scene.collection.children.link(collection)
    layer = bpy.context.view_layer
    layer.active_layer_collection = layer.layer_collection.children["Space"]
    scene.cursor.location = (1, 2, 3)

    bpy.ops.planet.add(preset="earthlike", seed=7, subdivisions=3)

    planet = bpy.context.object
    assert bpy.context.selected_objects == [planet]
    assert planet.location[:] == (1, 2, 3)
    assert set(collection.objects) == {planet, part(planet, "clouds"), part(planet, "atmosphere")}
    assert len(planet.data.vertices) == 162
    assert not any(obj.data.validate() for obj in collection.objects)


def test_adding_touches_no_camera_world_or_render_setting(scene):
    def settings():
        return scene.camera, scene.world, scene.render.engine, scene.view_settings.view_transform

    before = settings()
    bpy.ops.planet.add(preset="jovian", subdivisions=2)
    assert settings() == before
    assert not bpy.data.lights
    assert not orphans()


def test_the_mesh_is_the_cores_planet(scene):
    bpy.ops.planet.add(preset="gaia", seed=11, subdivisions=5, radius=3.0)
    points = positions(bpy.context.object)
    spacing = np.sqrt(4 * np.pi / len(points))
    surface = build(Recipe.preset("gaia", seed=11)).sample(points, spacing)
    assert np.allclose(np.linalg.norm(points, axis=1), 3 * surface.radius, atol=1e-4)
    assert np.allclose(attribute(bpy.context.object, "Color")[:, :3], surface.color, atol=0.02)


def test_normals_follow_a_regenerated_shape(make_planet):
    planet = make_planet()
    before = [vertex.normal[:] for vertex in planet.data.vertices]
    planet.planet.terrain.amplitude = 0.0
    bpy.ops.planet.regenerate()
    after = np.array([vertex.normal for vertex in planet.data.vertices])
    assert not np.allclose(before, positions(planet), atol=0.02)
    assert np.allclose(after, positions(planet), atol=0.02)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"preset": "earthlik"}, "did you mean 'earthlike'"),
        ({"subdivisions": 11}, "mesh.subdivisions must be a whole number from 1 to 10"),
        ({"seed": -1}, "seed must be a whole number from 0"),
        ({"radius": float("nan")}, "body.radius must be a number from"),
    ],
)
def test_bad_arguments_are_named_and_create_nothing(scene, arguments, message):
    before = census()
    with pytest.raises(RuntimeError, match=message):
        bpy.ops.planet.add(**arguments)
    assert census() == before


def test_every_preset_survives_being_stored_as_properties(make_planet):
    planet = make_planet()
    for name in presets():
        write_recipe(planet, Recipe.preset(name))
        assert read_recipe(planet) == Recipe.preset(name)


def test_adding_from_edit_mode_leaves_the_edited_mesh_alone(scene):
    bpy.ops.mesh.primitive_cube_add(enter_editmode=True)
    bpy.ops.planet.add(preset="neptunian", subdivisions=2)
    assert len(bpy.data.objects["Cube"].data.vertices) == 8
    assert bpy.context.object.planet.kind == "gas"


def test_shells_are_see_through_in_solid_shading(make_planet):
    planet = make_planet()
    assert planet.data.color_attributes.active_color.name == "Color"
    for shell in (part(planet, "clouds"), part(planet, "atmosphere")):
        assert not shell.data.color_attributes
        assert shell.color[3] == shell.active_material.diffuse_color[3] == 0


@pytest.mark.parametrize("level", [2, 3, 5])
def test_peaks_pierce_the_clouds_only_when_those_are_lowered(make_planet, level):
    planet = make_planet(**{"clouds.subdivisions": level, "mesh.subdivisions": 6})

    def clearance():
        shell = part(planet, "clouds").data
        nearest = min(face.center.length for face in shell.polygons)
        return nearest - np.linalg.norm(positions(planet), axis=1).max()

    assert clearance() > 0
    planet.planet.clouds.height = 0.3
    bpy.ops.planet.regenerate()
    assert clearance() < 0


def test_depth_heaps_the_shell_only_under_clouds_and_within_the_air(make_planet):
    flat, heaped = (make_planet(**{"clouds.depth": depth}) for depth in (0, 0.2))
    base, top = (np.linalg.norm(positions(part(p, "clouds")), axis=1) for p in (flat, heaped))
    is_clear = attribute(part(heaped, "clouds"), "alpha")[:, 0] == 0
    assert np.ptp(base) < 1e-5
    assert np.allclose(top[is_clear], base[is_clear])
    assert 0.03 < (top - base).max() < 0.21
    assert top.max() < min(face.center.length for face in part(heaped, "atmosphere").data.polygons)


def test_a_moon_orbits_its_planet_wherever_that_goes(make_planet, scene):
    planet = make_planet(**{"motion.spin": 3})
    bpy.ops.planet.add_moon(preset="neptunian", distance=4, period=40, inclination=0)
    moon = bpy.context.object
    planet.location = (5, 0, 0)
    offsets = []
    for frame in (1, 21, 41):
        scene.frame_set(frame)
        offsets.append(np.array(moon.matrix_world.translation - planet.location))
    assert np.allclose(np.linalg.norm(offsets, axis=1), 4, atol=1e-4)
    assert np.allclose([offsets[0], -offsets[1]], offsets[2], atol=1e-4)


def test_a_data_view_colours_the_viewport_but_not_the_render(make_planet):
    planet = make_planet("terra")
    colors = attribute(planet, "Color")
    planet.planet.view = "temperature"
    bpy.ops.planet.regenerate()
    assert planet.data.color_attributes.active_color.name == "view"
    assert np.array_equal(attribute(planet, "Color"), colors)
    latitude = np.abs(positions(planet)[:, 2])
    assert np.corrcoef(latitude, attribute(planet, "temperature")[:, 0])[0, 1] < -0.7
    planet.planet.view = "surface"
    bpy.ops.planet.regenerate()
    assert planet.data.color_attributes.active_color.name == "Color"


def test_tiles_have_a_face_of_one_colour_for_each_cell(make_planet):
    planet = make_planet("tiles", **{"quality.mode": "final"})
    assert planet.active_material.node_tree.nodes["Albedo Attribute"].outputs["Color"].is_linked
    assert len(planet.data.polygons) == 6144
    assert not planet.data.validate()
    colors = attribute(planet, "Color")
    assert all(
        np.ptp(colors[list(f.loop_indices)], axis=0).max() == 0 for f in planet.data.polygons
    )


def test_a_surprise_is_its_seeds_world_and_only_an_untouched_one_is_spare(scene):
    bpy.ops.planet.surprise(seed=6)
    planet = bpy.context.object
    assert read_recipe(planet) == surprise(6)
    assert is_mere_surprise(planet)
    planet.data.vertices[0].co.x += 0.1
    assert not is_mere_surprise(planet)
    bpy.ops.planet.regenerate(overwrite=True)
    assert is_mere_surprise(planet)
    planet.planet.grade.hue = 10
    assert not is_mere_surprise(planet)
