"""Where the tropics and storm tracks lie: along the parallels, or in rings round a fixed sun."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import bell, gaussian, smoothstep
from ...numerics.sphere import cross, dot, latitude

JET_LATITUDE = 47.0
NORTH = np.array([0.0, 0.0, 1.0], np.float32)
NOON = np.array([[1.0], [0.0], [0.0]], np.float32)


@dataclass(frozen=True)
class Parallels:
    shift: float
    """Degrees that the belts lie north of their mean."""

    def coldward(self, points: Floats) -> Floats:
        """Radians from the warmest air, whose change tells where air has come from."""
        return np.abs(latitude(points))

    def poleward(self, points: Floats) -> Floats:
        """The latitude in degrees that has such weather on Earth."""
        return np.abs(np.degrees(latitude(points)) - self.shift)

    def current(self, points: Floats) -> Floats:
        """(3, n) wind through the highs and lows."""
        poleward = self.poleward(points)
        headwind = 1.15 * gaussian(poleward - JET_LATITUDE, 15.0) - 0.95 * smoothstep(
            -20, 20, poleward
        )
        return cross(NORTH, points) * headwind

    def stream(self, points: Floats) -> Floats:
        """Of the wind at the ground: easterlies near the equator, and westerlies beyond."""
        north = latitude(points) - math.radians(self.shift)
        return 0.36 * np.sin(3.4 * north) * gaussian(north, 1.0) - 0.5 * north**3

    def uplift(self, points: Floats) -> Floats | float:
        """Convection beyond what the climate's rain implies."""
        return 0.0


@dataclass(frozen=True)
class RoundNoon(Parallels):
    """Air spirals in toward the point under the sun. The heating there drives a pair of gyres to
    its west, one in each hemisphere, with a jet between them (Gill 1980)."""

    def coldward(self, points: Floats) -> Floats:
        return np.arccos(np.clip(points[0], -1.0, 1.0))

    def poleward(self, points: Floats) -> Floats:
        return np.minimum(0.62 * np.degrees(self.coldward(points)), 62.0)

    def current(self, points: Floats) -> Floats:
        inflow = (NOON - points * dot(points, NOON)) * (0.55 * smoothstep(-0.5, 0.5, points[0]))
        gyres = cross(_gyre(1), points) * _whirl(points, 1) - cross(_gyre(-1), points) * _whirl(
            points, -1
        )
        return inflow + 4.5 * gyres + 0.25 * cross(NORTH, points)

    def stream(self, points: Floats) -> Floats:
        return 0.5 * (_whirl(points, -1) - _whirl(points, 1)) + 0.6 * points[1] * points[2]

    def uplift(self, points: Floats) -> Floats:
        """Air rises under the sun, and sinks in a clear ring round that."""
        from_noon = self.coldward(points)
        return 1.15 * bell(from_noon, 0.24) - 0.45 * bell(from_noon - 0.6, 0.25)


def _gyre(side: int) -> Floats:
    return np.array([0.93, -0.18, 0.32 * side], np.float32)


def _whirl(points: Floats, side: int) -> Floats:
    return 1.0 / (1.0 + 28.0 * (1.0 - dot(points, _gyre(side)))) ** 1.3
