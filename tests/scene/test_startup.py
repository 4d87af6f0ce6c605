"""What counts as Blender's untouched start-up file, and where a new planet finds room."""

import bpy
import pytest
from blender_helpers import census
from mathutils import Vector

from planet_addon.scene.extents import expected_extent, extent_of
from planet_addon.scene.placing import GAP, clear_place, cube_in_the_way
from planet_addon.scene.settings import read_recipe
from planet_addon.scene.startup import has_factory_render, startup_cube

ORIGIN, EYE, RIGHT = Vector((0, 0, 0)), Vector((0, -15, 0)), Vector((1, 0, 0))


def shader(cube):
    return cube.active_material.node_tree.nodes["Principled BSDF"]


def aim_at(cube):
    bpy.data.objects["Camera"].constraints.new("TRACK_TO").target = cube


def replace_by_hand(cube):
    bpy.data.objects.remove(cube)
    bpy.ops.mesh.primitive_cube_add()


TOUCHES = {
    "renamed": lambda cube: setattr(cube, "name", "Crate"),
    "moved": lambda cube: setattr(cube, "location", (0, 0, 0.1)),
    "wire": lambda cube: setattr(cube, "display_type", "WIRE"),
    "hidden": lambda cube: cube.hide_set(True),
    "modelled": lambda cube: setattr(cube.data.vertices[3], "co", (1, -1, -2)),
    "unwrapped": lambda cube: setattr(cube.data.uv_layers[0].data[0], "uv", (0, 0)),
    "smooth": lambda cube: cube.data.shade_smooth(),
    "painted": lambda cube: cube.data.color_attributes.new("Paint", "BYTE_COLOR", "POINT"),
    "modifier": lambda cube: cube.modifiers.new("Bevel", "BEVEL"),
    "keyed": lambda cube: cube.keyframe_insert("location"),
    "property": lambda cube: cube.__setitem__("note", 1),
    "parent": lambda cube: setattr(bpy.data.objects["Light"], "parent", cube),
    "target": aim_at,
    "shaded": lambda cube: setattr(shader(cube).inputs["Metallic"], "default_value", 1),
    "node": lambda cube: cube.active_material.node_tree.nodes.new("ShaderNodeTexNoise"),
    "the artist's own": replace_by_hand,
}


@pytest.fixture
def startup(addon):
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    return bpy.context.scene


@pytest.mark.parametrize("touch", TOUCHES.values(), ids=TOUCHES)
def test_any_change_makes_the_cube_the_artists(startup, touch):
    cube, before = startup.objects["Cube"], census()
    assert startup_cube(startup) == cube
    assert census() == before
    touch(cube)
    assert startup_cube(startup) is None


def test_the_cube_is_in_the_way_only_of_a_planet_that_reaches_it(startup):
    assert cube_in_the_way(startup, Vector((3, 0, 0)), 2.2)
    assert not cube_in_the_way(startup, Vector((3, 0, 0)), 1.8)


def test_a_script_keeps_the_cube_and_the_engine(startup):
    engine = startup.render.engine
    bpy.ops.planet.add(preset="icy", subdivisions=2)
    bpy.ops.planet.set_up_studio()
    assert "Cube" in startup.objects
    assert bpy.context.object.location == ORIGIN
    assert startup.render.engine == engine


@pytest.mark.parametrize(
    ("group", "name", "value"),
    [
        ("render", "engine", "CYCLES"),
        ("eevee", "taa_render_samples", 8),
        ("eevee", "use_raytracing", True),
        ("cycles", "samples", 100),
    ],
)
def test_a_chosen_render_setting_is_noticed(startup, group, name, value):
    startup.render.resolution_x = 800
    assert has_factory_render(startup)
    setattr(getattr(startup, group), name, value)
    assert not has_factory_render(startup)


def test_a_buried_planet_moves_past_rings_and_neighbours(make_planet, scene):
    ringed = make_planet("jovian")
    first = clear_place(scene.objects, ORIGIN, 1.0, EYE, RIGHT)
    assert first[:] == pytest.approx(((extent_of(ringed)[1] + 1) * GAP, 0, 0))
    bpy.ops.mesh.primitive_cube_add(location=first)
    second = clear_place(scene.objects, ORIGIN, 1.0, EYE, RIGHT)
    assert second.x == pytest.approx(first.x + (3**0.5 + 1) * GAP)


def test_floors_rooms_and_bystanders_move_nothing(scene):
    bpy.ops.mesh.primitive_cube_add(scale=(5, 5, 0.1))
    bpy.ops.mesh.primitive_cube_add(size=100)
    bpy.ops.mesh.primitive_cube_add(location=(2.5, 0, 0))
    assert clear_place(scene.objects, ORIGIN, 1.0, EYE, RIGHT) == ORIGIN


@pytest.mark.parametrize("preset", ["terra", "earthlike", "saturn", "jovian", "moon"])
def test_a_recipe_foretells_the_planets_extent(make_planet, preset):
    planet = make_planet(preset, **{"clouds.subdivisions": 5})
    assert expected_extent(read_recipe(planet)) == pytest.approx(extent_of(planet), rel=0.04)
