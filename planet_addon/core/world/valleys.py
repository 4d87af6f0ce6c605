"""The streams between sites, as valleys and rivers at any point.

Each triangle lists the streams that touch its corners. A stream's pull fades with the
barycentric weight of its two ends, so nothing jumps where one triangle's list gives way to the
next. Width grows as the root of flow (Leopold and Maddock 1953).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..curves import mix, ramp, smoothstep
from ..parallel import chunks
from ..recipe.world import Rivers
from ..sphere import dot
from ..steps import Progress, Steps, stage
from .cells import BLOCK, Cells
from .drainage import Drainage
from .flow import Flow
from .interpolation import Places, rows_of
from .scale import compress

REACH = 0.75
"""From a stream to the rim of its valley, in spacings."""
METRES_WIDE = 7.0
"""A river of one cubic metre a second."""
GREATEST_FLOW = 100_000.0
LEAST_FLOW = 15.0
"""Cubic metres a second, on a globe of Earth's size, between which `amount` sets what is drawn."""
EARTH_RADIUS_KM = 6371.0
MOST_WIDENING, TRUE_SCALE = 9.0, 3e-5
"""Rivers are drawn wider than life where samples are more than this many radians apart."""
NO_CORNER = 3


class Nearby(NamedTuple):
    """The streams' effect on some points."""

    rise: Floats
    """0 on a valley's floor to 1 beyond its rim."""
    bed: Floats
    """Compressed height of the streams."""
    uphill: Floats
    """(3, n) away from them, as the gradient of `rise` per radian roughly is."""
    river: Floats
    flow: Floats
    riverside: Floats


@dataclass(frozen=True, eq=False)
class Valleys:
    spacing: float
    firsts: Ints
    """Where each triangle's list begins and, last, where the lists end."""
    lists: Ints
    """(entries, 3) a stream, and the corners at its start and end or `NO_CORNER`."""
    lines: Floats
    """(streams, 6) start, and the way to the end."""
    traits: Floats
    """(streams, 8) bed, valley depth, half-width and flow: at the start, then their change."""

    def __call__(self, points: Floats, places: Places, spacing: float) -> Nearby:
        count = points.shape[1]
        owners, streams, pull, along, away, distance = self._pairs(points, places)
        start, change = rows_of(self.traits, streams).reshape(2, 4, -1)
        bed, depth, half_width, flow = start + change * along
        reach = REACH * self.spacing
        half_width = np.minimum(half_width, 0.15 * reach)
        outward = ramp(0.0, 1.0, (distance - 1.5 * half_width) / (reach - 1.5 * half_width))
        hollow = np.square(1.0 - outward) * depth * pull
        # Steep enough that a stream alone sets the height of its own bed.
        weights = hollow / np.square(distance / reach + 1e-3)
        total = np.bincount(owners, weights, count) + 1e-12
        push = hollow / ((distance + 0.05 * reach) * reach)
        uphill = np.stack([np.bincount(owners, axis * push, count) for axis in away])
        beds = np.bincount(owners, weights * bed, count) / total

        wet = np.flatnonzero(half_width > 0)
        owner, gap, flow = owners[wet], distance[wet], flow[wet]
        widening = min(max(spacing / TRUE_SCALE, 1.0) ** 0.6, MOST_WIDENING)
        half = np.minimum(half_width[wet] * widening, 0.3 * reach)
        blur = min(spacing, 0.6 * reach)
        cover = (smoothstep(-blur, blur, half - gap) - smoothstep(-blur, blur, -half - gap)) * pull[
            wet
        ]
        size = np.minimum(np.sqrt(np.sqrt(flow / GREATEST_FLOW)), 1.0)
        side = (
            size * np.square(ramp(1.0, 0.0, gap / (reach * (0.3 + 0.7 * size) + 1e-9))) * pull[wet]
        )
        river, flows, riverside = _greatest(
            owner, count, cover, flow * (gap < half + 0.6 * blur), side
        )
        (deepest,) = _greatest(owners, count, hollow)
        return Nearby(
            1.0 - deepest,
            beds.astype(np.float32),
            uphill.astype(np.float32),
            river,
            flows,
            riverside,
        )

    def _pairs(
        self, points: Floats, places: Places
    ) -> tuple[Ints, Ints, Floats, Floats, Floats, Floats]:
        """Each point with each stream within reach of it, in the points' order."""
        firsts = self.firsts[places.triangles]
        sizes = self.firsts[places.triangles + 1] - firsts
        owners = np.arange(len(sizes)).repeat(sizes)
        entries = np.arange(len(owners)) + (firsts - (np.cumsum(sizes) - sizes))[owners]
        streams, first, last = rows_of(self.lists, entries)
        start, way = rows_of(self.lines, streams).reshape(2, 3, -1)
        away = (points.take(owners, axis=1) - start).astype(np.float32, copy=False)
        along = np.clip(dot(away, way) / dot(way, way), 0.0, 1.0)
        away -= way * along
        # A chord sinks below the globe, by more than a small river's width.
        away -= start * dot(away, start)
        squares = dot(away, away)
        near = np.flatnonzero(squares < (REACH * self.spacing) ** 2)
        owners = owners[near]
        weights = np.vstack([places.weights, np.zeros(len(sizes), np.float32)])
        ends = sum(weights.take(corner[near] * len(sizes) + owners) for corner in (first, last))
        pull = smoothstep(0.0, 0.3, ends)
        return owners, streams[near], pull, along[near], away.take(near, 1), np.sqrt(squares[near])


