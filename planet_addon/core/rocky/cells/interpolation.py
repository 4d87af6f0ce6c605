"""From values at the sites to values anywhere.

A point's triangle is found from a table on the cube and a short walk. The smooth interpolant is
a cubic on each triangle whose centre blends three choices, one per edge, so that slopes agree
across edges (Goodman and Said 1991). It is exact at the sites.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Array, Floats, Ints, pick
from ...numerics.chunks import CHUNK, chunks
from ...numerics.sphere import cross, dot
from .voronoi import Cells

BINS_PER_CELL = 4
ROUNDING = 3e-7
"""Radians by which float32 may misplace an edge."""

OVERSHOOT = 0.15
"""How far a patch may pass the values at its corners. Where that binds, it is creased."""

TURNS = ((0, 1, 2), (1, 2, 0), (2, 0, 1))


def rows_of(table: Array, index: Ints) -> Array:
    """`table[index]`, planar. Keeping an item's numbers in one row costs one cache miss."""
    return np.ascontiguousarray(table.take(index, axis=0).T)


@dataclass(frozen=True, eq=False)
class Places:
    """Where points lie among the sites."""

    triangles: Ints
    sites: Ints
    """(3, n) the corners of each point's triangle."""
    weights: Floats
    """(3, n) float32 barycentric coordinates."""

    def __getitem__(self, index: Ints) -> "Places":
        return Places(
            self.triangles[index], pick(self.sites, index, 1), pick(self.weights, index, 1)
        )

    def blend(self, values: Floats) -> Floats:
        """Linear interpolation of (sites,) values, or of (sites, k) values to (k, n)."""
        a, b, c = (rows_of(values, s) * w for s, w in zip(self.sites, self.weights, strict=True))
        return a + b + c

    def nearest(self) -> Ints:
        (a, b, c), (u, v, w) = self.sites, self.weights
        return np.where(u >= np.maximum(v, w), a, np.where(v >= w, b, c))


@dataclass(frozen=True, eq=False)
class Locator:
    cells: Cells
    inverses: Floats
    """(t, 9) matrices from a point to its barycentric coordinates."""
    bins: Ints
    """(6, m, m) the triangle at the centre of each square of a cube."""

    def __call__(self, points: Floats) -> Places:
        guesses = pick(self.bins, _bin_of(points, self.bins.shape[1]))
        triangles, weights = self.walk(points, guesses.astype(np.intp))
        weights = np.maximum(weights, 0.0, out=weights).astype(np.float32, copy=False)
        weights /= weights.sum(axis=0)
        return Places(triangles, pick(self.cells.triangles, triangles, 1).astype(np.intp), weights)

    def walk(self, points: Floats, triangles: Ints) -> tuple[Ints, Floats]:
        """Step from these triangles toward the points, which on Delaunay triangles never loops."""
        slack = -ROUNDING / self.cells.spacing * (10 if points.dtype == np.float32 else 1)
        weights = self._weights(points, triangles)
        lost = np.flatnonzero(weights.min(axis=0) < slack)
        while len(lost):
            u, v, w = pick(weights, lost, 1)
            side = np.where(u <= np.minimum(v, w), 0, np.where(v <= w, 1, 2))
            triangles[lost] = onward = self.cells.adjacent[side, triangles[lost]]
            found = self._weights(pick(points, lost, 1), onward)
            for row, values in zip(weights, found, strict=True):
                row[lost] = values
            lost = lost[found.min(axis=0) < slack]
        return triangles, weights

    def _weights(self, points: Floats, triangles: Ints) -> Floats:
        return dot(rows_of(self.inverses, triangles).reshape(3, 3, -1), points[:, None])

    def gradients(self, values: Floats) -> Steps[Floats]:
        """(3, n) change per radian at the sites: the mean over the triangles around each."""
        cells = self.cells
        slopes = []
        for part in chunks(len(self.inverses)):
            yield Progress("Slopes", 0.0)
            a, b, c = (pick(cells.samples.points, site, 1) for site in cells.triangles[:, part])
            f, g, h = values.take(cells.triangles[:, part]).astype(np.float32)
            slopes.append(cross(a, (c - a) * (f - g) + (b - a) * (h - f)))
        sums = np.zeros((3, cells.count))
        for total, slope in zip(sums, np.hstack(slopes), strict=True):
            yield Progress("Slopes", 0.5)
            total += sum(np.bincount(site, slope, cells.count) for site in cells.triangles)
        sums -= cells.sites * dot(sums, cells.sites)
        return (sums / (6 * cells.areas)).astype(np.float32)


