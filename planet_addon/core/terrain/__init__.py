"""Ground made of fractal noise."""

from .fractal_ground import noise_ground

__all__ = ["noise_ground"]
