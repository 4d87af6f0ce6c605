"""Meshes for export: copies of a planet's parts, cut down to what other programs can use."""

import math
from collections.abc import Container
from typing import Any

import bpy
import numpy as np

from ..core.engine.fields import COLOR_ATTRIBUTE
from ..core.engine.figure import ellipsoid_radius
from ..core.numerics.arrays import Array, Floats, Ints
from ..core.numerics.meshes.grids import quads, uv_sphere
from ..core.numerics.meshes.mesh import Mesh
from ..core.numerics.sphere import normalize
from ..core.output.models import Model
from ..core.output.uvs import equirectangular_uvs
from ..core.rings.profile import SEGMENTS
from .color_spaces import in_working_space, working_matrix
from .meshes import FACES, LAYOUTS, TOPOLOGY, UV_LAYER, Upload, write_mesh

SHELL_LEVEL = 6
SHELL_MARGIN = 1.0005
"""Lifts the middles of that level's faces back to the shell's height."""

TILE_ATTRIBUTES = {"albedo": COLOR_ATTRIBUTE, "roughness": "roughness", "emission": "emission"}
STRUCTURE = ("position", "sharp_face", "sharp_edge", "custom_normal")


def evaluated_copy(part: Any) -> Any:
    """The part's mesh with its modifiers applied, and no materials."""
    depsgraph: Any = bpy.context.evaluated_depsgraph_get()
    mesh = bpy.data.meshes.new_from_object(
        part.evaluated_get(depsgraph), preserve_all_data_layers=True, depsgraph=depsgraph
    )
    mesh.materials.clear()
    if working_matrix() is not None:  # files hold sRGB
        for each in (mesh.attributes.get(name) for name in (COLOR_ATTRIBUTE, "emission", "tint")):
            if each and each.data_type in ("FLOAT_COLOR", "FLOAT_VECTOR"):
                field, width, dtype = LAYOUTS[each.data_type]
                colors: Floats = np.empty((len(each.data), width), dtype)
                each.data.foreach_get(field, colors.ravel())
                each.data.foreach_set(field, in_working_space(colors, inverse=True).ravel())
    return mesh


def is_tiled(part: Any) -> bool:
    """Whether each face is a cell with one colour."""
    return (
        part.data.get(TOPOLOGY, "").startswith("cells/") and COLOR_ATTRIBUTE in part.data.attributes
    )


def keep_attributes(mesh: Any, wanted: Container[str]) -> None:
    for name in [each.name for each in mesh.attributes]:
        if name not in wanted and name not in STRUCTURE and not name.startswith("."):
            mesh.attributes.remove(mesh.attributes[name])
    if COLOR_ATTRIBUTE in mesh.color_attributes:
        mesh.color_attributes.active_color_name = COLOR_ATTRIBUTE
    if UV_LAYER in mesh.uv_layers:
        mesh.uv_layers.active = mesh.uv_layers[UV_LAYER]
        mesh.uv_layers[UV_LAYER].active_render = True


def lighten_clouds(mesh: Any, flattening: float) -> None:
    """A texture needs few faces under it, and a UV sphere's bend it least at the poles."""
    polar = _read(mesh, "position")[:, 2].max() * SHELL_MARGIN
    sphere = uv_sphere(SHELL_LEVEL)
    radii = ellipsoid_radius(sphere.points, flattening) * (polar / (1 - flattening))
    _replace(mesh, Model(sphere, "", (sphere.points * radii).T.astype(np.float32, order="C")))


def keep_highest_deck(mesh: Any) -> None:
    """The texture shows all three decks, so it must be drawn only once."""
    decks = _read(mesh, "deck").ravel()
    shape = _shape(mesh)
    is_kept = decks[shape.corners[shape.starts]] > decks.max() - 0.5
    sizes = shape.sizes[is_kept]
    used, corners = np.unique(shape.corners[np.repeat(is_kept, shape.sizes)], return_inverse=True)
    kept = Mesh(shape.points[:, used], corners, np.cumsum(sizes) - sizes)
    _replace(mesh, Model(kept, "", np.ascontiguousarray(kept.points.T), uvs=None))


