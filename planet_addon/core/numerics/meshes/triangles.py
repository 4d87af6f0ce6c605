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

    def _gathered(self, per_face: Floats) -> Floats:
        sums = np.zeros((len(per_face), self._count))
        for total, row in zip(sums, per_face, strict=True):
            for corner in self._corners:
                total += np.bincount(corner, row, self._count)
        return sums


def touching(faces: Ints, chosen: Mask) -> tuple[Ints, Ints]:
    """The vertices of the faces that touch a chosen one, and those faces renumbered to suit."""
    faces = faces[chosen[faces[:, 0]] | chosen[faces[:, 1]] | chosen[faces[:, 2]]]
    is_used = np.zeros(len(chosen), np.bool_)
    is_used[faces] = True
    return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[faces]
