"""Texture maps: one more way to sample the same planet."""

from .baking import bake, ring_levels, ring_strip
from .catalogue import MAPS, available_maps, default_maps, require_maps
from .sheets import CUBE_MAP_AXES, Sheet, sheets

__all__ = [
    "CUBE_MAP_AXES",
    "MAPS",
    "Sheet",
    "available_maps",
    "bake",
    "default_maps",
    "require_maps",
    "ring_levels",
    "ring_strip",
    "sheets",
]
