"""Chooses the landforms that a recipe asks for, in the order that they happened."""

import dataclasses
import functools
import math
from collections.abc import Iterator

from ...engine.fields import Fields
from ...engine.layers import COARSE_SURVEY, SURVEY, Ground, Layer, check_order, run_layer
from ...engine.stages import at_best, heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.randomness import Rng
from ...numerics.scatter import Site
from ...recipe import Recipe
from ...recipe.sections.craters import Craters
from .aged.blocks import Blocks, largest_block
from .aged.sites import heart_direction
from .aged.stack import aged_landforms, aged_paint
from .basins import ImpactBasins, Maria, basin_sites
from .bedrock import PEAK_KNEE, AddRelief, Bedrock
from .canyons import Canyons, canyon_sites
from .channels import DryChannels, DryRivers, dry_rivers
from .dune_seas import DunePaint, DuneSeas, PrevailingWind
from .ice import Caps, Chaos, Fractures
from .ice_plains import LARGEST_PLAIN, IcePlains, PlainPaint, TholinPaint
from .impacts import Impacts
from .rays import RayCraters, great_craters
from .regolith import CapPaint, Eruptions, IcePaint, MarePaint, Sand, Sulphur, Weathering
from .rocks import Boulders, SpinningTop, Stretch
from .volcanoes import Shields, Vents, volcano_sites

MOST_EXAGGERATION = 2.0
"""A stylised planet's peaks are dozens of times too tall; its craters would be shafts."""


CAP_UNEVENNESS = 7.0
"""Radians of phase by which an old cap's troughs stray from their spirals."""

WIDEST_BOWL = 0.5
"""In planet radii."""


def with_landforms(recipe: Recipe, ground: Ground) -> Steps[Ground]:
    """The ground with its craters and landforms, or just as it was if it has none."""
    rng = Rng.of(recipe.seed, "craters")
    scale = _metres_per_radius(recipe)
    rivers = None
    if amount := recipe.landforms.channels:
        rivers = yield from at_best(
            functools.partial(dry_rivers, recipe.seed, ground.outline, amount)
        )
    forms = tuple(_landforms(recipe, rng, scale, rivers))
    if not forms and not regolith_layers(recipe):
        return ground
    layers: tuple[Layer, ...] = (*ground.layers, Bedrock(rng.child("bedrock")), *forms)
    check_order(layers)
    survey = functools.partial(_surveyed, layers, _add_relief(recipe, scale), ground.peak)
    return (yield from at_best(survey))


def _landforms(recipe: Recipe, rng: Rng, scale: float, rivers: DryRivers | None) -> Iterator[Layer]:
    forms, is_aged = recipe.landforms, recipe.landforms.model == "aged"
    shape = dataclasses.replace(recipe.craters, bowls=crater_scale(recipe)[1])
    shape = shape.only("density", "largest", "bowls", "depth", "wear")
    peak = recipe.terrain.peak_height
    yield from (aged_landforms if is_aged else _sculpted_landforms)(recipe, rng, scale, shape)
    if rivers:
        yield DryChannels(rivers, scale if recipe.is_wet else None)
    if forms.dunes:
        yield DuneSeas(rng.child("dunes"), PrevailingWind(recipe.seed), forms.dunes, peak)
    if forms.ice_plains:
        radius = LARGEST_PLAIN * max(forms.ice_plains, 0.01) ** 0.5
        yield IcePlains(Site.at(heart_direction(recipe.seed), radius, rng.child("plains")), scale)
    if forms.ice_caps and is_aged:
        turn, *widest = rng.child("caps").uniform(3, 0.26, 0.52).tolist()
        yield Caps(forms.ice_caps, 100 * turn, CAP_UNEVENNESS, tuple(widest))
    elif forms.ice_caps:
        yield Caps(forms.ice_caps)
    if forms.boulders and is_aged:
        yield Blocks(rng.child("boulders"), forms.boulders, largest_block(recipe.body.radius_km))
    elif forms.boulders:
        yield Boulders(rng.child("boulders"), forms.boulders)
    if forms.stretch:
        turn = rng.child("axis").number(0.0, math.tau) * is_aged
        yield Stretch(rng.child("stretch"), forms.stretch * peak / scale, turn)
    if forms.ridge:
        yield SpinningTop(forms.ridge * peak / scale)


