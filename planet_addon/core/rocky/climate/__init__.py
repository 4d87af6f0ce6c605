"""Temperature, wind and rain over a globe of given heights."""

from .globe import Geography
from .simulate import simulate_climate
from .state import ClimateState

__all__ = ["ClimateState", "Geography", "simulate_climate"]
