"""Temperature, wind and rain over a globe of given heights."""

from .globe import CLIMATE_GRID, Geography
from .simulate import simulate_climate
from .state import ClimateState

__all__ = ["CLIMATE_GRID", "ClimateState", "Geography", "simulate_climate"]
