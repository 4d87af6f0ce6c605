"""Canyons whose troughs the seed lays out, and whose walls show their beds."""

from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.curves import smoothstep
from ....numerics.samples import Samples
from ....numerics.scatter import Site
from ...geology.strata import beds
from ..bedrock import rubble
from ..canyons import Canyons

BED_SCALE = 1.3e6
"""The column's metres in a planet radius."""


@dataclass(frozen=True)
class Rifts(Canyons):
    def troughs(self, site: Site) -> list[tuple[float, ...]]:
        """One runs the whole way. The others are long, thin graben or short, wide basins."""
        draws = site.rng.child("layout").uniform(32).reshape(8, 4).tolist()
        main = (0.0, 0.0, 0.9, 0.035 + 0.03 * draws[0][0])
        return [main] + [
            (
                1.3 * along - 0.65,
                0.36 * across - 0.18,
                0.42 - 0.3 * squat,
                0.012 + 0.08 * squat * size,
            )
            for along, across, squat, size in draws[1:]
        ]


@dataclass(frozen=True)
class LayeredWalls(Layer):
    """Hard beds stand as cliffs and soft ones as benches, at the same height on every wall."""

    reads = ("relief", "canyon", "rubble")
    writes = ("relief", "wall_tone")

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        canyon, relief = fields["canyon"], fields["relief"].copy()
        index, tone = np.flatnonzero(canyon > 0.01), np.zeros_like(canyon)
        wall = smoothstep(0.01, 0.12, canyon[index]) * (
            1.0 - 0.5 * smoothstep(0.85, 1.0, canyon[index])
        )
        depth = (relief[index] + 2e-4 * rubble(fields, 0.03)[index]) * BED_SCALE
        blur = 0.25 * at.spacing * BED_SCALE
        relief[index] += beds(1, depth, blur) * wall * (0.9 / BED_SCALE)
        tone[index] = (beds(2, depth, blur) + 0.4 * beds(0, depth, blur)) * wall
        return {"relief": relief, "wall_tone": tone}
