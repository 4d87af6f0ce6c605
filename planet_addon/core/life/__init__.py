"""What lives on a simulated world: biomes and city lights."""

from .biomes import BIOME_COLORS, BIOME_NAMES
from .layers import build_life

__all__ = ["BIOME_COLORS", "BIOME_NAMES", "build_life"]
