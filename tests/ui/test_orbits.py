"""Orbits, stars and belts, as Blender evaluates them. The oracle for orbits is Newton's gravity."""

import math

import bpy
import numpy as np
import pytest
from blender_helpers import activate, census, picture
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

ops = bpy.ops.planet
BARE = {"mesh.subdivisions": 2, "clouds.enabled": False, "atmosphere.enabled": False}


@pytest.fixture
def star(scene):
    ops.add_star(radius=1)
    return bpy.context.object


@pytest.fixture
def planet(star, make_planet):
    planet = make_planet(**BARE | {"body.radius": 0.3, "motion.spin": 5})
    planet.location = (0, 8, 0)
    return planet


def place(obj, frame=None):
    if frame is None:
        bpy.context.view_layer.update()
    else:
        bpy.context.scene.frame_set(int(frame), subframe=frame % 1)
    return np.array(obj.matrix_world.translation)


def edit(obj, **values):
    for name, value in values.items():
        obj[name] = value
    obj.update_tag()
    bpy.context.view_layer.update()


def falling(distance, period, eccentricity, frames):
    """Places in the orbit's plane, from periapsis at frame 1, by integrating the force."""
    gravity, nearest = (math.tau / period) ** 2 * distance**3, distance * (1 - eccentricity)
    start = [nearest, 0, 0, 0, math.sqrt(gravity * (1 + eccentricity) / nearest), 0]

    def rates(_, state):
        return [*state[3:], *(-gravity * state[:3] / np.linalg.norm(state[:3]) ** 3)]

    path = solve_ivp(rates, (0, period), start, "DOP853", dense_output=True, rtol=1e-11, atol=1e-11)
    return path.sol((np.array(frames) - 1) % period)[:3].T


@pytest.mark.parametrize("eccentricity", [0.0, 0.4, 0.95])
def test_an_orbit_is_the_path_of_a_falling_body_in_any_order_of_frames(star, planet, eccentricity):
    angles = {"node": 40, "inclination": 25, "periapsis": 110}
    ops.put_in_orbit(around="Star", distance=10, period=200, phase=0, **angles)
    edit(planet.parent.parent, eccentricity=eccentricity)
    star.location = (3, -2, 1)
    frames = [150, 1, 100_037, 2, 1.25, 101, -30, 4, 9, 200, 33.5]
    turn = Rotation.from_euler("ZXZ", list(angles.values()), degrees=True)
    expected = turn.apply(falling(10, 200, eccentricity, frames)) + star.location
    assert np.abs([place(planet, frame) for frame in frames] - expected).max() < 2e-3


def test_no_driven_custom_property_lies_beside_another_driver(planet, make_planet, tmp_path):
    """Blender 4.5 and later would leave it a frame stale about once in a thousand frames."""
    ops.put_in_orbit(around="Star")
    planet.keyframe_insert("planet.grade.hue")
    bpy.ops.object.camera_add()
    bpy.context.scene.camera = bpy.context.object
    make_planet(**BARE)
    ops.put_in_sky()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "system.blend"), copy=True)
    driven = [each for each in bpy.data.user_map() if getattr(each, "animation_data", None)]
    kinds = [{c.data_path.startswith('["') for c in each.animation_data.drivers} for each in driven]
    assert kinds.count({True}) == 2
    assert {True, False} not in kinds


def test_an_appended_planet_and_a_copied_scene_keep_their_own_time(planet, scene, tmp_path):
    ops.put_in_orbit(around="Star", period=100)
    expected, name = place(planet, 30), planet.name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "system.blend"), copy=True)
    bpy.ops.scene.new(type="FULL_COPY")
    bpy.context.view_layer.update()
    twin = next(obj for obj in bpy.context.scene.objects if obj.name.startswith(f"{name}."))
    edit(twin.parent.parent, period=50.0)
    assert place(twin, 15.5) == pytest.approx(expected, abs=1e-3)

    bpy.ops.scene.new(type="EMPTY")
    bpy.ops.wm.append(directory=f"{tmp_path}/system.blend/Object/", filename=name)
    appended = next(obj for obj in bpy.context.scene.objects if "Tidal Lock" in obj.constraints)
    assert place(appended, 30) == pytest.approx(expected, abs=1e-3)


def test_a_locked_moon_faces_its_planet_from_above_the_equator(planet):
    ops.put_in_orbit(around="Star")
    planet.delta_rotation_euler.x = 0.5
    ops.add_moon(preset="neptunian", eccentricity=0.5, inclination=0, distance=4, period=40)
    moon, distances = bpy.context.object, []

    def facing(frame):
        offset = place(planet, frame) - place(moon)
        distances.append(np.linalg.norm(offset))
        assert abs(offset @ planet.matrix_world.col[2].xyz) < 1e-4
        return offset @ moon.matrix_world.col[0].xyz / distances[-1]

    assert min(map(facing, range(1, 41))) > 0.9999
    assert (min(distances), max(distances)) == pytest.approx((0.6, 1.8), abs=0.03)
    edit(moon.parent.parent, locked=False)
    assert min(map(facing, range(1, 41, 4))) < 0


def test_a_body_enters_and_leaves_an_orbit_where_it_is(planet):
    ops.put_in_orbit(around="Star")
    assert place(planet) == pytest.approx((0, 8, 0), abs=1e-4)
    later = place(planet, 60)
    ops.leave_orbit()
    assert place(planet, 1) == pytest.approx(later, abs=1e-4)
    assert not [obj for obj in bpy.data.objects if obj.type == "EMPTY"]


