"""Under a bright world, as in Material Preview, EEVEE draws nothing that depends on the lamp."""

import math

import bpy
import numpy as np
import pytest
from blender_helpers import studio

from planet_addon.files.images import read_image
from planet_addon.scene import rendering
from planet_addon.scene.shaders.graph import Graph

pytestmark = pytest.mark.eevee


@pytest.fixture
def render(make_planet, scene, tmp_path):
    make_planet("terra", **{"lights.enabled": True, "ring.enabled": True})
    studio()
    rendering.use_engine(scene, "eevee", 2)

    def under(world, sun_angle):
        studio(sun_angle=sun_angle)
        graph = Graph(scene.world.node_tree)
        graph.node("OutputWorld", {"Surface": graph.node("Background", {"Color": world})[0]})
        rendering.render(scene, tmp_path / "picture.exr")
        return read_image(tmp_path / "picture.exr")

    return under


def test_a_lamp_that_lights_nothing_leaves_no_dusk(render, scene):
    sun = scene.objects["Planet Sun"].data
    sun.diffuse_factor = sun.specular_factor = 0
    sun.use_shadow = False
    assert np.abs(render(0.3, sun_angle=90) - render(0.3, sun_angle=-30)).max() < 0.01
    assert np.abs(render(0.05, sun_angle=90) - render(0.05, sun_angle=-30)).max() > 0.03


def test_a_fill_lamp_is_not_taken_for_a_bright_world(render, scene):
    for obj in scene.objects:
        obj.hide_render = obj.type == "MESH" and obj.get("planet_part") != "atmosphere"
    air = render(0.0, sun_angle=120)
    fill = bpy.data.objects.new("Fill", bpy.data.lights.new("Fill", "SUN"))
    fill.rotation_euler, fill.data.energy = (0, math.radians(80), 0.5), 2
    scene.collection.objects.link(fill)
    assert air.max() > 0.02
    assert np.abs(render(0.0, sun_angle=120) - air).max() < 0.002
