"""Which features and guides a planet can have."""

from collections.abc import Iterator

from ..errors import InputError
from ..recipe import Recipe
from ..recipe.features import SKY_KINDS
from ..recipe.sections.guides import GUIDES


def feature_needs(recipe: Recipe, kind: str) -> str:
    """What the planet lacks for a feature of this kind, or nothing."""
    if (kind == "storm") != (recipe.kind == "gas") and kind not in SKY_KINDS:
        return "a gas giant" if kind == "storm" else "a rocky planet"
    if kind in SKY_KINDS and not recipe.clouds.enabled:
        return "clouds"
    return "a liquid" if kind in ("land", "sea", "lake") and not recipe.is_wet else ""


def guide_needs(recipe: Recipe, name: str) -> str:
    if name == "rain" and recipe.kind == "rocky" and recipe.colors.scheme != "biomes":
        return "the Biomes colour scheme"
    like = {"rain": "forest", "clouds": "clear_sky", "lights": "city"}
    return feature_needs(recipe, like.get(name, name))


def check_features(recipe: Recipe) -> None:
    """A feature for the other kind of planet is a mistake. The others only wait for a switch."""
    for index, feature in enumerate(recipe.features):
        needs = feature_needs(recipe, feature.kind)
        if feature.is_on and needs in ("a gas giant", "a rocky planet"):
            raise InputError(f"features[{index}] ({feature.kind}) needs {needs}; mute or remove it")


def dormant(recipe: Recipe) -> Iterator[str]:
    """A warning for each kind of feature, and each guide, that the planet cannot show."""
    firsts = {each.kind: i for i, each in reversed(list(enumerate(recipe.features))) if each.is_on}
    for kind, index in reversed(firsts.items()):
        if needs := feature_needs(recipe, kind):
            yield f"features[{index}] ({kind}) has no effect without {needs}"
    for name in GUIDES:
        if getattr(recipe.guides, name) and (needs := guide_needs(recipe, name)):
            yield f"guides.{name} has no effect without {needs}"
