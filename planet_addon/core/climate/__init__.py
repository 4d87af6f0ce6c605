"""Temperature, wind and rain over a globe of given heights."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..recipe import Recipe
from ..steps import Steps

CLIMATE_GRID = (180, 360)


@dataclass(frozen=True, eq=False)
class ClimateState:
    def water_balance(self, points: Floats, heights: Floats) -> tuple[Floats, Floats]:
        """Yearly rain and potential evaporation in mm, at (3, n) points of given heights."""
        return np.full(len(heights), 1000.0), np.full(len(heights), 800.0)


@dataclass(frozen=True, eq=False)
class Geography:
    """What climate depends on: equirectangular grids shaped `CLIMATE_GRID`, row 0 north."""

    heights: Floats
    """Mean metres above sea level, negative under the sea."""
    sea: Floats
    """Share of each texel that is sea."""
    fresh_water: Floats
    """From 0 to 1: how much of each texel lakes and rivers wet."""


def simulate_climate(recipe: Recipe, geography: Geography) -> Steps[ClimateState]:
    yield from ()
    return ClimateState()
