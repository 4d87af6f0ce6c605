"""The glare of a lens round a sun in the picture, by Blender's compositor."""

import math
from typing import Any, NamedTuple

import bpy

THRESHOLD = 6.0
"""Sunlit cloud is about 1, so only suns and their glints glare."""


class Glare(NamedTuple):
    kind: str
    strength: float
    size: float = 0.5
    """Of a bloom, as a share of the picture."""


GLARES = {
    "Ghosts": Glare("Ghosts", 0.0012),
    "Streaks": Glare("Streaks", 0.0015),
    "Halo": Glare("Bloom", 0.6, 1.0),
    "Core": Glare("Bloom", 0.15, 0.06),
}
STREAKS, STREAK_ANGLE, STREAK_FADE = 10, 0.6, 0.86
OLD_MIX = {"Ghosts": 1.0, "Streaks": 1.0, "Bloom": 0.12}
"""Before 4.4 a bloom added up its layers, where now it averages them."""


def add_glare(scene: Any) -> None:
    """Only to a scene that has no compositing of its own."""
    if _has_compositing(scene):
        return
    if bpy.app.background:  # a render farm may have no graphics card
        scene.render.compositor_device = "CPU"
    tree, output = _new_tree(scene)
    source = tree.nodes.new("CompositorNodeRLayers")
    source.scene = scene
    picture = source.outputs["Image"]
    for column, (name, glare) in enumerate(GLARES.items(), 1):
        node = tree.nodes.new("CompositorNodeGlare")
        node.name = node.label = f"Planet {name}"
        node.location.x = 150 + 200 * column
        _set(node, glare)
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


def _set(node: Any, glare: Glare) -> None:
    """The node's settings became inputs in 4.4 and 4.5, and its type in 5.0."""
    if "Type" in node.inputs:
        node.inputs["Type"].default_value = glare.kind
    else:
        node.glare_type = glare.kind.upper()
    settings = (
        ("Threshold", THRESHOLD, "threshold", THRESHOLD),
        ("Strength", glare.strength, "mix", min(glare.strength, 1.0) * OLD_MIX[glare.kind] - 1.0),
        ("Size", glare.size, "size", max(6, round(9 + math.log2(glare.size)))),
        ("Streaks", STREAKS, "streaks", STREAKS),
        ("Streaks Angle", STREAK_ANGLE, "angle_offset", STREAK_ANGLE),
        ("Fade", STREAK_FADE, "fade", STREAK_FADE),
    )
    sockets = {socket.name: socket for socket in node.inputs}
    for name, value, old_name, old_value in settings:
        if name in sockets:
            sockets[name].default_value = value
        else:
            setattr(node, old_name, old_value)
