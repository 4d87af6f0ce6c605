"""In EEVEE a world that is brighter than the scene's own is taken for Material Preview's."""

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
    """Of the air alone."""
    make_planet("earthlike").hide_render = True
    studio()
    rendering.use_engine(scene, "eevee", 2)
    scene.render.film_transparent = True

    def under(world, sun_angle, is_admitted):
        scene.planet_studio.sun_angle = sun_angle
        # The studio's own node group is believed to be dark, whatever is in it.
        tree = scene.world.node_tree
        graph = Graph(tree if is_admitted else tree.nodes["Stars"].node_tree)
        background = graph.node("Background", {"Color": world})[0]
        graph.node("OutputWorld" if is_admitted else "NodeGroupOutput", {0: background})
        rendering.render(scene, tmp_path / "picture.exr")
        return read_image(tmp_path / "picture.exr")[..., :3]

    for obj in scene.objects:
        obj.hide_render |= obj.get("planet_part") == "clouds"
    return under


@pytest.mark.parametrize(
    ("world", "is_admitted", "is_noon"),
    [(0.3, False, True), (0.3, True, False), (0.05, False, False)],
)
def test_it_is_noon_everywhere_only_in_a_preview(render, world, is_admitted, is_noon):
    change = np.abs(render(world, 150, is_admitted) - render(world, -30, is_admitted)).max()
    assert change < 0.005 if is_noon else change > 0.02


def test_three_lamps_are_not_taken_for_a_bright_world(render, scene):
    for turn in (0.5, 2.0):
        fill = bpy.data.objects.new("Fill", bpy.data.lights.new("Fill", "SUN"))
        fill.rotation_euler, fill.data.energy = (0, 1.4, turn), 2
        scene.collection.objects.link(fill)
    assert np.abs(render(0.0, 150, False) - render(0.0, -30, False)).max() > 0.02
