"""Streams as arcs between fixed points, which gain their bends as they are halved.

An arc is a chord with an angle at each end, so halving it follows a smooth curve. Chance turns the
middle, most where an arc is about one meander long: eleven widths (Leopold and Wolman 1960).
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ...numerics.arrays import Array, Floats, Ints, pick
from ...numerics.clusters import Segments, quantised
from ...numerics.curves import mix, ramp
from ...numerics.noise.lattice import AXIS_PRIMES, Hashes, scramble
from ...numerics.sphere import cross, dot, normalize
from .scales import METRE

MEANDER_LENGTH = 26.0
"""Half-widths."""
WANDER, LOOP = 0.28, 1.75
"""Radians that the middle of an arc turns by, at most: anywhere, and in a meander."""
SHARPEST_BEND = 0.85
NARROWS = 0.65
"""How much a valley's floor pinches and swells, as a logarithm."""
OXBOW_CHANCE, OXBOW_ARC = 0.4, 2.1
LEAST_OXBOW = 12.0 * METRE
"""The half-width of the smallest river that leaves any."""


def names_of(points: Floats) -> Hashes:
    """Only for sites and lattices. A place that the climate has moved differs in its last digits
    from one NumPy to the next, and so would get another name."""
    x, y, z = quantised(points).view(np.uint32) * AXIS_PRIMES
    return scramble(x ^ (y >> np.uint32(3)) ^ z)


def offspring(names: Hashes, rank: int) -> Hashes:
    return scramble((names ^ (names >> np.uint32(16))) + np.uint32(0x3C6EF372 * (rank + 1) % 2**32))


def chances(names: Hashes, key: int, count: int) -> Floats:
    """(count, n) numbers from -1 to 1 that belong to these names."""
    keys = (
        ((key & 0xFFFFFFFF) + 0x632BE5AB * np.arange(count, dtype=np.int64)) & 0xFFFFFFFF
    ).astype(np.uint32)
    hashes = scramble(names + keys[:, None])
    return scramble(hashes ^ (hashes >> np.uint32(16))).view(np.int32).astype(np.float32) * 2.0**-31


@dataclass(frozen=True, eq=False)
class Streams:
    """Those shaped (2, n) have a value for the start and for the end."""

    start: Floats
    end: Floats
    bed: Floats
    """(2, n) metres."""
    angle: Floats
    """(2, n) radians left of the chord."""
    width: Floats
    """(2, n) half of the channel's, in radians."""
    plain: Floats
    """(2, n) half the width of the valley's floor."""
    flow: Floats
    """Cubic metres a second, and 0 in a dry bed."""
    meander: Floats
    """From 0 in a gorge to 1 on a plain. It is negative in an oxbow, which no longer flows."""
    names: Hashes
    """Which decide their bends, and are handed down to their halves."""

    def __len__(self) -> int:
        return len(self.flow)

    @property
    def _parts(self) -> list[Array]:
        return [getattr(self, each.name) for each in fields(self)]

    def __getitem__(self, index: Ints) -> "Streams":
        return Streams(*(pick(each, index, -1) for each in self._parts))

    @classmethod
    def joined(cls, parts: Sequence["Streams"]) -> "Streams":
        columns = zip(*(part._parts for part in parts), strict=True)
        return cls(*(np.concatenate(each, -1) for each in columns))

    @property
    def length(self) -> Floats:
        way = self.end - self.start
        return np.sqrt(dot(way, way))

    @property
    def segments(self) -> Segments:
        return Segments.between(self.start, self.end)

    def shortened(self, longest: float, key: int) -> "Streams":
        """Halved until none is longer."""
        streams, done = self, []
        while (is_long := streams.length > longest).any():
            done.append(streams[np.flatnonzero(~is_long)])
            streams = streams[np.flatnonzero(is_long)]._halved(key)
        return Streams.joined([*done, streams])

    def _halved(self, key: int) -> "Streams":
        middle = 0.5 * (self.start + self.end)
        left = cross(middle, self.end - self.start)
        swerve, turn, cutoff, opening = chances(offspring(self.names, 2), key, 4)
        length = self.length.astype(np.float32)
        meanders = length / (MEANDER_LENGTH * self.width.mean(axis=0) + 1e-12)
        loop = np.maximum(self.meander, 0.0) * ((meanders > 0.7) & (meanders <= 1.4))
        free = WANDER * ramp(0.12, 0.9, meanders) * (self.meander >= 0)
        first, last = self.angle
        bend = np.clip(
            0.25 * (first - last) + free * swerve * (1.0 + loop), -SHARPEST_BEND, SHARPEST_BEND
        )
        heading = -0.25 * (first + last) + free * turn
        heading += LOOP * loop * np.copysign(0.45 + 0.55 * np.abs(turn), -first - last)
        joint = normalize(middle + left * (0.5 * np.tan(bend)))

        def halves(values: Floats, factor: Floats | float = 1.0) -> Floats:
            between = values.mean(axis=0) * factor
            return np.hstack([np.stack([values[0], between]), np.stack([between, values[1]])])

        angle = np.hstack(
            [np.stack([first - bend, heading - bend]), np.stack([heading + bend, last + bend])]
        )
        swelling = np.where(self.flow > 0, np.float32(0.3), np.float32(0.6))
        halved = Streams(
            np.hstack([self.start, joint]),
            np.hstack([joint, self.end]),
            halves(self.bed),
            angle,
            halves(self.width, np.exp(swelling * opening * ramp(0.1, 0.4, meanders))),
            halves(
                self.plain,
                np.exp(
                    NARROWS
                    * opening
                    * ramp(1.0, 8.0, length / (self.plain[0] + 1e-9))
                    * (1.0 - 0.6 * self.meander)
                ),
            ),
            np.tile(self.flow, 2),
            np.tile(self.meander, 2),
            np.hstack([offspring(self.names, half) for half in (0, 1)]),
        )
        cut = np.flatnonzero(
            (np.abs(cutoff) < OXBOW_CHANCE * loop * loop) & (self.width[0] > LEAST_OXBOW)
        )
        return Streams.joined([halved, self[cut]._oxbows(left[:, cut], bend[cut], turn[cut])])

    def _oxbows(self, left: Floats, bend: Floats, chance: Floats) -> "Streams":
        """Crescents on the side that the river has swung away from."""
        side, way = np.where(bend > 0, -1.0, 1.0), self.end - self.start
        centre = self.start + way * (0.5 + 0.2 * chance) + left * (0.26 * side)
        half = mix(way, left, 0.3 * chance) * (0.08 + 0.05 * np.abs(chance))
        return replace(
            self,
            start=normalize(centre - half),
            end=normalize(centre + half),
            angle=(OXBOW_ARC * np.stack([side, -side])).astype(np.float32),
            width=0.36 * self.width,
            meander=np.full_like(self.meander, -1.0),
            names=offspring(self.names, 3),
        )
