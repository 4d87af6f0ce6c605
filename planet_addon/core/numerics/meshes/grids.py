"""Spheres made of quads. At each level they have about as many vertices as the icosphere."""

import numpy as np

from ..arrays import Ints
from ..sphere import CUBE_FACES, direction, normalize
from .mesh import Mesh


def quads(index: Ints) -> Ints:
    """(f, 4) faces of grids of vertex numbers, whose rows go up and whose columns go right."""
    corners = index[..., :-1, :-1], index[..., :-1, 1:], index[..., 1:, 1:], index[..., 1:, :-1]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def cube_sphere(level: int) -> Mesh:
    """A welded cube sphere, tangent-adjusted so that its quads are nearly equal."""
    # An even count puts a vertex on each pole and edges along the date line, where UVs part.
    cuts = 2 * max(1, round(0.65 * 2 ** (level - 1)))
    steps = np.arange(-cuts, cuts + 1, 2)
    out, right, up = CUBE_FACES.transpose(1, 2, 0)[..., None, None]
    lattice = (out * cuts + right * steps + up * steps[:, None]).reshape(3, -1)
    keys = np.ravel_multi_index(tuple(lattice + cuts), (2 * cuts + 1,) * 3)
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    points = normalize(np.tan(lattice[:, first] * (np.pi / 4 / cuts))).astype(np.float32)
    return Mesh.of_faces(points, quads(index.reshape(6, cuts + 1, cuts + 1)))


def uv_sphere(level: int) -> Mesh:
    """Rings of quads, closed by a fan of triangles at each pole."""
    rings = max(3, round(2.25 * 2 ** (level - 1)))
    segments = 2 * rings
    latitudes = np.pi * (np.arange(1, rings) / rings - 0.5)
    longitudes = 2 * np.pi * (np.arange(segments) / segments - 0.5)
    belt = direction(latitudes[:, None], longitudes).reshape(3, -1)
    south, north = belt.shape[1], belt.shape[1] + 1
    points = np.hstack([belt, [[0, 0], [0, 0], [-1, 1]]]).astype(np.float32)

    index = np.arange(south).reshape(-1, segments)
    index = np.hstack([index, index[:, :1]])
    fans = np.hstack(
        [
            [np.full(segments, south), index[0, 1:], index[0, :-1]],
            [np.full(segments, north), index[-1, :-1], index[-1, 1:]],
        ]
    ).T
    corners = np.concatenate([fans.ravel(), quads(index).ravel()]).astype(np.int32)
    starts = np.concatenate([np.arange(0, fans.size, 3), np.arange(fans.size, len(corners), 4)])
    return Mesh(points, corners, starts.astype(np.int32))
