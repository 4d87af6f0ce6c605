"""Texture coordinates that lay an equirectangular map on any mesh around the origin."""

import numpy as np

from ..engine.parallel import parallel_map
from ..numerics.arrays import Floats, Ints
from ..numerics.chunks import CHUNK, chunks
from ..numerics.meshes.mesh import Mesh
from ..numerics.sphere import latitude, longitude


def equirectangular_uvs(mesh: Mesh) -> Floats:
    """(corners, 2) coordinates. Faces over the date line run past u = 1 rather than wrap."""
    points = mesh.points
    vertex_u = longitude(points) / (2 * np.pi) + 0.5
    vertex_v = latitude(points) / np.pi + 0.5
    pairs = np.stack([vertex_u, vertex_v], axis=1, dtype=np.float32).view(np.int64)[:, 0]

    # Only faces by the date line or a pole need care, and they are few.
    by_seam = (points[0] <= 1e-6) & (np.abs(points[1]) < 2 * mesh.spacing)
    uvs = np.empty((len(mesh.corners), 2), np.float32)

    def gather(part: slice) -> Ints:
        vertices = mesh.corners[part].astype(np.intp)
        uvs.view(np.int64)[part, 0] = pairs.take(vertices)
        return np.flatnonzero(by_seam.take(vertices)) + part.start

    touched = np.concatenate(parallel_map(gather, chunks(len(uvs), 4 * CHUNK)))
    faces = np.unique(np.searchsorted(mesh.starts, touched.astype(np.int32), side="right") - 1)
    if not len(faces):
        return uvs
    sizes = mesh.sizes[faces]
    starts = np.cumsum(sizes) - sizes
    corners = np.repeat(mesh.starts[faces] - starts, sizes) + np.arange(sizes.sum())
    places = points[:, mesh.corners[corners]]
    centre_u = longitude(np.add.reduceat(places, starts, axis=1)) / (2 * np.pi) + 0.5
    centre_u = np.repeat(centre_u, sizes)
    u = uvs[corners, 0]
    u = np.where(np.hypot(places[0], places[1]) < 1e-7, centre_u, u - np.round(u - centre_u))
    uvs[corners, 0] = u + np.repeat(np.minimum.reduceat(u, starts) < -1e-6, sizes)
    return uvs
