"""What rings, regolith, lava, lights and motion do in a real render."""

import json
import subprocess
import sys

import bpy
import numpy as np
import pytest
from blender_helpers import part, picture, studio

from planet_addon.core import build
from planet_addon.files.images import read_image
from planet_addon.scene import rendering
from planet_addon.scene.settings import read_recipe
from planet_addon.scene.shaders.graph import Graph

NO_AIR = {"atmosphere.enabled": False}


@pytest.mark.parametrize("latitude", [90, 20, -20])
def test_ring_opacity_follows_depth_and_angle_once(make_planet, scene, tmp_path, latitude):
    planet = make_planet("saturn", **NO_AIR, **{"mesh.subdivisions": 8, "body.tilt": 0})
    ring = build(read_recipe(planet)).ring
    radius = 2.12
    depth = ring.strip(256)[1][round((radius - ring.inner) / (ring.outer - ring.inner) * 255)]
    studio(latitude=latitude, transparent=True)
    scene.camera.location.y += radius
    scene.camera.data.lens = 100_000
    alpha = picture(tmp_path, size=8, samples=32)[..., 3].mean()
    assert 0.2 < depth < 1.2
    assert alpha == pytest.approx(1 - np.exp(-depth / abs(np.sin(np.radians(latitude)))), abs=0.06)


def test_from_the_unlit_side_thin_zones_outshine_dense_ones(make_planet, scene, tmp_path):
    make_planet("saturn", **NO_AIR, **{"mesh.subdivisions": 8, "body.tilt": 0, "variety": 0})

    def dense_over_thin(sun_angle):
        brightness = []
        for radius in (1.82, 1.42):
            studio(latitude=90, sun_angle=sun_angle, sun_bearing=90)
            scene.camera.location.y += radius
            scene.camera.data.lens = 10_000
            brightness.append(picture(tmp_path, size=8).mean())
        return brightness[0] / brightness[1]

    assert dense_over_thin(65) > 1.5
    assert dense_over_thin(115) < 0.5


def test_regolith_is_flat_lit_at_full_phase(make_planet, tmp_path):
    def rim_over_centre(regolith):
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        plain = {"craters.density": 0, "craters.basins": 0, "craters.maria": 0, "colors.mottle": 0}
        make_planet("moon", **plain, **{"craters.regolith": regolith, "terrain.amplitude": 0})
        studio(sun_angle=0, distance=100)
        grey = picture(tmp_path, samples=1).mean(axis=2)
        radius = np.hypot(*np.indices(grey.shape) - 23.5)
        return grey[(radius > 18) & (radius < 20)].mean() / grey[radius < 10].mean()

    assert rim_over_centre(1) == pytest.approx(1, abs=0.15)
    assert rim_over_centre(0) < 0.7


@pytest.mark.parametrize(
    ("preset", "changes", "by_day"),
    [
        ("fiery", {}, 1),
        ("fiery", {"liquid.day_glow": 0.1}, 0.1),
        ("terra", {"lights.enabled": True, "lights.amount": 1}, 0),
    ],
)
def test_cities_glow_by_night_and_lava_by_day_as_asked(
    make_planet, tmp_path, preset, changes, by_day
):
    make_planet(preset, **NO_AIR, **changes, **{"mesh.subdivisions": 6})
    glow = {}
    for sun_angle in (0, 180):
        studio(sun_angle=sun_angle)
        bpy.data.lights["Planet Sun"].energy = 1e-3
        glow[sun_angle] = picture(tmp_path, samples=1).mean()
    assert glow[180] > 3e-4
    assert glow[0] == pytest.approx(glow[180] * by_day, rel=0.02, abs=1.2e-4)


@pytest.mark.parametrize("mode", ["draft", "final"])
def test_blenders_own_gltf_export_keeps_the_colours(make_planet, tmp_path, mode):
    make_planet(**{"quality.mode": mode})
    bpy.ops.export_scene.gltf(filepath=str(tmp_path / "own.gltf"), export_format="GLTF_SEPARATE")
    gltf = json.loads((tmp_path / "own.gltf").read_text())
    for primitive in (mesh["primitives"][0] for mesh in gltf["meshes"]):
        material = gltf["materials"][primitive["material"]]
        pbr = material["pbrMetallicRoughness"]
        if material["name"] == "Planet Surface":
            assert (
                "baseColorTexture" in pbr
                if mode == "final"
                else "COLOR_0" in primitive["attributes"]
            )
        else:
            assert material["alphaMode"] != "OPAQUE"
            assert "baseColorTexture" in pbr or pbr["baseColorFactor"][3] == 0


