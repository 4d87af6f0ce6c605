"""Bands of uneven width along one axis, for a giant's belts and a ring's ringlets."""

import numpy as np

from .arrays import Floats
from .curves import steep_smoothstep
from .randomness import Rng


def jittered(rng: Rng, count: int, variation: float | Floats) -> Floats:
    """`count` rising positions from exactly 0 to exactly 1."""
    shifts = rng.uniform(count, -0.49, 0.49) * variation
    shifts[[0, -1]] = 0.0
    return (np.arange(count) + shifts) / (count - 1)


def blend_bands(places: Floats, values: Floats, steepness: float, at: Floats) -> Floats:
    """Values that pass from each place to the next by the modified smoothstep."""
    index = np.interp(at, places, np.arange(len(places)))
    below = np.floor(index)
    eased = below + steep_smoothstep(index - below, steepness)
    return np.interp(eased, np.arange(len(places)), values)
