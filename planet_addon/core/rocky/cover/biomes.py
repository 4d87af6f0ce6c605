"""Whittaker's biomes, on two axes: warmth for growth, and rain beside the air's thirst."""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.color import Color, from_hex
from ..climate.state import evaporation

_BIOMES = {
    "ocean": "#0b1f4d",
    "lake": "#3c78c8",
    "sea ice": "#c4e1f0",
    "ice cap": "#ffffff",
    "alpine rock": "#7d7470",
    "tundra": "#a9b5a0",
    "taiga": "#3d6b57",
    "grassland": "#c2c46a",
    "deciduous forest": "#5da345",
    "temperate rainforest": "#1f8a70",
    "desert": "#e8c98a",
    "savanna": "#c99a3c",
    "tropical forest": "#7fa81e",
    "tropical rainforest": "#0f5c1a",
}
BIOME_NAMES = tuple(_BIOMES)
"""What each number in the `biome` field stands for."""
BIOME_COLORS: tuple[Color, ...] = tuple(from_hex(code) for code in _BIOMES.values())
"""A linear colour for each biome, for legends and false-colour views."""

TREE_LINE, BOREAL, TROPICAL = -6.0, 3.5, 19.0
"""Borders in growth."""
STEPPE, WOODLAND, RAINFOREST = -2.35, -0.8, 0.15
"""Borders in moisture."""
WET_TEMPERATE = 0.6
PERMAFROST = -15.0
"""Yearly Celsius below which no summer is long enough for trees, or to melt an ice sheet."""


class Habitat(NamedTuple):
    growth: Floats
    """The yearly mean Celsius where summers are long; lower where they are too cool for trees."""
    moisture: Floats
    """Doublings of rain beyond what the air and the soil take."""


def habitat(mean: Floats, summer: Floats, rain: Floats) -> Habitat:
    growth = np.minimum(np.maximum(mean, -2.0), TREE_LINE + 2.0 * (summer - 10.0))
    growth = np.minimum(growth, TREE_LINE + mean - PERMAFROST)
    return Habitat(growth, np.log2((rain + 20.0) / (evaporation(mean, summer) + 330.0)))


def _numbers(*names: str) -> list[int]:
    return [BIOME_NAMES.index(name) for name in names]


_CHART = np.array(  # a row for each band of growth, a column for each band of moisture
    [
        _numbers(*["tundra"] * 5),
        _numbers("desert", "grassland", "taiga", "taiga", "taiga"),
        _numbers("desert", "grassland", *["deciduous forest"] * 2, "temperate rainforest"),
        _numbers("desert", "savanna", "tropical forest", *["tropical rainforest"] * 2),
    ],
    np.uint8,
)


def plant_biomes(place: Habitat) -> Ints:
    row = sum((place.growth > border).view(np.uint8) for border in (TREE_LINE, BOREAL, TROPICAL))
    borders = (STEPPE, WOODLAND, RAINFOREST, WET_TEMPERATE)
    column = sum((place.moisture > border).view(np.uint8) for border in borders)
    return _CHART.take(row * _CHART.shape[1] + column)
