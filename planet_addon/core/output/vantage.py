"""The side of a planet that is best to look at. It follows from the recipe alone."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ..giants.weather.vortices import great_vortex
from ..recipe import Recipe
from ..recipe.variation import cousin
from ..rocky.climate.locked import is_locked
from ..rocky.landforms.aged.sites import heartland
from .shot import Shot

OFF_CENTRE = 18.0
"""Degrees that the best feature lies toward the sun from the middle of the picture."""
LOCKED_SUN_ANGLE = 28.0


def best_shot(recipe: Recipe, given: Mapping[str, float]) -> Shot:
    """The angles given, with the rest chosen for this planet."""
    if is_locked(recipe):
        return _under_fixed_sun(given)
    if "longitude" in given:
        return Shot(**given)
    return Shot(
        **dict(zip(("latitude", "longitude"), best_place(recipe), strict=True)) | dict(given)
    )


def facing(shot: Shot, recipe: Recipe) -> Shot:
    """The same shot of the best side."""
    chosen = ("latitude", "longitude", *("sun_angle", "sun_bearing") * is_locked(recipe))
    return best_shot(recipe, {n: getattr(shot, n) for n in Shot.parameters() if n not in chosen})


def under_own_sun(shot: Shot, recipe: Recipe) -> Shot:
    """On a tidally locked world, with the sun where it always stands."""
    if not is_locked(recipe):
        return shot
    return _under_fixed_sun({n: getattr(shot, n) for n in Shot.parameters() if "sun" not in n})


def best_place(recipe: Recipe) -> tuple[float, float]:
    """Latitude and longitude."""
    recipe, forms = cousin(recipe), recipe.landforms
    if recipe.kind == "gas":
        sight = great_vortex(recipe) if recipe.flow.model == "weather" else None
        place = (sight.latitude, sight.longitude) if sight else None
    else:
        place = heartland(recipe.seed) if forms.model == "aged" or forms.ice_plains else None
    if place is None:
        return Shot.latitude, Shot.longitude
    north, east = map(math.degrees, place)
    north *= not recipe.ring.enabled  # which would then be seen edge on
    return round(Shot.latitude + 0.6 * north, 1), round(math.remainder(east + OFF_CENTRE, 360), 1)


def _under_fixed_sun(given: Mapping[str, float]) -> Shot:
    """The sun stands over latitude and longitude 0, unless both it and the place are given."""
    shot = Shot(**{"sun_angle": LOCKED_SUN_ANGLE, **given})
    if "longitude" not in given:
        angle, bearing = map(math.radians, (shot.sun_angle, shot.sun_bearing + shot.heading))
        north = math.atan(-math.tan(angle) * math.cos(bearing))
        east = -math.atan2(math.sin(bearing) * math.sin(angle) * math.cos(north), math.cos(angle))
        latitude = given.get("latitude", math.degrees(north))
        shot = replace(shot, latitude=latitude, longitude=math.degrees(east))
    elif "sun_angle" in given or "sun_bearing" in given:
        return Shot(**given)
    right, ahead, up = (float(axis[0]) for axis in shot.frame())
    return replace(
        shot,
        sun_angle=math.degrees(math.atan2(math.hypot(right, ahead), up)),
        sun_bearing=math.degrees(math.atan2(right, ahead)),
    )
