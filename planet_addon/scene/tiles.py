"""The modifier that raises a mesh of cells into tiles, by the offsets in its attributes."""

from typing import Any

import bpy

from ..core.output.tiles import FOOT, TOP
from .shaders.graph import GROUP_TAG, Graph, Socket

NAME = "Planet Tiles"
TAG = "tiles/1"


def raise_tiles(obj: Any, wanted: bool) -> None:
    """Add or remove the modifier. It goes first, so that the artist's own act on the tiles."""
    ours = [each for each in obj.modifiers if _is_ours(getattr(each, "node_group", None))]
    if wanted and not ours:
        modifier = obj.modifiers.new(NAME, "NODES")
        modifier.node_group = next(filter(_is_ours, bpy.data.node_groups), None) or _define()
        modifier.show_in_editmode = False
        obj.modifiers.move(len(obj.modifiers) - 1, 0)
    for modifier in () if wanted else ours:
        tree = modifier.node_group
        obj.modifiers.remove(modifier)
        if not tree.users:
            bpy.data.node_groups.remove(tree)


def _is_ours(tree: Any) -> bool:
    return tree is not None and tree.get(GROUP_TAG) == TAG and not tree.library


def _define() -> Any:
    tree: Any = bpy.data.node_groups.new(NAME, "GeometryNodeTree")
    tree[GROUP_TAG] = TAG
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    g = Graph(tree)

    def moved(mesh: Socket, name: str, where: Socket | bool = True) -> Socket:
        offset = g.node("GeometryNodeInputNamedAttribute", data_type="FLOAT_VECTOR")
        offset.node.inputs["Name"].default_value = name
        inputs = {"Geometry": mesh, "Selection": where, "Offset": offset["Attribute"]}
        return g.node("GeometryNodeSetPosition", inputs)[0]

    board = moved(g.node("NodeGroupInput")[0], FOOT)
    extruded = g.node("GeometryNodeExtrudeMesh", {"Mesh": board, "Offset Scale": 0.0})
    g.node("NodeGroupOutput", {0: moved(extruded["Mesh"], TOP, extruded["Top"])})
    g.arrange()
    return tree
