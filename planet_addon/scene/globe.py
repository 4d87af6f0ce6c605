"""Between places on a planet and points in the scene."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from mathutils import Vector

from ..core.numerics.arrays import Floats
from ..core.numerics.sphere import normalize
from ..core.recipe.features import SKY_KINDS
from .parts import PARKED, parts_of
from .planets import MADE_FROM

MOST_VERTICES = 6000
_outlines: dict[tuple[int, str], tuple[Floats, Floats]] = {}


@dataclass(frozen=True, eq=False)
class Globe:
    """A planet's shape, from some of its vertices: a ray cast would take a second to prepare."""

    matrix: Any
    directions: Floats
    radii: Floats

    @classmethod
    def of(cls, planet: Any, kind: str = "") -> "Globe":
        """Features of the sky turn with the clouds."""
        parts = parts_of(planet)
        frame = parts.get("clouds", planet) if kind in SKY_KINDS else planet
        if (closeup := parts.get("closeup")) and PARKED not in closeup:
            # Its origin lies on the ground that is nearest the camera.
            return cls(frame.matrix_world.copy(), *_ball(closeup.location.length))
        key = planet.session_uid, planet.get(MADE_FROM, "")
        if key not in _outlines:
            _outlines.clear()
            _outlines[key] = _outline(planet)
        return cls(frame.matrix_world.copy(), *_outlines[key])

    def points(self, directions: Floats) -> Floats:
        """(n, 3) in the world, for (3, n) directions."""
        weights = np.exp((directions.T @ self.directions - 1.0) * (len(self.radii) / 8))
        weights += 1e-30
        local = directions * (weights @ self.radii / weights.sum(axis=1))
        matrix = np.array(self.matrix)
        return local.T @ matrix[:3, :3].T + matrix[:3, 3]

    def hit(self, origin: Vector, toward: Vector) -> tuple[Floats, bool]:
        """The direction that a ray meets, or passes nearest to, and whether it does meet it."""
        inverse = self.matrix.inverted_safe()
        start, way = np.array(inverse @ origin), np.array((inverse.to_3x3() @ toward).normalized())
        nearest = start - way * (start @ way)
        radius, place, depth = float(self.radii.max()), nearest, 0.0
        for _ in range(4):
            depth = math.sqrt(max(radius * radius - nearest @ nearest, 0.0))
            place = normalize(nearest - way * depth + 1e-12)
            radius = (inverse @ Vector(self.points(place[:, None])[0])).length
        return place, depth > 0

    def faces(self, points: Floats, eye: Vector, is_direction: bool) -> Any:
        """Which of these points on it lie on the side that the eye sees."""
        toward = np.array(eye) - (0.0 if is_direction else points)
        return ((points - np.array(self.matrix.translation)) * toward).sum(axis=1) > 0


def _outline(planet: Any) -> tuple[Floats, Floats]:
    vertices = planet.data.attributes["position"].data
    positions = np.empty((len(vertices), 3), np.float32)
    vertices.foreach_get("vector", positions.ravel())
    some = positions[:: 1 + len(positions) // MOST_VERTICES].T.astype(np.float64)
    radii = np.linalg.norm(some, axis=0) + 1e-12
    return (some / radii, radii) if len(radii) else _ball(planet.planet.body.radius)


def _ball(radius: float) -> tuple[Floats, Floats]:
    return np.array([[1.0], [0.0], [0.0]]), np.array([radius])
