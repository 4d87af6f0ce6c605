"""Where a material's data come from: a mesh attribute in Draft, an image in Final.

Both nodes stay in the material, and switching moves the links from one to the other, so that
whatever the artist has wired to them keeps working.
"""

from typing import Any

from .graph import Graph, Node, Socket, node_group, title

MAP_TAG = "planet_map"


@node_group
def cloud_vertices(g: Graph) -> dict[str, Socket]:
    """The shell's tint and alpha attributes, as one colour."""
    tint, alpha = (g.node("Attribute", attribute_name=name) for name in ("tint", "alpha"))
    return {"Color": tint["Color"], "Alpha": alpha["Fac"]}


def source(g: Graph, name: str, coordinates: Socket | None) -> Node:
    """The Draft node for the map called `name`, with its Final twin ready beside it."""
    image = g.node("TexImage", {"Vector": coordinates} if coordinates else None, width=200)
    image.node.extension = "REPEAT" if coordinates else "EXTEND"
    image.named(_label(name, "Map")).node[MAP_TAG] = name
    if name in ("albedo", "ring"):
        attribute = g.node("VertexColor", layer_name="")
    elif name == "clouds_rgba":
        attribute = cloud_vertices(g)
    else:
        attribute = g.node("Attribute", attribute_name=name)
    return attribute.named(_label(name, "Attribute"))


def map_nodes(tree: Any) -> dict[str, Any]:
    return {node[MAP_TAG]: node for node in tree.nodes if MAP_TAG in node}


def use_maps(tree: Any, final: bool) -> None:
    for name, image in map_nodes(tree).items():
        attribute = tree.nodes.get(_label(name, "Attribute"))
        if attribute is None:
            continue
        old, new = (attribute, image) if final and image.image else (image, attribute)
        for output in ("Color", "Alpha"):
            for target in [link.to_socket for link in old.outputs[output].links]:
                tree.links.new(new.outputs[output], target)


def place_maps_by_attributes(tree: Any) -> None:
    """Unlinked image nodes would otherwise be laid out beside the material's output."""
    left = min(node.location.x for node in tree.nodes)
    for row, node in enumerate(map_nodes(tree).values()):
        node.location = (left + 260, 340 * (row + 1))


def _label(name: str, kind: str) -> str:
    return f"{title(name.partition('_')[0])} {kind}"
