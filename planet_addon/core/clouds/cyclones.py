"""Storms as the satellites see them.

A cyclone starts as a straight band of cloud that trails west and toward the equator. The air turns
faster near the centre, which winds the band into a comma (Doswell 1984): a broad head, a dry slot,
and a long cold front with showers behind it. They turn anticlockwise in the north.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import gaussian, smoothstep
from ..numerics.randomness import Rng
from ..numerics.sphere import cross, direction, dot, normalize

STORM_TRACKS = (  # lowest and highest latitude, storms in each hemisphere, radians across the head
    (37.0, 52.0, 5, 0.17),
    (52.0, 72.0, 4, 0.12),
)
HURRICANE_RADIUS = 0.045
MOST_STORMS = 24
"""On each track, however small they are."""
REACH = 6.0
"""In radii: nothing changes beyond."""


@dataclass(frozen=True, eq=False)
class StormFields:
    """What storms have done to the sky at some points. It is filled in storm by storm."""

    fronts: Floats
    veils: Floats
    showers: Floats
    dry: Floats
    lows: Floats
    """Added to a texture's northward coordinate, this bends level streaks along the isobars."""
    warped: Floats
    """(3, n) points turned partly back about each storm, so that a texture there spirals."""

    @classmethod
    def calm(cls, points: Floats) -> "StormFields":
        fronts, veils, showers, dry, lows = np.zeros((5, points.shape[1]), np.float32)
        return cls(fronts, veils, showers, dry, lows, points.copy())


@dataclass(frozen=True)
class Cyclone:
    latitude: float
    longitude: float
    radius: float
    winding: float
    """Radians that the centre has turned."""
    tail: float = 0.0
    """The front's length in radii. A hurricane has none."""
    heading: float = 0.0
    """Where the front points, in radians from east toward the pole."""

    def draw(self, points: Floats, sky: StormFields) -> None:
        centre = direction(self.latitude, self.longitude).astype(np.float32)
        east = direction(0.0, self.longitude + math.pi / 2).astype(np.float32)
        poleward = cross(centre, east) * math.copysign(1.0, self.latitude)
        near = np.flatnonzero(dot(points, centre) > math.cos(min(REACH * self.radius, 1.5)))
        local = points.take(near, axis=1)
        x, y = dot(local, east), dot(local, poleward)
        distance = np.hypot(x, y) / math.sin(min(REACH * self.radius, 1.5)) * REACH
        inside = smoothstep(REACH, 0.75 * REACH, distance)
        turned = self.winding * np.exp(distance / -0.8)
        # Angles are from the front's back edge: ahead of it is positive.
        ahead = np.arctan2(y, x) - turned - self.heading
        shapes = self._comma(distance, ahead) if self.tail else self._hurricane(distance, ahead)
        for field, shape in zip((sky.fronts, sky.veils, sky.showers, sky.dry), shapes, strict=True):
            field[near] = np.maximum(field[near], shape * inside)

        depth = math.copysign(2.2 * self.radius, self.latitude)
        sky.lows[near] += depth * gaussian(distance, 1.5) * inside
        back = -0.3 * self.winding * inside / (1.0 + 1.6 * distance) ** 1.5
        local = sky.warped.take(near, axis=1)
        x, y = dot(local, east), dot(local, poleward)
        cosine, sine = np.cos(back) - 1.0, np.sin(back)
        local += east[:, None] * (x * cosine - y * sine)
        local += poleward[:, None] * (x * sine + y * cosine)
        sky.warped[:, near] = normalize(local)

    def _comma(self, distance: Floats, ahead: Floats) -> tuple[Floats, ...]:
        ahead = (ahead + 2.2) % (2 * np.pi) - 2.2
        width = 0.75 / (distance + 0.8) + 2.5 / (1.0 + (distance / 1.15) ** 3)
        across = ahead / width
        length = smoothstep(1.1 * self.tail, 0.4 * self.tail, distance)
        edge = 0.14 + 0.3 / (distance + 0.3)
        front = smoothstep(-edge, edge, ahead) * smoothstep(1.7, 0.1, across) * length
        front *= smoothstep(2 * np.pi - 2.2, 2.8, ahead)
        veil = gaussian(across - 1.0, 0.7) * smoothstep(0.4, 1.2, distance) * length
        behind = smoothstep(-2.2, -1.2, ahead) * smoothstep(0.0, -0.35, ahead)
        showers = behind * smoothstep(3.6, 1.5, distance)
        dry = smoothstep(-1.7, -0.2, ahead) * smoothstep(edge, -edge, ahead) * length
        return front, veil * smoothstep(4.0, 3.0, ahead), showers, dry

    def _hurricane(self, distance: Floats, ahead: Floats) -> tuple[Floats, ...]:
        arms = 0.5 + 0.5 * np.cos(2 * ahead + 3.0 * np.log(distance + 0.2))
        eye = smoothstep(0.04, 0.2, distance)
        core = gaussian(distance, 0.6)
        front = (1.3 * core + 0.8 * arms * gaussian(distance, 1.5)) * eye
        moat = np.maximum(gaussian(distance, 2.2) * (1.0 - arms) * (1.0 - core), 1.0 - eye)
        return front, gaussian(distance, 1.3) * eye, 0.6 * gaussian(distance, 2.0), moat


def cyclones(rng: Rng, scale: float, swirl: float, shift: float) -> Iterator[Cyclone]:
    """Storms spaced unevenly along each track, which lies `shift` degrees north of its mean."""
    for side in (1, -1):
        for track, (low, high, count, radius) in enumerate(STORM_TRACKS):
            own = rng.child(side).child(track)
            count = min(math.ceil(count * scale), MOST_STORMS)
            start = own.child("start").number()
            draws = own.uniform(6 * count).reshape(count, 6).tolist()
            for index, (north, east, size, age, tail, heading) in enumerate(draws):
                yield Cyclone(
                    math.radians(side * (low + (high - low) * north) + shift),
                    2 * math.pi * (start + (index + 0.7 * east) / count),
                    radius * (0.65 + 0.7 * size) / scale,
                    (4.5 + 6.0 * age) * math.sqrt(swirl),
                    3.8 + 2.6 * tail,
                    -2.7 + 0.4 * heading,
                )


def hurricane(rng: Rng, points: Floats, fuel: Floats, scale: float) -> Iterator[Cyclone]:
    """One tropical storm where there is plenty of `fuel`, if there is such a place."""
    picks = (rng.uniform(64) * len(fuel)).astype(np.intp)
    best = picks[fuel[picks].argmax()]
    if fuel[best] > 0.5:
        x, y, z = points[:, best].tolist()
        yield Cyclone(math.asin(z), math.atan2(y, x), HURRICANE_RADIUS / scale, 7.0)
