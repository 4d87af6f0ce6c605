"""Lake shores at any point: the level floods the valleys, and a low bank holds it in."""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import smoothstep

RIM, SHORE = 0.1, 0.44
"""The bank runs from where a lake's sites have the first weight to about the second."""
BANK = 30.0
"""Metres that the bank rises as that weight falls by 1."""
DEEPENING = 20.0
"""How much faster than that the bed may fall away inside."""


class Lakeside(NamedTuple):
    height: Floats
    level: Floats
    cover: Floats


def flood(
    surface: Floats, height: Floats, weight: Floats, noise: Floats, gap: Floats, edge: float
) -> Lakeside:
    """The ground where the sites of a lake at `surface` metres have this barycentric `weight`.

    `gap` is 1 where a river passes through the bank, and `edge` the weight across one sample.
    """
    inside = weight - np.clip(SHORE + 0.9 * noise, 1.5 * RIM, 0.85)
    bank = surface - BANK * inside * np.where(inside > 0, 1.0 + DEEPENING * inside, 1.0 - gap)
    # The bank never fills an arm of the sea.
    held = smoothstep(0.0, RIM, weight) * smoothstep(0.0, 1e-3, height / np.maximum(surface, 1e-3))
    height = height + np.maximum(bank - height, 0.0) * held
    # In a shallow lake the shore is as soft as the bank is gentle, not as the ground is.
    depth = np.minimum(inside, (surface - height) * (10.0 / BANK))
    cover = smoothstep(-edge, edge, depth) * held
    return Lakeside(height, np.where((depth > 0) & (height > 0), surface, height), cover)


def nearness(weight: Floats, noise: Floats) -> Floats:
    return 0.6 * smoothstep(RIM, 0.6, weight * (1.0 + 1.5 * noise))
