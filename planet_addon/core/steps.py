"""The public name of `finish`, which runs long work such as `write_maps` to its end."""

from .engine.steps import finish

__all__ = ["finish"]
