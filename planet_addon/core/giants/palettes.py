"""A giant's colours."""

from ..color import Gradient
from ..recipe.giant import Bands


def giant_palette(bands: Bands, seed: int) -> Gradient:
    return bands.palette
