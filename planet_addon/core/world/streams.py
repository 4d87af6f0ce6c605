"""The stream from each site to the next, listed by the triangles that it touches.

A river's width grows as the root of its flow (Leopold and Maddock 1953).
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..parallel import chunks
from ..randomness import Stream
from ..recipe.world import Rivers
from ..steps import Progress, Steps, span, stage
from .cells import BLOCK, Cells
from .drainage import Drainage
from .scale import compress

METRES_WIDE = 8.0
"""A river of one cubic metre a second."""
LEAST_FLOW, GREATEST_FLOW = 15.0, 100_000.0
"""Cubic metres a second, on a globe of Earth's size, between which `amount` sets what is drawn."""
EARTH_RADIUS_KM = 6371.0
NO_CORNER = 3


@dataclass(frozen=True, eq=False)
class Streams:
    spacing: float
    firsts: Ints
    """Where each triangle's list begins and, last, where the lists end."""
    lists: Ints
    """(entries, 3) a stream, and the corners at its start and end or `NO_CORNER`."""
    lines: Floats
    """(streams, 6) start, and the way to the end."""
    traits: Floats
    """(streams, 6) compressed bed and half-width, their changes, flow, and a random number."""


def drawn_rivers(drainage: Drainage, amount: float, radius_km: float) -> Mask:
    """The cells that a river is drawn from."""
    least = GREATEST_FLOW * (LEAST_FLOW / GREATEST_FLOW) ** amount**0.6 if amount else math.inf
    return (drainage.flow > least * (radius_km / EARTH_RADIUS_KM) ** 2) & drainage.runs


@stage
def trace_streams(
    cells: Cells, drainage: Drainage, rivers: Rivers, radius_km: float, dry_too: bool
) -> Steps[Streams]:
    """With `dry_too`, streams too small to draw are kept for their valleys."""
    yield Progress("Valleys", 0.0)
    receivers = drainage.receivers
    drawn = drawn_rivers(drainage, rivers.amount, radius_km)
    flow = drainage.flow * drawn
    feeders = np.zeros(cells.count)
    np.maximum.at(feeders, receivers[drawn], flow[drawn])
    # A river swells toward the next cell's flow, unless it is a tributary there.
    is_main = drawn & (flow == feeders[receivers])
    last_flow = np.maximum(flow, flow[receivers] * is_main)
    first_flow = np.where((feeders > 0) | drainage.ponded, flow, 0.05 * flow)

    yield Progress("Valleys", 0.3)
    sources = np.flatnonzero(drainage.runs if dry_too else drawn)
    mouths = receivers[sources]
    per_root = rivers.width * METRES_WIDE / 2 / (radius_km * 1e3)
    first = np.stack([compress(drainage.heights[sources]), per_root * first_flow[sources] ** 0.5])
    last = np.stack([compress(drainage.heights[mouths]), per_root * last_flow[sources] ** 0.5])
    chance = Stream.of(0, "streams").uniform(cells.count)[sources]
    traits = np.vstack([first, last - first, flow[sources], chance])
    points = cells.samples.points
    lines = np.vstack([points[:, sources], points[:, mouths] - points[:, sources]])
    firsts, lists = yield from span(_listed_by_triangle(cells, sources, mouths), 0.4, 1.0)
    tables = (np.ascontiguousarray(table.T, np.float32) for table in (lines, traits))
    return Streams(cells.spacing, firsts, lists, *tables)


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