def _greatest(owners: Ints, count: int, *values: Floats) -> Floats:
    """The greatest of each owner's values, or 0. Owners come in order."""
    greatest = np.zeros((len(values), count), np.float32)
    if len(owners):
        starts = np.flatnonzero(np.diff(owners, prepend=-1))
        for row, each in zip(greatest, values, strict=True):
            row[owners[starts]] = np.maximum.reduceat(each, starts)
    return greatest


def drawn_rivers(drainage: Drainage, amount: float, radius_km: float) -> Mask:
    """The cells that a river is drawn from."""
    least = mix(np.log(GREATEST_FLOW), np.log(LEAST_FLOW), amount**0.6)
    return (drainage.flow > np.exp(least) * (radius_km / EARTH_RADIUS_KM) ** 2) & (amount > 0)


@stage
def trace_valleys(
    cells: Cells, drainage: Drainage, rivers: Rivers, radius_km: float, dry_depth: float
) -> Steps[Valleys]:
    """`dry_depth` is how fully the valleys of streams too small to draw are cut."""
    yield Progress("Valleys", 0.0)
    own, receivers = np.arange(cells.count), drainage.receivers
    flows = (receivers != own) & ~(drainage.ponded & drainage.ponded[receivers])
    drawn = drawn_rivers(drainage, rivers.amount, radius_km) & flows
    flow = drainage.flow * drawn
    feeders = np.zeros(cells.count)
    np.maximum.at(feeders, receivers[drawn], flow[drawn])
    # A river swells toward the next cell's flow, unless it is a tributary there.
    last_flow = np.where(
        drawn & (flow == feeders[receivers]), np.maximum(flow, flow[receivers]), flow
    )
    first_flow = np.where((feeders > 0) | drainage.ponded, flow, 0.1 * flow)
    upstream = Flow(receivers).gather(np.ones(cells.count))
    depth = np.maximum(dry_depth * ramp(0.0, 2.5, np.sqrt(upstream) - 1.0) ** 0.6, drawn)
    last_depth = np.where(
        drawn, 1.0, dry_depth * ramp(0.0, 2.5, np.sqrt(upstream + 1) - 1.0) ** 0.6
    )

    yield Progress("Valleys", 0.3)
    sources = np.flatnonzero(flows & (last_depth > 0))
    mouths = receivers[sources]
    beds = compress(drainage.heights)
    per_root = rivers.width * METRES_WIDE / 2 / (radius_km * 1e3)
    first = np.stack([beds, depth, per_root * np.sqrt(first_flow), flow])[:, sources]
    last = np.stack([beds[receivers], last_depth, per_root * np.sqrt(last_flow), flow])[:, sources]
    points = cells.samples.points
    lines = np.vstack([points[:, sources], points[:, mouths] - points[:, sources]])
    firsts, lists = yield from _listed_by_triangle(cells, sources, mouths)
    tables = (
        np.ascontiguousarray(t.T, np.float32) for t in (lines, np.vstack([first, last - first]))
    )
    return Valleys(cells.spacing, firsts, lists, *tables)


def _listed_by_triangle(cells: Cells, sources: Ints, mouths: Ints) -> Steps[tuple[Ints, Ints]]:
    total = cells.triangles.shape[1]
    keys = [np.zeros(0, np.int64)]
    for part in chunks(len(sources), BLOCK // 4):
        yield Progress("Valleys", 0.5)
        around = np.vstack([cells.rings[:, sources[part]], cells.rings[:, mouths[part]]])
        pairs = around.astype(np.int64) * len(sources) + np.arange(part.start, part.stop)
        keys.append(np.sort(pairs[around >= 0]))
    pairs = np.sort(np.concatenate(keys), kind="stable")
    triangles, streams = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], max(len(sources), 1))
    lists = np.empty((len(streams), 3), np.int32)
    lists[:, 0] = streams
    for part in chunks(len(streams), 2 * BLOCK):
        yield Progress("Valleys", 0.8)
        corners = cells.triangles.take(triangles[part], axis=1)
        for column, ends in ((1, sources), (2, mouths)):
            a, b, c = corners == ends[streams[part]]
            lists[part, column] = NO_CORNER - 3 * a - 2 * b - c
    return np.searchsorted(triangles, np.arange(total + 1)), lists
