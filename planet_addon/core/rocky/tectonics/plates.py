"""Rigid plates: a weighted Voronoi diagram of warped points, each turning about its own Euler pole.

Their relative velocity across each border says whether it closes or parts.
"""

from dataclasses import dataclass

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints
from ...numerics.noise import Warp
from ...numerics.randomness import Rng
from ...numerics.sphere import cross, dot, normalize
from ..cells.regions import nearest_of
from ..cells.voronoi import Cells

CANDIDATES = 6


def best_candidates(rng: Rng, count: int) -> Floats:
    """(3, count) random directions that avoid each other (Mitchell's best candidate)."""
    offers = rng.directions(count * CANDIDATES).reshape(3, count, CANDIDATES)
    chosen = offers[:, :, 0].copy()
    for index in range(1, count):
        crowding = dot(chosen[:, :index, None], offers[:, index, None]).max(axis=0)
        chosen[:, index] = offers[:, index, crowding.argmin()]
    return chosen


@dataclass(frozen=True, eq=False)
class Margin:
    """Every cell's view of the nearest border of one kind."""

    foot: Ints
    """The nearest cell on such a border."""
    distance: Floats
    """Radians to the border."""
    speed: Floats
    """How fast the plates close or part there, from 0 to about 1."""


@dataclass(frozen=True, eq=False)
class PlateLayout:
    cells: Cells
    ids: Ints
    facing: Ints
    """The plate across the border, or a cell's own away from borders."""
    velocity: Floats
    closing: Floats
    """On borders, how fast the plates approach; negative where they part."""

    def margin(self, sign: int, reach: float) -> Steps[Margin]:
        """The borders that close (1) or part (-1)."""
        speed = self.closing * sign
        foot, distance = yield from nearest_of(self.cells, speed > 0, reach)
        distance = self.cells.spread(distance + 0.3 * self.cells.spacing)
        return Margin(foot, distance, self.cells.spread(np.maximum(speed[foot], 0.0), 5))


def lay_plates(cells: Cells, rng: Rng, count: int) -> Steps[PlateLayout]:
    yield Progress("Plates", 0.0)
    points = cells.samples.points
    warped = normalize(Warp(rng.child("borders"), 0.42, 1.4, 2)(cells.samples))
    yield Progress("Plates", 0.2)
    warped = normalize(Warp(rng.child("kinks"), 0.06, 5.0, 2)(cells.samples, warped))
    centres = best_candidates(rng.child("centres"), count).astype(np.float32)
    # Unequal growth rates bow the borders into arcs.
    slowness = rng.child("sizes").uniform(count, 0.55, 1.6).tolist()
    ids, least = np.zeros(cells.count, np.intp), np.full(cells.count, np.inf, np.float32)
    for plate in range(count):
        cost = (1.0 - dot(warped, centres[:, plate, None])) * slowness[plate]
        ids[cost < least] = plate
        least = np.minimum(least, cost)

    yield Progress("Plates", 0.5)
    around = ids[cells.neighbours]
    facing = np.where(around != ids, around, -1).max(axis=0)
    border = facing >= 0
    facing = np.where(border, facing, ids)
    spins = rng.child("spins").directions(count).astype(np.float32)
    velocity = cross(spins[:, ids], points)
    toward = centres[:, facing] - centres[:, ids]
    toward -= points * dot(toward, points)
    toward /= np.sqrt(dot(toward, toward)) + 1e-9
    closing = np.tanh(2.2 * dot(velocity - cross(spins[:, facing], points), toward))
    # Blurred along the borders, so that ranges die away at junctions rather than stop.
    closing = cells.spread(closing, 6) / (cells.spread(border.astype(np.float32), 6) + 1e-9)
    return PlateLayout(cells, ids, facing, velocity, closing * border)
