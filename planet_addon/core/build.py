"""Chooses and stacks the layers that a recipe asks for."""

from .craters import regolith_layers, scarred_ground
from .figure import Figure
from .giants import DriftingBand, build_giant
from .layers import Ground, Layer
from .life import build_life
from .paint import paint_layers
from .planet import Planet
from .recipe import Recipe
from .rings import build_ring
from .sky import cloud_layers
from .steps import Steps, finish, span
from .terrain import noise_ground
from .world import HeightMap, SimulatedWorld, build_world, is_simulated


def build(recipe: Recipe, heightmap: HeightMap | None = None) -> Planet:
    """Do the work that needs the whole globe, and return a planet ready to sample."""
    return finish(build_steps(recipe, heightmap))


def build_steps(recipe: Recipe, heightmap: HeightMap | None = None) -> Steps[Planet]:
    world: SimulatedWorld | None = None
    ground: Ground
    paint: tuple[Layer, ...]
    drift: tuple[DriftingBand, ...] = ()
    if recipe.kind == "gas":
        ground, paint, glow, drift = yield from span(build_giant(recipe), 0.0, 0.9)
    else:
        if is_simulated(recipe):
            world = yield from span(build_world(recipe, heightmap), 0.0, 0.8)
        ground = world.ground if world else (yield from noise_ground(recipe))
        ground = yield from span(scarred_ground(recipe, ground), 0.8, 0.85)
        paint = yield from span(_rocky_paint(recipe, world), 0.85, 0.9)
        glow = max(recipe.liquid.glow, 1.0)
    sky = yield from span(cloud_layers(recipe, world), 0.9, 1.0)

    radii_per_metre = recipe.terrain.amplitude / recipe.terrain.peak_height
    shape: tuple[Layer, ...] = (*ground.layers, Figure(radii_per_metre, recipe.body.flattening))
    top = 1.0 + ground.peak * radii_per_metre
    return Planet(recipe, shape, paint, sky, top, glow, build_ring(recipe, top), drift, world)


def _rocky_paint(recipe: Recipe, world: SimulatedWorld | None) -> Steps[tuple[Layer, ...]]:
    by_height = () if recipe.colors.scheme == "biomes" else paint_layers(recipe)
    life = (yield from build_life(recipe, world)) if world else ()
    return (*by_height, *life, *regolith_layers(recipe))
