"""Features strewn over the globe, and the samples that each one reaches.

A few large features are listed one by one. Countless small ones are hashed from the cells of a cube
sphere, each wholly inside its own cell, so a sample looks at one cell however many there are.
Many such grids, turned and sized differently, leave no trace of any one of them.
"""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Array, Floats, Ints, pick
from .noise.lattice import AXIS_PRIMES, draw, scramble
from .randomness import Rng
from .samples import Samples
from .sphere import dot, normalize, transform

SPARSE = 0.4
FACE_ANGLE = 1.45
"""The side of a flat square as large as a cube face, in radians."""

MOST_STRETCH = 2**0.25
"""How much wider a circle can be, in a cell's own coordinates, than at the middle of a face."""

SMALLEST_SHARE = 0.6
"""The smallest feature of a grid beside its largest."""

FINEST_RADIUS = 2e-7
FADING = (0.7, 1.6)
"""Between these radii, in sample spacings, a feature fades in."""


class Hits(NamedTuple):
    """The samples within reach of features. The other values are per sample, or one for all."""

    indices: Ints
    x: Floats
    y: Floats
    """Offsets from the feature's centre, in its radii."""
    radius: Floats
    """In radians."""
    draws: Floats
    """Two numbers from 0 to 1 that belong to the feature."""

    @property
    def distance(self) -> Floats:
        return np.sqrt(self.x * self.x + self.y * self.y)

    def within(self, reach: float) -> "Hits":
        return self.only(np.flatnonzero(self.x * self.x + self.y * self.y < reach * reach))

    def only(self, chosen: Ints) -> "Hits":
        return Hits(*(part.take(chosen, axis=-1, mode="clip") for part in self))

    def visibility(self, spacing: float) -> Floats:
        return np.clip((self.radius / spacing - FADING[0]) / (FADING[1] - FADING[0]), 0.0, 1.0)


@dataclass(frozen=True)
class Site:
    """One listed feature."""

    centre: tuple[float, float, float]
    radius: float
    rng: Rng

    @classmethod
    def at(cls, centre: Floats, radius: float, rng: Rng) -> "Site":
        x, y, z = (centre / math.hypot(*centre)).tolist()
        return cls((x, y, z), float(radius), rng)

    @functools.cached_property
    def axes(self) -> Floats:
        """Rows: two directions along the ground, at a random heading, and the centre."""
        first = np.cross(self.centre, self.rng.child("heading").directions(1)[:, 0])
        first /= math.hypot(*first)
        return np.stack([first, np.cross(self.centre, first), self.centre])


