"""The studio's live angles, and what a second Set Up Studio keeps."""

import bpy
import numpy as np
import pytest
from blender_helpers import activate, census, part, save_and_reopen

from planet_addon.core.output.shot import Shot


@pytest.fixture
def planet(make_planet):
    planet = make_planet(**{"body.tilt": 0})
    bpy.ops.planet.set_up_studio(latitude=30)
    return planet


def toward_sun():
    bpy.context.view_layer.update()
    return bpy.data.objects["Planet Sun"].matrix_world.col[2][:3]


def test_the_angles_are_saved_and_move_the_camera_and_sun(planet, tmp_path):
    save_and_reopen(tmp_path)
    scene, before = bpy.context.scene, census()
    lens = scene.camera.data.lens
    scene.planet_studio.longitude, scene.planet_studio.distance = 70, 4
    shot = Shot(latitude=30, longitude=70, distance=4)
    assert scene.camera.location[:] == pytest.approx(shot.eye(), abs=1e-5)
    assert toward_sun() == pytest.approx(shot.sun(), abs=1e-5)
    assert scene.camera.data.lens < lens / 2
    assert census() == before


def test_a_second_run_keeps_all_that_the_artist_changed(planet, scene):
    camera, sun = scene.camera, scene.objects["Planet Sun"]
    fill = bpy.data.objects.new("Fill", bpy.data.lights.new("Fill", "POINT"))
    scene.collection.objects.link(fill)
    changes = [
        (scene.planet_studio, "sun_angle", 100),
        (camera.location, "y", 2),
        (camera.data, "lens", 85),
        (sun.rotation_euler, "x", 0.25),
        (sun.data, "energy", 7),
        (scene, "world", bpy.data.worlds.new("Nebula")),
        (scene.view_settings, "exposure", 1.5),
        (scene.view_settings, "view_transform", "AgX"),
        (scene.render, "film_transparent", True),
        (scene.cycles, "transparent_max_bounces", 12),
        (fill, "hide_render", False),
        (part(planet, "clouds"), "hide_render", True),
    ]
    for change in changes:
        setattr(*change)
    before = census()
    bpy.ops.planet.set_up_studio()
    assert [(name, getattr(own, name)) for own, name, _ in changes] == [c[1:] for c in changes]
    assert census() == before


def test_an_angle_overrules_only_what_it_decides(planet, scene):
    camera = scene.camera
    camera.location.y, camera.data.lens = 2, 85
    scene.planet_studio.sun_angle = 90
    assert toward_sun() == pytest.approx(Shot(latitude=30, sun_angle=90).sun(), abs=1e-5)
    assert camera.location.y == 2
    scene.planet_studio.latitude = 0
    assert (*camera.location, camera.data.lens) == pytest.approx((9, 0, 0, 85), abs=1e-5)
    bpy.ops.planet.set_up_studio(reframe=True)
    assert camera.data.lens != 85


def test_a_scripts_shot_owes_nothing_to_the_one_before(planet, scene):
    bpy.ops.planet.set_up_studio(distance=3, transparent=True)
    bpy.ops.planet.set_up_studio(sun_angle=90)
    assert scene.camera.location[:] == pytest.approx(Shot().eye(), abs=1e-5)
    assert not scene.render.film_transparent


def test_it_follows_a_moved_planet_and_turns_to_another(planet, make_planet, scene):
    eye = Shot(latitude=30).eye()
    planet.location.x = 5
    bpy.ops.planet.set_up_studio()
    assert np.allclose(scene.camera.location, eye + planet.location, atol=1e-5)
    scene.camera.location.z = 50
    activate(make_planet("icy", **{"body.tilt": 0}))
    bpy.ops.planet.set_up_studio()
    assert np.allclose(scene.camera.location, eye, atol=1e-5)


def test_the_angles_outlive_the_camera_and_the_planet(planet, scene):
    bpy.data.objects.remove(scene.camera)
    scene.planet_studio.latitude = 10
    bpy.ops.planet.set_up_studio()
    place = scene.camera.location.copy()
    assert place[:] == pytest.approx(Shot(latitude=10).eye(), abs=1e-5)
    bpy.ops.object.delete()
    scene.planet_studio.latitude = 20
    assert not any(obj.type == "MESH" for obj in bpy.data.objects)
    assert scene.camera.location == place
