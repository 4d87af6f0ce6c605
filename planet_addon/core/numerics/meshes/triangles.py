"""Smoothing and normals on a mesh of triangles, shaped (f, 3)."""

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..sphere import cross, dot


class Triangles:
    def __init__(self, faces: Ints, count: int) -> None:
        self._corners, self._count = np.ascontiguousarray(faces.T, np.intp), count
        self._uses = np.maximum(np.bincount(faces.ravel(), minlength=count), 1).astype(np.float32)

    def smoothed(self, values: Floats, passes: int = 1) -> Floats:
        """Each pass takes the mean of the faces round a vertex, of (k, n) values."""
        for _ in range(passes):
            a, b, c = (values.take(each, axis=1) for each in self._corners)
            values = self._gathered(a + b + c) / (3.0 * self._uses)
        return values

    def normals(self, positions: Floats) -> Floats:
        a, b, c = (positions.take(each, axis=1) for each in self._corners)
        sums = self._gathered(cross(b - a, c - a))
        return sums / np.sqrt(dot(sums, sums) + 1e-60)

    def squared_edges(self, positions: Floats) -> Floats:
        """(f, 3), from each corner to the next."""
        a, b, c = (positions.take(each, axis=1) for each in self._corners)
        return np.stack([dot(edge, edge) for edge in (b - a, c - b, a - c)], axis=1)

    def _gathered(self, per_face: Floats) -> Floats:
        corners = self._corners.ravel()
        return np.stack([np.bincount(corners, np.tile(row, 3), self._count) for row in per_face])


def touching(faces: Ints, chosen: Mask) -> tuple[Ints, Ints]:
    """The vertices of the faces that touch a chosen one, and those faces renumbered to suit."""
    faces = faces[chosen[faces[:, 0]] | chosen[faces[:, 1]] | chosen[faces[:, 2]]]
    is_used = np.zeros(len(chosen), np.bool_)
    is_used[faces] = True
    return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[faces]


def split_edges(faces: Ints, values: Floats, is_long: Mask) -> tuple[Ints, Floats]:
    """Halve the (f, 3) edges that run from each corner to the next, which both of an edge's faces
    must agree on. The (k, n) values gain a mean for each."""
    count, ends = values.shape[1], np.roll(faces, -1, axis=1)
    first, second = faces[is_long].astype(np.int64), ends[is_long].astype(np.int64)
    keys, new = np.unique(
        np.minimum(first, second) * count + np.maximum(first, second), return_inverse=True
    )
    values = np.hstack([values, 0.5 * (values[:, keys // count] + values[:, keys % count])])
    middles = np.full(faces.shape, -1, faces.dtype)
    middles[is_long] = count + new
    done = []
    while len(faces):
        is_whole = middles.max(axis=1) < 0
        done.append(faces[is_whole])
        faces, middles = faces[~is_whole], middles[~is_whole]
        turn = ((middles >= 0).argmax(axis=1)[:, None] + np.arange(3)) % 3
        (a, b, c), (ab, bc, ca) = (np.take_along_axis(each, turn, 1).T for each in (faces, middles))
        none = np.full_like(a, -1)
        faces = np.hstack([[a, ab, c], [ab, b, c]]).T
        middles = np.hstack([[none, none, ca], [none, bc, none]]).T
    return np.concatenate(done) if done else faces, values
