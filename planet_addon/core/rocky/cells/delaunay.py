"""Delaunay triangles on the sphere, by flipping the edges of a cube's grid (Lawson 1977).

Triangles are half-edges: half-edge `3 t + k` leaves corner `k` of triangle `t`, anticlockwise.
"""

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints, Mask, pick
from ...numerics.chunks import chunks
from ...numerics.meshes.grids import quads
from ...numerics.sphere import CUBE_FACES, cross, dot

FLAT = 1e-9
"""Four sites this close to one circle, relative to their spacing, are left as they are."""


def following(edges: Ints) -> Ints:
    return edges + np.where(edges % 3 == 2, -2, 1)


def preceding(edges: Ints) -> Ints:
    return edges + np.where(edges % 3 == 0, 2, -1)


def grid_faces(cuts: int) -> tuple[Ints, Ints]:
    """The (q, 4) quads and (8, 3) triangles that join the regions of a cube's six grids."""
    index = np.arange(6 * cuts * cuts).reshape(6, cuts, cuts)
    sides = {}
    for grid, (out, right, up) in zip(index, CUBE_FACES, strict=True):
        turn = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        corners = [tuple(out + x * right + y * up) for x, y in turn]
        for k, row in enumerate((grid[0], grid[:, -1], grid[-1, ::-1], grid[::-1, 0])):
            sides[corners[k], corners[(k + 1) % 4]] = row

    faces, tips = [quads(index)], {}
    for (start, end), row in sides.items():
        facing = sides[end, start][::-1]
        tips[row[0]] = facing[0]
        if start < end:
            faces.append(np.stack([row[1:], row[:-1], facing[:-1], facing[1:]], axis=1))
    triples = [(a, tips[b], b) for a, b in tips.items() if a < min(b, tips[b])]
    return np.concatenate(faces), np.array(triples)


def split_quads(sites: Floats, faces: Ints) -> Ints:
    """(2 q, 3) triangles, cut along whichever diagonal is convex."""
    turned = np.where(_bulges(sites, *faces.T)[:, None], np.roll(faces, 1, axis=1), faces)
    return turned[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def folded(sites: Floats, triangles: Ints) -> Mask:
    """Which triangles are clockwise."""
    a, b, c = (pick(sites, corner, 1) for corner in triangles.T)
    return dot(a, cross(b, c)) <= 0


def flip_to_delaunay(sites: Floats, triangles: Ints) -> Steps[tuple[Ints, Ints]]:
    """Each half-edge's first site and its twin, once no site is within a triangle's circle."""
    origins = triangles.ravel().copy()
    twins = _twins(triangles, sites.shape[1])
    suspects = np.flatnonzero(np.arange(len(twins)) < twins)
    while len(suspects):
        wrong = []
        for part in chunks(len(suspects)):
            yield Progress("Cells", 0.5)
            edges = suspects[part]
            around = following(edges), preceding(edges), edges, preceding(twins[edges])
            wrong.append(edges[_bulges(sites, *(origins[each] for each in around))])
        suspects = _flip(np.concatenate(wrong), origins, twins)
    return origins, twins


def _twins(triangles: Ints, count: int) -> Ints:
    triangles = triangles.astype(np.int64)  # NumPy 1's default has 32 bits on Windows
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    order = np.argsort(np.minimum(starts, ends) * count + np.maximum(starts, ends), kind="stable")
    twins = np.empty_like(order)
    twins[order[::2]], twins[order[1::2]] = order[1::2], order[::2]
    return twins


def _bulges(sites: Floats, *quad: Ints) -> Mask:
    """Whether the fourth site is within the circle through the first three."""
    a, b, c, d = (pick(sites, corner, 1) for corner in quad)
    normal = cross(b - a, c - a)
    return dot(normal, d - a) > FLAT * dot(c - a, c - a) ** 2


def _flip(wrong: Ints, origins: Ints, twins: Ints) -> Ints:
    """Flip, in place, such edges as share no triangle. Returns the edges to look at again."""
    claims = np.full(len(origins) // 3, -1)
    np.maximum.at(claims, wrong // 3, wrong)
    np.maximum.at(claims, twins[wrong] // 3, wrong)
    won = (claims[wrong // 3] == wrong) & (claims[twins[wrong] // 3] == wrong)
    edges = np.concatenate([wrong[won], twins[wrong[won]]])
    diagonals, facing = preceding(edges), preceding(twins[edges])

    # Each flipped edge's slot takes over the outer edge that preceded its twin.
    moved = np.arange(len(origins))
    moved[facing] = edges
    outer = np.concatenate([facing, following(edges)])
    here, there = moved[outer], moved[twins[outer]]
    origins[edges] = origins[facing]
    twins[here], twins[there] = there, here
    twins[diagonals] = facing
    again = np.concatenate([here, moved[wrong[~won]]])
    return np.unique(np.minimum(again, twins[again]))
