"""The landscape that a tutorial hangs a planet over: `blender -b -P tutorial_desert.py -- OUTPUT`.

Its ground is Geometry Nodes, which keeps the file small.
"""

import math
import sys
from typing import Any

import bpy

SUN_BEARING, SUN_ELEVATION = math.radians(118), math.radians(6)
MESA_PROFILE = ((0.3, 0.0), (0.55, 0.06), (0.61, 0.4), (0.622, 0.85), (0.7, 1.0))
"""Height for each level of noise: a plain, scree, a cliff and a flat top."""


def node(tree: Any, kind: str, inputs: dict[str | int, Any], **settings: Any) -> Any:
    added = tree.nodes.new(kind)
    for name, value in settings.items():
        setattr(added, name, value)
    for socket, value in inputs.items():
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, added.inputs[socket])
        else:
            added.inputs[socket].default_value = value
    return added


def ramp(tree: Any, source: Any, stops: list[tuple[float, tuple[float, ...]]]) -> Any:
    added = node(tree, "ShaderNodeValToRGB", {0: source})
    elements = added.color_ramp.elements
    for _ in stops[2:]:
        elements.new(1.0)
    for element, (position, color) in zip(elements, stops, strict=True):
        element.position, element.color = position, (*color, 1.0)
    return added.outputs[0]


def sandstone() -> Any:
    material: Any = bpy.data.materials.new("Sandstone")
    material.use_nodes, material.diffuse_color = True, (0.5, 0.27, 0.14, 1.0)
    tree = material.node_tree
    place = node(tree, "ShaderNodeNewGeometry", {}).outputs["Position"]
    layered = node(tree, "ShaderNodeMapping", {0: place, "Scale": (0.04, 0.04, 0.9)}).outputs[0]
    strata = node(tree, "ShaderNodeTexNoise", {"Vector": layered, "Scale": 1, "Detail": 6})
    grain = node(tree, "ShaderNodeTexNoise", {"Vector": place, "Scale": 0.7, "Detail": 6})
    color = ramp(tree, strata.outputs[0], [(0.3, (0.2, 0.08, 0.04)), (0.7, (0.5, 0.27, 0.14))])
    bump = node(tree, "ShaderNodeBump", {"Height": grain.outputs[0], "Distance": 0.5})
    rock = node(tree, "ShaderNodeBsdfDiffuse", {"Color": color, "Normal": bump.outputs[0]})
    tree.links.new(rock.outputs[0], tree.nodes["Material Output"].inputs[0])
    return material


def mesas() -> Any:
    tree: Any = bpy.data.node_groups.new("Mesas", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    grid = node(tree, "GeometryNodeMeshGrid", {0: 420, 1: 420, 2: 560, 3: 560})
    noise = node(tree, "ShaderNodeTexNoise", {"Scale": 0.014, "Detail": 7, "Roughness": 0.52})
    height = ramp(tree, noise.outputs[0], [(at, (up,) * 3) for at, up in MESA_PROFILE])
    lift = node(tree, "ShaderNodeVectorMath", {0: height, 1: (0, 0, 13)}, operation="MULTIPLY")
    ground = node(tree, "GeometryNodeSetPosition", {0: grid.outputs[0], "Offset": lift.outputs[0]})
    ground = node(tree, "GeometryNodeSetMaterial", {0: ground.outputs[0], "Material": sandstone()})
    node(tree, "NodeGroupOutput", {0: ground.outputs[0]})
    return tree


def main(output: str) -> None:
    data: Any = bpy.data
    scene, camera, sun = data.scenes[0], data.objects["Camera"], data.objects["Light"]
    data.objects.remove(data.objects["Cube"])
    ground = data.objects.new("Desert", data.meshes.new("Desert"))
    ground.modifiers.new("Mesas", "NODES").node_group = mesas()
    ground.location = 0, 190, -14
    scene.collection.objects.link(ground)
    camera.location, camera.rotation_euler = (0, -10, -1), (math.radians(96), 0, 0)
    camera.data.lens, camera.data.clip_start, camera.data.clip_end = 35, 3, 1000
    sun.data.type, sun.rotation_euler = (
        "SUN",
        (math.pi / 2 - SUN_ELEVATION, 0, math.pi - SUN_BEARING),
    )
    sun.data.energy, sun.data.color = 4.0, (1.0, 0.72, 0.5)

    tree = scene.world.node_tree
    air = {"air_density": 0.6, "dust_density": 0.1, "ozone_density": 3.0, "altitude": 1500}
    angles = {"sun_elevation": SUN_ELEVATION, "sun_rotation": SUN_BEARING}
    sky = node(tree, "ShaderNodeTexSky", {}, sun_disc=False, **air, **angles)
    tree.links.new(sky.outputs[0], tree.nodes["Background"].inputs[0])
    tree.nodes["Background"].inputs[1].default_value = 0.13
    scene.render.engine, scene.render.resolution_percentage = "CYCLES", 50
    scene.cycles.samples, scene.cycles.use_denoising = 16, False
    scene.view_settings.view_transform = "Standard"
    for area in data.screens["Layout"].areas:
        if area.type == "VIEW_3D":
            view = area.spaces.active.region_3d
            view.view_perspective, view.view_camera_zoom = "CAMERA", 10
            view.view_camera_offset = 0.07, 0
    for area in (area for screen in data.screens for area in screen.areas):
        if area.type == "FILE_BROWSER" and area.spaces.active.params:
            area.spaces.active.params.directory = b"//"  # not the maker's home
    context: Any = bpy.context
    context.preferences.filepaths.save_version = 0
    bpy.ops.wm.save_as_mainfile(filepath=output, compress=True)


if __name__ == "__main__":
    main(sys.argv[-1])
