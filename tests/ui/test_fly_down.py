import bpy
import numpy as np
import pytest
from blender_helpers import census, has_finite_frustum, orphans, part
from farm import on_farm
from mathutils import Vector

from planet_addon.core import build
from planet_addon.scene.fcurves import keyed_curves
from planet_addon.scene.settings import read_recipe
from planet_addon.ui import live

TRUE_SCALE = {"clouds.enabled": False, "terrain.amplitude": 0.0013, "liquid.enabled": False}


@pytest.fixture
def planet(make_planet, scene):
    scene.render.resolution_x, scene.render.resolution_y, scene.frame_end = 32, 18, 120
    return make_planet(**TRUE_SCALE, **{"motion.spin": 1, "body.tilt": 23})


def fly(**values):
    place = {"latitude": 31, "longitude": -47, "altitude": 0.06, "vertices": 100_000}
    bpy.ops.planet.fly_down(**place | values)


def altitude(planet, scene):
    """By a ray straight down to the mesh, in kilometres."""
    ground = part(planet, "closeup")
    scene.frame_set(scene.frame_end)
    eye = ground.matrix_world.inverted() @ scene.camera.matrix_world.translation
    _, point, *_ = ground.ray_cast(eye, -(eye + ground.location).normalized())
    return (point - eye).length * planet.planet.body.radius_km / planet.planet.body.radius


def test_on_a_farm_it_descends_to_a_spinning_planet_without_a_shake(planet, scene, tmp_path):
    planet.location = (3, -2, 1)
    fly()
    ground = part(planet, "closeup")
    assert altitude(planet, scene) == pytest.approx(0.06, rel=0.1)
    assert has_finite_frustum(scene.camera)
    assert scene.camera.data.clip_end > 10
    frames = np.random.default_rng(0).permutation(np.arange(1, 121)).tolist()
    poses = (
        f"[[r[:] for r in o.matrix_world] for o in (scene.camera, scene.objects[{ground.name!r}])]"
    )
    camera, land = np.array(on_farm(tmp_path, frames, poses))[np.argsort(frames)].swapaxes(0, 1)
    eyes = (np.linalg.inv(land) @ camera)[:, :3, 3]
    radii = np.linalg.norm(eyes + ground.location, axis=1)
    heights = radii - Vector(ground.location).length
    assert heights[0] > 2
    pace = -np.diff(np.log(heights))[10:-18]
    assert np.ptp(pace) < 0.05 * pace.mean()
    # A shake is the third difference of the path, which a smooth descent all but lacks.
    assert (np.abs(np.diff(eyes, 3, axis=0)).max(axis=1) / heights[2:-1])[-30:].max() < 0.01
    assert (radii > build(read_recipe(planet)).sample(eyes + ground.location, 1e-6).radius).all()


def test_the_planet_is_back_in_its_place_for_any_other_camera(planet, scene):
    fly()
    assert planet.matrix_world.translation.length == pytest.approx(1, abs=0.01)
    scene.frame_set(120)
    assert scene.cycles.film_exposure > 1.1
    flying = scene.camera
    for camera, shift in ((scene.objects["Planet Camera"], 0), (flying, 1)):
        scene.camera = camera
        bpy.context.view_layer.update()
        assert planet.matrix_world.translation.length == pytest.approx(shift, abs=0.01)
    bpy.ops.planet.set_up_studio()
    scene.frame_set(5)
    assert planet.matrix_world.translation.length == 0
    assert scene.cycles.film_exposure == 1
    assert (scene.camera.matrix_world.translation.length) == pytest.approx(9, abs=0.01)


def test_an_artists_scene_stays_as_it_is(planet, scene):
    bpy.ops.mesh.primitive_cube_add(location=(5, 0, 0))
    bpy.ops.object.camera_add(location=(0, -9, 0))
    scene.camera = mine = bpy.context.object
    mine.data.lens = 21
    bpy.context.view_layer.objects.active = planet
    fly(altitude=50)
    assert scene.camera != mine
    assert scene.camera.data.lens == 21
    assert (mine.location[:], mine.animation_data, mine.data.animation_data) == (
        (0, -9, 0),
        None,
        None,
    )
    assert planet.matrix_world.translation.length == 0
    assert not bpy.data.lights


def test_another_flight_replaces_ours_but_not_one_that_was_edited(planet, scene):
    fly(altitude=500)
    counts = census(), len(bpy.data.actions)
    fly(altitude=400)
    assert (census(), len(bpy.data.actions)) == counts
    assert not orphans()
    edited = scene.camera
    keyed_curves(edited)[0].keyframe_points[3].co.y += 5
    fly(altitude=300)
    assert scene.camera != edited
    assert edited.name in scene.objects


def test_after_an_edit_it_ends_as_high_over_the_new_ground(planet, scene):
    fly(altitude=0.2)
    before = part(planet, "closeup").location.length
    planet.planet.terrain.amplitude = 0.01
    planet.planet.body.radius = 2
    live.settle()
    assert abs(part(planet, "closeup").location.length / 2 - before) > 1e-4
    assert altitude(planet, scene) == pytest.approx(0.2, rel=0.2)


@pytest.mark.parametrize(("end", "height", "cause"), [(3, 1, "frames"), (99, 0.001, "altitude")])
def test_a_refused_flight_makes_nothing(planet, scene, end, height, cause):
    scene.frame_end, before = end, census()
    with pytest.raises(RuntimeError, match=cause):
        fly(altitude=height)
    assert census() == before


def test_an_edit_of_the_air_spares_the_ground_and_the_next_does_not(planet, scene):
    fly(altitude=50)
    ground, air = part(planet, "closeup"), planet.active_material.node_tree.nodes["Planet Air"]
    mesh, place = ground.data["_planet_topology"], ground.location.copy()
    planet.planet.atmosphere.density, planet.planet.ring.enabled = 2.5, True
    while live.tick() is not None:
        pass
    assert (ground.data["_planet_topology"], ground.location) == (mesh, place)
    assert air.inputs["Density"].default_value == 2.5
    assert len(part(planet, "ring").data.vertices) > 100
    planet.planet.colors.snow = 0.9
    live.settle()
    assert ground.data["_planet_topology"] != mesh
