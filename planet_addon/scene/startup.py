"""Recognising what Blender's start-up file holds, as long as nobody has changed it.

Data are compared with new ones of their kind. So a change to any setting counts, also to one that a
later Blender adds, and in doubt the data are the artist's.
"""

import contextlib
import itertools
from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

CORNERS = list(itertools.product((1.0, -1.0), repeat=3))
FACES = [(0, 4, 6, 2), (3, 2, 6, 7), (7, 6, 4, 5), (5, 1, 3, 7), (1, 0, 2, 3), (5, 4, 0, 1)]
UV_SUM = 25.0
CAMERA_PLACE = (7.3589, -6.9258, 4.9583)
WORLD_GREY = 0.05
STARTUP_IOR = 1.45
"""Blender 4's start-up material is older than the default of a new one."""

UNLIKE_NEW = {
    *("name", "dimensions", "lock_rotations_4d", "empty_display_type"),
    *("uv_layer_clone_index", "uv_layer_stencil_index", "use_mirror_vertex_groups"),
    *("alpha_threshold", "roughness", "line_color", "use_backface_culling_lightprobe_volume"),
    *("clamp_volume_indirect", "use_volume_custom_range", "use_fast_gi", "use_shadows"),
    *("use_bloom", "use_nodes", "tag"),
}
"""Settings in which the start-up file differs from new data, or which say nothing."""


def startup_cube(scene: Any) -> Any:
    """The scene's start-up cube, or None if it has none or anything about it has been changed."""
    cubes = (obj for obj in scene.objects if _is_called(obj, "Cube") and obj.type == "MESH")
    return next((obj for obj in cubes if _is_untouched(obj, scene)), None)


def has_factory_render(scene: Any) -> bool:
    """Whether the engine is still EEVEE, with none of its settings or of Cycles' sampling set."""
    if "EEVEE" not in scene.render.engine or not hasattr(scene, "cycles"):
        return False
    numbers = (p for p in scene.eevee.bl_rna.properties if p.type in ("INT", "BOOLEAN"))
    settings = [(scene.eevee, p.identifier) for p in numbers if p.identifier not in UNLIKE_NEW]
    settings += [(scene.cycles, name) for name in ("samples", "diffuse_bounces", "filter_width")]
    return all(getattr(own, name) == own.bl_rna.properties[name].default for own, name in settings)


def is_factory_camera(camera: Any) -> bool:
    is_unmoved = np.allclose(camera.matrix_world.translation, CAMERA_PLACE, atol=1e-3)
    is_plain = camera.data.lens == camera.data.bl_rna.properties["lens"].default
    return is_unmoved and is_plain and not (_has_extras(camera) or camera.constraints)


def has_factory_colors(scene: Any) -> bool:
    return (scene.view_settings.view_transform, scene.view_settings.look) == ("AgX", "None")


def is_factory_world(world: Any) -> bool:
    """Whether it is still the even grey that the start-up file, or the New button, gives."""
    tree = world.node_tree
    if _has_extras(world) or not _is_called(world, "World"):
        return False
    if tree is None or (bpy.app.version < (5, 0, 0) and not world.use_nodes):
        return bool(np.allclose(world.color, WORLD_GREY, atol=2e-3))
    if tree.animation_data or (len(tree.nodes), len(tree.links)) != (2, 1):
        return False
    node = tree.links[0].from_node
    if node.type != "BACKGROUND" or node.inputs["Strength"].default_value != 1:
        return False
    return bool(np.allclose(node.inputs["Color"].default_value[:3], WORLD_GREY, atol=2e-3))


def _is_untouched(cube: Any, scene: Any) -> bool:
    mesh, materials = cube.data, [slot.material for slot in cube.material_slots]
    if len(materials) != 1 or materials[0] is None:
        return False
    additions = (
        *(cube.modifiers, cube.constraints, cube.vertex_groups, cube.parent, cube.rigid_body),
        *(cube.hide_get(), mesh.shape_keys, mesh.has_custom_normals),
    )
    if any(additions) or any(map(_has_extras, (cube, mesh, materials[0]))):
        return False
    # Children, modifiers, constraints and drivers that point at the cube are all among its users.
    users = bpy.data.user_map(subset=[cube])[cube]
    if users - {scene, cube.users_collection[0]} or mesh.users > 1:
        return False
    with _new("meshes") as new_mesh, _new("objects", new_mesh) as new_object:
        is_plain = _same_settings(cube, new_object) and _same_settings(mesh, new_mesh)
    return is_plain and _has_startup_shape(mesh) and _is_startup_material(materials[0])


def _is_called(data: Any, name: str) -> bool:
    translations: Any = bpy.app.translations
    return data.name in (name, translations.pgettext_data(name))


def _has_extras(data: Any) -> bool:
    """Add-ons' property groups appear among the keys merely by being read."""
    custom = set(data.keys()) - set(data.bl_rna.properties.keys())
    return bool(custom or data.animation_data or data.asset_data or data.library)


def _has_startup_shape(mesh: Any) -> bool:
    layers = {name for name, _ in mesh.attributes.items() if not name.startswith(".")}
    return (
        (len(mesh.vertices), len(mesh.edges), len(mesh.uv_layers)) == (8, 12, 1)
        and layers == {"position", "sharp_face", mesh.uv_layers[0].name}
        and [vertex.co[:] for vertex in mesh.vertices] == CORNERS
        and [face.vertices[:] for face in mesh.polygons] == FACES
        and not any(face.use_smooth for face in mesh.polygons)
        and sum(sum(corner.uv) for corner in mesh.uv_layers[0].data) == UV_SUM
    )


def _is_startup_material(material: Any) -> bool:
    tree = material.node_tree
    if not _is_called(material, "Material"):
        return False
    if tree is None or tree.animation_data or (len(tree.nodes), len(tree.links)) != (2, 1):
        return False
    with _new("materials") as new:
        if new.node_tree is None:
            new.use_nodes = True
        shader, new_shader = (each.node_tree.links[0].from_node for each in (material, new))
        if np.isclose(getattr(shader.inputs.get("IOR"), "default_value", 0), STARTUP_IOR):
            new_shader.inputs["IOR"].default_value = STARTUP_IOR
        return _same_settings(material, new) and _inputs(shader) == _inputs(new_shader)


def _inputs(node: Any) -> list[Any]:
    return [np.array(getattr(socket, "default_value", 0)).tolist() for socket in node.inputs]


def _same_settings(data: Any, new: Any) -> bool:
    names = (
        each.identifier
        for each in data.bl_rna.properties
        if not (each.is_readonly or each.is_runtime or each.type in ("POINTER", "COLLECTION"))
    )
    return all(
        np.array_equal(getattr(data, name), getattr(new, name))
        for name in names
        if name not in UNLIKE_NEW
    )


@contextlib.contextmanager
def _new(kind: str, *arguments: Any) -> Iterator[Any]:
    collection = getattr(bpy.data, kind)
    data = collection.new("For comparison", *arguments)
    try:
        yield data
    finally:
        collection.remove(data)
