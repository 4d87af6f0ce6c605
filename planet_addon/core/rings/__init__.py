"""Rings, for any kind of planet."""

from ..errors import InputError
from ..giants import giant_palette
from ..numerics.color import Color, Gradient, Stop
from ..numerics.randomness import Rng
from ..recipe import Recipe
from ..recipe.sections.ring import Ring
from .profile import RingProfile
from .structure import SATURN_RADII

__all__ = ["RingProfile", "build_ring"]

CLEARANCE = 1.02
"""The closest that a ring comes, as a multiple of the highest peak's radius."""

ICE = 0.62
FROST = 0.55
"""How far a realistic ring's densest parts pale from the planet's colours to the grey of ice."""


def build_ring(recipe: Recipe, top: float) -> RingProfile | None:
    """The recipe's ring, if it has one, outside the radius `top`."""
    if not recipe.ring.enabled:
        return None
    inner, outer = _radii(recipe.ring, Rng.of(recipe.seed, "ring radii"), top)
    return RingProfile(inner, outer, recipe.ring, _palette(recipe), recipe.seed, recipe.variety)


def _radii(ring: Ring, rng: Rng, top: float) -> tuple[float, float]:
    if ring.outer and ring.inner >= ring.outer:
        raise InputError(
            f"ring.inner ({ring.inner:g}) must be less than ring.outer ({ring.outer:g})"
        )
    nearest = top * CLEARANCE
    if ring.style == "saturn":
        usual, spread = SATURN_RADII[0], SATURN_RADII[1] / SATURN_RADII[0]
    else:
        usual = top * rng.child("inner").number(1.25, 1.45)
        spread = rng.child("outer").number(1.45, 1.7)
    inner = max(ring.inner or usual, nearest)
    outer = ring.outer or inner * spread
    # A radius that is dragged through the planet leaves a narrow ring, just clear of it.
    outer = outer if outer > nearest else nearest * CLEARANCE
    return inner if inner < outer else (nearest + outer) / 2, outer


def _palette(recipe: Recipe) -> Gradient:
    if recipe.ring.palette_source == "own":
        return recipe.ring.palette
    frost = 0.0 if recipe.ring.style == "banded" else FROST
    return tuple(Stop(at, _frosted(color, frost * at)) for at, color in _planet_palette(recipe))


def _frosted(color: Color, frost: float) -> Color:
    red, green, blue = (part + (ICE - part) * frost for part in color)
    return red, green, blue


def _planet_palette(recipe: Recipe) -> Gradient:
    colors = recipe.colors
    if recipe.kind == "gas":
        return giant_palette(recipe.bands, recipe.seed)
    if colors.scheme != "gradient":
        return Stop(0.0, colors.low_land), Stop(1.0, colors.high_land)
    if not (recipe.liquid.enabled and recipe.liquid.cover > 0):
        return colors.gradient
    land = tuple(Stop(2 * at - 1, color) for at, color in colors.gradient if at > 0.5)
    return land or colors.gradient[-1:]