def samples_near(
    sites: Sequence[Site], at: Samples, reach: float | Callable[[Site], float]
) -> Iterator[tuple[Site, Hits]]:
    """Each site with the samples within `reach` of its radii, in an equal-area map about it."""
    if not sites or not at.points.size:
        return
    middle = at.points[:, at.points.shape[1] // 2]
    spread = math.sqrt(max(2.0 - 2.0 * float(dot(at.points, middle).min()), 0.0)) + 1e-3
    for site in sites:
        chord = min((reach(site) if callable(reach) else reach) * site.radius, 1.99)
        if math.dist(site.centre, middle) > chord + spread:
            continue
        index = np.flatnonzero(dot(at.points, site.axes[2].astype(middle.dtype)) > 1 - chord**2 / 2)
        if len(index):
            x, y, up = transform(site.axes, pick(at.points, index, 1))
            scale = np.sqrt(2.0 / (1.0 + up)) / site.radius
            draws = site.rng.child("luck").uniform(2).astype(np.float32)[:, None]
            yield site, Hits(index, x * scale, y * scale, np.full(1, site.radius, x.dtype), draws)


class Grid(NamedTuple):
    """One size of hashed feature."""

    rank: int
    radius: float
    """Of its largest features, in radians."""


class Scatter:
    """Finds which hashed features reach some samples."""

    def __init__(self, rng: Rng, at: Samples, frames: int = 2) -> None:
        """Grids take turns among `frames` cubes. Dense features need more, to hide their rows."""
        self._rng, self._at, self._frame_count = rng, at, frames
        self._frames: dict[int, _Frame] = {}

    def grids(
        self, largest: float, per_octave: float, smallest: float = FINEST_RADIUS
    ) -> Iterator[Grid]:
        """From the largest radius down to the smallest, or the smallest that the samples resolve.

        Every grid covers the same share of the globe, so the count of features larger than some
        size falls as that size squared.
        """
        smallest = max(FADING[0] * self._at.spacing, smallest)
        for rank in range(math.ceil(per_octave * math.log2(largest / smallest))):
            yield Grid(rank, largest * 0.5 ** (rank / per_octave))

    def hits(self, grid: Grid, reach: float, chance: float) -> Hits:
        """The samples within `reach` radii of a feature, which a cell has with this chance."""
        widest = 0.47 / MOST_STRETCH
        cells = max(1, int(FACE_ANGLE * widest / (reach * grid.radius)))
        footprint = min(reach * grid.radius * cells / FACE_ANGLE, widest)
        frame = self._frame(grid.rank % self._frame_count)

        offsets = frame.places * cells
        corners = np.floor(offsets)
        offsets -= corners
        terms = corners.astype(np.int32).view(np.uint32) * AXIS_PRIMES[:2]
        terms[0] += np.uint32(self._rng.child(grid.rank).key & 0xFFFFFFFF)
        hashes = scramble(terms[0] ^ terms[1] ^ frame.face)
        draw_for_cell = draw(hashes) * 2.0**-32 + 0.5
        stretch, shear = frame.stretch, frame.shear
        taken = None
        if chance < SPARSE:  # most cells are empty, so it pays to drop them at once
            taken = np.flatnonzero(draw_for_cell < chance)
            parts: tuple[Array, ...] = offsets, hashes, draw_for_cell, stretch, shear
            offsets, hashes, draw_for_cell, stretch, shear = (p.take(taken, axis=-1) for p in parts)

        size = SMALLEST_SHARE + draw_for_cell * ((1 - SMALLEST_SHARE) / max(chance, 1e-9))
        room = (1.0 - size * (2 * footprint * MOST_STRETCH)) * 2.0**-32
        seeds = hashes.copy()
        x = (offsets[0] - 0.5 - draw(hashes) * room) * stretch
        y = offsets[1] - 0.5 - draw(hashes) * room
        x += y * shear
        y /= stretch
        near = np.flatnonzero(
            (draw_for_cell < chance) & (x * x + y * y < np.square(size * footprint))
        )

        size, seeds = pick(size, near), pick(seeds, near)
        seeds = scramble(seeds ^ (seeds >> np.uint32(16)))
        draws = np.stack([draw(seeds), draw(seeds)]) * 2.0**-32 + 0.5
        scale = (reach / footprint) / size
        radius = size * (footprint * FACE_ANGLE / (cells * reach))
        index = near if taken is None else pick(taken, near)
        return Hits(index, pick(x, near) * scale, pick(y, near) * scale, radius, draws)

    def centres(self, grid: Grid, hits: Hits) -> Floats:
        """(3, n) directions of the features that were hit, to a tenth of the way to each."""
        number = grid.rank % self._frame_count
        frame, index = self._frame(number), hits.indices
        size = hits.radius / FACE_ANGLE
        up = hits.y * size * frame.stretch[index]
        right = (hits.x * size - up * frame.shear[index]) / frame.stretch[index]
        across, along = np.tan((frame.places[:, index] - [right, up] - 0.5) * (math.pi / 2))
        face, one = frame.number[index].astype(np.intp), np.ones_like(across)
        on_faces = np.array([[across, one, along], [one, across, along], [across, along, one]])
        turned = np.choose(face & 3, on_faces) * np.where(face & 4, 1.0, -1.0)
        return normalize(transform(_rotation(self._rng, number).T, turned))

    def _frame(self, number: int) -> "_Frame":
        if number not in self._frames:
            turned = transform(_rotation(self._rng, number), self._at.points)
            self._frames[number] = _Frame.of(turned)
        return self._frames[number]


@functools.lru_cache(maxsize=256)
def _rotation(rng: Rng, frame: int) -> Floats:
    return rng.child(f"frame {frame}").rotation()


class _Frame(NamedTuple):
    """Samples on the faces of a tangent-adjusted cube."""

    face: Ints
    """As a hash term."""
    places: Floats
    """(2, n), from 0 to 1 across the face."""
    stretch: Floats
    shear: Floats
    """The area-preserving map from steps on the face to steps on the globe."""
    number: Ints
    """Of the face: 1 for x, 0 for y or 2 for z, and 4 more on the positive side."""

    @classmethod
    def of(cls, points: Floats) -> "_Frame":
        x, y, z = np.abs(points)
        on_x, on_z = (x >= y) & (x >= z), (z > x) & (z >= y)
        out = np.where(on_x, points[0], np.where(on_z, points[2], points[1]))
        across = np.where(on_x, points[1], points[0]) / out
        along = np.where(on_z, points[1], points[2]) / out
        face = (on_x + 2 * on_z.view(np.uint8) + 4 * (out > 0).view(np.uint8)).astype(np.uint32)
        wide = 1.0 + across * across
        length = np.sqrt(wide + along * along)
        stretch = np.sqrt(wide / length)
        places = np.arctan(np.stack([across, along])) * (2 / math.pi) + 0.5
        shear = -across * along / (length * stretch)
        return cls(face * AXIS_PRIMES[2], places, stretch, shear, face)
