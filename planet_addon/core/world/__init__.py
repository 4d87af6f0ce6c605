"""A world simulated on its own cells: plates, erosion and drainage."""

from .drainage import BODIES
from .heightmap import HeightMap
from .simulation import SimulatedWorld, build_world, is_simulated, is_tiled

__all__ = ["BODIES", "HeightMap", "SimulatedWorld", "build_world", "is_simulated", "is_tiled"]
