"""Towns and the roads between them, indexed by place so that a sample tests only a few."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.chunks import chunks
from ...numerics.randomness import Rng
from ...numerics.sphere import cross, dot, latitude, longitude, normalize

LINKS_PER_TOWN = 3
LONGEST_LINK = 0.06
STEPS_PER_LINK = 28
"""Enough that no step is longer than a texel of the index."""


@dataclass(frozen=True, eq=False)
class Features:
    """Feature 0 is none."""

    index: Ints
    """An equirectangular grid of the strongest feature in each texel."""
    vectors: Floats
    """A town's centre, or the pole of the great circle that a stretch of road follows."""
    strengths: Floats

    @classmethod
    def of(cls, places: Floats, vectors: Floats, strengths: Floats, rows: int) -> "Features":
        order = np.argsort(strengths, kind="stable")
        index = np.zeros(2 * rows * rows, np.int32)
        down, across = _grid_places(places[:, order], rows)
        np.maximum.at(
            index, _texels(down, across, rows), np.arange(1, len(order) + 1, dtype=np.int32)
        )
        vectors, strengths = (
            np.pad(vectors[:, order], ((0, 0), (1, 0))),
            np.pad(strengths[order], (1, 0)),
        )
        return cls(
            index.reshape(rows, -1), vectors.astype(np.float32), strengths.astype(np.float32)
        )

    def near(self, points: Floats) -> Iterator[tuple[Ints, Floats, Floats]]:
        """For each of the four texels round the points: which have a feature there, and what."""
        rows = len(self.index)
        down, across = _grid_places(points, rows)
        for south, east in ((-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)):
            found = self.index.take(_texels(down + south, across + east, rows))
            which = np.flatnonzero(found)
            yield which, self.vectors.take(found[which], axis=1), self.strengths.take(found[which])


def road_network(rng: Rng, towns: Floats, sizes: Floats, rows: int) -> Features:
    """Each town is joined to the nearest few that are larger, so roads fan out from the cities."""
    starts, ends = _links(towns)
    way = towns[:, ends] - towns[:, starts]
    length = np.sqrt(dot(way, way))
    is_built = (length < LONGEST_LINK) & (length > 1e-5)
    starts, ends, way, length = starts[is_built], ends[is_built], way[:, is_built], length[is_built]
    along = np.linspace(0.0, 1.0, STEPS_PER_LINK + 1)[:, None]
    bend = rng.child("bend").directions(len(starts)) * (0.45 * length)
    path = towns[:, None, starts] + way[:, None] * along + bend[:, None] * (along * (1 - along))
    first, second = (normalize(each.reshape(3, -1)) for each in (path[:, :-1], path[:, 1:]))
    traffic = np.sqrt(sizes[starts] * sizes[ends]) ** 0.7 / (1.0 + length / 0.02)
    traffic *= rng.child("lit").uniform(len(starts)) ** 3
    return Features.of(
        first + second, normalize(cross(first, second)), np.tile(traffic, STEPS_PER_LINK), rows
    )


def _links(towns: Floats) -> tuple[Ints, Ints]:
    """The towns come largest first."""
    numbers = np.arange(towns.shape[1])
    starts = numbers[LINKS_PER_TOWN + 1 :]
    ends = np.empty((len(starts), LINKS_PER_TOWN), np.intp)
    for part in chunks(len(starts), 256) if len(starts) else ():
        own = starts[part]
        larger = numbers[: own[-1]]
        nearness = np.where(
            larger < own[:, None], dot(towns[:, own, None], towns[:, None, : own[-1]]), -1
        )
        ends[part] = np.argpartition(-nearness, np.arange(LINKS_PER_TOWN), axis=1)[
            :, :LINKS_PER_TOWN
        ]
    return starts.repeat(LINKS_PER_TOWN), ends.ravel()


def _grid_places(points: Floats, rows: int) -> tuple[Floats, Floats]:
    return (0.5 - latitude(points) / np.pi) * rows, (1.0 + longitude(points) / np.pi) * rows


def _texels(down: Floats, across: Floats, rows: int) -> Ints:
    row = np.clip(down, 0, rows - 1).astype(np.intp)
    return row * (2 * rows) + np.floor(across).astype(np.intp) % (2 * rows)
