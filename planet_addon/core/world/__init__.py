"""A world simulated on its own cells: plates, erosion and drainage."""

from dataclasses import dataclass

from ..layers import Ground
from ..recipe import Recipe
from ..steps import Steps


class HeightMap:
    pass


@dataclass(frozen=True, eq=False)
class SimulatedWorld:
    ground: Ground


def is_simulated(recipe: Recipe) -> bool:
    return recipe.terrain.source != "noise" or recipe.colors.scheme == "biomes"


def build_world(recipe: Recipe, heightmap: HeightMap | None) -> Steps[SimulatedWorld]:
    raise NotImplementedError
