"""The glare of a lens round a sun in the picture, by Blender's compositor."""

import math
from typing import Any

import bpy

THRESHOLD = 6.0
"""Sunlit cloud is about 1, so only suns and their glints glare."""

GLARES = {
    "Halo": {"type": "BLOOM", "strength": 0.7, "size": 1.0},
    "Core": {"type": "BLOOM", "strength": 0.25, "size": 0.06},
}


def add_glare(scene: Any) -> None:
    """Only to a scene that has no compositing of its own."""
    if _has_compositing(scene):
        return
    tree, output = _new_tree(scene)
    source = tree.nodes.new("CompositorNodeRLayers")
    source.scene = scene
    picture = source.outputs["Image"]
    for column, (name, settings) in enumerate(GLARES.items(), 1):
        node = tree.nodes.new("CompositorNodeGlare")
        node.name = node.label = f"Planet {name}"
        node.location.x = 150 + 200 * column
        _set(node, **settings)
        tree.links.new(picture, node.inputs["Image"])
        picture = node.outputs["Image"]
    output.location.x = 350 + 200 * len(GLARES)
    tree.links.new(picture, output.inputs[0])


def _has_compositing(scene: Any) -> bool:
    if bpy.app.version < (5, 0, 0):
        return bool(scene.node_tree and scene.node_tree.nodes)
    return bool(getattr(scene, "compositor_effects", None) or scene.compositing_node_group)


def _new_tree(scene: Any) -> tuple[Any, Any]:
    if bpy.app.version < (5, 0, 0):
        scene.use_nodes = True
        scene.node_tree.nodes.clear()
        return scene.node_tree, scene.node_tree.nodes.new("CompositorNodeComposite")
    tree: Any = bpy.data.node_groups.new("Planet Glare", "CompositorNodeTree")
    tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    if hasattr(scene, "compositor_effects"):
        scene.compositor_effects.new(tree.name).node_group = tree
    else:
        scene.compositing_node_group = tree
    return tree, tree.nodes.new("NodeGroupOutput")


def _set(node: Any, type: str, strength: float, size: float) -> None:
    """The node's settings became inputs in 4.4, and its type in 5.0."""
    if "Type" in node.inputs:
        node.inputs["Type"].default_value = type.title()
    else:
        node.glare_type = type
    if "Strength" in node.inputs:
        for name, value in {"Threshold": THRESHOLD, "Strength": strength, "Size": size}.items():
            node.inputs[name].default_value = value
    else:
        node.threshold, node.mix, node.size = (
            THRESHOLD,
            strength - 1.0,
            max(6, round(9 + math.log2(size))),
        )
