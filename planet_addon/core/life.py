"""The public names of the biomes and their legend colours."""

from .rocky.cover.biomes import BIOME_COLORS, BIOME_NAMES

__all__ = ["BIOME_COLORS", "BIOME_NAMES"]
