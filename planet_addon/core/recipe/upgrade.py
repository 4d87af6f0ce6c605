"""Upgrade: an old planet takes its preset's present look, and keeps what the artist chose."""

from dataclasses import replace

from .history import FORMAT_VERSION, had_parameter
from .recipe import Recipe, all_parameters

PLACE_THE_LAND = ("seed", "kind", "terrain", "plates", "world", "liquid.enabled", "liquid.cover")
SHAPE_COASTS = ("craters", "landforms")
"""On a planet with a sea."""
MOVE_COASTS = ("landforms.model", "landforms.channels", "landforms.dunes")
"""Newer parameters that dry presets take up, to which the artist may have added a sea."""
FIT_THE_SCENE = ("body.radius", "body.tilt", "quality", "motion")
LOOKS_AMONG_THOSE = ("craters.rays", "craters.regolith")


def is_old(recipe: Recipe) -> bool:
    return recipe.preset_version < FORMAT_VERSION


def upgraded(recipe: Recipe) -> Recipe:
    """Each value that is still the old preset's becomes the new one's, unless it moves a coast."""
    if not is_old(recipe):
        return recipe
    renewed = replace(recipe, preset_version=FORMAT_VERSION)
    old, new = recipe.home, renewed.home
    untouched = (key for key in all_parameters() if recipe.value(key) == old.value(key))
    return renewed.with_values({k: new.value(k) for k in untouched if not _is_held(k, recipe)})


def _is_held(key: str, recipe: Recipe) -> bool:
    """A preset with a sea may take a newer parameter up only in a way that keeps its coasts."""
    has_sea = recipe.kind == "rocky" and recipe.liquid.enabled
    if key in MOVE_COASTS:
        return has_sea
    held = {*PLACE_THE_LAND, *FIT_THE_SCENE, *SHAPE_COASTS * has_sea}
    is_look = key in LOOKS_AMONG_THOSE or all_parameters()[key].kind == "color"
    is_named = key in held or key.partition(".")[0] in held
    return is_named and not is_look and had_parameter(recipe.preset_version, key)
