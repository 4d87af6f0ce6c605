"""Clouds."""

from .clouds import cloud_layers

__all__ = ["cloud_layers"]
