"""Each level's new streams: from springs on a lattice, down to the streams that are there already.

This is the idea of Dendry (Gaillard and others 2019), with the steepest way down in place of the
nearest, so that streams follow the lie of the land and join at sharper angles on slopes.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats, Ints, pick
from ...numerics.clusters import QUANTUM, Clusters
from ...numerics.curves import mix
from ...numerics.noise.lattice import placement
from ...numerics.randomness import Rng
from ...numerics.sphere import dot, normalize, transform
from .scales import METRE
from .streams import Streams, chances, names_of

LINKS, CLEARANCE = (1.25, 1.0), 0.33
"""From a spring to the stream that it joins, and to any stream, in the level's size."""
LONGEST_ARC = 0.8
MARGIN = 3
"""Cubes of the lattice. Springs farther from a point cannot shape the ground there."""
DEEPEST = 0.62
GULLY_GRADE = 0.82
LEAST_FALL = 2e-4 / METRE
JITTER = 0.42
CATCHMENT = 2.2
"""What a new stream drains at its mouth, in squares of the level's size."""
METRES_WIDE = 11.0
"""A river of one cubic metre a second."""
AXIS_BITS = 21


class Catchment(NamedTuple):
    """The ground at a level's springs."""

    height: Floats
    grade: Floats
    """The share of its height above its mouth that a stream's head keeps."""
    hillslope: Floats
    wall: Floats
    runoff: Floats
    """Cubic metres a second for each steradian. In a desert it is that of a rare flood."""
    is_dry: Floats
    plain: Floats
    """Half the width of a valley's floor, beside the root of its catchment."""
    meander: Floats


def springs_near(points: Floats, size: float, rng: Rng) -> Floats:
    """One in each cube of the lattice that the sphere's surface passes through the middle of."""
    centre = 1 << (AXIS_BITS - 1)
    key, turn, _ = placement(rng, round(math.log2(size)))
    cubes = np.floor(transform(turn / size, points.astype(np.float64))).astype(np.int64) + centre
    keys = np.unique(cubes[0] << 2 * AXIS_BITS | cubes[1] << AXIS_BITS | cubes[2])
    for axis in range(3):
        steps = np.arange(-MARGIN, MARGIN + 1, dtype=np.int64)[:, None] << axis * AXIS_BITS
        keys = np.sort((keys + steps).ravel(), kind="stable")
        keys = keys[np.diff(keys, prepend=-1) > 0]
    cubes = (keys >> np.array([[2 * AXIS_BITS], [AXIS_BITS], [0]])) & (2 * centre - 1)
    middles = (cubes - centre + 0.5) * size
    middles = middles[:, np.abs(np.sqrt(dot(middles, middles)) - 1.0) < 0.5 * size]
    jitter = JITTER * size * chances(names_of(0.5 * middles), key, 3)
    return normalize(transform(turn.T, middles + jitter))


def wall_slope(steepest: Floats, hillslope: Floats, size: float) -> Floats:
    """Walls steepen from level to level, until they are as steep as the rock can stand."""
    ratio = np.square(hillslope * (1 / size))
    return steepest * (ratio / (1.0 + ratio)) ** 0.42 * (1.0 + 0.45 * ratio / (ratio + 40.0))


def channel_width(flow: Floats, scale: float) -> Floats:
    """Half of it, in radians. It grows as the root of the flow (Leopold and Maddock 1953)."""
    return np.sqrt(flow) * (0.5 * METRES_WIDE * METRE * scale)


