"""Clouds."""

from .layered.stack import over_ground
from .opacity import cloud_layers

__all__ = ["cloud_layers", "over_ground"]
