"""Chooses and stacks a rocky planet's layers."""

from typing import NamedTuple

from ..engine.layers import Ground, Layer
from ..engine.steps import Steps, span
from ..numerics.randomness import Rng
from ..recipe import Recipe
from .cities.lights import CityLights, Lamps, StreetLights
from .cities.settlements import settle
from .cover.biome_paint import BiomePaint, RiverPaint
from .cover.height_paint import paint_layers
from .cover.land_cover import LandCover
from .cover.local_climate import local_climate
from .cover.mottle import Mottle
from .cover.sea_cover import SeaCover
from .landforms import regolith_layers, with_landforms
from .terrain.fractal_ground import noise_ground
from .world import ErodedWorld, SimulatedWorld, drain_world


class Rocky(NamedTuple):
    ground: Ground
    paint: tuple[Layer, ...]
    world: SimulatedWorld | None


def build_rocky(recipe: Recipe, eroded: ErodedWorld | None) -> Steps[Rocky]:
    world = (yield from span(drain_world(recipe, eroded), 0.0, 0.9)) if eroded else None
    ground = world.ground if world else (yield from noise_ground(recipe))
    ground = yield from span(with_landforms(recipe, ground), 0.9, 0.95)
    by_height = () if recipe.colors.scheme == "biomes" else paint_layers(recipe)
    cover = (yield from span(cover_layers(recipe, world), 0.95, 1.0)) if world else ()
    return Rocky(ground, (*by_height, *cover, *regolith_layers(recipe)), world)


def cover_layers(recipe: Recipe, world: SimulatedWorld) -> Steps[tuple[Layer, ...]]:
    rng, variety, lights = Rng.of(recipe.seed, "life"), recipe.biomes.variety, recipe.lights
    climate = yield from local_climate(recipe.seed, world.climate, recipe.climate.season)
    sea = SeaCover(variety, recipe.biomes.shallows)
    cover = (climate, Mottle(rng.child("mottle")), sea, LandCover(variety))
    paint: Layer
    if recipe.colors.scheme == "biomes":
        paint = BiomePaint(recipe.biomes, recipe.liquid)
    else:
        paint = RiverPaint(recipe.colors, recipe.liquid)
    if not lights.enabled:
        return (*cover, paint)
    settlements = yield from settle(recipe.seed, world.ground, world.climate, lights.amount)
    has_streets = lights.style == "streets"
    style, districts = (StreetLights, rng.child("lamps")) if has_streets else (CityLights, None)
    return (*cover, style(settlements, rng.child("lights")), paint, Lamps(lights.color, districts))
