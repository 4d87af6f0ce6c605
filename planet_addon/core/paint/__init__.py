"""Colouring rocky ground by height."""

from .by_height import paint_layers

__all__ = ["paint_layers"]
