"""What makes a small body: a drawn-out shape, and boulders lying on it."""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.curves import ramp
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Scatter
from .bedrock import field_or_zeros, rubble

LARGEST_BOULDER = 0.036
BOULDER_REACH = 1.6
GRIDS_PER_OCTAVE = 2


@dataclass(frozen=True)
class Stretch(Layer):
    """Raises two opposite ends of the equator, since a small body spins about its shortest axis."""

    reads = ("relief",)
    writes = ("relief",)

    rng: Rng
    lift: float
    """In planet radii."""
    turn: float
    """Radians of longitude."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        x, y, z = at.points
        cosine, sine = math.cos(self.turn), math.sin(self.turn)
        x, y = x * cosine + y * sine, y * cosine - x * sine
        heading, lopsided, bow = self.rng.uniform(3, -0.35, 0.35).tolist()
        along = (y + heading * x + bow * z * y) / (1 + heading**2) ** 0.5
        ends = along * along
        shape = ends * (0.55 + 0.45 * ends) * (1.0 + 0.5 * lopsided * along) - 0.3 * z * z - 0.45
        return {"relief": fields["relief"] + self.lift * shape}


@dataclass(frozen=True)
class SpinningTop(Layer):
    """Loose rubble slides toward the equator, and leaves straight flanks up to the poles."""

    reads = ("relief", "rubble")
    writes = ("relief",)

    lift: float
    """In planet radii."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        x, y, z = at.points
        wandering = np.sqrt(np.square(z + 0.08 * fields["rubble"][0]) + 0.012)
        diamond = 1.0 / (np.sqrt(x * x + y * y + 0.08) + wandering)
        return {"relief": fields["relief"] + self.lift * (diamond - 0.74) * 7.0}


@dataclass(frozen=True)
class Boulders(Layer):
    """Hashed blocks with three pairs of faces, gathered in fields."""

    reads = ("relief", "young_craters", "rubble", "speckle")
    may_read = ("young_exposure",)
    writes = ("young_craters", "young_exposure")

    rng: Rng
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        piled, fresh = np.zeros_like(fields["relief"]), field_or_zeros(fields, "young_exposure")
        scatter = Scatter(self.rng, at)
        strewn = ramp(-0.35, 0.35, rubble(fields, 0.25))
        for grid in scatter.grids(LARGEST_BOULDER, GRIDS_PER_OCTAVE):
            # Small rocks outnumber large ones by even more than craters do.
            hits = scatter.hits(grid, BOULDER_REACH, self.amount * min(0.06 * 1.4**grid.rank, 0.25))
            index, (turn, squat) = hits.indices, hits.draws
            cosine, sine = np.cos(6.0 * turn), np.sin(6.0 * turn)
            x, y = hits.x * cosine + hits.y * sine, hits.y * cosine - hits.x * sine
            faces = np.maximum(np.abs(x + 0.3 * y), np.abs(y) * (1.0 + squat))
            faces = np.maximum(faces, 0.9 * (y - x))
            faces += 0.4 * rubble(fields, grid.radius).take(index)
            rock = np.minimum(ramp(1.0, 0.1, faces), 0.6 + 0.25 * x) * ramp(1.6, 1.2, hits.distance)
            rock *= hits.visibility(at.spacing) * ramp(0.0, 0.3, strewn.take(index) - squat + 0.35)
            piled[index] = np.maximum(piled.take(index), rock * hits.radius)
            fresh[index] += rock * (1.6 * turn - 0.4)
        return {"young_craters": fields["young_craters"] + piled, "young_exposure": fresh}
