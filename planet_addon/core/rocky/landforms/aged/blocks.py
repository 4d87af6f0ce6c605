"""Angular blocks of every size, some dark and crumbling and some pale and hard."""

import math
from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.curves import mix, ramp
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.scatter import Scatter
from ..bedrock import rubble
from ..regolith import paint_over
from .sites import more_draws, turned

LARGEST_METRES, LARGEST_ANGLE = 28.0, 0.11
"""Radii. A larger block would not hold together, or would not lie on the body."""
OCTAVES = 6.5
"""Of sizes that are part of the ground. A close-up strews smaller ones as meshes."""
FACES = 5


def largest_block(radius_km: float) -> float:
    return min(LARGEST_METRES * 1e-3 / radius_km * max(radius_km, 1.0) ** 0.1, LARGEST_ANGLE)


@dataclass(frozen=True)
class Blocks(Layer):
    reads = ("young_craters", "rubble", "speckle")
    writes = ("young_craters", "block_tone", "rockiness")

    rng: Rng
    amount: float
    largest: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        piled, tone = np.zeros_like(fields["young_craters"]), np.zeros_like(fields["speckle"])
        # They lie round fresh craters, and in drifts.
        strewn = rubble(fields, min(0.25, 14 * self.largest)) + 1.5 * self.amount - 1.0
        strewn += np.tanh(np.maximum(fields["young_craters"], 0.0) * (0.15 / self.largest))
        scatter = Scatter(self.rng, at, frames=3)
        for grid in scatter.grids(self.largest, 3, self.largest * 0.5**OCTAVES):
            hits = scatter.hits(grid, 1.15, self.amount * min(0.012 * 1.42**grid.rank, 0.6))
            index, (turn, squat, tilt, pale, *cuts) = hits.indices, more_draws(hits, 4 + FACES)
            x, y = turned(hits, turn)
            y *= 1.0 + 0.6 * squat
            rock = (
                0.45
                + 0.45 * hits.draws[0]
                + (tilt - 0.5) * x
                - 0.3 * np.abs(y + 0.5 * x - pale + 0.5)
            )
            for number, cut in enumerate(cuts):
                facing = math.tau * (number + 0.8 * cut) / FACES
                rock = np.minimum(
                    rock,
                    (0.55 + 0.3 * cut - x * np.cos(facing) - y * np.sin(facing))
                    * (1.3 + 1.8 * cut),
                )
            rock += 0.22 * rubble(fields, 0.6 * grid.radius).take(index)
            rock *= ramp(1.15, 1.0, hits.distance) * ramp(
                0.0, 0.15, strewn[index] + 0.55 - hits.draws[1]
            )
            rock = np.maximum(rock, 0.0) * hits.visibility(at.spacing)
            # A small block lies on a large one only as gravel.
            below = piled[index]
            cover = ramp(0.0, 0.15, rock) * ramp(2.0 * grid.radius, 0.0, below)
            piled[index] = below + rock * hits.radius * mix(
                0.12, 1.0, ramp(grid.radius, 0.0, below)
            )
            tone[index] += cover * (pale - 0.58 + 1.3 * pale**12 - tone[index])
        return {
            "young_craters": fields["young_craters"] + piled,
            "block_tone": tone,
            "rockiness": ramp(-0.6, 0.7, strewn).astype(np.float32),
        }


@dataclass(frozen=True)
class BlockPaint(Layer):
    reads = ("color", "water", "block_tone")
    writes = ("color",)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return paint_over(fields, fields["color"] * np.exp(0.8 * fields["block_tone"]))
