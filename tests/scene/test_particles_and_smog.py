"""What rings and deep haze do in a render, and the stones of a dry world's close-up."""

import bpy
import numpy as np
from blender_helpers import attribute, census, part, picture, save_and_reopen, studio

from planet_addon.core import build
from planet_addon.scene.settings import read_recipe

NO_AIR = {"atmosphere.enabled": False}
SATURN = {"body.tilt": 0, "variety": 0, **NO_AIR}


def instances():
    bpy.context.view_layer.update()
    graph = bpy.context.evaluated_depsgraph_get()
    return np.array(
        [each.matrix_world.translation[:] for each in graph.object_instances if each.is_instance]
    )


def test_particles_follow_the_camera_stay_put_and_keep_out_of_gaps(make_planet, scene, tmp_path):
    make_planet("saturn", **SATURN)
    studio()
    assert not len(instances())
    scene.camera.location = (2.2, 0.0, 0.003)
    save_and_reopen(tmp_path)
    before = instances()
    radii = np.hypot(before[:, 0], before[:, 1])
    assert len(before) > 5000
    assert np.abs(before[:, 2]).max() < 0.001
    assert radii.max() < 2.269
    encke, beside = (np.sum(np.abs(radii - middle) < 0.002) for middle in (2.2166, 2.208))
    assert encke == 0 < 100 < beside

    bpy.context.scene.camera.location.y += 0.003
    after = {tuple(each) for each in instances().round(6).tolist()}
    assert np.mean([tuple(each) in after for each in before.round(6).tolist()]) > 0.7


def test_turning_particles_off_leaves_nothing_behind(make_planet):
    planet = make_planet("saturn", **{"ring.particles": 0})
    without = census()
    for size in 0.001, 0.0:
        planet.planet.ring.particles = size
        bpy.ops.planet.regenerate()
        assert bool(part(planet, "particles")) == bool(size)
    assert census() == without


def test_a_far_ring_does_not_alias(make_planet, scene, tmp_path):
    make_planet("saturn", **SATURN, **{"quality.mode": "final", "quality.width": 2048})
    studio(latitude=90, sun_angle=30)
    scene.render.film_transparent = True

    def unevenness():
        alpha = picture(tmp_path, size=64, samples=1)[..., 0]
        return np.abs(alpha - alpha[::-1, :])[:, :].mean()

    filtered = unevenness()
    material = part(bpy.context.object, "ring").active_material
    material.node_tree.links.remove(material.node_tree.nodes["Planet Pixel"].outputs[0].links[0])
    assert filtered < 0.9 * unevenness()


def test_smog_hides_the_ground_in_its_own_colour(make_planet, tmp_path):
    planet = make_planet("titan")
    studio(sun_angle=0)

    def middle(land):
        planet.planet.colors.low_land = planet.planet.colors.high_land = (land,) * 3
        planet.planet.landforms.dunes = 0
        bpy.ops.planet.regenerate()
        return picture(tmp_path, size=16)[6:10, 6:10, :3].mean(axis=(0, 1))

    dark, pale = middle(0.0), middle(0.5)
    assert dark[0] > 1.3 * dark[1] > 3 * dark[2]
    assert dark[0] < pale[0] < 1.3 * dark[0]


def test_a_detached_layer_is_blue_and_parted_from_the_smog(make_planet, scene, tmp_path):
    make_planet("titan")
    studio(sun_angle=0, distance=100)
    row = picture(tmp_path, size=192, samples=1)[96, 160:, :3]
    outer = row[: np.flatnonzero(row.sum(axis=1) > 1e-3)[-1] + 1]
    is_blue = outer[:, 2] > outer[:, 0]
    assert is_blue[-1]
    assert 1 <= is_blue.sum() <= 5


def test_haze_layers_blaze_from_behind(make_planet, tmp_path):
    make_planet("plutonian")

    def halo(sun_angle):
        studio(sun_angle=sun_angle, distance=100)
        rows, columns = np.indices((32, 32)) - 15.5
        return picture(tmp_path, size=32)[np.hypot(rows, columns) > 14.2, :3].mean(axis=0)

    behind = halo(170)
    assert behind[2] > 1.5 * behind[0]
    assert behind[2] > 5 * halo(30)[2]


def test_boulders_lie_on_the_ground_of_a_close_up(make_planet, scene):
    planet = make_planet("rubble")
    studio(distance=1.4)
    scene.render.resolution_x = scene.render.resolution_y = 400
    bpy.ops.planet.refine(vertices=100_000)
    stones = part(planet, "trees")
    places = attribute(stones, "position")[attribute(stones, "size").any(axis=1)] + stones.location
    assert len(places) > 100
    ground = build(read_recipe(planet)).sample(places, 0.002).radius
    assert np.median(np.abs(np.linalg.norm(places, axis=1) - ground)) < 0.002
