"""Writes a model into a Blender mesh, and knows whether that would undo an artist's edits.

The mesh keeps a checksum of each array that we last wrote. An array is written only when it has
changed, and is safe to write only while the mesh still holds what we wrote.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.engine.fields import COLOR_ATTRIBUTE
from ..core.engine.parallel import parallel_map
from ..core.numerics.arrays import Array
from ..core.output.models import Model
from .checksums import checksum
from .color_spaces import in_working_space

STAMPS = "_planet_checksums"
TOPOLOGY = "_planet_topology"
UV_LAYER = "UVMap"
FACES = ".corner_vert"
COLOR_VECTORS = ("tint", "glow")

# An attribute type's field, width and dtype. Blender copies whole only an array of C's int, which
# NumPy 1's int32 is not on Windows.
LAYOUTS = {
    "FLOAT": ("value", 1, np.float32),
    "INT": ("value", 1, np.intc),
    "BOOLEAN": ("value", 1, np.bool_),
    "INT32_2D": ("value", 2, np.intc),
    "FLOAT2": ("vector", 2, np.float32),
    "FLOAT_VECTOR": ("vector", 3, np.float32),
    "FLOAT_COLOR": ("color", 4, np.float32),
}


@dataclass(frozen=True, eq=False)
class Upload:
    """A model with its arrays ready for Blender."""

    model: Model
    arrays: dict[str, tuple[str, Array]]
    """By attribute name: its domain and values."""
    stamps: dict[str, str]

    @classmethod
    def of(cls, model: Model) -> "Upload":
        arrays = {"position": ("POINT", model.positions)}
        for name, values in model.attributes.items():
            dtype = np.float32 if values.dtype.kind == "f" else np.int32
            values = np.ascontiguousarray(values, dtype)
            if name in COLOR_VECTORS or values.shape[1:] == (4,):
                values = in_working_space(values)
            if len(values) == len(model.positions):
                arrays[name] = "POINT", values
            elif len(values) == len(model.mesh.corners):
                arrays[name] = "CORNER", values
            else:  # colour attributes cannot live on faces
                arrays[name] = "CORNER", np.repeat(values, model.mesh.sizes, axis=0)
        if model.flat:
            arrays["sharp_face"] = "FACE", np.ones(len(model.mesh.starts), np.bool_)
        return cls(model, arrays, _checksums({name: each for name, (_, each) in arrays.items()}))


def would_lose_edits(mesh: Any, upload: Upload) -> bool:
    if TOPOLOGY not in mesh:
        return len(mesh.vertices) > 0
    if mesh[TOPOLOGY] != upload.model.topology:
        return is_edited(mesh)
    stamps = mesh[STAMPS].to_dict()
    changing = _changing(stamps, upload)
    if "position" in changing and mesh.shape_keys:
        return True
    if changing and len(mesh.vertices) != len(upload.model.positions):
        return True
    return _any_differs(mesh, changing - {"sharp_face"}, stamps)


def is_edited(mesh: Any) -> bool:
    """Whether the mesh holds anything that we did not put there."""
    if TOPOLOGY not in mesh:
        return len(mesh.vertices) > 0
    stamps = mesh[STAMPS].to_dict()
    names = {each.name for each in mesh.attributes if not each.name.startswith(".")} | set(stamps)
    return bool(mesh.shape_keys) or _any_differs(mesh, names - {"sharp_face"}, stamps)


def write_mesh(mesh: Any, upload: Upload, from_scratch: bool = False) -> None:
    model = upload.model
    if from_scratch or mesh.get(TOPOLOGY) != model.topology:
        _write_topology(mesh, model)
    stamps = mesh[STAMPS].to_dict()
    changing = _changing(stamps, upload)
    for name in sorted(changing):
        if name in upload.arrays:
            _write(mesh, name, *upload.arrays[name])
            stamps[name] = upload.stamps[name]
        else:
            if name in mesh.attributes:
                mesh.attributes.remove(mesh.attributes[name])
            del stamps[name]
    if not changing:
        return
    mesh[STAMPS] = stamps
    colors = mesh.color_attributes
    if COLOR_ATTRIBUTE in colors and ("view" in changing or colors.active_color_name not in colors):
        colors.active_color_name = "view" if "view" in colors else COLOR_ATTRIBUTE
        colors.default_color_name = COLOR_ATTRIBUTE
    if "position" in changing:
        mesh.vertices[0].co = model.positions[0]  # the one write that makes Blender redo normals
    mesh.update_tag()


def _changing(stamps: dict[str, str], upload: Upload) -> set[str]:
    names = (stamps.keys() | upload.stamps.keys()) - {FACES, UV_LAYER}
    return {name for name in names if stamps.get(name) != upload.stamps.get(name)}


def _write_topology(mesh: Any, model: Model) -> None:
    shape = model.mesh
    mesh.clear_geometry()
    mesh.vertices.add(len(model.positions))
    mesh.loops.add(len(shape.corners))
    mesh.polygons.add(len(shape.starts))
    # Blender copies an array whole only if its type matches, and this property is unsigned.
    mesh.polygons.foreach_set("loop_start", shape.starts.astype(np.uintc))
    written = {FACES: shape.corners.astype(np.int32, copy=False)}
    _write(mesh, FACES, "CORNER", written[FACES])
    if shape.edges is None or shape.corner_edges is None:
        mesh.update(calc_edges=True)
    else:
        mesh.edges.add(len(shape.edges))
        _write(mesh, ".edge_verts", "EDGE", shape.edges)
        _write(mesh, ".corner_edge", "CORNER", shape.corner_edges)
    if model.uvs:
        written[UV_LAYER] = model.uvs(shape)
        _write(mesh, UV_LAYER, "CORNER", written[UV_LAYER])
        mesh.uv_layers.active = mesh.uv_layers[UV_LAYER]
        mesh.uv_layers[UV_LAYER].active_render = True
    mesh[TOPOLOGY] = model.topology
    mesh[STAMPS] = _checksums(written)


def _write(mesh: Any, name: str, domain: str, values: Array) -> None:
    layout = (values.size // len(values), values.dtype)
    kind = next(kind for kind, (_, *shape) in LAYOUTS.items() if tuple(shape) == layout)
    attribute = mesh.attributes.get(name)
    if attribute and (attribute.data_type, attribute.domain) != (kind, domain):
        mesh.attributes.remove(attribute)
        attribute = None
    attribute = attribute or mesh.attributes.new(name, kind, domain)
    attribute.data.foreach_set(LAYOUTS[kind][0], values.ravel().view(LAYOUTS[kind][2]))


def _any_differs(mesh: Any, names: set[str], stamps: dict[str, str]) -> bool:
    held: dict[str, Array] = {}
    for name in names:
        attribute = mesh.attributes.get(name)
        if attribute is None:  # nothing there to lose, unless it is the geometry that has gone
            if name in ("position", FACES):
                return True
        elif name not in stamps or attribute.data_type not in LAYOUTS:
            return True
        else:
            field, width, dtype = LAYOUTS[attribute.data_type]
            held[name] = np.empty(len(attribute.data) * width, dtype)
            attribute.data.foreach_get(field, held[name])
    return _checksums(held) != {name: stamps[name] for name in held}


def _checksums(arrays: dict[str, Array]) -> dict[str, str]:
    contents = list(arrays.values())
    is_large = sum(each.nbytes for each in contents) > 4_000_000
    stamps = parallel_map(_checksum, contents) if is_large else map(_checksum, contents)
    return dict(zip(arrays, stamps, strict=True))


def _checksum(values: Array) -> str:
    return checksum(np.ascontiguousarray(values).data)
