"""The artist's objects in a planet's haze. The oracle is its own ground, at the same spot."""

import bpy
import pytest
from air_scenes import BLACK_BALL, seen, stage, sun_at
from blender_helpers import activate, census, save_and_reopen


def black_ship(place, size):
    bpy.ops.mesh.primitive_cube_add(size=size, location=place)
    ship = bpy.context.object
    ship.active_material = black = bpy.data.materials.new("Black")
    black.use_nodes = True
    nodes = black.node_tree.nodes
    paint = nodes.new("ShaderNodeBsdfDiffuse")
    paint.inputs["Color"].default_value = (0, 0, 0, 1)
    black.node_tree.links.new(paint.outputs[0], nodes["Material Output"].inputs["Surface"])
    return ship


def veil(planet, ship, **options):
    activate(planet)
    ship.select_set(True)
    bpy.ops.planet.veil(**options)


def test_a_ship_has_just_the_air_in_front_of_it(make_planet, scene, tmp_path):
    planet = make_planet(**BLACK_BALL | {"body.flattening": 0.1, "body.tilt": 0})
    planet.location, planet.scale, planet.rotation_euler.y = (0, 7, 0), (2, 2, 2), 1.5707963
    stage(scene, (9, 7, 0), (-1, 0, 0), sun_at(30))
    ground = seen(tmp_path)
    ship = black_ship((1.8, 7, 0), 0.001)
    veil(planet, ship)
    # The ground is not quite black, for it has a sheen.
    assert seen(tmp_path)[2] == pytest.approx(ground[2], rel=0.15)
    hazes = []
    for scale_heights in (0, 1, 12):
        ship.location.x = 1.8 * (1 + 0.01 * scale_heights)
        hazes.append(seen(tmp_path)[2])
    assert hazes[1] == pytest.approx(0.38 * hazes[0], rel=0.2)
    assert hazes[2] < 0.001 * hazes[0]


def test_it_follows_edits_in_a_saved_file_and_comes_off(make_planet, scene, tmp_path):
    planet, ship = make_planet(**BLACK_BALL), black_ship((1.001, 0, 0), 0.001)
    stage(scene, (5, 0, 0), (-1, 0, 0), sun_at(30))
    nodes = sorted(ship.active_material.node_tree.nodes.keys())
    veil(planet, ship)
    thick, before = seen(tmp_path), census()
    veil(planet, ship)
    assert census() == before
    assert seen(tmp_path) == pytest.approx(thick)

    save_and_reopen(tmp_path)
    planet, ship = bpy.data.objects["Earthlike"], bpy.data.objects["Cube"]
    planet.planet.atmosphere.density = 0.1
    bpy.ops.planet.regenerate()
    assert 0.05 * thick[2] < seen(tmp_path)[2] < 0.3 * thick[2]
    veil(planet, ship, remove=True)
    assert sorted(ship.active_material.node_tree.nodes.keys()) == nodes
    assert ship.active_material.node_tree.nodes["Material Output"].inputs["Surface"].is_linked
    assert seen(tmp_path).max() == 0


def test_with_nothing_selected_it_says_what_to_do(make_planet):
    make_planet()
    with pytest.raises(RuntimeError, match="select the objects"):
        bpy.ops.planet.veil()
