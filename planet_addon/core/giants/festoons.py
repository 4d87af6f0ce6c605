"""Festoons: dark gaps on the northern border of the equator's zone.

Each trails a curved plume of clear air to the south-west, with a bright cloud beside it.
"""

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import smoothstep
from ..numerics.randomness import Rng
from .eddies import Parcels

COUNT = 13
LONGEST = 0.17
"""Radians of latitude that a festoon may hang down."""


def festoons(border: float, air: Parcels, cloud: Floats, rng: Rng) -> tuple[Floats, Floats]:
    """How dark and how bright they make the air, each from 0 to 1. They hang from `border`."""
    dark, bright = np.zeros((2, len(cloud)), np.float32)
    down = (border - air.latitude) / LONGEST
    near = np.flatnonzero((down > -0.25) & (down < 1.0))
    down, cloud = down[near], cloud[near]

    turn = air.longitude[near] + rng.number(0.0, 2 * np.pi)
    uneven = 0.3 * np.sin(3.0 * turn) + 0.2 * np.sin(5.0 * turn + 1.0)
    hang = np.maximum(down, 0.0)
    place = turn * (COUNT / (2 * np.pi)) + uneven + 0.35 * hang + 1.5 * hang * hang
    number = np.floor(place)
    strengths = rng.child("strengths").uniform(COUNT, 0.35, 1.0).astype(np.float32)
    strength = strengths.take(number.astype(np.intp), mode="wrap")
    phase = place - number

    root = smoothstep(0.3, 0.0, down)
    plume = smoothstep(0.0, 0.12, phase) * smoothstep(0.5 + 0.35 * root, 0.15, phase)
    extent = smoothstep(-0.22, 0.0, down) * smoothstep(1.0, 0.2, down) * strength
    dark[near] = np.clip(plume * extent * (0.85 + 0.5 * root - 0.3 * cloud), 0.0, 1.0)
    bright[near] = smoothstep(0.5, 0.85, phase) * smoothstep(1.0, 0.9, phase) * extent * (1 - root)
    return dark, bright