def test_an_orbit_that_would_lose_work_or_make_a_loop_is_refused(star, planet):
    planet.keyframe_insert("location")
    with pytest.raises(RuntimeError, match="location is animated"):
        ops.put_in_orbit(around="Star")
    planet.animation_data_clear()
    with pytest.raises(RuntimeError, match="did you mean 'Star'"):
        ops.put_in_orbit(around="Stor")
    ops.put_in_orbit(around="Star")
    activate(star)
    before = census()
    with pytest.raises(RuntimeError, match="moves with it"):
        ops.put_in_orbit(around=planet.name)
    assert census() == before


def test_two_stars_go_round_their_centre_of_mass(star):
    ops.add_star(radius=0.5)
    companion = bpy.context.object
    first, second = (np.array([place(each, f) for f in (1, 50, 90)]) for each in (star, companion))
    assert np.abs(first + 0.5 * second).max() < 1e-4
    assert np.linalg.norm(first - second, axis=1).min() > 1.5
    assert np.linalg.norm(second[0] - second[1]) > 1


def test_duplicates_are_independent_and_deleting_leaves_nothing(star, planet, scene):
    ops.put_in_orbit(around="Star")
    bpy.ops.object.duplicate()
    twin = bpy.context.object
    bpy.context.view_layer.update()
    edit(twin.parent.parent, distance=20.0)
    assert np.linalg.norm([place(planet, 30), place(twin)], axis=1) == pytest.approx((8, 20))

    activate(star)
    bpy.ops.object.duplicate()
    bpy.context.view_layer.update()
    edit(bpy.context.object, temperature=3000.0, light=2.0)
    lights = [obj.data for obj in scene.objects if obj.type == "LIGHT"]
    white, red = sorted(lights, key=lambda light: light.energy)
    assert red.energy == pytest.approx(2 * white.energy)
    assert red.color.b / red.color.r < 0.5 < 0.9 < white.color.b / white.color.r

    for obj in (twin, planet, star):
        obj.select_set(True)
    bpy.ops.object.delete()
    bpy.context.view_layer.update()
    assert not scene.objects[:]


def test_a_belts_rocks_are_instances_and_the_inner_ones_are_faster(star):
    star.location = (0, 0, 5)
    ops.add_belt(rocks=300, distance=10, width=0.4, thickness=0, period=1000)
    belt = bpy.context.object

    def rocks(frame):
        bpy.context.scene.frame_set(frame)
        instances = bpy.context.evaluated_depsgraph_get().object_instances
        found = np.array([e.matrix_world.translation[:] for e in instances if e.is_instance])
        assert found[:, 2] == pytest.approx(5)
        return found[:, 0] + 1j * found[:, 1]

    later, first = rocks(101), rocks(1)
    assert len(first) == 300
    assert 7.8 < abs(first).min() < 9 < 11 < abs(first).max() < 12.2
    speeds = np.angle(later / first) * (abs(first) / 10) ** 1.5
    assert speeds == pytest.approx(math.tau / 10, rel=1e-3)
    edit(belt, rocks=40)
    assert len(rocks(1)) == 40


def look_from(scene, location, width):
    bpy.ops.object.camera_add(location=location, rotation=(math.pi / 2, 0, 0))
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", width
    scene.render.use_compositing = False


def test_a_disc_is_grained_spotted_darker_at_the_limb_and_of_its_colour(star, scene, tmp_path):
    look_from(scene, (0, -3, 0), 2.0)
    edit(star, spots=0.0, corona=0.0, granules=4.0)
    plain = picture(tmp_path, samples=1)[..., :3]
    across = np.hypot(*(np.indices((48, 48)) - 23.5)) / 24
    middle, limb = plain[across < 0.4], plain[(across > 0.88) & (across < 0.95)]
    assert limb.mean() < 0.6 * middle.mean()
    assert middle.mean(axis=1).std() > 0.1 * middle.mean()
    edit(star, spots=1.0, temperature=12_000.0)
    hot = picture(tmp_path, samples=1)[..., :3][across < 0.7]
    assert middle[:, 0].mean() > 2 * middle[:, 2].mean()
    assert hot[:, 2].mean() > 1.3 * hot[:, 0].mean()
    assert (hot[:, 2] < 0.1 * hot[:, 2].mean()).any()
    assert not (plain[across < 0.7, 0] < 0.1 * middle[:, 0].mean()).any()


@pytest.mark.parametrize(("evenness", "share"), [(0.0, 1 / 9), (1.0, 1.0)])
def test_ground_and_air_fade_alike_with_distance(
    star, make_planet, scene, tmp_path, evenness, share
):
    planet = make_planet(**{"mesh.subdivisions": 3, "clouds.enabled": False, "atmosphere.fill": 0})
    edit(star, even_light=evenness, reach=40.0)
    look_from(scene, (0, 0, 0), 2.6)
    lights = []
    for distance in (40, 120):
        planet.location.y, scene.camera.location.y = distance, distance - 5
        lights.append(picture(tmp_path, size=16, samples=2)[..., :3].mean(axis=(0, 1)))
    assert lights[1] / lights[0] == pytest.approx([share] * 3, rel=0.08)
