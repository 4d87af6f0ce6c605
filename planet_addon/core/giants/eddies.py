"""A flow on the sphere as a sequence of exact, area-preserving moves.

Integrating a velocity field costs many small steps. Here the flow is split into parts whose paths
are known in closed form: jets slide each parallel along itself, and an eddy turns each ellipse
about its centre. Every part is the flow of a stream function, so the whole is divergence-free,
and one move can be as long as a whole roll of an eddy (Aref's blinking vortices, 1984).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.noise.lattice import AXIS_PRIMES, Hashes, draw, scramble
from ..numerics.randomness import Rng
from .turbulence import TurbulenceMap
from .zones import Zones, along

FEWEST_IN_ROW = 4
COSINE_BEND = 0.0885


class Parcels(NamedTuple):
    """Air that is being traced back in time. Angles are radians; longitude does not wrap."""

    latitude: Floats
    longitude: Floats
    stretch: Floats
    """The mean squared factor by which the moves so far have drawn a sample's footprint out."""


def slide(parcels: Parcels, zones: Zones, time: float) -> Parcels:
    """Where the jets brought the parcels from."""
    shift = along(zones.wind, parcels.latitude) * time
    stretch = parcels.stretch * (1.0 + 0.25 * time * time)
    return Parcels(parcels.latitude, parcels.longitude - shift, stretch)


class _EddyCells(NamedTuple):
    """The cell that each parcel is in."""

    east: Floats
    north: Floats
    """The parcel's place in it, from 0 to 1."""
    per_radian: Floats
    """Cells in a radian of longitude."""
    narrowest: Floats
    """The cosine of the latitude of its poleward side."""
    vigour: Floats
    hashes: Hashes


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
        east, y, per_radian, narrowest, spin, hashes = self._cells(air, weather)
        more_hashes = scramble(hashes + AXIS_PRIMES[2])
        radius = _random(hashes, 0.41, 0.09)
        east -= _random(hashes, 0.0, 1.0) * (0.5 - radius) + 0.5
        y -= _random(hashes, 0.0, 1.0) * (0.5 - radius) + 0.5

        # Onto the unit disc, by the sinusoidal projection about its meridian, which keeps areas.
        narrowest *= radius
        x = east * _cosine(air.latitude)
        x /= narrowest
        y /= radius
        distance = (x * x + y * y).astype(np.float32, copy=False)
        inside = np.maximum(1.0 - distance, 0.0)
        inside *= spin != 0.0  # rows too short to hold an eddy
        bell = inside * inside

        spin *= _random(more_hashes, 0.55 * self.spin, 0.7 * self.spin)
        spin *= bell
        angle = spin * inside
        sine, versine = np.sin(angle), np.cos(angle) - 1.0
        rise = x * sine + y * versine
        x += x * versine - y * sine
        y += rise

        # Back to the sphere as a small difference, which keeps a close-up's digits.
        rise *= radius
        latitude = air.latitude + rise * self.size
        x *= narrowest
        x /= _cosine(latitude)
        x -= east
        x /= per_radian

        # Lighter on one side than the other, which the turning winds into a spiral.
        cloud = _random(more_hashes, 0.0, 2.5) * y.astype(np.float32, copy=False)
        cloud += _random(more_hashes, 0.0, 1.0)
        cloud *= bell
        spin *= distance  # a sixth of the shear, which is radius x d(angle) / d(radius)
        stretch = air.stretch * (1.0 + 18.0 * spin * spin)
        return Parcels(latitude, air.longitude + x, stretch), cloud

    def _cells(self, air: Parcels, weather: TurbulenceMap) -> _EddyCells:
        """What belongs to a cell is worked out in float32, so that close-ups find the same one."""
        shift = (self.rng.key >> 32) / 2**32
        north = air.latitude * (1 / self.size) + shift
        row = np.floor(north)
        north -= row
        middle = (row.astype(np.float32, copy=False) + (0.5 - shift)) * self.size
        narrowest = _cosine(np.minimum(np.abs(middle) + self.size / 2, np.pi / 2))
        elongation = 1.0 + self.elongation * narrowest * narrowest
        columns = np.floor(narrowest * (2 * np.pi / self.size) / elongation + 1.0)

        hashes = row.astype(np.int32).view(np.uint32) * AXIS_PRIMES[0]
        hashes += np.uint32(self.rng.key & 0xFFFFFFFF)
        phase = _random(scramble(hashes.copy()), 0.0, 1.0)
        per_radian = columns.astype(north.dtype, copy=False) * (0.5 / np.pi)
        east = air.longitude * per_radian + phase
        column = np.floor(east)
        east -= column
        column -= columns * np.floor(column / columns)
        hashes ^= column.astype(np.int32).view(np.uint32) * AXIS_PRIMES[1]

        turn = (column.astype(np.float32, copy=False) + 0.5 - phase) / columns
        vigour = weather.vigour_near(middle, turn)
        vigour *= columns >= FEWEST_IN_ROW
        return _EddyCells(east, north, per_radian, narrowest, vigour, scramble(hashes))


def _random(hashes: Hashes, middle: float, spread: float) -> Floats:
    numbers = draw(hashes)
    numbers *= spread * 2.0**-31
    if middle:
        numbers += middle
    return numbers


def _cosine(latitude: Floats) -> Floats:
    """Within 0.2% and never 0, in plain arithmetic: every NumPy must count the same cells."""
    square = latitude * latitude
    cosine = square * (4 / np.pi**2 * COSINE_BEND) - (4 / np.pi**2 + COSINE_BEND)
    cosine *= square
    cosine += 1.00001
    return cosine
