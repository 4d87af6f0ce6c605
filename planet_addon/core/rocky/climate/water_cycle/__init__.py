"""A climate from budgets of heat and water. Its units are degrees of arc, days and millimetres."""

from .fitted import FITTED, Constants
from .model import water_cycle

__all__ = ["FITTED", "Constants", "water_cycle"]
