"""The floors of dry lakes."""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ..relief.cell_ground import some
from .scales import KM
from .strata import beds

STRANDS = 3500.0
"""Metres of the rock column whose beds serve as old shores, for each unit of depth."""


def salt_pans(
    rng: Rng, at: Samples, pan: Floats, gully: Floats, gravel: Floats
) -> tuple[Floats, Floats]:
    """Their cover, and the ground's tone with their old shores in it."""
    soft = 0.004 + min(at.spacing / (30 * KM), 0.2)
    # Floods back up the washes.
    depth = pan + 0.009 * gully
    cover, tone = smoothstep(-0.02 - soft, 0.02 + soft, depth), gravel.copy()
    if len(on := np.flatnonzero(cover)):
        hollows = Fractal(rng, 1 / (14 * KM), 9, 0.52)(some(at, on)) * ramp(0.0, 0.05, depth[on])
        level, blur = STRANDS * (pan[on] + 0.13 * hollows) + 9.0 * gully[on], 0.5 * STRANDS * soft
        shores = beds(3, level, blur) - beds(3, level, blur + 250.0)
        crust = 0.7 * (shores + hollows) + 0.65 * ramp(0.0, 0.07, depth[on]) - 0.65
        tone[on] = mix(gravel[on], crust, cover[on])
    return cover, tone
