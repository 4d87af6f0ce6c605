"""What makes a small body: a drawn-out shape, and boulders lying on it."""

from dataclasses import dataclass

import numpy as np

from ..curves import ramp
from ..layers import Fields
from ..randomness import Stream
from ..samples import Samples
from .bedrock import marks, rubble
from .scatter import Scatter

LARGEST_BOULDER = 0.036
BOULDER_REACH = 1.6
GRIDS_PER_OCTAVE = 2


@dataclass(frozen=True)
class Stretch:
    """Raises two opposite ends of the equator, since a small body spins about its shortest axis."""

    stream: Stream
    lift: float
    """In planet radii."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        x, y, z = at.points
        heading, lopsided, bow = self.stream.uniform(3, -0.35, 0.35).tolist()
        along = (y + heading * x + bow * z * y) / (1 + heading**2) ** 0.5
        ends = along * along
        shape = ends * (0.55 + 0.45 * ends) * (1.0 + 0.5 * lopsided * along) - 0.3 * z * z - 0.45
        return {"scar": fields["scar"] + self.lift * shape}


@dataclass(frozen=True)
class Boulders:
    stream: Stream
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        piled, fresh = np.zeros_like(fields["scar"]), marks(fields, "late_fresh")
        scatter = Scatter(self.stream, at)
        strewn = ramp(-0.35, 0.35, rubble(fields, 0.25))
        for grid in scatter.grids(LARGEST_BOULDER, GRIDS_PER_OCTAVE):
            # Small rocks outnumber large ones by even more than craters do.
            hits = scatter.hits(grid, BOULDER_REACH, self.amount * min(0.06 * 1.4**grid.rank, 0.25))
            index, (turn, squat) = hits.indices, hits.luck
            cosine, sine = np.cos(6.0 * turn), np.sin(6.0 * turn)
            x, y = hits.x * cosine + hits.y * sine, hits.y * cosine - hits.x * sine
            faces = np.maximum(np.abs(x + 0.3 * y), np.abs(y) * (1.0 + squat))
            faces = np.maximum(faces, 0.9 * (y - x))
            faces += 0.4 * rubble(fields, grid.radius).take(index)
            rock = np.minimum(ramp(1.0, 0.1, faces), 0.6 + 0.25 * x) * ramp(1.6, 1.2, hits.distance)
            rock *= hits.visibility(at.spacing) * ramp(0.0, 0.3, strewn.take(index) - squat + 0.35)
            piled[index] = np.maximum(piled.take(index), rock * hits.radius)
            fresh[index] += rock * (1.6 * turn - 0.4)
        return {"late_scar": fields["late_scar"] + piled, "late_fresh": fresh}
