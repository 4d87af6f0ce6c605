"""Clouds."""

from .opacity import cloud_layers

__all__ = ["cloud_layers"]