@dataclass(frozen=True, eq=False)
class Springs:
    """Those of one level."""

    points: Floats
    clusters: Clusters
    seats: Ints
    ground: Catchment
    """Laid out as the clusters are."""
    size: float

    def tributaries(self, streams: Streams, widening: float, sea_level: float, key: int) -> Streams:
        """A spring that no stream is near may join another's. One under the sea is an outlet: a
        stream of no length, for finer ones to end at."""
        ground = Catchment(*(pick(each, self.seats) for each in self.ground))
        is_outlet = ground.height <= sea_level
        is_waiting = np.ones_like(is_outlet)
        born: list[Streams] = []
        clusters, seats, heights = self.clusters, self.seats, self.ground.height
        for link in LINKS:
            if born:
                waiting = np.flatnonzero(is_waiting)
                if not len(waiting):
                    break
                clusters, members, seated = Clusters.of(self.points[:, waiting], 8 * self.size, 1)
                seats, heights = np.zeros_like(seats), ground.height[waiting][members]
                seats[waiting] = seated
            ways = _best_way_down(streams, clusters, heights, link * self.size)
            target, clearance = (pick(each, seats) for each in ways)
            is_waiting &= is_outlet | (clearance > CLEARANCE * self.size)
            chosen = np.flatnonzero(is_waiting & (is_outlet | (target >= 0)))
            is_waiting[chosen] = False
            start, linked = self.points[:, chosen], np.flatnonzero(~is_outlet[chosen])
            end, mouth = start.copy(), np.full(len(chosen), sea_level, np.float32)
            joins = target[chosen[linked]]
            end[:, linked], mouth[linked] = streams.start[:, joins], streams.bed[0, joins]
            own = Catchment(*(each[chosen] for each in ground))
            own = own._replace(height=np.maximum(own.height, sea_level))
            streams = _streams(start, end, mouth, own, self.size, widening, key)
            streams = streams.shortened(LONGEST_ARC * self.size, key)
            born.append(streams)
        return Streams.joined(born)


def _streams(
    start: Floats,
    end: Floats,
    mouth: Floats,
    ground: Catchment,
    size: float,
    widening: float,
    key: int,
) -> Streams:
    height, grade, hillslope, wall, runoff, is_dry, plain, meander = ground
    names = names_of(start)
    first, last, steepness, bulk = chances(names, key, 4)
    # Gullies on a hillslope are shallow.
    grade = mix(GULLY_GRADE, grade, 1.0 / (1.0 + np.square(hillslope / size)))
    drop = height - mouth
    head = mouth + np.maximum(
        drop * (grade + 0.7 * (1.0 - grade) * steepness),
        np.minimum(LEAST_FALL * size, np.abs(drop)),
    )
    # A deeper cut would have walls that its valley is too narrow for.
    head = np.maximum(head, height - DEEPEST * size * wall_slope(wall, hillslope, size))
    breadth = (math.sqrt(CATCHMENT) * size * np.array([[0.4], [1.0]], np.float32)) * np.exp(
        0.3 * bulk
    )
    flow = runoff * breadth * breadth
    return Streams(
        start,
        end,
        np.stack([head, mouth]),
        0.6 * np.stack([first, last]),
        channel_width(flow, widening),
        plain * breadth,
        flow[1] * (is_dry < 0.5),
        meander,
        names,
    )


def _best_way_down(
    streams: Streams, clusters: Clusters, heights: Floats, link: float
) -> tuple[Floats, Floats]:
    """The stream whose start each spring would join, or -1, and the radians to the nearest."""
    segments = streams.segments
    pairs = clusters.paired(*clusters.near(segments, link)[:2])
    places, heights = pairs.sorted(clusters.places), pairs.sorted(heights)
    best, nearest = np.zeros(heights.shape, np.float32), np.full(heights.shape, np.inf, np.float32)
    target = np.full(heights.shape, -1, np.int32)
    longest, headings = (link / QUANTUM) ** 2, segments.way * np.sqrt(segments.inverse)
    for taking, which in pairs.rounds():
        away, _ = segments.offsets(places[..., taking], which)
        np.minimum(nearest[:, taking], dot(away, away), out=nearest[:, taking])
        toward = (pick(segments.start, which, 1)[:, None] - places[..., taking]).astype(np.float32)
        squared = dot(toward, toward) + 1.0
        distance = np.sqrt(squared)
        drop = heights[:, taking] - streams.bed[0, which]
        # A way up is taken only where there is no way down.
        merit = np.maximum(drop, 0.0) + 0.05 / (1.0 + np.abs(drop))
        # Streams join pointing downstream.
        merit *= distance + 0.6 * dot(toward, pick(headings, which, 1)[:, None])
        merit *= (squared < longest) / (squared * np.sqrt(distance))
        np.copyto(target[:, taking], which, "unsafe", where=merit > best[:, taking])
        np.maximum(best[:, taking], merit, out=best[:, taking])
    return pairs.unsorted(target), np.sqrt(pairs.unsorted(nearest)) * QUANTUM
