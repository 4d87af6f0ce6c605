"""Craters and the other landforms of harsh worlds."""

from .stack import regolith_layers, scarred_ground

__all__ = ["regolith_layers", "scarred_ground"]
