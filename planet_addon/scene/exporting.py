"""Planets for other programs, through Blender's exporters.

Exporters understand only plain materials, so each part is exported as a temporary copy with baked
textures wired straight into a Principled BSDF.
"""

import contextlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..core import InputError, Planet
from ..core.steps import Steps
from ..files.atomic import replacing
from ..files.formats import TEXTURED_FORMATS
from .baking import bake_maps
from .parts import parts_of
from .shaders.graph import Graph

SHELL_MAPS = {"clouds": "clouds_rgba", "ring": "ring"}


def export_textures(planet: Planet, suffix: str) -> Steps[dict[str, bytes]]:
    """The slow half of an export, which touches no Blender data."""
    if suffix.lower() not in TEXTURED_FORMATS:
        return {}
    return (yield from bake_maps(planet))


def export_planet(obj: Any, textures: Mapping[str, bytes], glow: float, path: Path) -> None:
    """The planet upright at the origin, with its modifiers and any hand edits, but not its air."""
    suffix = path.suffix.lower()
    parts = {role: part for role, part in parts_of(obj).items() if not part.hide_render}
    if "closeup" in parts:
        raise InputError("return to the ordinary mesh before exporting")
    roles = ["surface"] if suffix == ".stl" else ["surface", *sorted(parts.keys() & SHELL_MAPS)]
    with replacing(path) as scratch, _temporary_data() as made:
        stem = bpy.path.clean_name(path.stem)
        files = {name: scratch.with_name(f"{stem}_{name}.png") for name in textures}
        for name, file in files.items():
            file.write_bytes(textures[name])
        copies = {role: _copy(parts.get(role, obj), f"{stem}_{role}", made) for role in roles}
        for role, copy in copies.items() if textures else ():
            _dress(copy, role, files, glow, obj.planet, made)
        if suffix == ".ply" and "clouds" in copies:
            # Most viewers ignore vertex alpha, and would show only a white ball.
            _export(scratch.with_stem(f"{path.stem}_clouds"), [copies.pop("clouds")])
        _export(scratch, list(copies.values()))
        if suffix != ".obj":  # the other formats embed their textures
            for file in files.values():
                file.unlink()


@contextlib.contextmanager
def _temporary_data() -> Iterator[list[Any]]:
    layer: Any = bpy.context.view_layer
    selected, active = list(layer.objects.selected), layer.objects.active
    made: list[Any] = []
    try:
        yield made
    finally:
        bpy.data.batch_remove(made)
        layer.update()
        for obj in selected:
            obj.select_set(True)
        layer.objects.active = active


def _copy(part: Any, name: str, made: list[Any]) -> Any:
    context: Any = bpy.context
    depsgraph = context.evaluated_depsgraph_get()
    mesh = bpy.data.meshes.new_from_object(
        part.evaluated_get(depsgraph), preserve_all_data_layers=True, depsgraph=depsgraph
    )
    copy = bpy.data.objects.new(name, mesh)
    made += [copy, mesh]
    mesh.name = name
    mesh.materials.clear()
    _remove_attributes(
        mesh, lambda each: each.domain != "FACE" and each.data_type in ("FLOAT", "INT")
    )
    _remove_attributes(mesh, lambda each: each.name in ("emission", "view"))
    if "color" in mesh.color_attributes:
        mesh.color_attributes.active_color_name = "color"
    context.scene.collection.objects.link(copy)
    return copy


def _remove_attributes(mesh: Any, unwanted: Any) -> None:
    for name in [each.name for each in mesh.attributes if unwanted(each) and each.name[0] != "."]:
        mesh.attributes.remove(mesh.attributes[name])


def _dress(
    copy: Any, role: str, files: Mapping[str, Path], glow: float, settings: Any, made: list[Any]
) -> None:
    # Viewers multiply the texture by vertex colours.
    _remove_attributes(copy.data, lambda each: each.data_type.endswith("COLOR"))
    material: Any = bpy.data.materials.new(copy.name)
    made.append(material)
    if material.node_tree is None:
        material.use_nodes = True
    material.use_backface_culling = True  # or the torus's two faces would double its opacity
    copy.data.materials.append(material)
    g = Graph(material.node_tree)

    def texture(name: str) -> Any:
        image: Any = bpy.data.images.load(str(files[name]))
        made.append(image)
        image.colorspace_settings.is_data = name in ("roughness", "normal")
        return g.node("TexImage", image=image, extension="EXTEND" if name == "ring" else "REPEAT")

    if role == "surface":
        inputs = {
            "Base Color": texture("albedo")["Color"],
            "Roughness": texture("roughness")["Color"],
            "Emission Color": texture("emission")["Color"],
            "Emission Strength": glow,
        }
        if not settings.mesh.flat:
            inputs["Normal"] = g.node("NormalMap", {"Color": texture("normal")["Color"]})[0]
            _use_globe_normals(copy.data, settings.body.flattening)
    else:
        shell = texture(SHELL_MAPS[role])
        inputs = {"Base Color": shell["Color"], "Alpha": shell["Alpha"], "Roughness": 1.0}
        material.surface_render_method = "BLENDED"
    g.node("OutputMaterial", {"Surface": g.node("BsdfPrincipled", inputs)[0]})


def _use_globe_normals(mesh: Any, flattening: float) -> None:
    """The normal map holds all the relief, so the normals under it must hold none."""
    normals = np.empty((len(mesh.vertices), 3), np.float32)
    mesh.vertices.foreach_get("co", normals.ravel())
    normals[:, 2] /= (1 - flattening) ** 2
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    mesh.normals_split_custom_set_from_vertices(normals)


def _export(path: Path, objects: list[Any]) -> None:
    layer: Any = bpy.context.view_layer
    layer.update()
    for obj in layer.objects:
        obj.select_set(obj in objects)
    layer.objects.active = objects[0]
    ops: Any = bpy.ops
    target = {"filepath": str(path)}
    selected = {**target, "export_selected_objects": True}
    match path.suffix.lower():
        case ".glb":
            ops.export_scene.gltf(
                **target, use_selection=True, use_active_scene=True, export_tangents=True
            )
        case ".fbx":
            ops.export_scene.fbx(
                **target, use_selection=True, path_mode="COPY", embed_textures=True, bake_anim=False
            )
        case ".usdz":
            if not bpy.app.build_options.usd:
                raise InputError("this build of Blender cannot write USD; use blender.org's")
            ops.wm.usd_export(**target, selected_objects_only=True, convert_world_material=False)
        case ".obj":
            ops.wm.obj_export(**selected, path_mode="STRIP", export_pbr_extensions=True)
        case ".ply":
            ops.wm.ply_export(**selected, export_uv=False, export_attributes=False)
        case ".stl":
            ops.wm.stl_export(**selected)
    if not path.is_file():
        raise OSError(f"Blender's exporter could not write {path.name}")
