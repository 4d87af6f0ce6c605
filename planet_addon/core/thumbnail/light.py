"""The light that every part of a thumbnail shares."""

import math

from ..arrays import Floats
from ..color import column
from ..optics import FILL_LIGHT, SUN_STRENGTH
from ..planet import Planet

SUNLIGHT = SUN_STRENGTH / math.pi
AMBIENT = 0.002
"""Keeps the night side from vanishing altogether."""


def ambient(planet: Planet) -> Floats:
    air = planet.recipe.atmosphere
    return AMBIENT + column(air.color) ** 0.75 * (air.enabled * air.fill * FILL_LIGHT * SUNLIGHT)
