"""The atmosphere's shader, against brute force and under abuse of its object."""

import math

import bpy
import numpy as np
import pytest
from air_scenes import BLACK_BALL, HAZE, THICKNESS, seen, stage, sun_at

from planet_addon.scene.shaders import scattering as air


def brute_force(eye, forward, sun):
    """Single scattering of unit sunlight along one ray, by many small steps toward eye and sun."""
    depth = np.array([0.175, 0.41, 1.0]) * air.EARTH_DEPTH
    heights = np.array([THICKNESS, THICKNESS / air.HAZE_SINK])

    def densities(points):
        altitude = np.linalg.norm(points, axis=-1)[..., None] - 1
        return np.exp(np.minimum(-altitude / heights, 40)) / heights

    along = np.linspace(0, 2, 1500) + max(-eye @ forward - 1, 0)
    points = eye + along[:, None] * forward
    points = points[np.logical_and.accumulate(np.linalg.norm(points, axis=1) >= 1)]
    masses = densities(points) * (along[1] - along[0])
    to_eye = np.cumsum(masses, axis=0) - masses / 2
    steps = (np.arange(400) + 0.5) / 400
    to_sun = (densities(points[:, None] + steps[:, None] ** 2 * sun) * 2 * steps[:, None]).mean(1)
    sun_depth = depth * air.SUNLIGHT_LOSS + np.array(air.OZONE) * depth[2]
    lost = to_eye[:, :1] * depth + to_sun[:, :1] * sun_depth + (to_eye + to_sun)[:, 1:] * HAZE
    cosine, g = forward @ sun, air.HAZE_ANISOTROPY
    rayleigh = 3 / (16 * math.pi) * (1 + cosine**2) * (1 + air.RESCATTERING * -np.expm1(-depth))
    mie = (0.6 * (1 - g * g) / (1 + g * g - 2 * g * cosine) ** 1.5 + 0.4) / (4 * math.pi)
    scattered = masses[:, :1] * depth * rayleigh + masses[:, 1:] * HAZE * 0.9 * mie
    return (scattered * np.exp(-lost)).sum(axis=0)


@pytest.mark.parametrize("degrees", [20, 90, 150])
def test_brightness_across_the_limb_matches_brute_force(make_planet, scene, tmp_path, degrees):
    make_planet(**BLACK_BALL)
    forward, sun = np.array([-1.0, 0, 0]), sun_at(degrees)
    for miss in (0.5, 0.9, 0.98, 1.002, 1.01, 1.02, 1.035):
        eye = np.array([5, miss, 0])
        stage(scene, eye, forward, sun)
        expected = brute_force(eye, forward, sun)
        assert seen(tmp_path) == pytest.approx(expected, rel=0.2, abs=4e-4), miss


@pytest.mark.parametrize("elevation", [-40, -12, 0, 30, 90])
def test_from_inside_it_matches_too(make_planet, scene, tmp_path, elevation):
    make_planet(**BLACK_BALL)
    eye, forward, sun = np.array([0, 1.012, 0]), sun_at(180 - elevation), sun_at(50)
    stage(scene, eye, forward, sun)
    assert seen(tmp_path) == pytest.approx(brute_force(eye, forward, sun), rel=0.15, abs=2e-4)


def test_the_night_side_is_dark(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL)
    for miss in (0.5, 1.01):
        stage(scene, (5, miss, 0), (-1, 0, 0), sun_at(-100))
        assert seen(tmp_path).max() < 1e-5


def test_it_survives_moving_turning_scaling_and_parenting(make_planet, scene, tmp_path):
    planet = make_planet(**BLACK_BALL)
    stage(scene, (5, 1.01, 0), (-1, 0, 0), sun_at(60))
    before = seen(tmp_path)
    planet.parent = rig = bpy.data.objects.new("Rig", None)
    scene.collection.objects.link(rig)
    rig.location, rig.scale, planet.rotation_euler = (10, 20, 30), (3, 3, 3), (1, 2, 3)
    stage(scene, (25, 23.03, 30), (-1, 0, 0), sun_at(60))
    assert seen(tmp_path) == pytest.approx(before, rel=0.01)
    assert before[2] > 0.01


def test_it_hugs_an_unevenly_scaled_planet(make_planet, scene, tmp_path):
    planet = make_planet(**BLACK_BALL)
    stage(scene, (5, 1.01, 0), (-1, 0, 0), sun_at(90))
    before = seen(tmp_path)
    planet.scale = (1, 2, 0.5)
    stage(scene, (5, 2.02, 0), (-1, 0, 0), sun_at(90))
    assert seen(tmp_path) == pytest.approx(before, rel=0.01)


def test_it_follows_an_animated_sun_and_then_its_replacement(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL)
    for frame, degrees in ((1, 90), (10, -90)):
        stage(scene, (5, 1.01, 0), (-1, 0, 0), sun_at(degrees))
        scene.objects["Sun"].keyframe_insert("rotation_euler", frame=frame)
    scene.frame_set(1)
    day = seen(tmp_path)
    scene.frame_set(10)
    assert seen(tmp_path).max() < 1e-3 * day.max()
    bpy.data.objects.remove(scene.objects["Sun"])
    stage(scene, (5, 1.01, 0), (-1, 0, 0), sun_at(90))
    assert seen(tmp_path) == pytest.approx(day, rel=0.01)


def test_a_transparent_background_keeps_the_glow(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL)
    stage(scene, (5, 1.04, 0), (-1, 0, 0), sun_at(90))
    scene.render.film_transparent = True
    *glow, alpha = seen(tmp_path)
    assert 0.001 < max(glow) < alpha / 10


@pytest.mark.parametrize("elevation", [-25, -5])
def test_a_descent_has_no_jump(make_planet, scene, tmp_path, elevation):
    """The shell's faces lie between 1.07 and 1.0713 radii."""
    make_planet(**BLACK_BALL)
    blues = []
    for height in np.linspace(1.0725, 1.0685, 9):
        stage(scene, (0, height, 0), sun_at(180 - elevation), sun_at(50))
        blues.append(seen(tmp_path)[2])
    assert np.abs(np.diff(blues)).max() < 0.02 * max(blues) + 1e-4


def test_a_ship_is_not_veiled_by_the_air_behind_it(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL)
    stage(scene, (5, 0, 0), (-1, 0, 0), sun_at(30))
    behind = seen(tmp_path)
    bpy.ops.mesh.primitive_cube_add(size=0.002, location=(1.06, 0, 0))
    bpy.context.object.active_material = black = bpy.data.materials.new("Black")
    black.use_nodes = True
    black.node_tree.links.clear()
    assert seen(tmp_path).max() < 0.01 * behind.max()


def test_a_rings_shadow_falls_on_the_air(make_planet, scene, tmp_path):
    ring = {
        "ring.enabled": True,
        "ring.inner": 1.2,
        "ring.outer": 2.5,
        "ring.density": 20,
        "ring.gaps": 0,
    }
    planet = make_planet(**BLACK_BALL | ring)
    bpy.data.objects.remove(next(each for each in planet.children if "Ring" in each.name))
    blues = []
    for z in (0.5, -0.5):  # the summer side, and the winter side at the sun's own height
        stage(scene, (5, 0, z), (-1, 0, 0), (0.87, 0, 0.5))
        blues.append(seen(tmp_path)[2])
    assert blues[1] < 0.1 * blues[0]
