"""Three decks of cloud in Blender."""

import math

import bpy
import numpy as np
import pytest
from air_scenes import BLACK_BALL, seen, stage, sun_at
from blender_helpers import attribute, orphans, part, picture, positions, studio

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.files.images import read_image
from planet_addon.files.maps import MapOptions, write_maps
from planet_addon.scene.shaders.decks import DETAIL_NODE

LAYERED = {"clouds.enabled": True, "clouds.style": "layered", "clouds.cover": 0.3}
STAGED = BLACK_BALL | LAYERED | {"atmosphere.enabled": False, "clouds.subdivisions": 6}


def paint(clouds, opacities):
    deck = attribute(clouds, "deck").ravel().astype(int)
    values = np.array(opacities, np.float32)[deck]
    clouds.data.attributes["alpha"].data.foreach_set("value", values)
    clouds.data.update_tag()


def test_a_higher_deck_shadows_a_lower_and_keeps_the_sun_for_longer(make_planet, scene, tmp_path):
    clouds = part(make_planet(**STAGED, **{"clouds.height": 4}), "clouds")
    radii = np.linalg.norm(positions(clouds), axis=1).reshape(3, -1)
    assert (np.diff(np.median(radii, axis=1)) > 0.001).all()

    def light(opacities, eye, degrees):
        paint(clouds, opacities)
        stage(scene, (eye, 0, 0), (-1, 0, 0), sun_at(degrees))
        return seen(tmp_path, samples=8).mean()

    between = float(radii[2].min()) - 3e-4
    sunlit = light((1, 0, 0), between, 40)
    assert sunlit == pytest.approx(math.cos(math.radians(40)) / math.pi, rel=0.2)
    assert light((1, 0, 0.9), between, 40) < 0.35 * sunlit
    assert light((0.1, 0, 0), between, 40) == pytest.approx(0.1 * sunlit, rel=0.3)
    assert light((0, 0, 1), 2, 93.5) > 1.3 * light((1, 0, 0), 2, 93.5)


def test_distant_decks_are_drawn_as_one_and_look_the_same(make_planet, tmp_path):
    planet = make_planet(**STAGED, **{"quality.mode": "final"})
    studio(sun_angle=20)
    merged = picture(tmp_path, samples=8)
    detail = part(planet, "clouds").active_material.node_tree.nodes[DETAIL_NODE]
    detail.inputs["Finest Pixel"].default_value = 0
    apart = picture(tmp_path, samples=8)
    assert not np.array_equal(merged, apart)
    assert merged.mean() == pytest.approx(apart.mean(), rel=0.15)
    assert np.corrcoef(merged.ravel(), apart.ravel())[0, 1] > 0.97


@pytest.mark.eevee
def test_eevee_lights_them_as_cycles_does(make_planet, tmp_path):
    make_planet(**STAGED | {"mesh.subdivisions": 3, "clouds.subdivisions": 4})
    studio(sun_angle=30)
    cycles, eevee = (picture(tmp_path, samples=2, engine=each) for each in ("cycles", "eevee"))
    assert eevee.mean() == pytest.approx(cycles.mean(), rel=0.25)


def test_they_drift_and_change_and_come_round_again(make_planet, scene, tmp_path):
    motion = {"motion.loop": 8, "motion.cloud_drift": 1, "motion.cloud_change": 0.6}
    make_planet(**STAGED, **motion, **{"quality.mode": "final"})
    studio(sun_angle=20)
    frames = []
    for frame in (1, 4, 9):
        scene.frame_set(frame)
        frames.append(picture(tmp_path))
    first, middle, again = frames
    assert np.abs(again - first).mean() < 0.05 * np.abs(middle - first).mean()


def test_changing_style_swaps_the_material_and_keeps_the_artists(make_planet):
    planet = make_planet(**LAYERED)
    clouds = part(planet, "clouds")

    def restyle(style):
        planet.planet.clouds.style = style
        bpy.ops.planet.regenerate()
        return clouds.active_material

    assert DETAIL_NODE not in restyle("puffy").node_tree.nodes
    assert not orphans()
    clouds.active_material.node_tree.nodes.new("ShaderNodeRGB").name = "Mine"
    assert DETAIL_NODE in restyle("dusty").node_tree.nodes
    assert "Mine" in restyle("dense").node_tree.nodes
    assert not orphans()


def test_a_textured_export_draws_the_clouds_once(make_planet, tmp_path):
    clouds = part(make_planet(**LAYERED), "clouds")
    clouds.modifiers.new("Mine", "SMOOTH")
    faces = len(clouds.data.polygons)
    bpy.ops.planet.export(filepath=str(tmp_path / "a.obj"))
    lines = (tmp_path / "a.obj").read_text().partition("o a_clouds")[2].splitlines()
    assert sum(line.startswith("f ") for line in lines) == faces // 3


def test_the_decks_have_maps_of_their_own(tmp_path):
    recipe = Recipe().with_values(LAYERED)
    options = MapOptions(128, ["clouds", "cloud_decks", "cloud_tops"])
    files = finish(write_maps(build(recipe), tmp_path, options))
    whole, decks, tops = (read_image(files[name][0]) for name in options.maps)
    assert np.abs(1 - np.prod(1 - decks, axis=2) - whole.squeeze()).max() < 0.015
    assert np.median(tops[..., 2]) * 25_500 == pytest.approx(8400, abs=100)
    with pytest.raises(InputError, match="three decks"):
        finish(write_maps(build(Recipe()), tmp_path, options))