def test_cycles_can_read_every_named_attribute(make_planet, tmp_path):
    planet = make_planet("terra", **NO_AIR, **{"clouds.enabled": False, "mesh.subdivisions": 6})
    studio()
    planet.active_material = material = bpy.data.materials.new("Artist's")
    if material.node_tree is None:
        material.use_nodes = True
    graph = Graph(material.node_tree)
    source = graph.node("Attribute")
    graph.node("OutputMaterial", {"Surface": graph.emission(source["Fac"].abs())})
    for name in (
        "Color",
        "Temperature",
        "rainfall",
        "biome",
        "koppen",
        "plates",
        "rivers",
        "height",
    ):
        source.node.attribute_name = name
        assert picture(tmp_path, samples=1).max() > 0.1, name


def test_clouds_cast_shadows(make_planet, tmp_path):
    planet = make_planet(**NO_AIR, **{"clouds.cover": 0.9})
    studio()
    part(planet, "clouds").visible_camera = False
    shaded = picture(tmp_path).mean()
    part(planet, "clouds").hide_render = True
    assert shaded < 0.6 * picture(tmp_path).mean()


@pytest.mark.parametrize(
    ("preset", "motion"),
    [
        ("earthlike", {"motion.spin": 1}),
        ("earthlike", {"motion.cloud_drift": 1}),
        ("earthlike", {"motion.cloud_change": 1}),
        ("jupiter", {"motion.band_drift": True}),
    ],
)
def test_motion_plays_and_loops(make_planet, scene, tmp_path, preset, motion):
    make_planet(preset, **motion, **{"motion.loop": 20, "quality.mode": "final"})
    studio()
    frames = {}
    for frame in (1, 8, 21):
        scene.frame_set(frame)
        frames[frame] = picture(tmp_path, size=32)
    moved, looped = (np.abs(frames[frame] - frames[1]).mean() for frame in (8, 21))
    assert moved > 0.003
    assert looped < 0.1 * moved


def test_stopping_the_spin_gives_the_rotation_back(make_planet, scene):
    planet = make_planet(**{"body.tilt": 30})
    planet.rotation_euler.z = 0.5
    planet.planet.motion.spin = 1
    bpy.ops.planet.regenerate()
    scene.frame_set(61)
    assert planet.rotation_euler.z == pytest.approx(0.5 + np.pi / 2)
    assert planet.matrix_world.col[2][:3] == pytest.approx((0, -0.5, np.sqrt(0.75)), abs=1e-6)
    planet.planet.motion.spin = 0
    bpy.ops.planet.regenerate()
    assert planet.rotation_euler.z == 0.5


WITHOUT_ADD_ON = """
import os, sys, bpy
bpy.ops.wm.open_mainfile(filepath=sys.argv[1], use_scripts=False)
bpy.context.scene.frame_set(9)
bpy.context.scene.render.filepath = sys.argv[2]
bpy.ops.render.render(write_still=True)
os._exit(0)
"""


def test_a_saved_file_renders_the_same_without_the_add_on_or_scripts(make_planet, scene, tmp_path):
    moving = {"motion.spin": 1, "motion.cloud_change": 1, "motion.loop": 30}
    make_planet(**moving, **{"quality.mode": "final", "ring.enabled": True})
    studio()
    sun = scene.objects["Planet Sun"]
    sun.driver_add("rotation_euler", 2).driver.expression = "frame / 5"
    picture(tmp_path)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "farm.blend"))
    scene.frame_set(9)
    here = picture(tmp_path)
    arguments = [tmp_path / "farm.blend", tmp_path / "farm.exr"]
    subprocess.run([sys.executable, "-c", WITHOUT_ADD_ON, *arguments], check=True, timeout=120)
    assert np.allclose(read_image(tmp_path / "farm.exr"), here, atol=2e-3)


@pytest.mark.parametrize("size", [(96, 54), (54, 96)])
def test_the_studio_frames_the_planet_and_ring_tightly(make_planet, scene, tmp_path, size):
    planet = make_planet("jovian")
    planet.location, planet.scale = (30, -8, 2), (4, 4, 4)
    scene.render.resolution_x, scene.render.resolution_y = size
    for _ in range(2):
        bpy.ops.planet.set_up_studio(transparent=True)
    rendering.use_engine(scene, "cycles", 2)
    rendering.render(scene, tmp_path / "framed.png")
    rows, columns = np.nonzero(read_image(tmp_path / "framed.png")[..., 3] > 0.2)
    reach = [
        np.abs((at + 0.5) / n * 2 - 1).max() for at, n in zip((columns, rows), size, strict=True)
    ]
    assert 0.8 < max(reach) < 0.98
    assert len(bpy.data.cameras) == len(bpy.data.lights) == 1


@pytest.mark.eevee
def test_eevee_looks_like_cycles(make_planet, tmp_path):
    make_planet(**{"quality.mode": "final", "mesh.subdivisions": 5})
    studio()
    cycles, eevee = (picture(tmp_path, 64, 12, engine) for engine in ("cycles", "eevee"))
    assert eevee.mean(axis=(0, 1)) == pytest.approx(cycles.mean(axis=(0, 1)), rel=0.12)
    assert np.corrcoef(eevee.ravel(), cycles.ravel())[0, 1] > 0.95
