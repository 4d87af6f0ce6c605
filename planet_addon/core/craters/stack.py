"""Chooses the landforms that a recipe asks for, in the order that they happened."""

import dataclasses
from collections.abc import Iterator

from ..layers import SURVEY, Fields, Ground, Layer
from ..randomness import Stream
from ..recipe import Recipe
from ..recipe.craters import Craters
from ..steps import Progress, Steps, stage
from .basins import Basins, Maria, basin_sites
from .bedrock import PEAK_KNEE, Bedrock, Settle
from .canyons import Canyons, canyon_sites
from .ice import Caps, Chaos, Fractures
from .impacts import Impacts
from .rays import RayCraters, great_craters
from .regolith import CapPaint, Eruptions, IcePaint, MarePaint, Sand, Sulphur, Weathering
from .rocks import Boulders, Stretch
from .volcanoes import Shields, Vents, volcano_sites

MOST_EXAGGERATION = 2.0
"""A stylised planet's peaks are dozens of times too tall; its craters would be shafts."""


def scarred_ground(recipe: Recipe, ground: Ground) -> Steps[Ground]:
    """The ground with its craters and landforms, or just as it was if it has none."""
    stream = Stream.of(recipe.seed, "craters")
    scale = _metres_per_radius(recipe)
    forms = tuple(_landforms(recipe, stream, scale))
    if not forms and not regolith_layers(recipe):
        return ground
    layers: tuple[Layer, ...] = (*ground.layers, Bedrock(stream.child("bedrock")), *forms)
    return (yield from _surveyed(layers, _settle(recipe, scale), ground.peak))


def _landforms(recipe: Recipe, stream: Stream, scale: float) -> Iterator[Layer]:
    craters, forms = recipe.craters, recipe.landforms
    # Among exaggerated mountains, large craters keep more of their depth so as not to be lost.
    bowls = craters.bowls * (recipe.body.radius_km * 1000.0 / scale) ** 0.5
    shape = craters.only("density", "largest", "depth", "wear")
    shape = dataclasses.replace(shape, bowls=min(bowls, Craters.parameters()["bowls"].limits[1]))
    if craters.basins:
        yield Basins(basin_sites(stream.child("basins"), craters.basins), craters.depth)
    if craters.density:
        yield Impacts(stream.child("impacts"), shape)
    if craters.maria:
        yield Maria(stream.child("maria"), scale, craters.maria)
    if forms.volcanoes:
        yield Shields(volcano_sites(stream.child("shields"), forms.volcanoes, forms.volcano_size))
    if forms.vents:
        yield Vents(stream.child("vents"), forms.vents)
    if forms.canyons:
        yield Canyons(canyon_sites(stream.child("canyons"), forms.canyons))
    if forms.fractures:
        yield Fractures(stream.child("fractures"), forms.fractures)
    if forms.chaos:
        yield Chaos(stream.child("chaos"), forms.chaos)
    if craters.density:
        great = great_craters(stream.child("great"), shape)
        yield RayCraters(stream.child("rays"), shape, great, craters.rays > 0)
    if forms.ice_caps:
        yield Caps(forms.ice_caps)
    if forms.boulders:
        yield Boulders(stream.child("boulders"), forms.boulders)
    if forms.stretch:
        yield Stretch(stream.child("stretch"), forms.stretch * recipe.terrain.peak_height / scale)


def regolith_layers(recipe: Recipe) -> tuple[Layer, ...]:
    """Layers that colour the scars, over the planet's own paint."""
    craters, forms = recipe.craters, recipe.landforms
    stream = Stream.of(recipe.seed, "regolith")
    wanted: tuple[tuple[float, Layer], ...] = (
        (forms.sulphur, Sulphur(stream.child("sulphur"), forms.sulphur)),
        (craters.maria, MarePaint(stream.child("maria"), craters.maria_color)),
        (forms.sand, Sand(stream.child("sand"), forms.sand_color, forms.sand)),
        (forms.volcanoes or forms.vents or forms.lava * craters.maria, Eruptions(forms.lava)),
        (forms.fractures or forms.chaos, IcePaint(forms.stain_color)),
        (craters.density or forms.boulders, Weathering(craters.rays)),
        (forms.ice_caps, CapPaint(recipe.colors.snow_color)),
    )
    return tuple(layer for amount, layer in wanted if amount)


def _metres_per_radius(recipe: Recipe) -> float:
    true = recipe.body.radius_km * 1000.0
    exaggeration = true * recipe.terrain.amplitude / recipe.terrain.peak_height
    return true / max(exaggeration / MOST_EXAGGERATION, 1.0)


def _settle(recipe: Recipe, scale: float) -> Settle:
    return Settle(scale, recipe.liquid.enabled and recipe.liquid.cover > 0)


@stage
def _surveyed(layers: tuple[Layer, ...], settle: Settle, peak: float) -> Steps[Ground]:
    """Measures the globe, to set the thresholds that give the shares asked for, and the peak."""
    fields: Fields = {}
    fitted = []
    for number, layer in enumerate(layers):
        yield Progress("Craters", number / len(layers))
        fitted.append(layer.fitted(SURVEY, fields) if isinstance(layer, Maria | Chaos) else layer)
        fields = fields | fitted[-1](SURVEY, fields)
    peak = max(peak, float(settle(SURVEY, fields)["level"].max())) / PEAK_KNEE
    return Ground((*fitted, dataclasses.replace(settle, peak=peak)), peak)