def lighten_ring(mesh: Any) -> None:
    """Keep only the rims: the texture draws the bands between them."""
    loops = _read(mesh, "position").reshape(2, -1, SEGMENTS, 3)
    rims = loops[:, [0, -1]].reshape(-1, 3)
    index = np.pad(np.arange(len(rims)).reshape(4, SEGMENTS), ((0, 0), (0, 1)), mode="wrap")
    shape = Mesh.of_faces(rims.T, quads(index.reshape(2, 2, -1)))
    uvs = np.repeat(np.array([[0, 0.5], [1, 0.5], [1, 0.5], [0, 0.5]], np.float32), SEGMENTS, 0)
    _replace(mesh, Model(shape, "", rims, uvs=lambda _: uvs[shape.corners], flat=True))


def color_clouds(mesh: Any) -> None:
    """Join the shell's tint and alpha in the one colour attribute that exporters look for."""
    if "tint" in mesh.attributes and "alpha" in mesh.attributes:
        colors = np.hstack([_read(mesh, "tint"), _read(mesh, "alpha")])
        mesh.attributes.new(COLOR_ATTRIBUTE, "FLOAT_COLOR", "POINT").data.foreach_set(
            "color", colors.ravel()
        )


def split_tiles(mesh: Any) -> None:
    """Give each face its own vertices, for a format that can colour only those."""
    if COLOR_ATTRIBUTE not in mesh.attributes:
        return
    welded = _shape(mesh)
    apart = Mesh(welded.points[:, welded.corners], np.arange(len(welded.corners)), welded.starts)
    colors = np.repeat(_face_values(mesh, welded, COLOR_ATTRIBUTE), welded.sizes, axis=0)
    _replace(
        mesh,
        Model(apart, "", np.ascontiguousarray(apart.points.T), {COLOR_ATTRIBUTE: colors}, None),
    )


def tile_palettes(mesh: Any) -> dict[str, Floats]:
    """Square pictures with one texel for each face, by map name. The UVs are moved onto them."""
    shape = _shape(mesh)
    side = math.isqrt(len(shape.starts) - 1) + 1
    rows, columns = np.divmod(np.arange(len(shape.starts)), side)
    centres = np.stack([columns + 0.5, side - rows - 0.5], axis=1) / side
    _set_uvs(mesh, np.repeat(centres, shape.sizes, axis=0))
    palettes = {}
    for name, attribute in TILE_ATTRIBUTES.items():
        if attribute in mesh.attributes:
            values = _face_values(mesh, shape, attribute)[:, :3]
            palettes[name] = np.resize(values, (side, side, values.shape[1]))
    return palettes


def ensure_uvs(mesh: Any) -> None:
    """Some modifiers, such as Remesh, drop them."""
    if UV_LAYER not in mesh.uv_layers:
        shape = _shape(mesh)
        directions = normalize(shape.points + np.float32(1e-12))
        _set_uvs(mesh, equirectangular_uvs(Mesh(directions, shape.corners, shape.starts)))


def use_globe_normals(mesh: Any, flattening: float) -> None:
    """The normal map holds all the relief, so the normals under it must hold none."""
    normals = _read(mesh, "position")
    normals[:, 2] /= (1 - flattening) ** 2
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    mesh.shade_smooth()
    mesh.normals_split_custom_set_from_vertices(normals)


def _replace(mesh: Any, model: Model) -> None:
    write_mesh(mesh, Upload.of(model), from_scratch=True)


def _shape(mesh: Any) -> Mesh:
    starts: Ints = np.empty(len(mesh.polygons), np.uintc)
    mesh.polygons.foreach_get("loop_start", starts)
    return Mesh(_read(mesh, "position").T, _read(mesh, FACES).ravel(), starts.view(np.int32))


def _face_values(mesh: Any, shape: Mesh, name: str) -> Array:
    """The attribute at each face's first corner."""
    on_points = mesh.attributes[name].domain == "POINT"
    return _read(mesh, name)[shape.corners[shape.starts] if on_points else shape.starts]


def _read(mesh: Any, name: str) -> Array:
    attribute = mesh.attributes[name]
    field, width, dtype = LAYOUTS[attribute.data_type.replace("BYTE_", "FLOAT_")]
    values: Array = np.empty((len(attribute.data), width), dtype)
    attribute.data.foreach_get(field, values.ravel())
    return values


def _set_uvs(mesh: Any, uvs: Floats) -> None:
    layer = mesh.uv_layers.get(UV_LAYER) or mesh.uv_layers.new(name=UV_LAYER, do_init=False)
    layer.uv.foreach_set("vector", uvs.astype(np.float32).ravel())
