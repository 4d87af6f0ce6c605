"""Planets for other programs, through Blender's exporters.

Exporters understand only plain materials, so each part is exported as a temporary copy with baked
textures wired straight into a Principled BSDF. The copies go in a collection of their own, which
leaves the artist's selection alone.
"""

import contextlib
import os
import re
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import bpy

from ..core import InputError, Planet
from ..core.engine.fields import COLOR_ATTRIBUTE
from ..core.engine.steps import Steps
from ..core.output.maps import MAPS
from ..files.atomic import replacing
from ..files.formats import MODEL_FORMATS, TEXTURED_FORMATS
from ..files.images import image_info, read_image, write_image
from ..files.model_fixes import add_mtl_factors, clamp_glb_at_poles, give_mtl_grey_opacity
from . import export_meshes as meshes
from .baking import bake_maps
from .color_spaces import mark_as_srgb
from .meshes import UV_LAYER, is_edited
from .parts import parts_of
from .shaders.graph import Graph

SHELL_MAPS = {"clouds": "clouds_rgba", "ring": "ring"}
LONGEST_STEM = 32
SPARE_BYTES = 65_536
WIDEST_INSPECTED = 8192
"""Reading a wider map back would take gigabytes."""


def export_textures(planet: Planet, suffix: str) -> Steps[dict[str, bytes]]:
    """The slow half of an export, which touches no Blender data."""
    if suffix.lower() not in TEXTURED_FORMATS:
        return {}
    return (yield from bake_maps(planet, with_decks=False))


def export_planet(obj: Any, textures: Mapping[str, bytes], glow: float, path: Path) -> None:
    """The planet upright at the origin, with its modifiers and any hand edits, but not its air."""
    suffix = path.suffix.lower()
    _refuse_impossible(obj, path)
    with replacing(path) as scratch, _temporary_data() as made:
        target = scratch.with_name(_portable(path.stem) + suffix)
        maker = _StandIns(obj, textures, glow, target, made)
        copies = {role: maker.copy(role, part) for role, part in _parts(obj, suffix).items()}
        if suffix == ".ply" and "clouds" in copies:
            # Most viewers ignore vertex alpha, and would show only a white ball.
            _export(target, [copies.pop("clouds")], made)
            target.rename(scratch.with_stem(f"{path.stem}_clouds"))
        _export(target, list(copies.values()), made)
        if suffix == ".glb":
            clamp_glb_at_poles(target)
        if suffix == ".obj":
            add_mtl_factors(target.with_suffix(".mtl"), glow)
            give_mtl_grey_opacity(target.with_suffix(".mtl"))
        else:  # the other formats embed their textures
            for file in scratch.parent.glob("*.png"):
                file.unlink()
        target.rename(scratch)


def _refuse_impossible(obj: Any, path: Path) -> None:
    if path.suffix.lower() not in MODEL_FORMATS:
        raise InputError(f"{path.name} must end in one of {', '.join(MODEL_FORMATS)}")
    if path.suffix.lower() == ".usdz" and not bpy.app.build_options.usd:
        raise InputError("this build of Blender cannot write USD; use blender.org's")
    if bpy.context.mode != "OBJECT":
        raise InputError("a planet can only be exported in Object Mode")
    closeup = parts_of(obj).get("closeup")
    if closeup and not closeup.hide_render:
        raise InputError("return to the ordinary mesh before exporting")


def _parts(obj: Any, suffix: str) -> dict[str, Any]:
    """Clouds come before the ring, since viewers draw see-through things in order."""
    parts = parts_of(obj)
    shells = () if suffix == ".stl" else [role for role in SHELL_MAPS if role in parts]
    return {"surface": obj} | {role: parts[role] for role in shells if not parts[role].hide_render}


