"""Seeded noise: three bases, and fractals made of them."""

from .fractal import Fractal, Warp
from .perlin import perlin
from .simplex import simplex
from .worley import worley

__all__ = ["Fractal", "Warp", "perlin", "simplex", "worley"]
