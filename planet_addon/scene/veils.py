"""Putting the artist's own objects in a planet's haze, by a node before each material's output."""

from collections.abc import Iterable
from typing import Any

import bpy

from ..core import InputError
from . import drivers
from .materials import ROLE, own_material
from .parts import FAMILY
from .shaders.air import AIR_NODE
from .shaders.graph import Graph, title
from .shaders.lighting import Bodies, Lights, Setting, Stars, light
from .shaders.scattering import Air
from .shaders.veil import veiled

VEIL = "planet_veil"
"""On a node group: the family of the planet whose air it draws."""


def veil(objects: Iterable[Any], planet: Any) -> list[Any]:
    """Returns their materials. One that another planet veiled is now this one's."""
    materials = _materials(objects)
    if not materials:
        raise InputError("select the objects to veil too; each needs a material of this file's")
    group = haze_group(planet)
    if group is None:
        raise InputError(f"{planet.name} has a material of yours, or an old one that needs Upgrade")
    for material in materials:
        tree = material.node_tree
        _remove_veils(tree)
        for output in [node for node in tree.nodes if node.type == "OUTPUT_MATERIAL"]:
            for link in output.inputs["Surface"].links:
                node = tree.nodes.new("ShaderNodeGroup")
                node.node_tree, node.location = group, output.location
                node.location.y += 140
                tree.links.new(link.from_socket, node.inputs[0])
                tree.links.new(node.outputs[0], output.inputs["Surface"])
        if hasattr(material, "cycles") and not _emits(tree):
            material.cycles.emission_sampling = "NONE"  # haze lights nothing
    return materials


def unveil(objects: Iterable[Any]) -> None:
    for material in _materials(objects):
        _remove_veils(material.node_tree)


def _materials(objects: Iterable[Any]) -> list[Any]:
    found = dict.fromkeys(slot.material for obj in objects for slot in obj.material_slots)
    return [
        each for each in found if each and each.node_tree and ROLE not in each and not each.library
    ]


def _emits(tree: Any) -> bool:
    """Whether it may. The artist's own groups are not looked into."""

    def may_emit(node: Any) -> bool:
        if node.type == "GROUP":
            return not _is_veil(node)
        strength = node.inputs.get("Emission Strength")
        return node.type == "EMISSION" or bool(
            strength and (strength.is_linked or strength.default_value)
        )

    return any(map(may_emit, tree.nodes))


def _is_veil(node: Any) -> bool:
    return node.type == "GROUP" and VEIL in (node.node_tree or ())


def _remove_veils(tree: Any) -> None:
    for node in list(filter(_is_veil, tree.nodes)):
        sources = [link.from_socket for link in node.inputs[0].links]
        targets = [link.to_socket for link in node.outputs[0].links]
        tree.nodes.remove(node)
        for target in targets if sources else ():
            tree.links.new(sources[0], target)


def haze_group(planet: Any) -> Any:
    """Its drivers read the ground's material, so it follows the planet's edits by itself. There
    is none if that material has no air of ours."""
    ground = own_material(planet)
    air = ground.node_tree.nodes.get(AIR_NODE) if ground else None
    if air is None or "Smog" not in air.inputs:
        return None
    ours = (g for g in bpy.data.node_groups if g.get(VEIL) == planet[FAMILY] and not g.library)
    tree: Any = next(ours, None)
    if tree is None:
        tree = bpy.data.node_groups.new(f"{planet.name} Veil", "ShaderNodeTree")
        tree[VEIL] = planet[FAMILY]
        for side in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Shader", in_out=side, socket_type="NodeSocketShader")
        albedo = tree.interface.new_socket("Albedo", socket_type="NodeSocketColor")
        albedo.description = (
            "Adds a matt surface that the sky and the sunset colour, as they do the ground"
        )
    tree.animation_data_clear()
    g = Graph(tree)
    here, centre = g.node("NewGeometry")["Position"], g.node("CombineXYZ")
    stars = light(g, here=here, overhead=(here - centre[0]).unit()).named("Light")
    shader, albedo, *_ = g.node("NodeGroupInput")
    haze = veiled(g, stars.bundle(Lights), shader=shader, albedo=albedo, centre=centre[0]).named(
        "Air"
    )
    g.node("NodeGroupOutput", {0: haze[0]})
    g.arrange()

    row = map(title, (*Stars._fields, *Bodies._fields, *Setting._fields))
    drivers.read_row(stars.node, row, planet[FAMILY][:12])
    for axis in range(3):
        _copy(centre.node.inputs[axis], -1, planet, f"matrix_world[3][{axis}]")
        _copy(haze.node.inputs["Pole"], axis, planet, f"matrix_world[2][{axis}]")
    for name in map(title, (*Air._fields, "has_air")):
        path = f"node_tree.{air.inputs[name].path_from_id('default_value')}"
        for index in [-1] if air.inputs[name].type == "VALUE" else range(3):
            _copy(haze.node.inputs[name], index, ground, path + f"[{index}]" * (index >= 0))
    return tree


def _copy(socket: Any, index: int, source: Any, path: str) -> None:
    drivers.drive(socket.driver_add("default_value", index).driver, "x", source, {"x": path})
