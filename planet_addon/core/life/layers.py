"""Stacks life's layers with the costly ones first, so that a colour edit repeats little."""

from ..layers import Layer
from ..randomness import Stream
from ..recipe import Recipe
from ..steps import Steps
from ..world import SimulatedWorld
from .cities import light_maps
from .land_cover import LandCover
from .lights import CityLights, Lamps
from .local_climate import local_climate
from .mottle import Mottle
from .paint import BiomePaint, RiverPaint
from .sea_cover import SeaCover


def build_life(recipe: Recipe, world: SimulatedWorld) -> Steps[tuple[Layer, ...]]:
    stream, variety, lights = Stream.of(recipe.seed, "life"), recipe.biomes.variety, recipe.lights
    climate = yield from local_climate(recipe.seed, world.climate, recipe.climate.season)
    sea = SeaCover(variety, recipe.biomes.shallows)
    cover = (climate, Mottle(stream.child("mottle")), sea, LandCover(variety))
    paint: Layer
    if recipe.colors.scheme == "biomes":
        paint = BiomePaint(recipe.biomes, recipe.liquid)
    else:
        paint = RiverPaint(recipe.colors, recipe.liquid)
    if not lights.enabled:
        return (*cover, paint)
    maps = yield from light_maps(recipe.seed, world.ground, world.climate, lights.amount)
    return (*cover, CityLights(maps, stream.child("lights")), paint, Lamps(lights.color))
