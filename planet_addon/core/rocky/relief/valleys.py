"""The valley and the river at any point, from the reaches near it.

The hillslope texture is mapped along both banks of each reach, so every side valley drains to a
real river. The ground is the lowest of those surfaces, which leaves divides where two meet. A
reach's weight fades with the barycentric weight of its ends, so nothing jumps between triangles.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats, Ints, pick
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.sphere import cross, dot
from ..cells.interpolation import Places, rows_of
from ..hydrology.reaches import GREATEST_FLOW, Reaches
from ..terrain.elevation import MEAN_HILLSLOPE
from .hillslope import COLUMNS, ROWS, Hillslope

BREADTH = 0.85
"""Of the hillslope, in spacings. The distances below are shares of it."""
OVERLAP = 0.3
"""How much further than the nearest a stream can be and still shape the ground."""
BED_REACH = 0.4
"""How far from a stream the ground is drawn toward its bed."""
WINDING_REACHES = (0.12, 0.75)
"""How far up its sides a valley follows the small loops, and the great bends, of its stream."""
TROUGH = 0.4
"""A main valley is wider than its tributaries: spurs sink to this share of their height."""
HEAD_RISE = 0.9
"""How steeply a valley's floor climbs beyond the ends of its stream."""
SWING_TAPER = 0.25
"""Meanders swing at most this share of their distance from the stream's end."""
MOST_STRETCH = 3.0
MOST_WIDENING, TRUE_SCALE = 9.0, 6e-5
"""Rivers are drawn wider than life where samples are more than this many radians apart."""


class Slopes(NamedTuple):
    height: Floats
    """Above the streams, in units of the relief."""
    gradient: Floats
    """(3, n) per radian."""
    crest: Floats


class Channels(NamedTuple):
    bed: Floats
    """Compressed height of the streams."""
    nearness: Floats
    """1 on a valley's floor, falling to 0 up its sides."""


class RiverCover(NamedTuple):
    cover: Floats
    flow: Floats
    riverside: Floats


