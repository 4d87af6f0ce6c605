"""Recipes: every parameter of a planet, declared once."""

from .recipe import FORMAT_VERSION, Recipe

__all__ = ["FORMAT_VERSION", "Recipe"]
