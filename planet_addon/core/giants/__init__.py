"""Gas giants."""

from typing import NamedTuple

from ..layers import Ground, Layer
from ..randomness import Stream
from ..recipe import Recipe
from ..steps import Progress, Steps
from .bands import Banded, CloudPaint
from .palettes import giant_palette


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
    yield Progress("Bands", 0.0)
    ground = Ground((Banded(recipe.bands, Stream.of(recipe.seed, "bands")),), 0.0)
    paint = CloudPaint(giant_palette(recipe.bands, recipe.seed))
    return Giant(ground, (paint,), 1.0, (DriftingBand(1.5707963267948966, 0),))
