"""The numeric core: recipes in, sampled planets out. NumPy only, never bpy."""

from .build import build
from .errors import InputError
from .planet import Planet, Surface
from .recipe import Recipe

__all__ = ["InputError", "Planet", "Recipe", "Surface", "build"]
