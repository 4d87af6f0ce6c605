"""Valleys within valleys, from the cells' rivers down to gullies 150 m apart.

Each level halves the streams, adds tributaries, raises the ground between them and cuts their
valleys. Only the streams near the samples are made, and they are the same whatever is sampled.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats, Ints, Mask, pick
from ...numerics.clusters import Clusters, Pairs, Segments, morton_order
from ...numerics.curves import ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .carving import REACH, WIDEST_PLAIN, Cut, Valleys, Walls
from .channels import Waterways, channels
from .glaciers import LONGEST_TONGUE, NARROWEST_GLACIER, NO_ICE, valley_ice
from .scales import FINEST_LEVEL, KM, SAMPLES_PER_VALLEY, level_of, level_size
from .streams import Streams
from .tributaries import LONGEST_ARC, Catchment, Springs, springs_near, wall_slope

KEPT_REACH = 1.15
"""In a level's size. Streams within the second can still matter to the finer levels."""
WIDE_RIVER = 0.22
SAMPLE_CLUSTER, SPRING_CLUSTER = 16, 4
WIDEST_CLUSTER = 0.25
"""Radians. A cluster meets every stream within it, one at a time."""
GROWTH = 0.13
"""The share of a level's uplift that is left, on average, once its valleys are cut."""
SHORE_GROWTH = 0.7
"""The most that a level raises low ground by, beside its height."""
MEAN_NEARNESS = 0.66
MOST_SPRINGS = 300_000
SPRINGS_A_BLOCK, BLOCK = 200, 12
"""About how many springs each level needs for a lone block of samples, and its size in levels."""


class Erodible(NamedTuple):
    """The ground before its valleys, and how they will form."""

    height: Floats
    uplift: Floats
    """Metres that each level raises the ridges by."""
    widest: Floats
    """Radians between the streams whose valleys are the broadest."""
    hillslope: Floats
    """Radians between those whose valleys are the steepest."""
    wall: Floats
    """Metres per radian: the steepest that the rock stands."""
    rounding: Floats
    """From -1 for troughs to 0.66 for rounded hills."""
    deepest: Floats
    silting: Floats
    """Metres that one level may cut, and may fill."""
    grade: Floats
    runoff: Floats
    is_dry: Floats
    plain: Floats
    meander: Floats
    snowline: Floats
    """Metres above which valleys begin to fill with ice."""


class Dissected(NamedTuple):
    channels: Waterways
    height: Floats
    gradient: Floats
    """(3, n) metres per radian."""
    floor: Floats
    """Radians inside the edge of a valley's floor, and negative outside."""
    crest: Floats
    """About -1 in valleys and 1 on ridges, of all sizes."""
    gully: Floats
    """The same for the smallest that show, with the sign turned."""
    ice: Floats
    """Metres: the surface of the valleys' glaciers, which is underground where there are none."""


