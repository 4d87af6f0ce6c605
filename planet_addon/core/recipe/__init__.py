"""Recipes: every parameter of a planet, declared once."""

from .history import FORMAT_VERSION
from .recipe import Recipe

__all__ = ["FORMAT_VERSION", "Recipe"]
