"""The light that every part of a thumbnail shares."""

import math

from ...numerics.arrays import Floats
from ...numerics.color import column
from ...planet import Planet
from ..optics import FILL_LIGHT, SUN_STRENGTH

SUNLIGHT = SUN_STRENGTH / math.pi
AMBIENT = 0.002
"""Keeps the night side from vanishing altogether."""


def ambient(planet: Planet) -> Floats:
    air = planet.air
    return AMBIENT + column(air.color) ** 0.75 * (air.enabled * air.fill * FILL_LIGHT * SUNLIGHT)
