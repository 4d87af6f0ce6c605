"""The icosphere, by splitting every triangle in four.

Faces are kept as half-edges (2 x edge, plus 1 when it is walked backward), whose children follow
by arithmetic, so no shared vertex or edge is ever searched for.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from ..sphere import direction, normalize
from .mesh import Mesh


def icosphere(level: int) -> Mesh:
    """Level 1 is the icosahedron, with a vertex on each pole."""
    points, edges, sides = _icosahedron()
    for _ in range(level - 1):
        points, edges, sides = _subdivide(points, edges, sides)
    mesh = Mesh.of_faces(points, edges.ravel().take(sides))
    return replace(mesh, edges=edges, corner_edges=sides.ravel() >> 1)


def _icosahedron() -> tuple[Floats, Ints, Ints]:
    step = np.arange(10)
    belt = direction(np.arctan(0.5) * (-1.0) ** step, step * np.pi / 5 + np.pi)
    points = np.hstack([belt, [[0, 0], [0, 0], [1, -1]]]).astype(np.float32)
    upper, lower, next_upper, next_lower = ((step[::2] + ahead) % 10 for ahead in range(4))
    faces = np.hstack(
        [
            [np.full(5, 10), upper, next_upper],
            [upper, lower, next_upper],
            [lower, next_lower, next_upper],
            [np.full(5, 11), next_lower, lower],
        ]
    ).T
    walks = np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2)
    edges, edge = np.unique(np.sort(walks), axis=0, return_inverse=True)
    sides = 2 * edge.ravel() + (walks[:, 0] > walks[:, 1])
    return points, edges.astype(np.int32), sides.reshape(-1, 3).astype(np.int32)


def _subdivide(points: Floats, edges: Ints, sides: Ints) -> tuple[Floats, Ints, Ints]:
    vertex_count, outer_count = points.shape[1], edges.size
    middles = normalize(points.take(edges[:, 0], axis=1) + points.take(edges[:, 1], axis=1))
    before = np.roll(sides, 1, axis=1)

    # New edge h runs from the start of half-edge h to its middle; then come three per face.
    new_edges = np.empty((outer_count + sides.size, 2), np.int32)
    new_edges[:outer_count, 0] = edges.ravel()
    new_edges[:outer_count, 1] = np.arange(outer_count, dtype=np.int32) >> 1
    new_edges[outer_count:, 1] = before.ravel() >> 1
    new_edges[outer_count:, 0] = (sides.ravel() >> 1) + vertex_count
    new_edges[:, 1] += vertex_count

    inner = 2 * np.arange(outer_count, len(new_edges), dtype=np.int32).reshape(-1, 3)
    new_sides = np.empty((len(sides), 4, 3), np.int32)
    new_sides[:, :3, 0] = 2 * sides
    new_sides[:, :3, 1] = inner
    new_sides[:, :3, 2] = 2 * (before ^ 1) + 1
    new_sides[:, 3] = inner + 1
    return np.hstack([points, middles]), new_edges, new_sides.reshape(-1, 3)
