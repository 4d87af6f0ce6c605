"""The river network as reaches, from each site to its receiver, indexed by triangle.

A channel's width grows as the root of its discharge (Leopold and Maddock 1953).
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, Mask
from ...numerics.chunks import chunks
from ...numerics.curves import smoothstep
from ...numerics.randomness import Rng
from ...numerics.sphere import cross, dot, normalize
from ...recipe.sections.world import Rivers
from ..cells.voronoi import Cells
from ..height_scale import compress
from ..terrain.elevation import Elevation
from .drainage import EARTH_RADIUS_KM, LEAST_FLOW, Drainage

METRES_WIDE = 8.0
"""A river of one cubic metre a second."""
GREATEST_FLOW = 100_000.0
"""Cubic metres a second. `amount` draws rivers from this size down to `LEAST_FLOW`."""
SWING = 5.0
"""Half-widths that a river on a plain meanders to each side."""
SMALLEST_SWING, WIDEST_SWING = 0.008, 0.06
"""Spacings."""
STEEPEST_CURVE, STEEPEST_AT_JOIN = 0.5, 0.15
NO_CORNER = 3


@dataclass(frozen=True, eq=False)
class Reaches:
    spacing: float
    firsts: Ints
    """Where each triangle's list begins and, last, where the lists end."""
    lists: Ints
    """(entries, 3) a stream, and the corners at its start and end or `NO_CORNER`."""
    lines: Floats
    """(streams, 8) start, the way to the end, and how steeply it curves left of that at each."""
    traits: Floats
    """(streams, 7) compressed bed and half-width, their changes, flow, a random number, and the
    radians that its meanders swing to each side."""


def drawn_rivers(drainage: Drainage, amount: float, radius_km: float) -> Mask:
    """The cells that a river is drawn from."""
    least = GREATEST_FLOW * (LEAST_FLOW / GREATEST_FLOW) ** amount**0.6 if amount else math.inf
    return drainage.flow > least * (radius_km / EARTH_RADIUS_KM) ** 2


@heavy_stage("Valleys")
def trace_reaches(
    elevation: Elevation, drainage: Drainage, rivers: Rivers, radius_km: float
) -> Steps[Reaches]:
    """Streams too small to draw are kept too, where the cells shape the valleys."""
    yield Progress("Valleys", 0.0)
    cells, receivers = elevation.cells, drainage.receivers
    drawn = drawn_rivers(drainage, rivers.amount, radius_km)
    flow = drainage.flow * drawn
    feeders = np.zeros(cells.count)
    np.maximum.at(feeders, receivers[drawn], flow[drawn])
    # A river swells toward the next cell's flow, unless it is a tributary there.
    is_main = drawn & (flow == feeders[receivers])
    last_flow = np.maximum(flow, flow[receivers] * is_main)
    first_flow = np.where((feeders > 0) | drainage.ponded, flow, 0.05 * flow)

    yield Progress("Valleys", 0.3)
    kept = drawn | drainage.ponded | (elevation.freedom > 0)
    sources = np.flatnonzero(kept & (receivers != np.arange(cells.count)))
    mouths = receivers[sources]
    per_root = rivers.width * METRES_WIDE / 2 / (radius_km * 1e3)
    first = np.stack([compress(drainage.heights[sources]), per_root * first_flow[sources] ** 0.5])
    last = np.stack([compress(drainage.heights[mouths]), per_root * last_flow[sources] ** 0.5])
    chance = Rng.of(0, "streams").uniform(cells.count)[sources]
    calm = smoothstep(0.35, 0.05, elevation.ruggedness[sources]) * drawn[sources]
    swing = calm * np.minimum(
        SWING * last[1] + SMALLEST_SWING * cells.spacing, WIDEST_SWING * cells.spacing
    )
    traits = np.vstack([first, last - first, flow[sources], chance, swing])
    points = cells.samples.points
    lines = np.vstack([points[:, sources], points[:, mouths] - points[:, sources]])
    yield Progress("Valleys", 0.35)
    lines = np.vstack([lines, _end_slopes(cells, drainage, drawn & ~is_main, sources, lines[3:])])
    firsts, lists = yield from span(_listed_by_triangle(cells, sources, mouths), 0.4, 1.0)
    tables = (np.ascontiguousarray(table.T, np.float32) for table in (lines, traits))
    return Reaches(cells.spacing, firsts, lists, *tables)


def _end_slopes(
    cells: Cells, drainage: Drainage, tributaries: Mask, sources: Ints, ways: Floats
) -> Floats:
    """(2, streams) slopes that share each turn between a stream and the main one feeding it."""
    mouths = drainage.receivers[sources]
    by_flow = np.argsort(drainage.flow[sources], kind="stable")
    mains, leaving = np.full((2, cells.count), -1)
    mains[mouths[by_flow]], leaving[sources] = by_flow, np.arange(len(sources))
    joints = np.flatnonzero((mains >= 0) & (leaving >= 0))
    into, out = normalize(ways[:, mains[joints]]), normalize(ways[:, leaving[joints]])
    half_turns = dot(cross(into, out), cells.samples.points[:, joints]) / (1.001 + dot(into, out))
    # A river that a tributary joins stays nearly straight, or it might curve across it.
    joined = np.isin(joints, drainage.receivers[tributaries])
    most = np.where(joined, STEEPEST_AT_JOIN, STEEPEST_CURVE)
    slopes = np.zeros((2, len(sources)))
    slopes[0, leaving[joints]] = slopes[1, mains[joints]] = -np.clip(half_turns, -most, most)
    return slopes


def _listed_by_triangle(cells: Cells, sources: Ints, mouths: Ints) -> Steps[tuple[Ints, Ints]]:
    total = cells.triangles.shape[1]
    keys = [np.zeros(0, np.int64)]
    for part in chunks(len(sources)):
        yield Progress("Valleys", 0.5)
        around = np.vstack([cells.rings[:, sources[part]], cells.rings[:, mouths[part]]])
        pairs = around.astype(np.int64) * len(sources) + np.arange(part.start, part.stop)
        keys.append(np.sort(pairs[around >= 0]))
    yield Progress("Valleys", 0.6)
    pairs = np.sort(np.concatenate(keys), kind="stable")
    yield Progress("Valleys", 0.7)
    triangles, streams = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], max(len(sources), 1))
    lists = np.empty((len(streams), 3), np.int32)
    lists[:, 0] = streams
    for part in chunks(len(streams)):
        yield Progress("Valleys", 0.8)
        corners = cells.triangles.take(triangles[part], axis=1)
        for column, ends in ((1, sources), (2, mouths)):
            a, b, c = corners == ends[streams[part]]
            lists[part, column] = NO_CORNER - 3 * a - 2 * b - c
    return np.searchsorted(triangles, np.arange(total + 1)), lists