@dataclass(frozen=True)
class Dissection:
    trunks: Streams
    first_level: int
    widening: float
    least_flow: float
    sea_level: float
    key: int
    last_level: int = FINEST_LEVEL
    known: float = math.inf
    """Radians. The ground has its own valleys down to this size, and ours would cross them."""
    keeps_mean: bool = False
    """Whether the ground given is the land's mean height, rather than its valleys' floor."""

    def __call__(
        self, at: Samples, own: Erodible, survey: Callable[[Samples], Erodible]
    ) -> Dissected:
        """`survey` tells of the ground at springs what `own` does at the samples."""
        last = min(level_of(SAMPLES_PER_VALLEY * at.spacing), self.last_level)
        order, blocks = morton_order(at.points, BLOCK * level_size(last))
        most = MOST_SPRINGS // (SPRINGS_A_BLOCK * max(last - self.first_level, 1))
        if last <= self.first_level + 1 or len(blocks) <= most:
            return self._dissect(at, own, survey, last)
        parts = [
            self._dissect(
                Samples(at.points[:, part], at.spacing),
                Erodible(*(each[part] for each in own)),
                survey,
                last,
            )
            for part in np.split(order, blocks[most::most])
        ]
        ranks = np.argsort(order)
        rivers, *ground = zip(*parts, strict=True)
        return Dissected(
            Waterways(*(np.concatenate(each)[ranks] for each in zip(*rivers, strict=True))),
            *(np.concatenate(each, -1)[..., ranks] for each in ground),
        )

    def _dissect(
        self, at: Samples, own: Erodible, survey: Callable[[Samples], Erodible], last: int
    ) -> Dissected:
        # Not by `last`, which an outline sets to 0.
        resolved = level_size(level_of(SAMPLES_PER_VALLEY * at.spacing))
        samples = _Group.of(at.points, own, min(8 * resolved, WIDEST_CLUSTER), SAMPLE_CLUSTER)
        sources = list(self._sources(at.points, survey, last))
        shape = _Shape(samples.ground.height.shape)
        springs = _Group.joined([group for _, group in sources]) if sources else None
        streams, rivers = self.trunks, []
        is_cold = (own.height + 4.0 * own.uplift + LONGEST_TONGUE > own.snowline).any()
        for level in range(self.first_level, last + 1):
            size = level_size(level)
            streams = streams.shortened(LONGEST_ARC * size, self.key)
            if springs and level > self.first_level:
                points, group = sources.pop()
                springs, ground = springs.without_last(len(group.clusters))
                catchment = Catchment(*(getattr(ground, name) for name in Catchment._fields))
                rising = Springs(points, group.clusters, group.seats, catchment, size)
                new = rising.tributaries(streams, self.widening, self.sea_level, self.key)
                streams = Streams.joined([streams, new])
            segments, is_kept = streams.segments, np.zeros(len(streams), np.bool_)
            valleys = Valleys(streams, segments, size)
            if springs and sources:
                walls, pairs = (
                    self._walls(springs.ground, size),
                    _near(springs, segments, size, is_kept),
                )
                springs = springs.after(
                    walls, valleys.cut(springs.clusters.places, pairs, walls), size, self.sea_level
                )
            walls, pairs = (
                self._walls(samples.ground, size),
                _near(samples, segments, size, is_kept),
            )
            cut, kept, gradient = valleys.cut_with_slope(samples.clusters.places, pairs, walls)
            # A cut too shallow for the samples to see leaves the slope as it was.
            shown = np.minimum(
                cut.depth * (size / at.spacing) / (1.2 * walls.steepness + 1e-6), 1.0
            )
            if size < 3.0 * self.known:
                shape.add(cut, kept, gradient, _opening(samples.ground, size) * shown, size)
            samples, streams = (
                samples.after(walls, cut, size, self.sea_level),
                streams[np.flatnonzero(is_kept)],
            )
            if size > NARROWEST_GLACIER and is_cold:
                ice = valley_ice(samples.ground.height, samples.ground.snowline, walls, cut, size)
                np.maximum(shape.ice, ice, out=shape.ice)

            # A river is drawn from the last level that reaches across it.
            width = streams.width.max(axis=0) / size
            is_due = (width > WIDE_RIVER) | (level == last)
            is_due &= (width <= 2 * WIDE_RIVER) | (level == self.first_level)
            rivers.append(
                streams[np.flatnonzero(is_due & (width > WIDE_RIVER))].shortened(
                    0.3 * size, self.key
                )
            )
            rivers.append(streams[np.flatnonzero(is_due & (width <= WIDE_RIVER))])
        if not rivers:
            streams = streams[np.flatnonzero(streams.flow > self.least_flow)]
            near = samples.clusters.near(streams.segments, level_size(self.first_level))[1]
            rivers = [streams[np.unique(near)].shortened(4 * at.spacing, self.key)]
        drawn = channels(
            Streams.joined(rivers), samples.clusters, at.spacing, self.least_flow, self.key
        )
        seats = samples.seats
        height = pick(samples.ground.height + self._growth(samples.ground, last), seats)
        if self.keeps_mean:
            height -= self._growth(own, 0)
        return Dissected(
            Waterways(*(pick(each, seats) for each in drawn)),
            height,
            pick(shape.gradient.reshape(3, -1), seats, 1),
            *(pick(each, seats) for each in (shape.floor, shape.crest, shape.gully, shape.ice)),
        )

    def _sources(
        self, points: Floats, survey: Callable[[Samples], Erodible], last: int
    ) -> Iterator[tuple[Floats, "_Group"]]:
        """Each level's springs, from the finest, which need those of the next around them."""
        for level in range(last, self.first_level, -1):
            size = level_size(level)
            points = springs_near(points, size, Rng(self.key))
            yield (
                points,
                _Group.of(points, survey(Samples(points, size / 4)), 8 * size, SPRING_CLUSTER),
            )

    def _uplift(self, ground: Erodible, size: float) -> tuple[Floats, Floats]:
        """Metres that a level raises the ground by, and that its walls rise over their reach."""
        ratio = np.square(ground.hillslope * (1 / size))
        uplift = ground.uplift * _opening(ground, size) / (1.0 + ratio)
        # The sea's floor is not raised, and a low shore stays low.
        uplift = np.minimum(uplift, 1.5 * np.maximum(ground.height - self.sea_level, 0.0))
        rise = wall_slope(ground.wall, ground.hillslope, size) * (REACH * size)
        return np.minimum(uplift, 0.6 * rise), rise

    def _walls(self, ground: Erodible, size: float) -> Walls:
        uplift, rise = self._uplift(ground, size)
        # Finer levels must not curve the same wall again.
        curve = rise * ground.rounding / (1.0 + np.square(np.square(ground.hillslope * (1 / size))))
        return Walls(ground.height + uplift, rise + 0.5 * curve, -curve)

    def _growth(self, ground: Erodible, last: int) -> Floats:
        """Metres that the levels after the last would add, on average."""
        growth = np.zeros_like(ground.height)
        for level in range(max(last + 1, self.first_level), level_of(0.4 * KM) + 1):
            growth += self._uplift(ground, level_size(level))[0]
        return GROWTH * growth