@heavy_stage("Cells")
def make_locator(cells: Cells) -> Steps[Locator]:
    size = math.ceil(math.sqrt(cells.count * BINS_PER_CELL / 6))
    bins: Ints = np.full(6 * size * size, -1, np.int32)
    inverses = np.empty((cells.triangles.shape[1], 9), np.float32)
    for part in chunks(len(inverses)):
        yield Progress("Cells", 0.0)
        a, b, c = (pick(cells.sites, site, 1) for site in cells.triangles[:, part])
        normals = np.stack([cross(b, c), cross(c, a), cross(a, b)], axis=1)
        inverses[part] = (normals / dot(a, normals[:, 0])).reshape(9, -1).T
        bins[_bin_of(a + b + c, size)] = np.arange(part.start, part.stop)

    bins = _filled_from_beside(bins.reshape(6, size, size))
    locator = Locator(cells, inverses, bins)
    across = ((2 * np.arange(size) + 1) / size - 1).astype(np.float32)
    for face in range(6):
        for part in chunks(size, max(1, CHUNK // size)):
            yield Progress("Cells", face / 6)
            grids = np.broadcast_arrays(np.float32(face % 2 * 2 - 1), across[part, None], across)
            centres = np.roll(np.stack(grids).reshape(3, -1), face // 2, axis=0)
            found, _ = locator.walk(centres, bins[face, part].ravel().astype(np.intp))
            bins[face, part] = found.reshape(-1, size)
    return locator


def _filled_from_beside(bins: Ints) -> Ints:
    """A bin that holds no triangle's centre starts its walk from a near one that does."""
    while (bins < 0).any():
        for lines in (bins, bins.swapaxes(1, 2)):
            for own, beside in ((lines[:, 1:], lines[:, :-1]), (lines[:, :-1], lines[:, 1:])):
                own[...] = np.where(own < 0, beside, own)
    return bins


def _bin_of(points: Floats, size: int) -> Ints:
    points = points.astype(np.float32, copy=False)
    lengths = np.abs(points)
    longest = lengths.max(axis=0)
    x, y, z = ((points / longest + 1.0) * (size * 0.499999)).astype(np.int32)
    on_x, on_y, on_z = (
        (((out > 0) + np.int32(2 * axis)) * np.int32(size) + row) * np.int32(size) + column
        for axis, (out, row, column) in enumerate(((x, y, z), (y, z, x), (z, x, y)))
    )
    return np.where(lengths[0] == longest, on_x, np.where(lengths[1] == longest, on_y, on_z))


@dataclass(frozen=True, eq=False)
class SmoothField:
    controls: Floats
    """(t, 12) for each corner: its value, its two edges' control points, and a centre."""

    def __call__(self, places: Places) -> Floats:
        own, ahead, behind, centres = rows_of(self.controls, places.triangles).reshape(4, 3, -1)
        weights = places.weights
        after, before = weights[[1, 2, 0]], weights[[2, 0, 1]]
        rim = (own * weights + 3.0 * (ahead * after + behind * before)) * weights * weights
        edges = after * before
        centre = dot(centres, edges) / (edges.sum(axis=0) + 1e-20)
        return rim.sum(axis=0) + 6.0 * centre * weights[0] * edges[0]


def smooth_field(locator: Locator, values: Floats) -> Steps[SmoothField]:
    cells = locator.cells
    gradients = yield from locator.gradients(values)
    controls = np.empty((cells.triangles.shape[1], 12), np.float32)
    for part in chunks(len(controls)):
        yield Progress("Slopes", part.start / len(controls))
        sites = cells.triangles[:, part]
        points, slopes = pick(cells.samples.points, sites, 1), pick(gradients, sites, 1)
        own = pick(values, sites).astype(np.float32)
        to_next, to_last = points[:, [1, 2, 0]] - points, points[:, [2, 0, 1]] - points
        ahead, behind = own + dot(slopes, to_next) / 3, own + dot(slopes, to_last) / 3
        ahead = _restrained(ahead, np.stack([own, own[[1, 2, 0]]]))
        behind = _restrained(behind, np.stack([own, own[[2, 0, 1]]]))
        feet = dot(to_next, to_last) / dot(to_next, to_next)
        centres = []
        for _, i, j in TURNS:
            # The centre that makes the slope across edge i-j vary linearly along it.
            near, far = 1 - feet[i], feet[i]
            start = behind[i] - near * own[i] - far * ahead[i]
            end = ahead[j] - near * behind[j] - far * own[j]
            centres.append((start + end) / 2 + near * ahead[i] + far * behind[j])
        controls[part] = np.vstack([own, ahead, behind, _restrained(np.stack(centres), own)]).T
    return SmoothField(controls)


def _restrained(controls: Floats, values: Floats) -> Floats:
    """Kept near the values' range, so that cliffs do not ring and low plains grow no ponds."""
    low, high = values.min(axis=0), values.max(axis=0)
    below = np.where(low > 0, np.minimum(low, OVERSHOOT), np.float32(OVERSHOOT))
    above = np.where(high < 0, np.minimum(-high, OVERSHOOT), np.float32(OVERSHOOT))
    return np.clip(controls, low - below, high + above)
