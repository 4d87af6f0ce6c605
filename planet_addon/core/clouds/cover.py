"""Finding the threshold that gives the cloud cover asked for."""

from collections.abc import Callable

from ..engine.fields import Fields
from ..engine.layers import SURVEY, Layer

BEYOND_ANY_DENSITY = 100.0
USUAL_SOFTNESS = 0.3
"""The softness at which the weather's edges have their own widths."""


def clear_density(cut: Callable[[float], Layer], survey: Fields, cover: float) -> float:
    """The density of clear sky that makes the mean opacity `cover`, found by halving."""
    if cover in (0.0, 1.0):
        return -BEYOND_ANY_DENSITY if cover else BEYOND_ANY_DENSITY
    density = survey[cut(0.0).reads[0]]
    low, high = float(density.min()), float(density.max())
    low, high = low - 2 * (high - low), high + (high - low)
    for _ in range(16):
        middle = (low + high) / 2
        too_cloudy = cut(middle)(SURVEY, survey)["cloud"].mean() > cover
        low, high = (middle, high) if too_cloudy else (low, middle)
    return (low + high) / 2
