"""Gas giants."""

from typing import NamedTuple

from ..layers import Ground, Layer
from ..recipe import Recipe
from ..steps import Steps


class DriftingBand(NamedTuple):
    """A zone that turns as one piece on the timeline. Zones run from the south pole north."""

    northern_edge: float
    """Latitude in radians."""
    turns: int
    """Whole turns east, relative to the planet, in one loop."""


class Giant(NamedTuple):
    ground: Ground
    paint: tuple[Layer, ...]
    glow: float
    drift: tuple[DriftingBand, ...]


def build_giant(recipe: Recipe) -> Steps[Giant]:
    raise NotImplementedError
