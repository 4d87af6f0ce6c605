"""The aged landforms that a recipe asks for, in the order that they happened, and their colours."""

from collections.abc import Iterator

from ....engine.layers import Layer
from ....numerics.randomness import Rng
from ....recipe import Recipe
from ....recipe.sections.craters import Craters
from ..basins import ImpactBasins, Maria
from ..dune_seas import PrevailingWind
from ..regolith import Eruptions, IcePaint, Weathering
from ..volcanoes import Shields
from . import sites
from .blocks import BlockPaint
from .chaos import IceHues, Rafts
from .craters import AgedImpacts, YoungCraters
from .lineae import Lineae
from .paterae import Paterae
from .plains import FlowPaint, HighlandPaint, MareTectonics
from .rifts import LayeredWalls, Rifts
from .sulphur import AshPaint, FrostPaint, LayeredPlains
from .wind import SweptPaint, WallPaint, WindStreaks

CANYON_EROSION = 1.3
HUMMOCK_HEIGHT = 0.0012
REBOUND, SETTLED = 0.0032, 0.8
"""Planet radii that a mare has risen by, and the share of its depth that an old basin has kept."""


def aged_landforms(recipe: Recipe, rng: Rng, scale: float, shape: Craters) -> Iterator[Layer]:
    craters, forms, heart = recipe.craters, recipe.landforms, sites.heart_direction(recipe.seed)
    if craters.basins:
        yield ImpactBasins(
            sites.basins(rng.child("basins"), craters.basins, heart), SETTLED * craters.depth
        )
    if craters.density:
        yield AgedImpacts(rng.child("impacts"), shape, HUMMOCK_HEIGHT)
    if craters.maria:
        yield Maria(
            rng.child("maria"), scale, craters.maria, REBOUND, near_side=tuple(heart.tolist())
        )
        yield MareTectonics(rng.child("mare tectonics"))
    if forms.sulphur:
        yield LayeredPlains(rng.child("plains"))
    if forms.volcanoes:
        yield Shields(
            sites.volcanoes(rng.child("shields"), forms.volcanoes, forms.volcano_size, heart),
            plumes=0.0,
        )
    if forms.vents:
        yield Paterae(rng.child("vents"), forms.vents, tuple(heart.tolist()))
    if forms.canyons:
        yield Rifts(sites.canyons(rng.child("canyons"), forms.canyons, heart), CANYON_EROSION)
        yield LayeredWalls()
    if forms.chaos:
        yield Rafts(rng.child("chaos"), forms.chaos)
    if forms.fractures:
        yield Lineae(rng.child("fractures"), forms.fractures)
    if craters.density:
        great = sites.great_craters(rng.child("great"), shape, heart)
        yield YoungCraters(rng.child("rays"), shape, great, craters.rays > 0)
    if forms.sand:
        yield WindStreaks(rng.child("streaks"), PrevailingWind(recipe.seed), shape.bowls)


def aged_paint(recipe: Recipe, rng: Rng) -> tuple[tuple[float, Layer], ...]:
    """Each layer with the amount that calls for it."""
    craters, forms = recipe.craters, recipe.landforms
    wind = PrevailingWind(recipe.seed)
    return (
        (craters.density, HighlandPaint(craters.density * (0.3 + 0.7 * craters.regolith))),
        (forms.sulphur, FrostPaint(forms.sulphur)),
        (craters.maria, FlowPaint(craters.maria_color)),
        (
            forms.sand,
            SweptPaint(
                rng.child("sand"),
                wind,
                forms.sand_color,
                forms.sand,
                tuple(sites.heart_direction(recipe.seed).tolist()),
            ),
        ),
        (forms.canyons, WallPaint()),
        (forms.vents, AshPaint()),
        (
            forms.volcanoes or forms.vents or forms.lava * craters.maria,
            Eruptions(forms.lava, 0.26, 0.0),
        ),
        (forms.fractures or forms.chaos, IcePaint(forms.stain_color, 6.0 * craters.rays)),
        (forms.chaos, IceHues()),
        (
            craters.density,
            Weathering(craters.rays, 1.7 + 0.6 * craters.rays, 0.1 + 0.2 * craters.rays),
        ),
        (forms.boulders, BlockPaint()),
    )
