import bpy
import numpy as np
import pytest
from blender_helpers import (
    activate,
    census,
    has_finite_frustum,
    part,
    positions,
    save_and_reopen,
    studio,
)
from mathutils import Vector

from planet_addon.core import build
from planet_addon.core.numerics.sphere import direction
from planet_addon.scene.settings import read_recipe
from planet_addon.ui import live
from planet_addon.ui.work import problems

PLACE = {"latitude": 31.0, "longitude": -47.0}


@pytest.fixture
def planet(make_planet, scene):
    scene.render.resolution_x, scene.render.resolution_y = 48, 32
    return make_planet(**{"clouds.enabled": False, "liquid.enabled": False})


def go(**values):
    bpy.ops.planet.go_to(**PLACE | {"altitude": 100.0, "vertices": 100_000} | values)
    bpy.context.view_layer.update()


def eye_over(planet):
    """The camera's direction from the centre, and its kilometres over the ground there."""
    bpy.context.view_layer.update()
    recipe = read_recipe(planet)
    eye = planet.matrix_world.inverted() @ bpy.context.scene.camera.matrix_world.translation
    ground = build(recipe).sample([eye[:]], 1e-6).radius[0]
    return eye.normalized(), (eye.length / recipe.body.radius - ground) * recipe.body.radius_km


def seen_distance():
    """Along the camera's axis to the first mesh that is not air."""
    scene = bpy.context.scene
    for obj in scene.objects:
        obj.hide_viewport |= obj.get("planet_part") == "atmosphere"
    pose = scene.camera.matrix_world
    ahead = (pose.to_3x3() @ Vector((0, 0, -1))).normalized()
    hit, point, *_ = scene.ray_cast(bpy.context.evaluated_depsgraph_get(), pose.translation, ahead)
    assert hit
    return (point - pose.translation).length


def own_camera(scene):
    scene.camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    scene.collection.objects.link(scene.camera)
    return scene.camera


@pytest.mark.parametrize("has_camera", [False, True])
def test_the_camera_is_over_the_place_and_sees_the_ground(planet, scene, has_camera):
    planet.location, planet.rotation_euler, planet.scale = (1, 2, 0), (0.3, 0.2, 1), (2, 2, 2)
    mine = own_camera(scene) if has_camera else None
    go(altitude=20.0)
    toward, altitude = eye_over(planet)
    assert np.allclose(toward, direction(*np.radians([31, -47])), atol=1e-5)
    assert altitude == pytest.approx(20, abs=0.05)
    assert seen_distance() == pytest.approx(2 * 20 / 6371, rel=0.05)
    assert scene.camera.data.clip_start < 0.1 * seen_distance()
    assert (scene.camera == mine) == has_camera
    assert any(obj.type == "LIGHT" for obj in scene.objects) != has_camera


def test_the_artists_clipping_comes_back_higher_up(planet, scene):
    lens = own_camera(scene).data
    lens.clip_start = 0.25
    go()
    assert lens.clip_start < 0.001
    bpy.ops.planet.go_to(sight="globe")
    assert lens.clip_start == 0.25


@pytest.mark.parametrize("has_camera", [False, True])
def test_near_the_ground_float32_still_tells_the_clipping_planes_apart(planet, scene, has_camera):
    if has_camera:
        own_camera(scene)
    bpy.ops.planet.go_to(sight="globe")
    usual = scene.camera.data.clip_end
    go(altitude=0.1)
    assert has_finite_frustum(scene.camera)
    bpy.ops.planet.go_to(sight="globe")
    assert scene.camera.data.clip_end == usual


def test_a_far_moon_is_never_clipped(planet, scene):
    bpy.ops.mesh.primitive_cube_add(location=(60, 0, 0))
    activate(planet)
    go(altitude=0.1)
    assert scene.camera.data.clip_end > 62


def test_an_animated_camera_is_left_as_it_is(planet, scene):
    mine = own_camera(scene)
    mine.data.lens = 85
    mine.keyframe_insert("location")
    go()
    assert scene.camera != mine
    assert (mine.location[:], scene.camera.data.lens) == ((0, 0, 0), 85)
    assert eye_over(planet)[1] == pytest.approx(100, abs=0.05)


def test_a_close_up_lasts_through_edits_and_the_camera_keeps_its_height(planet, tmp_path):
    go()
    save_and_reopen(tmp_path)
    planet, before = bpy.context.object, census()
    first = positions(part(planet, "closeup"))
    planet.planet.seed += 1
    planet.planet.terrain.amplitude *= 2
    assert live.tick(1e6) is None
    assert not problems
    assert census() == before
    assert not np.array_equal(positions(part(planet, "closeup"))[:100], first[:100])
    assert eye_over(planet)[1] == pytest.approx(100, abs=0.05)
    assert seen_distance() == pytest.approx(100 / 6371, rel=0.05)


def test_a_camera_that_the_artist_has_moved_since_stays(planet, scene):
    go()
    scene.camera.location.z += 0.5
    moved = scene.camera.location.copy()
    bpy.ops.planet.new_seed()
    assert part(planet, "closeup")
    assert scene.camera.location == moved


def test_an_edit_makes_no_parts_later_on_even_for_another_kind_of_planet(planet):
    go()
    for preset in ("rubble", "jovian"):
        bpy.ops.planet.apply_preset(preset=preset)
        assert part(planet, "closeup")
        assert part(planet, "trees") is None
        assert eye_over(planet)[1] > 0


def test_a_scripts_refine_still_ends_with_the_next_edit(planet):
    go()
    bpy.ops.planet.refine(vertices=100_000)
    bpy.ops.planet.new_seed()
    assert part(planet, "closeup") is None


def test_the_whole_planet_gets_its_ordinary_mesh_back(planet):
    ordinary = positions(planet)
    go(tilt=True)
    bpy.ops.planet.go_to(sight="globe")
    assert part(planet, "closeup") is None
    assert np.array_equal(positions(planet), ordinary)
    assert eye_over(planet)[1] == pytest.approx(8 * 6371, rel=1e-3)


def test_set_up_studio_stays_at_the_place(planet, scene):
    studio()
    go(tilt=True)
    there = scene.camera.location.copy()
    bpy.ops.planet.set_up_studio()
    assert (scene.camera.location - there).length < 1e-5


@pytest.mark.parametrize(
    ("values", "cause"),
    [({"altitude": 0.001}, "altitude must be"), ({"sight": "fjord"}, "no fjord")],
)
def test_a_trip_that_cannot_be_made_changes_nothing(planet, scene, values, cause):
    before = census()
    with pytest.raises(RuntimeError, match=cause):
        go(**values)
    assert census() == before
    assert scene.camera is None
