"""The few controls that matter most for each kind of planet, in an artist's words."""

import functools
from typing import Any, NamedTuple

from ...core import Recipe
from ...core.recipe.presets import presets
from ...core.recipe.sections.clouds import CLOSED_STYLES
from ...core.rocky.world import is_simulated
from ...scene.settings import owner
from .drawing import number


class Control(NamedTuple):
    label: str
    key: str
    needs: str = ""
    """A parameter without which it does nothing. A switch is shown beside it."""


CLOUDS = Control("Clouds", "clouds.cover", "clouds.enabled")
AIR = Control("Air", "atmosphere.density", "atmosphere.enabled")
SEA_LEVEL = Control("Sea Level", "liquid.cover", "liquid.enabled")
MOUNTAINS = Control("Mountains", "terrain.amplitude")
CRATERS = Control("Craters", "craters.density")
VOLCANOES = Control("Volcanoes", "landforms.volcanoes")
ICE_CAPS = Control("Ice Caps", "landforms.ice_caps")
SNOW = Control("Snow", "colors.snow")
CONTINENTS = Control("Continents", "terrain.continents")

GIANT = (
    Control("Bands", "bands.count"),
    Control("Contrast", "bands.contrast"),
    Control("Swirl", "flow.strength"),
    Control("Great Storm", "storms.size"),
    Control("Small Storms", "storms.ovals"),
    Control("Rings", "ring.density", "ring.enabled"),
    AIR,
)
PLATES = (
    SEA_LEVEL,
    Control("Continents", "plates.continents"),
    Control("Mountains", "plates.mountains"),
)
MAPPED = (MOUNTAINS, Control("Erosion", "world.erosion"), Control("Rivers", "rivers.amount"))
CLIMATE = (Control("Warmth", "climate.warmth"), Control("Wetness", "climate.wetness"))
PAINTED = (SNOW, Control("Ice Caps", "colors.polar_caps"))
LAVA_SEAS = (
    SEA_LEVEL._replace(label="Lava Level"),
    Control("Glow", "liquid.glow", "liquid.cover"),
    Control("Crust", "liquid.crust", "liquid.cover"),
    *(MOUNTAINS, CLOUDS, AIR),
)
FROZEN_SEAS = (
    SEA_LEVEL._replace(label="Ice Level"),
    Control("Floes", "liquid.crust", "liquid.cover"),
    *(MOUNTAINS, SNOW, CLOUDS, AIR),
)
OVERCAST = (
    CLOUDS,
    Control("Swirl", "clouds.swirl", "clouds.cover"),
    Control("Streaks", "clouds.frequency", "clouds.cover"),
    AIR,
    Control("Haze", "atmosphere.haze", "atmosphere.enabled"),
)
VOLCANIC = (
    VOLCANOES,
    Control("Vents", "landforms.vents"),
    Control("Lava", "landforms.lava"),
    Control("Sulphur", "landforms.sulphur"),
    *(MOUNTAINS, AIR),
)
ICE_SHELL = (
    Control("Cracks", "landforms.fractures"),
    Control("Broken Ice", "landforms.chaos"),
    *(CRATERS, ICE_CAPS, AIR),
)
DESERT = (
    *(CRATERS, VOLCANOES),
    Control("Canyons", "landforms.canyons"),
    Control("Dark Sand", "landforms.sand"),
    *(ICE_CAPS, CLOUDS, AIR),
)
CRATERED = (
    CRATERS,
    Control("Crater Size", "craters.largest", "craters.density"),
    Control("Age", "craters.wear", "craters.density"),
    Control("Bright Rays", "craters.rays", "craters.density"),
    Control("Dark Plains", "craters.maria"),
    MOUNTAINS._replace(label="Relief"),
)
SMOGGY = (
    Control("Smog", "atmosphere.smog", "atmosphere.enabled"),
    Control("High Haze", "atmosphere.detached", "atmosphere.enabled"),
    SEA_LEVEL._replace(label="Lakes"),
    Control("Dunes", "landforms.dunes"),
    Control("Channels", "landforms.channels"),
    MOUNTAINS,
)
FROSTED = (
    Control("Ice Plains", "landforms.ice_plains"),
    Control("Dark Uplands", "landforms.tholins"),
    *(CRATERS, MOUNTAINS),
    Control("Haze Layers", "atmosphere.detached", "atmosphere.enabled"),
)
RUBBLE = (
    Control("Boulders", "landforms.boulders"),
    Control("Ridge", "landforms.ridge"),
    Control("Stretch", "landforms.stretch"),
    *(CRATERS, MOUNTAINS._replace(label="Relief")),
)


def key_controls(recipe: Recipe) -> tuple[Control, ...]:
    if recipe.kind == "gas":
        return GIANT
    cover = CLIMATE if recipe.colors.scheme == "biomes" else PAINTED
    if recipe.terrain.source == "heightmap":
        return (*MAPPED, *cover, CLOUDS, AIR)
    if recipe.terrain.source == "plates":
        return (*PLATES, *cover, CLOUDS, AIR)
    special = () if is_simulated(recipe) else _special_controls(recipe.origin)
    return special or (SEA_LEVEL, CONTINENTS, MOUNTAINS, *cover, CLOUDS, AIR)


@functools.cache
def _special_controls(preset: str) -> tuple[Control, ...]:
    """Judged by the preset, not the planet, or a drag would change the list under the pointer."""
    if preset not in presets():
        return ()
    recipe = Recipe.preset(preset)
    liquid, forms = recipe.liquid, recipe.landforms
    signs = (
        (liquid.enabled and liquid.glow, LAVA_SEAS),
        (liquid.enabled and liquid.crust, FROZEN_SEAS),
        (recipe.clouds.enabled and recipe.clouds.style in CLOSED_STYLES, OVERCAST),
        (recipe.atmosphere.smog > 1, SMOGGY),
        (forms.ice_plains, FROSTED),
        (forms.ridge, RUBBLE),
        (forms.lava, VOLCANIC),
        (forms.fractures, ICE_SHELL),
        (forms.sand, DESERT),
        (recipe.craters.density, CRATERED),
    )
    return next((controls for sign, controls in signs if sign), ())


def draw_key_controls(layout: Any, settings: Any, recipe: Recipe) -> None:
    column, switches = layout.column(align=True), set()
    for label, key, needs in key_controls(recipe):
        row = column.row(align=True)
        slider, needed = row.row(align=True), not needs or recipe.value(needs)
        slider.active = bool(needed) and _is_switched_on(recipe, key)
        number(slider, *owner(settings, key), label=label, slider=True)
        if needs.endswith(".enabled") and needs not in switches:
            switches.add(needs)
            icon = "CHECKBOX_HLT" if needed else "CHECKBOX_DEHLT"
            row.prop(*owner(settings, needs), text="", icon=icon, emboss=False)


def _is_switched_on(recipe: Recipe, key: str) -> bool:
    return getattr(getattr(recipe, key.partition(".")[0]), "enabled", True)
