"""The kinds of feature to offer for a planet, and how large each is at first."""

from ..recipe import Recipe
from ..recipe.features import KINDS
from .suitability import feature_needs

STYLISED = 0.02
"""The amplitude from which a planet's relief is a caricature."""
SIZES = {
    "land": (0.32, 0.5),
    "sea": (0.24, 0.45),
    "mountains": (0.42, 0.8),
    "volcano": (0.04, 0.32),
    "crater": (0.07, 0.3),
    "lake": (0.08, 0.2),
    "desert": (0.3, 0.45),
    "forest": (0.28, 0.42),
    "city": (0.025, 0.16),
    "hurricane": (0.25, 0.55),
    "clear_sky": (0.45, 0.7),
    "storm": (0.26, 0.36),
}
"""In planet radii, on a realistic planet and on a stylised one."""


def offered_kinds(recipe: Recipe) -> list[str]:
    is_habitable = recipe.is_wet and not recipe.liquid.glow
    unsuited = () if is_habitable else ("desert", "forest")
    return [kind for kind in KINDS if not (feature_needs(recipe, kind) or kind in unsuited)]


def usual_size(recipe: Recipe, kind: str) -> float:
    """Kilometres, to two figures."""
    size = SIZES[kind][recipe.terrain.amplitude > STYLISED] * recipe.body.radius_km
    return max(float(f"{size:.2g}"), 0.01)