def _sculpted_landforms(recipe: Recipe, rng: Rng, scale: float, shape: Craters) -> Iterator[Layer]:
    craters, forms = recipe.craters, recipe.landforms
    if craters.basins:
        yield ImpactBasins(basin_sites(rng.child("basins"), craters.basins), craters.depth)
    if craters.density:
        yield Impacts(rng.child("impacts"), shape)
    if craters.maria:
        yield Maria(rng.child("maria"), scale, craters.maria)
    if forms.volcanoes:
        yield Shields(volcano_sites(rng.child("shields"), forms.volcanoes, forms.volcano_size))
    if forms.vents:
        yield Vents(rng.child("vents"), forms.vents)
    if forms.canyons:
        yield Canyons(canyon_sites(rng.child("canyons"), forms.canyons))
    if forms.fractures:
        yield Fractures(rng.child("fractures"), forms.fractures)
    if forms.chaos:
        yield Chaos(rng.child("chaos"), forms.chaos)
    if craters.density:
        great = great_craters(rng.child("great"), shape)
        yield RayCraters(rng.child("rays"), shape, great, craters.rays > 0)


def regolith_layers(recipe: Recipe) -> tuple[Layer, ...]:
    """Layers that colour the landforms, over the planet's own paint."""
    forms, rng, ice = recipe.landforms, Rng.of(recipe.seed, "regolith"), recipe.colors.snow_color
    wanted: tuple[tuple[float, Layer], ...] = (
        *(aged_paint if forms.model == "aged" else _sculpted_paint)(recipe, rng),
        (forms.tholins, TholinPaint(rng.child("tholins"), forms.stain_color, forms.tholins)),
        (forms.dunes, DunePaint(forms.sand_color)),
        (forms.ice_plains, PlainPaint(ice)),
        (forms.ice_caps, CapPaint(ice)),
    )
    return tuple(layer for amount, layer in wanted if amount)


def _sculpted_paint(recipe: Recipe, rng: Rng) -> tuple[tuple[float, Layer], ...]:
    craters, forms = recipe.craters, recipe.landforms
    return (
        (forms.sulphur, Sulphur(rng.child("sulphur"), forms.sulphur)),
        (craters.maria, MarePaint(rng.child("maria"), craters.maria_color)),
        (forms.sand, Sand(rng.child("sand"), forms.sand_color, forms.sand)),
        (forms.volcanoes or forms.vents or forms.lava * craters.maria, Eruptions(forms.lava)),
        (forms.fractures or forms.chaos, IcePaint(forms.stain_color)),
        (craters.density or forms.boulders, Weathering(craters.rays)),
    )


def crater_scale(recipe: Recipe) -> tuple[float, float]:
    """Metres of relief for each planet radius, and the radius of the largest bowl."""
    scale = _metres_per_radius(recipe)
    # Among exaggerated mountains, large craters keep more of their depth so as not to be lost.
    bowls = recipe.craters.bowls * (recipe.body.radius_km * 1000.0 / scale) ** 0.5
    return scale, min(bowls, WIDEST_BOWL)


def _metres_per_radius(recipe: Recipe) -> float:
    true = recipe.body.radius_km * 1000.0
    exaggeration = true * recipe.terrain.amplitude / recipe.terrain.peak_height
    return true / max(exaggeration / MOST_EXAGGERATION, 1.0)


def _add_relief(recipe: Recipe, scale: float) -> AddRelief:
    return AddRelief(scale, recipe.liquid.enabled and recipe.liquid.cover > 0)


@heavy_stage("Craters")
def _surveyed(
    layers: tuple[Layer, ...], last: AddRelief, peak: float, is_coarse: bool
) -> Steps[Ground]:
    """Measures the globe, to set the thresholds that give the shares asked for, and the peak."""
    at = COARSE_SURVEY if is_coarse else SURVEY
    fields: Fields = {}
    fitted = []
    for number, layer in enumerate(layers):
        yield Progress("Craters", number / len(layers))
        fitted.append(layer.fitted(at, fields))
        fields |= run_layer(fitted[-1], at, fields)
    peak = max(peak, float(last(at, fields)["level"].max())) / PEAK_KNEE
    return Ground((*fitted, dataclasses.replace(last, peak=peak)), peak)
