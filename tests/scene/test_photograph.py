"""Exposure, the sun and stars, and the lights of the night."""

import math

import bpy
import numpy as np
import pytest
from air_scenes import BLACK_BALL, seen, stage, sun_at
from blender_helpers import part, picture, positions, studio

from planet_addon.core.numerics.color import to_linear, to_srgb
from planet_addon.core.output.optics import KNEE
from planet_addon.files.images import read_image
from planet_addon.scene import rendering

WHITE_BALL = BLACK_BALL | {
    "colors.low_land": "#ffffff",
    "colors.high_land": "#ffffff",
    "atmosphere.enabled": False,
}


def rendered(scene, path, samples=2):
    """With the studio's own world."""
    rendering.use_engine(scene, "cycles", samples)
    rendering.render(scene, path)
    return read_image(path)


@pytest.mark.parametrize("exposure", [0.0, 1.5])
def test_whites_roll_off_but_the_rest_and_the_exr_are_linear(
    make_planet, scene, tmp_path, exposure
):
    make_planet(**WHITE_BALL)
    studio()
    scene.view_settings.exposure = exposure
    bpy.context.view_layer.update()
    linear = rendered(scene, tmp_path / "a.exr") * 2**exposure
    shown = to_linear(rendered(scene, tmp_path / "a.png"))
    assert linear.max() > 1.15
    assert to_srgb(shown).max() < 253.5 / 255
    assert shown[linear > 1].min() > 0.75
    assert np.abs(shown - linear)[linear < KNEE].max() < 0.015


def test_the_shoulder_gives_way_to_other_views_and_to_the_artist(make_planet, scene):
    make_planet()
    studio()
    view = scene.view_settings
    for name, is_on in (("AgX", False), ("Standard", True)):
        view.view_transform = name
        bpy.context.view_layer.update()
        assert view.use_curve_mapping == is_on
    view.curve_mapping.curves[0].points.new(0.5, 0.6)
    white, view.exposure = view.curve_mapping.white_level[:], 1
    bpy.context.view_layer.update()
    assert view.curve_mapping.white_level[:] == white


def test_the_artists_compositing_is_kept(make_planet, scene):
    make_planet()
    if bpy.app.version < (5, 0, 0):
        scene.use_nodes = True
    else:
        scene.compositing_node_group = bpy.data.node_groups.new("Mine", "CompositorNodeTree")
    studio()
    trees = [*bpy.data.node_groups, *filter(None, [getattr(scene, "node_tree", None)])]
    assert not any(node.type == "GLARE" for tree in trees for node in tree.nodes)


def test_the_sun_has_its_lamps_size_and_glares(make_planet, scene, tmp_path):
    planet = make_planet()
    studio(sun_angle=180)
    planet.location.z = 50
    scene.objects["Planet Sun"].data.angle = scene.camera.data.angle / 4
    glaring = rendered(scene, tmp_path / "a.exr", 8)[..., 0]
    scene.render.use_compositing = False
    disc = rendered(scene, tmp_path / "a.exr", 8)[..., 0]
    rows, columns = np.nonzero(disc > 0.3 * disc.max())
    assert (rows.mean(), columns.mean()) == pytest.approx((23.5, 23.5), abs=0.5)
    assert len(rows) == pytest.approx(math.pi * 6**2, rel=0.15)
    assert glaring[24, 34] > disc[24, 34] + 1


def test_an_artists_world_stays_until_they_ask_and_shows_the_sun(make_planet, scene, tmp_path):
    planet = make_planet()
    scene.world = nebula = bpy.data.worlds.new("World")
    nebula.use_nodes = True
    nebula.node_tree.nodes["Background"].inputs["Color"].default_value = (0.02, 0, 0.04, 1)
    studio(sun_angle=180)
    assert scene.world == nebula
    planet.location.z, scene.render.use_compositing = 50, False
    scene.objects["Planet Sun"].data.angle = scene.camera.data.angle / 4
    lamp = rendered(scene, tmp_path / "a.exr", 2)
    assert lamp[2, 2, :3] == pytest.approx((0.02, 0, 0.04), abs=1e-3)
    bpy.ops.planet.use_studio_sky()
    disc = rendered(scene, tmp_path / "a.exr", 2)
    assert lamp[..., 0].sum() == pytest.approx(disc[..., 0].sum(), rel=0.3)
    assert nebula.use_fake_user