def _portable(stem: str) -> str:
    """A name that is safe inside any format, and differs wherever the stems do."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "_", stem)[:LONGEST_STEM].lstrip("-")
    if plain == stem:
        return stem
    return f"{plain.strip('_') or 'planet'}_{zlib.crc32(os.fsencode(stem)):08x}"


def _is_black(file: Path) -> bool:
    return image_info(file).width <= WIDEST_INSPECTED and not read_image(file).any()


@contextlib.contextmanager
def _temporary_data() -> Iterator[list[Any]]:
    made: list[Any] = []
    try:
        yield made
    finally:
        bpy.data.batch_remove(made)
        bpy.context.view_layer.update()  # type: ignore[union-attr]


class _StandIns:
    """Makes the copies that are exported in place of a planet's parts."""

    def __init__(
        self, planet: Any, textures: Mapping[str, bytes], glow: float, target: Path, made: list[Any]
    ) -> None:
        self.settings, self.textures, self.glow = planet.planet, textures, glow
        self.target, self.made = target, made

    def copy(self, role: str, part: Any) -> Any:
        name = f"{self.target.stem}_{role}"
        mesh = meshes.evaluated_copy(part)
        self.made.append(mesh)
        mesh.name = name
        if not mesh.polygons:
            raise InputError(f"{part.name} has no faces to export")
        if self.target.suffix not in TEXTURED_FORMATS:
            if self.target.suffix == ".ply" and meshes.is_tiled(part):
                meshes.split_tiles(mesh)
            if role == "clouds":
                meshes.color_clouds(mesh)
            meshes.keep_attributes(mesh, [COLOR_ATTRIBUTE])
        else:
            files = (
                self._surface(part, mesh) if role == "surface" else self._shell(role, part, mesh)
            )
            # No vertex colours, since viewers would multiply the texture by them.
            meshes.keep_attributes(mesh, [UV_LAYER])
            mesh.materials.append(self._material(name, files, meshes.is_tiled(part)))
        copy = bpy.data.objects.new(name, mesh)
        self.made.append(copy)
        if role != "surface":
            copy.matrix_basis = part.matrix_parent_inverse @ part.matrix_basis
        return copy

    def _surface(self, part: Any, mesh: Any) -> dict[str, Path]:
        """Readies the mesh for its textures, and returns their files."""
        if meshes.is_tiled(part) and COLOR_ATTRIBUTE in mesh.attributes:
            palettes = meshes.tile_palettes(mesh)
            for name, pixels in palettes.items():
                write_image(self._file(name), pixels, MAPS[name].content)
            return {name: self._file(name) for name in palettes}
        meshes.ensure_uvs(mesh)
        files = {name: self._written(name) for name in ("albedo", "roughness", "emission")}
        if _is_black(files["emission"]):
            files.pop("emission").unlink()
        if not self.settings.mesh.flat:
            meshes.use_globe_normals(mesh, self.settings.body.flattening)
            files["normal"] = self._written("normal")
        return files

    def _shell(self, role: str, part: Any, mesh: Any) -> dict[str, Path]:
        name = SHELL_MAPS[role]
        if name not in self.textures:
            raise InputError(f"{part.name} is no longer in the recipe; regenerate the planet first")
        has_decks = role == "clouds" and "deck" in mesh.attributes
        is_heaped = role == "clouds" and self.settings.clouds.depth > 0 and not has_decks
        if is_heaped or part.modifiers or is_edited(part.data):
            if has_decks:
                meshes.keep_highest_deck(mesh)
            meshes.ensure_uvs(mesh)
        elif role == "clouds":
            meshes.lighten_clouds(mesh, self.settings.body.flattening)
        else:
            meshes.lighten_ring(mesh)
        return {name: self._written(name)}

    def _file(self, name: str) -> Path:
        return self.target.with_name(f"{self.target.stem}_{name}.png")

    def _written(self, name: str) -> Path:
        self._file(name).write_bytes(self.textures[name])
        return self._file(name)

    def _material(self, name: str, files: Mapping[str, Path], tiled: bool) -> Any:
        material: Any = bpy.data.materials.new(name)
        self.made.append(material)
        if material.node_tree is None:
            material.use_nodes = True
        material.use_backface_culling = True  # or a shell's far side would double its opacity
        g = Graph(material.node_tree)
        # FBX writes a linked socket's own value too, and readers use it.
        roughness = 0.4 if "roughness" in files else 1.0
        shader = g.node("BsdfPrincipled", {"Base Color": 1.0, "Roughness": roughness})
        g.node("OutputMaterial", {"Surface": shader[0]})
        sockets = shader.node.inputs
        for kind, file in files.items():
            image: Any = bpy.data.images.load(str(file))
            self.made.append(image)
            image.colorspace_settings.is_data = MAPS[kind].content != "color"
            if MAPS[kind].content == "color":
                mark_as_srgb(image)
            texture = g.node(
                "TexImage",
                image=image,
                extension="EXTEND" if kind == "ring" else "REPEAT",
                interpolation="Closest" if tiled else "Linear",
            )
            match kind:
                case "albedo":
                    g.feed(sockets["Base Color"], texture["Color"])
                case "roughness":
                    g.feed(sockets["Roughness"], texture["Color"])
                case "emission":
                    g.feed(sockets["Emission Color"], texture["Color"])
                    g.feed(sockets["Emission Strength"], self.glow)
                case "normal":
                    g.feed(sockets["Normal"], g.node("NormalMap", {"Color": texture["Color"]})[0])
                case _:
                    g.feed(sockets["Base Color"], texture["Color"])
                    g.feed(sockets["Alpha"], texture["Alpha"])
                    material.surface_render_method = "BLENDED"
        return material


