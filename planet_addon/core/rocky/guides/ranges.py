"""The plan of a placed mountain range, and the grain of a painted one."""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...steering.footprints import Patch
from ...steering.guide import Guide

BREADTH = 0.18
"""Of its half length, from the crest to the foot."""
BROADEST = 0.045
"""Radians. A longer range grows no broader."""


def range_breadth(radius: float, broadest: float = BROADEST) -> float:
    """In the range's own radii."""
    return min(BREADTH, broadest / radius)


def uplift(patch: Patch, broadest: float = BROADEST) -> Floats:
    """About 1 on the crest: a bowed belt of folds, steep on one side, that frays at its ends."""
    x, zero = patch.x, np.zeros_like(patch.x)
    breadth = range_breadth(patch.footprint.radius, broadest)
    bow = patch.footprint.rng.child("bow").number(-0.3, 0.3)
    bends = patch.noise("bends", 1.3, 0.45, 3, (x, 0.4 * patch.y, zero))
    across = (patch.y - bow * x * x - 0.3 * bends * smoothstep(0.0, 0.5, np.abs(x))) / breadth
    across /= np.exp(0.9 * patch.noise("breadth", 1.8, 0.5, 2, (x, zero, zero)))
    folds = patch.noise("folds", 1.0, 0.6, 3, (0.3 * x / breadth, 0.75 * across, zero), 1 / breadth)
    strands = smoothstep(0.4, 0.0, np.abs(folds))
    massifs = patch.noise("massifs", 0.55 / breadth, 0.65, 4)
    ends = smoothstep(1.35, 0.7, np.abs(x) + 0.1 * np.abs(across) + 0.3 * folds)
    crest = bell(across + 0.5 * massifs, 0.75) * mix(0.7, 1.0, strands)
    foothills = bell(across - 0.7, 1.9) * (0.12 + 0.42 * strands)
    return np.maximum(crest, foothills) * (1.0 + 0.55 * massifs) * ends * patch.fade


def painted_uplift(guide: Guide, rng: Rng, at: Samples) -> tuple[Floats, Floats]:
    """The same for a guide, with how far it overrules the ground's own."""
    grey, weight = guide.loosely(at, rng.child("edges"), 0.02)
    folds = Fractal(rng.child("folds"), 6.5, 3, 0.5)(at)
    massifs = 1.0 + 0.5 * Fractal(rng.child("massifs"), 12.0, 2)(at)
    return grey * grey * massifs * mix(0.25, 1.0, smoothstep(0.33, 0.0, np.abs(folds))), weight
