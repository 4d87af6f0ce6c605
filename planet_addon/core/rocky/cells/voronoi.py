"""A spherical Voronoi diagram of jittered sites on the tangent-adjusted cube sphere."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ...engine.parallel import parallel_steps
from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, Mask, pick
from ...numerics.chunks import chunks
from ...numerics.meshes.mesh import Mesh
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import cross, cube_direction, dot, normalize
from .delaunay import flip_to_delaunay, folded, grid_faces, preceding, split_quads

WIDEST_JITTER = 0.9
"""Share of its region that a site may roam, so that no two sites coincide."""

MOST_PASSES = 8
USUAL_CELLS, COARSE_CELLS = 100_000, 6144
"""Plates always move on the first, so that a world's own cells never move a continent, except in a
sketch."""


@dataclass(frozen=True, eq=False)
class Cells:
    sites: Floats
    """(3, n) float64 unit vectors."""
    triangles: Ints
    """(3, t) sites of each Delaunay triangle, anticlockwise. Its circumcentre is a corner."""
    adjacent: Ints
    """(3, t) the triangle across from each of those sites."""
    neighbours: Ints
    """(k, n) each cell's neighbours, anticlockwise, padded with the cell itself."""
    rings: Ints
    """(k, n) the corner after each border with those neighbours, padded with -1."""
    areas: Floats
    """Steradians: a third of the triangles around each site."""

    @property
    def count(self) -> int:
        return self.sites.shape[1]

    @property
    def spacing(self) -> float:
        """Typical radians between sites."""
        return math.sqrt(4 * math.pi / self.count)

    @functools.cached_property
    def samples(self) -> Samples:
        return Samples(self.sites.astype(np.float32), self.spacing)

    def corners(self) -> Floats:
        """(3, t) points where three cells meet."""
        a, b, c = (pick(self.sites, site, 1) for site in self.triangles)
        return normalize(cross(b - a, c - a))

    def mesh(self) -> Mesh:
        """One face per cell, in the sites' order."""
        real = self.rings.T >= 0
        sizes = real.sum(axis=1)
        starts = (np.cumsum(sizes) - sizes).astype(np.int32)
        return Mesh(self.corners().astype(np.float32), self.rings.T[real].astype(np.int32), starts)

    def smooth(self, values: Floats, passes: int = 1) -> Floats:
        """Each pass blurs by about 0.6 of the spacing."""
        for _ in range(passes):
            values = pick(values, self.neighbours).mean(axis=0, dtype=values.dtype)
        return values

    def spread(self, values: Floats, passes: int = 1) -> Floats:
        """`smooth` about as far as these passes would on `USUAL_CELLS`, whatever the count."""
        return self.smooth(values, round(passes * self.count / USUAL_CELLS))

    def blur(self, values: Floats, radians: float) -> Steps[Floats]:
        """`smooth` over about this distance, or over a few cells where that is less."""
        values = values.astype(np.float32)
        for _ in range(min(max(1, round((radians / 0.6 / self.spacing) ** 2)), MOST_PASSES)):
            yield Progress("Smoothing", 0.5)
            values = self.smooth(values)
        return values

    def noise(self, fractal: Fractal) -> Steps[Floats]:
        """Its values at the sites."""
        pieces = self.samples.in_chunks()
        return np.concatenate((yield from parallel_steps("Terrain", fractal, pieces)))

    def touching(self, members: Mask) -> Mask:
        """The members and their neighbours."""
        return members | members[self.neighbours].any(axis=0)

    def level_below(self, values: Floats, share: float) -> float:
        """The value that this share of the globe lies below."""
        return self.levels_below(values, share)[0]

    def levels_below(self, values: Floats, *shares: float) -> list[float]:
        order = np.argsort(values)
        covered = np.cumsum(self.areas[order]) - self.areas[order] / 2
        return np.interp(np.array(shares) * self.areas.sum(), covered, values[order]).tolist()


def make_cells(seed: int, count: int, jitter: float) -> Steps[Cells]:
    """The 6 k^2 cells that come nearest to `count`."""
    return _cells(seed, round(math.sqrt(count / 6)), jitter)


@heavy_stage("Cells")
def _cells(seed: int, cuts: int, jitter: float) -> Steps[Cells]:
    rng = Rng.of(seed, "cells")
    shifts = rng.uniform(12 * cuts * cuts, -1, 1).reshape(2, -1) * (jitter * WIDEST_JITTER)
    faces, tips = grid_faces(cuts)
    while True:
        sites = yield from _sites(cuts, shifts)
        pieces, tangled = [tips], [tips[folded(sites, tips)]]
        for part in chunks(len(faces)):
            yield Progress("Cells", 0.2)
            pieces.append(split_quads(sites, faces[part]))
            tangled.append(pieces[-1][folded(sites, pieces[-1])])
        if not any(map(len, tangled)):
            break
        # Where the grid bends round the cube's edges, sites can pass each other.
        shifts[:, np.concatenate(tangled)] *= 0.5

    origins, twins = yield from flip_to_delaunay(sites, np.concatenate(pieces))
    neighbours, rings = yield from _walk_around(origins, twins, sites.shape[1])
    triangles = np.ascontiguousarray(origins.reshape(-1, 3).T, np.int32)
    adjacent = np.ascontiguousarray(np.roll(twins.reshape(-1, 3).T // 3, -1, axis=0), np.int32)
    thirds = []
    for part in chunks(triangles.shape[1]):
        yield Progress("Cells", 0.9)
        a, b, c = (pick(sites, site, 1) for site in triangles[:, part])
        thirds.append(dot(a, cross(b, c)) / 6)
    areas = np.bincount(origins, np.concatenate(thirds).repeat(3))
    return Cells(sites, triangles, adjacent, neighbours, rings, areas * (4 * np.pi / areas.sum()))


def _sites(cuts: int, shifts: Floats) -> Steps[Floats]:
    centres = 2.0 * np.arange(cuts) + 1 - cuts
    right, up = shifts.reshape(2, 6, cuts, cuts)
    right, up = (right + centres) / cuts, (up + centres[:, None]) / cuts

    def place(face: int) -> Floats:
        return cube_direction(face, right[face].ravel(), up[face].ravel())

    return np.hstack((yield from span(parallel_steps("Cells", place, range(6)), 0.0, 0.2)))


def _walk_around(origins: Ints, twins: Ints, count: int) -> Steps[tuple[Ints, Ints]]:
    own = np.arange(count)
    first = np.empty(count, np.intp)
    first[origins] = np.arange(len(origins))
    edges, going = first, np.ones(count, np.bool_)
    neighbours, rings = [], []
    while going.any():
        yield Progress("Cells", 0.8)
        neighbours.append(np.where(going, origins[twins[edges]], own))
        rings.append(np.where(going, edges // 3, -1).astype(np.int32))
        edges = twins[preceding(edges)]
        going &= edges != first
    return np.stack(neighbours), np.stack(rings)
