"""What lives on a simulated world: biomes and city lights."""

from ..layers import Layer
from ..recipe import Recipe
from ..steps import Steps
from ..world import SimulatedWorld


def build_life(recipe: Recipe, world: SimulatedWorld) -> Steps[tuple[Layer, ...]]:
    yield from ()
    return ()
