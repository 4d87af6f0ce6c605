"""Which lamps really light a planet in a view layer, and which bodies may eclipse them."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mathutils import Matrix, Vector

from .shaders.graph import GROUP_TAG

DEEPEST_INSTANCE = 8

REACH, EVENNESS = "Star Reach", "Star Evenness"
"""On a star's light, whose nodes multiply it by (distance / reach) ** (2 * evenness) in Cycles."""


class Placed(NamedTuple):
    """An object that renders, perhaps as part of an instanced collection."""

    obj: Any
    matrix: Any
    root: Any
    """The object itself, or the one in the scene that instances it."""

    @property
    def is_instance(self) -> bool:
        return self.obj != self.root


class Lamp(NamedTuple):
    placed: Placed
    gain: float
    """What its shape and beam make of its power, toward the planet."""
    irradiance: float
    is_evened: bool = False


def rendered_objects(scene: Any, view_layer: Any) -> Iterator[Placed]:
    """An object whose visibility is animated counts, since it may appear."""
    for obj in dict.fromkeys(_in_layer(view_layer.layer_collection)):
        yield from _with_instances(obj, obj.matrix_world, obj, 0)
    if backdrop := scene.background_set:
        yield from rendered_objects(backdrop, backdrop.view_layers[0])


def lamps_on(
    lamps: Sequence[Placed],
    receiver: Placed | None,
    centre: Any,
    radius: float,
    is_cycles: bool = False,
) -> list[Lamp]:
    """Strongest first. Lamps inside the globe light none of it."""
    found = []
    for placed in lamps:
        obj, light = placed.obj, placed.obj.data
        offset = centre - placed.matrix.translation
        is_local = light.type != "SUN"
        if is_local and offset.length <= radius:
            continue
        if not (obj.visible_diffuse and light.diffuse_factor and _reaches(placed, receiver)):
            continue
        gain = _gain(placed, offset, radius)
        power = gain * light.energy * sum(light.color) / 3 * 2 ** getattr(light, "exposure", 0)
        irradiance = power / (4 * math.pi * offset.length_squared) if is_local else power
        reach, evenness = _evening(light)
        is_evened = bool(is_cycles and is_local and reach)
        if is_evened:
            irradiance *= (offset.length / reach) ** (2 * evenness)
        if irradiance > 0 or (gain and light.animation_data):
            found.append(Lamp(placed, gain, irradiance, is_evened))
    return sorted(found, key=lambda lamp: -lamp.irradiance)


def _evening(light: Any) -> tuple[float, float]:
    """Its reach and evenness, which are 0 unless it is a star's."""
    nodes = light.node_tree.nodes if light.node_tree else {}
    if REACH not in nodes or EVENNESS not in nodes:
        return 0.0, 0.0
    return nodes[REACH].outputs[0].default_value, nodes[EVENNESS].outputs[0].default_value


def world_radiance(world: Any) -> float | None:
    """Of an even world, or None for one whose nodes are more than a plain Background."""
    if world is None or world.node_tree is None:
        return sum(world.color) / 3 if world else 0.0
    output = world.node_tree.get_output_node("ALL")
    links = output.inputs["Surface"].links if output else ()
    node = links[0].from_node if links else None
    if node is None or (node.type == "GROUP" and GROUP_TAG in (node.node_tree or ())):
        return 0.0  # our stars light nothing
    if node.type != "BACKGROUND" or any(socket.is_linked for socket in node.inputs):
        return None
    return sum(node.inputs["Color"].default_value[:3]) / 3 * node.inputs["Strength"].default_value


def _in_layer(layer: Any) -> Iterator[Any]:
    """A collection that is excluded may hold one that is not."""
    if layer.collection.hide_render:
        return
    if not layer.exclude:
        yield from layer.collection.objects
    for child in layer.children:
        yield from _in_layer(child)


def _in_collection(collection: Any) -> Iterator[Any]:
    if not collection.hide_render:
        yield from collection.objects
        for child in collection.children:
            yield from _in_collection(child)


def _with_instances(obj: Any, matrix: Any, root: Any, depth: int) -> Iterator[Placed]:
    if obj.hide_render and not (obj.type == "LIGHT" and obj.animation_data):
        return
    yield Placed(obj, matrix, root)
    if obj.instance_type == "COLLECTION" and obj.instance_collection and depth < DEEPEST_INSTANCE:
        inner = matrix @ Matrix.Translation(-obj.instance_collection.instance_offset)
        for each in dict.fromkeys(_in_collection(obj.instance_collection)):
            yield from _with_instances(each, inner @ _own_matrix(each), root, depth + 1)


def _own_matrix(obj: Any) -> Any:
    """An object that is in no scene has no world matrix until it has been evaluated."""
    if obj.parent is None:
        return obj.matrix_basis
    return _own_matrix(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis


def _reaches(lamp: Placed, receiver: Placed | None) -> bool:
    """By Blender's light linking: a list that includes anything excludes whatever it leaves out."""
    linked = (
        lamp.obj.light_linking.receiver_collection or lamp.root.light_linking.receiver_collection
    )
    if linked is None or receiver is None:
        return True
    entries = [
        *zip(([obj] for obj in linked.objects), linked.collection_objects, strict=True),
        *zip(
            (each.all_objects for each in linked.children), linked.collection_children, strict=True
        ),
    ]
    states = [
        (entry.light_linking.link_state, {receiver.obj, receiver.root} & set(objects))
        for objects, entry in entries
    ]
    if own := {state for state, found in states if found}:
        return "EXCLUDE" not in own
    return all(state == "EXCLUDE" for state, _ in states)


def _gain(lamp: Placed, offset: Any, radius: float) -> float:
    light, gain = lamp.obj.data, 1.0
    if light.type in ("AREA", "SPOT"):
        aside = (lamp.matrix.to_3x3() @ Vector((0, 0, -1))).angle(offset, 0.0)
        if light.type == "AREA":
            # Rounded, so that drivers are not remade at every nudge of the lamp.
            gain = round(4 * max(math.cos(aside), 0.0), 1)
        else:
            gain = float(aside - math.asin(radius / offset.length) < light.spot_size / 2)
    if not getattr(light, "normalize", True):
        gain *= light.area(matrix_world=lamp.matrix)
    return gain
