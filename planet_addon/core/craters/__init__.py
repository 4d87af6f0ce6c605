"""Craters and the other landforms of harsh worlds."""

from ..layers import Ground, Layer
from ..recipe import Recipe
from ..steps import Steps


def scarred_ground(recipe: Recipe, ground: Ground) -> Steps[Ground]:
    yield from ()
    return ground


def regolith_layers(recipe: Recipe) -> tuple[Layer, ...]:
    return ()