@dataclass(frozen=True, eq=False)
class NearbyReaches:
    """Pairs of a point and a stream near it, in the points' order."""

    count: int
    breadth: float
    """Radians."""
    shifts: Floats
    """(2, 3, count) how far each point was moved to make the streams loop and bend."""
    owners: Ints
    pull: Floats
    excess: Floats
    """How much further the stream is than the point's nearest."""
    lines: Floats
    traits: Floats
    """Planar rows of the streams' tables."""
    along: Floats
    """0 level with the stream's start and 1 with its end."""
    away: Floats
    """(3, pairs) from the stream to the point."""
    distance: Floats
    """Radians."""

    @classmethod
    def find(
        cls, streams: Reaches, points: Floats, places: Places, shifts: Floats
    ) -> "NearbyReaches":
        count, breadth = points.shape[1], BREADTH * streams.spacing
        firsts = streams.firsts[places.triangles]
        sizes = streams.firsts[places.triangles + 1] - firsts
        owners = np.arange(count).repeat(sizes)
        entries = np.arange(len(owners)) + (firsts - (np.cumsum(sizes) - sizes))[owners]
        listed, first, last = rows_of(streams.lists, entries)
        weights = np.vstack([places.weights, np.zeros(count, np.float32)])
        ends = pick(weights, first * count + owners) + pick(weights, last * count + owners)
        pull = smoothstep(0.0, 0.3, ends)

        lines = rows_of(streams.lines, listed)
        start, way = lines[:3], lines[3:6]
        away = (pick(points, owners, 1) - start).astype(np.float32, copy=False)
        along = dot(away, way) / dot(way, way)
        within = np.clip(along, 0.0, 1.0)
        curve = within * (1.0 - within) * mix(lines[6], lines[7], within)
        away -= way * within + cross(start, way) * curve
        # A chord sinks below the globe, by more than a small river's width.
        away -= start * dot(away, start)
        distance = np.sqrt(dot(away, away))
        # Beyond its ends a stream gives way to the next.
        remoteness = distance / breadth + 0.3 * np.abs(along - within) + 2.0 * (1.0 - pull)
        excess = remoteness + _greatest(owners, count, -remoteness)[0][owners]

        kept = np.flatnonzero(excess < OVERLAP)
        return cls(
            count,
            breadth,
            shifts,
            owners[kept],
            pull[kept],
            excess[kept],
            pick(lines, kept, 1),
            rows_of(streams.traits, listed[kept]),
            along[kept],
            pick(away, kept, 1),
            distance[kept],
        )

    @functools.cached_property
    def presence(self) -> Floats:
        """0 where a pair is about to be dropped."""
        return self.pull * smoothstep(OVERLAP, 0.3 * OVERLAP, self.excess)

    @functools.cached_property
    def half_width(self) -> Floats:
        half = self.traits[1] + self.traits[3] * np.clip(self.along, 0.0, 1.0)
        return np.minimum(half, 0.08 * self.breadth)

    @functools.cached_property
    def length(self) -> Floats:
        return np.sqrt(dot(self.lines[3:6], self.lines[3:6]))

    @functools.cached_property
    def left(self) -> Floats:
        return cross(self.lines[:3], self.lines[3:6]) / self.length

    @functools.cached_property
    def swing(self) -> Floats:
        """Meanders narrow toward a stream's ends, so that they meet no other stream."""
        from_end = np.maximum(np.minimum(self.along, 1.0 - self.along), 0.0) * self.length
        return np.minimum(self.traits[6], SWING_TAPER * from_end)

    @functools.cached_property
    def flood_plain(self) -> Floats:
        return (self.swing + 1.6 * self.half_width) / self.breadth

    @functools.cached_property
    def out(self) -> Floats:
        """Distance from the edge of the flood plain."""
        return np.maximum(self.distance / self.breadth - self.flood_plain, 0.0)

    def channels(self) -> Channels:
        nearness = np.square(ramp(BED_REACH, 0.0, self.out)) * self.presence
        # Steep enough that a stream alone sets the height of its own bed.
        weights = nearness / np.square(self.out + 0.02 * self.distance / self.breadth + 1e-5)
        beds = self.traits[0] + self.traits[2] * np.clip(self.along, 0.0, 1.0)
        return Channels(self._mean(weights, beds)[0], *_greatest(self.owners, self.count, nearness))

    def slopes(self, hillslope: Hillslope, spacing: float) -> Slopes:
        length, left = self.length, self.left
        ahead = self.lines[3:6] / length
        shifts, chance = pick(self.shifts, self.owners, 2) / self.breadth, self.traits[5]
        beyond = np.abs(self.along - np.clip(self.along, 0.0, 1.0)) * length / self.breadth
        aside = dot(self.away, left) / self.breadth + 0.5 * (chance - 0.5) * beyond * beyond
        # Away from the stream its windings are undone, or they would smear the hillslope.
        for shift, reach in zip(shifts, WINDING_REACHES, strict=True):
            aside -= dot(shift, left) * np.tanh(np.abs(aside) * (2.0 / reach))
        out = np.maximum(np.abs(aside) - self.flood_plain, 0.0)
        # Each bank of each stream wears its own stretch of the hillslope.
        position = self.along * length / self.breadth - dot(shifts[0] + shifts[1], ahead)
        position += np.where(aside > 0, chance, 7.0 * chance % 1.0) * (COLUMNS / ROWS)
        height, forward, rising, crest = hillslope(position, out, spacing / self.breadth)

        head = HEAD_RISE * beyond
        crest = mix(-1.0, crest, ramp(0.0, 2.0 / ROWS, out)) + 0.8 * head
        height = height * mix(TROUGH, 1.0, ramp(0.0, 0.45, self.out)) + head
        height += self.excess * (1.0 + 24.0 * self.excess)
        lowest, pull = _greatest(self.owners, self.count, -height, self.pull)
        sideways = aside / (np.abs(aside) + 0.5 / ROWS)
        gradient = (left * (rising * sideways) + ahead * forward) / self.breadth
        leads = np.square(ramp(0.1, 0.0, height + lowest[self.owners])) * self.presence
        *gradient, crest = self._mean(leads, *gradient, crest + 1.5 * (self.out - 0.25))
        return Slopes(mix(MEAN_HILLSLOPE, -lowest, pull), np.stack(gradient) * pull, crest * pull)

    def rivers(self, spacing: float, stretch: Callable[[Ints, Floats], Floats]) -> RiverCover:
        """`stretch(points, directions)` is how much the winding has stretched distances there."""
        wet = np.flatnonzero(self.traits[4])
        flow, presence, gap = self.traits[4, wet], self.presence[wet], self._from_channel(wet)
        size = np.minimum(np.sqrt(np.sqrt(flow / GREATEST_FLOW)), 1.0)
        beside = size * np.square(ramp(1.0, 0.0, gap / (self.breadth * (0.2 + 0.45 * size))))

        widening = min(max(spacing / TRUE_SCALE, 1.0) ** 0.7, MOST_WIDENING)
        half = np.minimum(self.half_width[wet] * widening, 0.2 * self.breadth)
        blur = min(spacing, 0.4 * self.breadth)
        close = np.flatnonzero(gap < MOST_STRETCH * (half + blur))
        stretches = stretch(self.owners[wet[close]], self.left[:, wet[close]])
        gap[close] /= np.clip(stretches, 1 / MOST_STRETCH, MOST_STRETCH)
        cover = smoothstep(-blur, blur, half - gap) - smoothstep(-blur, blur, -half - gap)
        fields = cover * presence, flow * (cover * presence > 0), beside * presence
        return RiverCover(*_greatest(self.owners[wet], self.count, *fields))

    def _from_channel(self, pairs: Ints) -> Floats:
        """Radians to the meandering river, to first order."""
        pace = 0.8 / np.maximum(self.traits[6, pairs], 0.01 * self.breadth)
        x = self.along[pairs] * self.length[pairs] * pace + 100.0 * self.traits[5, pairs]
        phase = x + 0.9 * np.sin(0.4 * x) + 0.2 * np.sin(1.15 * x)
        swing = self.swing[pairs] * (0.7 + 0.3 * np.sin(0.31 * x))
        phase_rate = 1.0 + 0.36 * np.cos(0.4 * x) + 0.23 * np.cos(1.15 * x)
        slope = swing * pace * phase_rate * np.cos(phase)
        side = dot(pick(self.away, pairs, 1), pick(self.left, pairs, 1))
        distance = self.distance[pairs]
        gap = np.abs(np.copysign(distance, side) - swing * np.sin(phase)) / np.sqrt(
            1 + slope * slope
        )
        return np.maximum(gap, distance - swing)

    def _mean(self, weights: Floats, *values: Floats) -> Floats:
        total = np.bincount(self.owners, weights, self.count) + 1e-12
        sums = [np.bincount(self.owners, weights * each, self.count) for each in values]
        return (np.stack(sums) / total).astype(np.float32)


def _greatest(owners: Ints, count: int, *values: Floats) -> Floats:
    """The greatest of each owner's values, or 0. Owners come in order."""
    greatest = np.zeros((len(values), count), np.float32)
    if len(owners):
        starts = np.flatnonzero(np.diff(owners, prepend=-1))
        for row, each in zip(greatest, values, strict=True):
            row[owners[starts]] = np.maximum.reduceat(each, starts)
    return greatest
