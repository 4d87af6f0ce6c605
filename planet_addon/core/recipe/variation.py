"""Other planets of the same family: Randomise, and the cousins that Variety lets a seed be."""

import math
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from ..errors import unknown
from ..numerics.color import Color, Stop, column, from_oklab, to_oklab
from ..numerics.randomness import Rng
from . import Recipe
from .recipe import find_parameter
from .sections.climate import FORESTS

LOCKS = {
    "terrain": "Terrain",
    "liquid": "Liquid",
    "climate": "Climate",
    "bands": "Bands",
    "colors": "Colours",
    "clouds": "Clouds",
    "atmosphere": "Atmosphere",
    "ring": "Ring",
}

Rule = Callable[[Any, float], float]
"""A new value from the preset's and a draw from -1 to 1."""


def _times(most: float) -> Rule:
    """Whatever the preset leaves at 0 stays off."""
    return lambda value, draw: value * most**draw


def _plus(most: float) -> Rule:
    return lambda value, draw: value + most * draw


def _odds(most: float) -> Rule:
    """For shares: none stays none, and all stays all."""
    return lambda share, draw: share / (share + (1 - share) / most**draw)


RULES: dict[str, dict[str, Rule]] = {
    "terrain": {
        "terrain.amplitude": _times(1.2),
        "terrain.frequency": _times(1.35),
        "terrain.roughness": _odds(1.12),
        "terrain.continents": _odds(2.0),
        "terrain.plains": _odds(1.8),
        "terrain.warp": _times(1.6),
        "plates.continents": _times(1.8),
        "plates.breakup": _odds(2.5),
        "plates.mountains": _times(1.4),
        "plates.highlands": _times(1.4),
        "plates.islands": _odds(2.5),
        "plates.count": _times(1.4),
        "world.erosion": _odds(1.8),
        "world.ragged": _odds(2.5),
        "craters.density": _odds(2.5),
        "craters.largest": _times(1.3),
        "craters.wear": _odds(1.8),
        "craters.rays": _odds(2.5),
        "craters.basins": _times(1.7),
        "craters.maria": _odds(2.0),
        "landforms.volcanoes": _times(1.8),
        "landforms.canyons": _times(1.7),
        "landforms.fractures": _odds(2.5),
        "landforms.chaos": _odds(2.2),
        "landforms.sulphur": _odds(3.0),
        "landforms.sand": _odds(1.8),
        "landforms.stretch": _times(1.5),
        "landforms.volcano_size": _times(1.35),
        "landforms.vents": _odds(2.0),
        "landforms.channels": _odds(2.0),
        "landforms.dunes": _odds(2.0),
        "landforms.ice_plains": _odds(2.0),
        "landforms.tholins": _odds(2.2),
        "landforms.ridge": _times(1.4),
    },
    "liquid": {
        "liquid.cover": _odds(1.9),
        "liquid.crust": _odds(1.8),
        "rivers.amount": _odds(2.0),
        "rivers.lakes": _odds(2.0),
        "biomes.shallows": _times(1.5),
    },
    "climate": {
        "climate.warmth": _plus(5.0),
        "climate.wetness": _times(1.6),
        "colors.snow": _odds(1.8),
        "colors.polar_caps": _odds(1.8),
        "landforms.ice_caps": _odds(2.0),
    },
    "bands": {
        "bands.count": _times(1.4),
        "bands.variation": _odds(2.0),
        "bands.steepness": _times(1.4),
        "bands.contrast": _times(1.15),
        "bands.tropics": _odds(2.0),
        "bands.stripes": _odds(1.8),
        "bands.waviness": _times(1.6),
        "bands.haze": _odds(1.7),
        "flow.jets": _times(1.3),
        "flow.turbulence": _times(1.3),
        "flow.eddy_size": _times(1.3),
        "storms.size": _times(1.5),
        "storms.latitude": _plus(9.0),
        "storms.longitude": _plus(40.0),
        "storms.ovals": _times(1.6),
    },
    "clouds": {
        "clouds.cover": _odds(1.8),
        "clouds.frequency": _times(1.3),
        "clouds.swirl": _times(1.5),
    },
    "atmosphere": {
        "atmosphere.thickness": _times(1.25),
        "atmosphere.density": _times(1.4),
        "atmosphere.haze": _times(1.6),
    },
    "ring": {"ring.density": _times(1.7), "ring.gaps": _times(2.2)},
}