def test_the_sun_reddens_and_then_sets(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL)
    studio()
    scene.render.use_compositing = False
    scene.objects["Planet Sun"].name = "Sun"
    colors = []
    for miss in (1.1, 1.008, 0.99):
        stage(scene, (5, miss, 0), (-1, 0, 0), sun_at(180))
        colors.append(rendered(scene, tmp_path / "a.exr", 1).mean(axis=(0, 1)))
    high, low, set_ = colors
    assert high[0] == pytest.approx(high[2])
    assert low[0] > 2 * low[2] > 10
    assert set_.max() < 0.01


@pytest.mark.parametrize("lens", [50, 400])
def test_stars_are_points_and_show_by_day_only_if_asked(make_planet, scene, tmp_path, lens):
    planet = make_planet()
    studio()
    planet.location.z, scene.camera.data.lens = 50, lens
    scene.render.resolution_x = scene.render.resolution_y = 160
    assert rendered(scene, tmp_path / "a.exr").max() < 1e-6
    scene.planet_studio.stars = True
    planet.location.z, scene.camera.data.lens = 500, lens
    sky = rendered(scene, tmp_path / "a.exr", 4)[..., 1]
    row, column = np.unravel_index(sky[3:-3, 3:-3].argmax(), (154, 154))
    round_it = sky[row : row + 7, column : column + 7]
    assert round_it[3, 3] > 1e-4
    assert (round_it > 0.25 * round_it[3, 3]).sum() <= 9


def test_airglow_is_a_thin_green_line_by_night(make_planet, scene, tmp_path):
    make_planet(**BLACK_BALL | {"atmosphere.airglow": 1, "atmosphere.thickness": 0.0014})
    glow = {}
    for km in (30, 90, 115):
        stage(scene, (0.2, 1 + km / 6371, 0), (-1, 0, 0), sun_at(-90))
        glow[km] = seen(tmp_path)
    assert glow[90].argmax() == 1
    assert glow[90][1] > 3 * glow[30][1] > 30 * glow[115][1]


def test_the_aurora_hangs_round_both_poles_and_only_by_night(make_planet, tmp_path):
    own = {
        "aurora.enabled": True,
        "aurora.tilt": 0,
        "aurora.latitude": 60,
        "atmosphere.enabled": False,
    }
    points = positions(part(make_planet(**BLACK_BALL | own), "aurora"))
    radii = np.linalg.norm(points, axis=1)
    latitudes = np.degrees(np.arcsin(points[:, 2] / radii))
    assert (np.abs(latitudes).mean(), latitudes.mean()) == pytest.approx((60, 0), abs=3)
    assert (radii.min(), radii.max()) == pytest.approx((1.015, 1.055), abs=0.002)
    glow = {}
    for sun_angle in (0, 180):
        studio(latitude=90, sun_angle=sun_angle)
        glow[sun_angle] = picture(tmp_path).mean(axis=(0, 1))
    assert glow[180][1] > 2 * glow[180][0] > 100 * glow[0][1]


def test_ringshine_is_near_what_bounced_light_gives(make_planet, scene, tmp_path):
    make_planet(**WHITE_BALL | {"ring.enabled": True, "ring.style": "saturn"})
    stage(scene, (0.5, 5, 0.5), (0, -1, 0), (0.4, -0.82, 0.41))
    by_formula = seen(tmp_path)[0]
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.diffuse_bounces = 512, 2, 1
    rendering.render(scene, tmp_path / "bounced.exr")
    assert 0.5 < by_formula / read_image(tmp_path / "bounced.exr")[..., 0].mean() < 2
