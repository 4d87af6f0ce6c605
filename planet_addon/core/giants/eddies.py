"""A flow on the sphere as a sequence of exact, area-preserving moves.

Integrating a velocity field costs many small steps. Here the flow is split into parts whose paths
are known in closed form: jets slide each parallel along itself, and an eddy turns each ellipse
about its centre. Every part is the flow of a stream function, so the whole is divergence-free,
and one move can be as long as a whole roll of an eddy (Aref's blinking vortices, 1984).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats, pick
from ..numerics.noise.lattice import AXIS_PRIMES, Hashes, draw, scramble
from ..numerics.randomness import Rng
from .turbulence import TurbulenceMap
from .zones import Zones, along

FEWEST_IN_ROW = 4
SHARED_BY = 2
COSINE_BEND = 0.0885


class Parcels(NamedTuple):
    """Air that is being traced back in time. Angles are radians; longitude does not wrap."""

    latitude: Floats
    longitude: Floats
    stretch: Floats
    """The mean squared factor by which the moves so far have drawn a sample's footprint out."""
    cosine: Floats | None = None
    """`_cosine` of the latitude, if the last move has worked it out."""


def slide(parcels: Parcels, zones: Zones, time: float) -> Parcels:
    """Where the jets brought the parcels from."""
    shift = along(zones.wind, parcels.latitude) * time
    stretch = parcels.stretch * (1.0 + 0.25 * time * time)
    return Parcels(parcels.latitude, parcels.longitude - shift, stretch, parcels.cosine)


class _Rows(NamedTuple):
    """What the eddies of a row share. It is float32, so that close-ups find the same eddies."""

    middle: Floats
    narrowest: Floats
    """The cosine of the latitude of its poleward side."""
    columns: Floats
    phase: Floats
    hashes: Hashes


class _Eddy(NamedTuple):
    east: Floats
    north: Floats
    """Its centre in its cell, from 0 to 1."""
    radius: Floats
    width: Floats
    """Its radius along the parallel, where the cell is narrowest."""
    spin: Floats
    cloud: Floats
    lean: Floats
    """How much lighter its cloud is on one side, which the turning winds into a spiral."""


