"""Where a shell of ice has melted through: rafts adrift in rubble, freckles, and stains."""

from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.arrays import Floats
from ....numerics.color import column
from ....numerics.curves import mix, ramp, smoothstep
from ....numerics.noise import Fractal
from ....numerics.noise.worley import shards
from ....numerics.samples import Samples
from ....numerics.scatter import Scatter
from ..bedrock import field_or_zeros, rubble
from ..ice import Chaos
from ..regolith import CLEAN_ICE, paint_over

RAFT_FREQUENCY = 110.0
RAFT_HEIGHT = 1.1e-4
LARGEST_FRECKLE, SMALLEST_FRECKLE = 0.011, 0.0015


@dataclass(frozen=True)
class Rafts(Chaos):
    may_read = ("stain",)
    writes = ("relief", "stain", "frost", "chaos_matrix", "raft_shift")

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        unrest, speckle = self.unrest(at, fields) - self.threshold, fields["speckle"]
        matrix, shift = self._rafts(at, fields, unrest)
        freckles, domes = self._freckles(at, fields, unrest)
        matrix = np.maximum(matrix, freckles)
        hummocks = 0.9 * rubble(fields, 0.002) + 0.5 * rubble(fields, 0.0005)

        # The side that trails in its orbit is struck by sulphur, and the poles stay frosted.
        side = Fractal(self.rng.child("side"), 0.7, 2)(at) + 0.6 * unrest
        side -= 0.55 * np.square(at.points[2]).astype(np.float32) - 0.2 * rubble(fields, 0.06)
        tinge = smoothstep(-0.9, 0.5, side + 0.13 * speckle)
        # Old plains stay pale between the melted tracts.
        melted = unrest + 0.55 * rubble(fields, 0.12) + 0.15 * rubble(fields, 0.03) + 0.2 * speckle
        tinge *= 0.5 + 0.42 * smoothstep(-0.6, 0.05, melted)
        # From afar, the ridges and hummocks too small to draw show as grain.
        unresolved = min(at.spacing / 0.002, 1.0) * (
            rubble(fields, 0.008) + 0.6 * rubble(fields, 0.004)
        )
        grain = 0.25 * speckle + 0.6 * unresolved + 0.25 * rubble(fields, 0.03)
        grain *= 0.7 + 0.6 * smoothstep(-0.3, 0.3, rubble(fields, 0.12) + unrest)
        stain = tinge * (0.46 + 0.3 * grain) + matrix * (0.15 + 0.2 * grain) + 0.14 * freckles
        return {
            "relief": fields["relief"] + RAFT_HEIGHT * (matrix * (hummocks - 1.0) + domes),
            "stain": field_or_zeros(fields, "stain") + stain + 0.03 * grain,
            "frost": np.zeros_like(stain),
            "chaos_matrix": matrix,
            "raft_shift": shift,
        }

    def _rafts(self, at: Samples, fields: Fields, unrest: Floats) -> tuple[Floats, Floats]:
        """The share that is rubble, and how far each raft has drifted. They thin out inward."""
        broken, seen = (
            smoothstep(-0.02, 0.02 + 6.0 * at.spacing, unrest),
            at.visibility(2 * RAFT_FREQUENCY),
        )
        matrix, shift = broken * (0.45 + 0.4 * ramp(0.0, 0.25, unrest)), np.zeros_like(at.points)
        index = np.flatnonzero(broken * seen)
        ragged = (
            at.points.take(index, axis=1) * RAFT_FREQUENCY + 0.25 * rubble(fields, 0.004)[index]
        )
        gap, own = shards(ragged, self.rng.key)
        lead = 0.04 + ramp(0.0, 0.3, unrest[index]) * (0.1 + 0.9 * own * own)
        afloat = smoothstep(0.0, 0.04 + RAFT_FREQUENCY * at.spacing, gap - lead)
        matrix[index] += (broken[index] * (1.0 - afloat) - matrix[index]) * seen
        ways = np.sin(own * np.array([[61.0], [97.0], [143.0]], np.float32))
        shift[:, index] = ways * (broken[index] * (0.3 * seen / RAFT_FREQUENCY))
        return matrix, shift

    def _freckles(self, at: Samples, fields: Fields, unrest: Floats) -> tuple[Floats, Floats]:
        """Lenticulae: the cover of dark spots, and the height of domes and pits."""
        spots, domes = np.zeros((2, len(unrest)), np.float32)
        scatter = Scatter(self.rng.child("freckles"), at)
        for grid in scatter.grids(LARGEST_FRECKLE, 2, SMALLEST_FRECKLE):
            hits = scatter.hits(grid, 1.6, 0.3)
            index, (kind, need) = hits.indices, hits.draws
            edge = hits.distance * (1.0 + 0.9 * rubble(fields, grid.radius).take(index))
            spot = (
                smoothstep(1.1, 0.6, edge)
                * ramp(1.6, 1.3, hits.distance)
                * hits.visibility(at.spacing)
            )
            spot *= ramp(0.0, 0.15, unrest[index] + 0.5 - 0.75 * need)
            spots[index] = np.maximum(spots[index], spot * ramp(0.2, 0.6, kind))
            domes[index] += spot * (1.5 - 2.0 * kind)
        return spots, domes


@dataclass(frozen=True)
class IceHues(Layer):
    """Coarse, clean ice is blue, and salts redden as radiation works on them."""

    reads = ("color", "water", "stain", "rubble")
    may_read = ("rays",)
    writes = ("color",)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        salty = np.tanh(2.5 * np.maximum(fields["stain"], 0.0))
        coarse = column((-0.16, -0.06, 0.08)) * (rubble(fields, 0.25) * (1.0 - salty))
        redder = column((0.03, -0.1, -0.1)) * (rubble(fields, 0.12) * salty)
        color = fields["color"] * np.exp(1.1 * (coarse + redder))
        # Rays are heaps of little craters, and the ground shows between them.
        scattered = np.maximum(1.0 + 1.3 * rubble(fields, 0.008) + 0.9 * rubble(fields, 0.004), 0.0)
        dug_up = np.tanh(0.42 * scattered * field_or_zeros(fields, "rays"))
        return paint_over(fields, mix(color, 0.8 * column(CLEAN_ICE), dug_up))
