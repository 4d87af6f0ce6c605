"""Craters and the other landforms of harsh worlds."""

from .stack import regolith_layers, with_landforms

__all__ = ["regolith_layers", "with_landforms"]
