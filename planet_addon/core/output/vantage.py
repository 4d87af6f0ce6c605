"""The side of a planet that is best to look at. It follows from the recipe alone."""

import math

from ..giants.weather.vortices import great_vortex
from ..recipe import Recipe
from ..recipe.variation import cousin
from ..rocky.landforms.aged.sites import heartland
from .shot import Shot

OFF_CENTRE = 18.0
"""Degrees that a great storm lies toward the sun from the middle of the picture."""


def best_place(recipe: Recipe) -> tuple[float, float]:
    """Latitude and longitude."""
    recipe = cousin(recipe)
    if recipe.kind == "gas" and recipe.flow.model == "weather" and (storm := great_vortex(recipe)):
        return Shot.latitude, round(math.degrees(storm.longitude) + OFF_CENTRE, 1)
    if recipe.kind == "rocky" and (recipe.landforms.model == "aged" or recipe.landforms.ice_plains):
        return Shot.latitude, round(math.degrees(heartland(recipe.seed)[1]) + OFF_CENTRE, 1)
    return Shot.latitude, Shot.longitude


def best_shot(recipe: Recipe, given: dict[str, float]) -> Shot:
    return Shot(**dict(zip(("latitude", "longitude"), best_place(recipe))) | given)