def _opening(ground: Erodible, size: float) -> Floats:
    """How far valleys of this size open at all."""
    return ramp(0.5 * size, size, ground.widest)


def _near(group: "_Group", segments: Segments, size: float, is_kept: Mask) -> Pairs:
    """The streams that cut the group's ground. Those that may later are marked as kept."""
    cluster, which, gap = group.clusters.near(segments, KEPT_REACH * size)
    is_kept[which] = True
    cutting = np.flatnonzero((gap < REACH * size) & (segments.inverse < 1.0)[which])
    return group.clusters.paired(cluster[cutting], which[cutting])


class _Group(NamedTuple):
    clusters: Clusters
    seats: Ints
    ground: Erodible
    """Laid out as the clusters are."""

    @classmethod
    def of(cls, points: Floats, ground: Erodible, size: float, width: int) -> "_Group":
        clusters, members, seats = Clusters.of(points, size, width)
        seated = (pick(each.astype(np.float32, copy=False), members) for each in ground)
        return cls(clusters, seats, Erodible(*seated))

    @classmethod
    def joined(cls, groups: Sequence["_Group"]) -> "_Group":
        ground = map(np.hstack, zip(*(group.ground for group in groups), strict=True))
        return cls(
            Clusters.joined([each.clusters for each in groups]), groups[0].seats, Erodible(*ground)
        )

    def without_last(self, count: int) -> tuple["_Group", Erodible]:
        """The rest, and the ground of those clusters."""
        rest = len(self.clusters) - count
        kept, shed = (
            Erodible(*(each[:, part] for each in self.ground))
            for part in (slice(rest), slice(rest, None))
        )
        return _Group(self.clusters[:rest], self.seats, kept), shed

    def after(self, walls: Walls, cut: Cut, size: float, sea_level: float) -> "_Group":
        ground = self.ground
        depth = np.minimum(cut.depth, ground.deepest) * _opening(ground, size)
        height = walls.height - depth
        # These only ever shrink. Were each level to raise a shore by a share of what the last had
        # left, they would compound into a wall.
        silting = np.minimum(ground.silting, SHORE_GROWTH * np.maximum(height, 0.0))
        uplift = np.minimum(ground.uplift, SHORE_GROWTH * np.maximum(height - sea_level, 0.0))
        uplift *= smoothstep(1.3, 1.0, cut.nearness)
        height += np.minimum(cut.fill, silting)
        return self._replace(ground=ground._replace(height=height, uplift=uplift, silting=silting))


class _Shape:
    """What the levels tell of the samples' place in the landscape."""

    def __init__(self, layout: tuple[int, ...]) -> None:
        self.gradient = np.zeros((3, *layout), np.float32)
        self.crest, self.gully = np.zeros((2, *layout), np.float32)
        self.floor = np.full(layout, -KM, np.float32)
        self.ice = np.full(layout, NO_ICE, np.float32)

    def add(self, cut: Cut, kept: Floats, gradient: Floats, opening: Floats, size: float) -> None:
        self.gradient *= 1.0 - opening * (1.0 - kept)
        self.gradient += gradient * opening
        inside = (cut.nearness - 1.0) * ((REACH - WIDEST_PLAIN) * size)
        # Only a level that has floors says where their edges are.
        np.maximum(self.floor, inside - 0.05 * size - KM * (cut.nearness <= 0), out=self.floor)
        aloof = MEAN_NEARNESS - np.minimum(cut.nearness, 1.0)
        self.crest += aloof * (1.4 * math.exp(-0.06 * math.log2(size / (4 * KM)) ** 2))
        self.gully *= 0.6
        self.gully -= 2.6 * aloof