def _export(path: Path, objects: list[Any], made: list[Any]) -> None:
    context: Any = bpy.context
    collection = bpy.data.collections.new(path.stem)
    made.append(collection)
    context.scene.collection.children.link(collection)
    for obj in objects:
        collection.objects.link(obj)
    context.view_layer.update()
    try:
        with _unit_scale_of_one(context.scene.unit_settings):
            _run_exporter(path, collection.name, objects[0].data.has_custom_normals)
    except RuntimeError as error:
        cause = str(error).strip().partition("\nLocation:")[0].splitlines()[-1]
        raise OSError(f"Blender's {path.suffix} exporter failed: {cause}") from error
    if not path.is_file():
        raise OSError(f"Blender's {path.suffix} exporter wrote nothing")
    # Some exporters stop short on a full disk and say nothing, so see that there was room.
    size = path.stat().st_size
    with path.open("ab") as file:
        file.write(bytes(SPARE_BYTES))
        file.flush()
        file.truncate(size)


@contextlib.contextmanager
def _unit_scale_of_one(units: Any) -> Iterator[None]:
    """Some exporters heed the scene's Unit Scale and others do not."""
    scale = units.scale_length
    if scale != 1:
        units.scale_length = 1
    try:
        yield
    finally:
        if scale != 1:
            units.scale_length = scale


def _run_exporter(path: Path, collection: str, normal_mapped: bool) -> None:
    ops: Any = bpy.ops
    common = {"filepath": str(path), "collection": collection}
    match path.suffix:
        case ".glb":
            ops.export_scene.gltf(
                **common,
                use_active_scene=True,
                export_tangents=normal_mapped,
                export_animations=False,
                export_current_frame=True,  # changing frame would undo unkeyed poses
            )
        case ".fbx":
            ops.export_scene.fbx(
                **common,
                path_mode="COPY",
                embed_textures=True,
                bake_anim=False,
                apply_scale_options="FBX_SCALE_UNITS",
            )
        case ".usdz":
            ops.wm.usd_export(
                **common,
                convert_orientation=True,
                convert_world_material=False,
                export_custom_properties=False,
            )
        case ".obj":
            ops.wm.obj_export(**common, path_mode="STRIP", export_pbr_extensions=True)
        case ".ply":
            ops.wm.ply_export(**common, export_uv=False, export_attributes=False)
        case ".stl":
            ops.wm.stl_export(**common)