PLANTS = tuple(f"biomes.{name}" for name in FORESTS)
TINTED = {
    "colors": (
        *PLANTS,
        *(f"biomes.{name}" for name in ("savanna", "grassland", "tundra", "desert", "red_desert")),
        *(f"biomes.{name}" for name in ("sand", "rock", "deep_sea", "shallow_sea")),
        *(f"colors.{name}" for name in ("low_liquid", "high_liquid", "low_land", "high_land")),
        "colors.gradient",
        "colors.shore_color",
        "craters.maria_color",
        "landforms.stain_color",
        "landforms.sand_color",
        "bands.palette",
        "bands.haze_color",
        "storms.color",
    ),
    "clouds": ("clouds.color", "clouds.dust_color"),
    "atmosphere": ("atmosphere.color", "atmosphere.haze_color"),
    "ring": ("ring.palette",),
}
"""The colours that shift together, under the lock that holds them besides "colors"."""

OLIVE = 1.9
"""The Oklab hue, in radians, that looks like mud. Other hues turn less as they near it."""

MOST_TURN = {"rocky": 0.45, "gas": 0.85}
MOST_PLANT_TURN = 0.4
FORWARD_TURN = 0.45
"""Rust turns to mustard and seas to violet that way, so hues go only this share as far."""

MOST_CHROMA = 1.25
MOST_GAMMA = 1.12

COUSINS = 1.5
"""How far a Variety of 1 reaches, beside Randomise."""
KEPT_BY_COUSINS = (
    *("terrain.amplitude", "atmosphere.thickness"),
    *("storms.size", "storms.latitude", "storms.longitude"),
)
"""The scene is fitted to the first two, and the others are the artist's own measures."""
TRUE_COLORS = 0.6
"""Up to this Variety the colours stay as they were chosen, since they give a likeness away."""


def randomized(recipe: Recipe, seed: int, locked: Collection[str] = ()) -> Recipe:
    """The recipe with all but the `locked` parts drawn afresh from `seed`.

    The draws are around the preset, not the recipe, so that repeating this never drifts.
    Switches, styles and whatever the preset leaves at 0 stay as the artist set them.
    """
    for name in locked:
        if name not in LOCKS:
            raise unknown("lock", name, LOCKS)
    home = recipe.home
    rng = Rng.of(seed, "variation")
    values: dict[str, object] = {}
    for lock, rules in RULES.items():
        if lock not in locked:
            for key, rule in rules.items():
                values |= _varied(key, home.value(key), rule, rng.child(key).number(-1, 1))
    if "colors" not in locked:
        draws = rng.child("colors").uniform(3, -1, 1).tolist()
        for key in (key for lock, keys in TINTED.items() if lock not in locked for key in keys):
            values[key] = _tinted(key, home.value(key), MOST_TURN[recipe.kind], draws)
    return recipe.with_values(values)


def cousin(recipe: Recipe) -> Recipe:
    """The values that the planet is built from: the recipe's own, as its seed varies them."""
    if not recipe.variety:
        return recipe
    rng, reach = Rng.of(recipe.seed, "cousin"), COUSINS * recipe.variety
    values: dict[str, object] = {}
    for key, rule in (each for rules in RULES.values() for each in rules.items()):
        if key not in KEPT_BY_COUSINS:
            values |= _varied(key, recipe.value(key), rule, rng.child(key).number(-reach, reach))
    if (strayed := (recipe.variety - TRUE_COLORS) / (1.0 - TRUE_COLORS)) > 1e-6:
        draws = (rng.child("colors").uniform(3, -COUSINS, COUSINS) * strayed).tolist()
        for key in (key for keys in TINTED.values() for key in keys):
            values[key] = _tinted(key, recipe.value(key), MOST_TURN[recipe.kind], draws)
    return recipe.with_values(values)


def _varied(key: str, usual: float, rule: Rule, draw: float) -> dict[str, float]:
    if rule(usual, -1.0) == rule(usual, 1.0):
        return {}
    parameter = find_parameter(key)
    low, high = min(parameter.slider[0], usual), max(parameter.slider[1], usual)
    value = min(max(float(f"{rule(usual, draw):.3g}"), low), high)
    return {key: round(value) if parameter.kind == "int" else value}


def _tinted(key: str, usual: Any, most_turn: float, draws: list[float]) -> object:
    """A colour or gradient with its hue, richness and lightness shifted by the three draws."""

    def shifted(color: Color) -> Color:
        lightness, a, b = to_oklab(column(color))[:, 0].tolist()
        hue = math.atan2(b, a)
        turn = MOST_PLANT_TURN if key in PLANTS else most_turn * abs(math.sin((hue - OLIVE) / 2))
        hue += turn * min(draws[0], draws[0] * FORWARD_TURN)
        chroma = math.hypot(a, b) * MOST_CHROMA ** draws[1]
        lab = lightness**MOST_GAMMA ** draws[2], chroma * math.cos(hue), chroma * math.sin(hue)
        red, green, blue = from_oklab(np.array(lab)[:, None])[:, 0].round(4).tolist()
        return red, green, blue

    if find_parameter(key).kind == "gradient":
        return tuple(Stop(position, shifted(color)) for position, color in usual)
    return shifted(usual)