@dataclass(frozen=True)
class Eddies:
    """Eddies of one size, which never overlap: one to a cell, in rows along the parallels."""

    rng: Rng
    size: float
    """Radians from one row to the next."""
    spin: float
    """Radians that a vigorous one turns by, at its centre."""
    elongation: float
    """How much longer than wide they are at the equator. At the poles they are round."""

    def __call__(self, air: Parcels, weather: TurbulenceMap) -> tuple[Parcels, Floats]:
        """Where the parcels came from, and the cloud, from about -1 to 1, that they found there."""
        east, y, per_radian, eddy = self._find(air, weather)
        east -= eddy.east
        y -= eddy.north

        # Onto the unit disc, by the sinusoidal projection about its meridian, which keeps areas.
        x = east * (_cosine(air.latitude) if air.cosine is None else air.cosine)
        x /= eddy.width
        y /= eddy.radius
        distance = x * x
        distance += y * y
        distance = distance.astype(np.float32, copy=False)
        inside = 1.0 - distance
        np.maximum(inside, 0.0, out=inside)
        bell, spin = inside * inside, eddy.spin
        spin *= bell
        angle = np.multiply(spin, inside, out=inside)
        sine, versine = np.sin(angle), np.cos(angle, out=angle)
        versine -= 1.0
        rise, run = x * sine, x * versine
        rise += y * versine
        run -= y * sine
        x += run
        y += rise

        # Back to the sphere as a small difference, which keeps a close-up's digits.
        rise *= eddy.radius
        rise *= self.size
        latitude = np.add(air.latitude, rise, out=rise)
        cosine = _cosine(latitude)
        x *= eddy.width
        x /= cosine
        x -= east
        x /= per_radian
        x += air.longitude

        cloud = eddy.lean
        cloud *= y.astype(np.float32, copy=False)
        cloud += eddy.cloud
        cloud *= bell
        spin *= distance  # a sixth of the shear, which is radius x d(angle) / d(radius)
        spin *= 18.0 * spin
        spin += 1.0
        return Parcels(latitude, x, spin * air.stretch, cosine), cloud

    def _find(self, air: Parcels, weather: TurbulenceMap) -> tuple[Floats, Floats, Floats, _Eddy]:
        """Each parcel's place in its cell, the cells in a radian of longitude, and the cell's eddy.

        Where many parcels share each cell, the cells are worked out once and looked up.
        """
        north = air.latitude * (1 / self.size)
        north += self._shift
        row = np.floor(north)
        north -= row
        first = row.min(initial=np.inf)
        count = row.max(initial=-np.inf) - first + 1
        is_crowded = 0 < SHARED_BY * count**2 < len(row)
        rows = self._rows(first + np.arange(count, dtype=row.dtype) if is_crowded else row)
        per_radian, phase = rows.columns.astype(north.dtype, copy=False) * (0.5 / np.pi), rows.phase
        if is_crowded:
            row -= first
            index = row.astype(np.intp)
            per_radian, phase = pick(per_radian, index), pick(phase, index)

        east = air.longitude * per_radian
        east += phase
        column = np.floor(east)
        east -= column
        if not is_crowded:
            return east, north, per_radian, self._eddies(rows, column, weather)
        west, width = column.min(), column.max() - column.min() + 1
        if SHARED_BY * count * width > len(row):
            rows = _Rows(*(pick(each, index) for each in rows))
            return east, north, per_radian, self._eddies(rows, column, weather)
        columns = west + np.arange(width, dtype=column.dtype)
        table = self._eddies(_Rows(*(each[:, None] for each in rows)), columns, weather)
        row *= width
        row += column
        row -= west
        index = row.astype(np.intp)
        return east, north, per_radian, _Eddy(*(pick(each, index) for each in table))

    @property
    def _shift(self) -> float:
        return (self.rng.key >> 32) / 2**32

    def _rows(self, row: Floats) -> _Rows:
        middle = (row.astype(np.float32, copy=False) + (0.5 - self._shift)) * self.size
        narrowest = _cosine(np.minimum(np.abs(middle) + self.size / 2, np.pi / 2))
        elongation = 1.0 + self.elongation * narrowest * narrowest
        columns = np.floor(narrowest * (2 * np.pi / self.size) / elongation + 1.0)
        hashes = row.astype(np.int32).view(np.uint32) * AXIS_PRIMES[0]
        hashes += np.uint32(self.rng.key & 0xFFFFFFFF)
        return _Rows(middle, narrowest, columns, _random(scramble(hashes.copy()), 0.0, 1.0), hashes)

    def _eddies(self, rows: _Rows, column: Floats, weather: TurbulenceMap) -> _Eddy:
        column = column - rows.columns * np.floor(column / rows.columns)
        hashes = scramble(rows.hashes ^ column.astype(np.int32).view(np.uint32) * AXIS_PRIMES[1])
        more_hashes = scramble(hashes + AXIS_PRIMES[2])
        radius = _random(hashes, 0.41, 0.09)
        room = 0.5 - radius
        east, north = (_random(hashes, 0.0, 1.0) * room + 0.5 for _ in range(2))

        turn = (column.astype(np.float32, copy=False) + 0.5 - rows.phase) / rows.columns
        spin = weather.vigour_near(rows.middle, turn)
        spin *= _random(more_hashes, 0.55 * self.spin, 0.7 * self.spin)
        lean, cloud = _random(more_hashes, 0.0, 2.5), _random(more_hashes, 0.0, 1.0)
        has_room = rows.columns >= FEWEST_IN_ROW
        if not has_room.all():
            spin, lean, cloud = spin * has_room, lean * has_room, cloud * has_room
        return _Eddy(east, north, radius, rows.narrowest * radius, spin, cloud, lean)


def _random(hashes: Hashes, middle: float, spread: float) -> Floats:
    numbers = draw(hashes)
    numbers *= spread * 2.0**-31
    if middle:
        numbers += middle
    return numbers


def _cosine(latitude: Floats) -> Floats:
    """Within 0.2% and never 0, in plain arithmetic: every NumPy must count the same cells."""
    square = latitude * latitude
    cosine = square * (4 / np.pi**2 * COSINE_BEND)
    cosine -= 4 / np.pi**2 + COSINE_BEND
    cosine *= square
    cosine += 1.00001
    return cosine
