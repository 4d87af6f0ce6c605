"""A normal-mapped smooth sphere must shade as the displaced mesh does, unless green is flipped."""

import math

import bpy
import numpy as np
import pytest

from planet_addon.core import build
from planet_addon.core.engine.steps import finish
from planet_addon.files.images import read_image
from planet_addon.scene import exporting
from planet_addon.scene.settings import read_recipe
from planet_addon.scene.shaders.graph import Graph

PIXELS = 64
GREY_HILLS = {
    **{"mesh.subdivisions": 6, "quality.width": 256},
    **{"terrain.type": "fbm", "terrain.octaves": 1, "terrain.frequency": 4.0},
    **{"terrain.amplitude": 0.04, "terrain.plains": 0.0, "terrain.continents": 0.0},
    **{"liquid.enabled": False, "clouds.enabled": False, "atmosphere.enabled": False},
    **{"colors.low_land": "#c0c0c0", "colors.high_land": "#c0c0c0", "colors.mottle": 0.0},
    **{"colors.snow": 0.0, "colors.polar_caps": 0.0, "colors.shore": 0.0},
}
SUNS = {"north": (-0.9, 0.0, 0.0), "east": (0.0, 0.9, 0.0)}
"""Turns from the camera's own direction."""


@pytest.fixture
def picture(scene, tmp_path):
    """Renders one object alone, looking at the date line from 25 N."""
    camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    camera.data.type, camera.data.ortho_scale = "ORTHO", 0.8
    camera.rotation_euler = (math.radians(65), 0.0, math.radians(-90))
    camera.location = camera.rotation_euler.to_matrix().col[2] * 4
    sun = bpy.data.objects.new("Sun", bpy.data.lights.new("Sun", "SUN"))
    sun.parent = scene.camera = camera
    for each in (camera, sun):
        scene.collection.objects.link(each)
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.max_bounces = 4, False, 0
    scene.render.resolution_x = scene.render.resolution_y = PIXELS
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.filepath = str(tmp_path / "picture.exr")

    def render(obj):
        for each in scene.objects:
            each.hide_render = each.type == "MESH" and each != obj
        obj.visible_shadow = False
        pictures = []
        for sun.rotation_euler in SUNS.values():
            bpy.ops.render.render(write_still=True)
            pictures.append(read_image(tmp_path / "picture.exr")[..., 1].ravel())
        return np.array(pictures)

    return render


def matte(color):
    material = bpy.data.materials.new("Matte")
    if material.node_tree is None:
        material.use_nodes = True
    g = Graph(material.node_tree)
    g.node("OutputMaterial", {"Surface": g.node("BsdfDiffuse", {"Color": color})[0]})
    return material


def press_smooth(obj):
    points = np.array([vertex.co.normalized() for vertex in obj.data.vertices], np.float32)
    obj.data.vertices.foreach_set("co", points.ravel() * 1.02)
    obj.data.update()


def flip_green(obj):
    nodes = obj.active_material.node_tree.nodes
    (image,) = {n.image for n in nodes if n.type == "TEX_IMAGE" and "normal" in n.image.name}
    pixels = np.array(image.pixels[:], np.float32)
    pixels[1::4] = 1 - pixels[1::4]
    image.pixels.foreach_set(pixels)
    image.update()


def as_final(make_planet, tmp_path):
    obj = make_planet("earthlike", **GREY_HILLS | {"quality.mode": "final"})
    press_smooth(obj)
    return obj


def as_exported(make_planet, tmp_path):
    source = make_planet("earthlike", **GREY_HILLS)
    press_smooth(source)
    textures = finish(exporting.export_textures(build(read_recipe(source)), ".glb"))
    exporting.export_planet(source, textures, 1.0, tmp_path / "p.glb")
    bpy.ops.import_scene.gltf(filepath=str(tmp_path / "p.glb"))
    obj = bpy.data.objects["p_surface"]
    (node,) = (n for n in obj.active_material.node_tree.nodes if n.type == "NORMAL_MAP")
    assert node.space == "TANGENT"
    return obj


@pytest.mark.parametrize("make_mapped", [as_final, as_exported])
def test_the_normal_map_shades_like_the_relief(make_planet, picture, tmp_path, make_mapped):
    plain = make_planet("earthlike", **GREY_HILLS)
    plain.active_material = matte(read_recipe(plain).colors.low_land)
    displaced = picture(plain)
    press_smooth(plain)
    smooth = picture(plain)

    def likeness(obj):
        """For each sun, the correlation with the true relief's shading, and the contrast."""
        pairs = list(zip(picture(obj) - smooth, displaced - smooth, strict=True))
        return [np.corrcoef(a, b)[0, 1] for a, b in pairs], [a.std() / b.std() for a, b in pairs]

    mapped = make_mapped(make_planet, tmp_path)
    correlations, contrasts = likeness(mapped)
    assert min(correlations) > 0.9
    assert contrasts == pytest.approx([1, 1], abs=0.15)

    flip_green(mapped)
    (from_north, _), _ = likeness(mapped)
    assert from_north < -0.6
