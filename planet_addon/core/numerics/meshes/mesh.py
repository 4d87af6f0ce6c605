"""The arrays that make a polygon mesh."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats
    """(3, n) positions."""
    corners: Ints
    """Each face's vertices in turn, anticlockwise from outside."""
    starts: Ints
    """Where each face begins in `corners`."""
    edges: Ints | None = None
    """(e, 2) vertices. Giving these and `corner_edges` saves Blender working them out."""
    corner_edges: Ints | None = None
    grid: tuple[int, int] | None = None
    """As for `Samples`."""

    @classmethod
    def of_faces(cls, points: Floats, faces: Ints) -> "Mesh":
        """A mesh from (f, k) faces of k vertices each."""
        starts = np.arange(0, faces.size, faces.shape[1], dtype=np.int32)
        return cls(points, faces.astype(np.int32, copy=False).ravel(), starts)

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts, append=np.int32(len(self.corners)))

    @property
    def spacing(self) -> float:
        """Typical radians between vertices, for a mesh that covers the sphere."""
        return float(np.sqrt(4 * np.pi / self.points.shape[1]))


def joined(meshes: Sequence[Mesh]) -> Mesh:
    """One mesh of separate pieces."""

    def renumbered(parts: Sequence[Ints], counts: Sequence[int]) -> Ints:
        starts = itertools.accumulate(counts, initial=0)
        return np.concatenate([part + start for part, start in zip(parts, starts, strict=False)])

    vertices = [each.points.shape[1] for each in meshes]
    mesh = Mesh(
        np.hstack([each.points for each in meshes]),
        renumbered([each.corners for each in meshes], vertices),
        renumbered([each.starts for each in meshes], [len(each.corners) for each in meshes]),
    )
    edges = [each.edges for each in meshes if each.edges is not None]
    around = [each.corner_edges for each in meshes if each.corner_edges is not None]
    if len(edges) < len(meshes):
        return mesh
    return replace(
        mesh,
        edges=renumbered(edges, vertices),
        corner_edges=renumbered(around, list(map(len, edges))),
    )
