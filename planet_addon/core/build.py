"""Builds the planet that a recipe describes."""

from dataclasses import replace

from .clouds import cloud_layers
from .engine.figure import Figure
from .engine.layers import check_stack
from .engine.stages import recording
from .engine.steps import Steps, finish, span
from .giants import DriftingBand, build_giant
from .grading import graded
from .planet import Planet
from .recipe import Recipe
from .recipe.pictures import NO_PICTURES, Pictures
from .rings import build_ring
from .rocky.stack import build_rocky


def build(recipe: Recipe, pictures: Pictures = NO_PICTURES) -> Planet:
    """Do the work that needs the whole globe, and return a planet ready to sample."""
    return finish(build_steps(recipe, pictures))


def build_steps(recipe: Recipe, pictures: Pictures = NO_PICTURES) -> Steps[Planet]:
    planet, stages = yield from recording(_assemble(recipe, pictures))
    check_stack(planet.shape + planet.paint)
    check_stack(planet.sky)
    return replace(planet, stages=stages)


def _assemble(recipe: Recipe, pictures: Pictures) -> Steps[Planet]:
    world = None
    drift: tuple[DriftingBand, ...] = ()
    if recipe.kind == "gas":
        ground, paint, glow, drift = yield from span(build_giant(recipe), 0.0, 0.9)
    else:
        ground, paint, world = yield from span(build_rocky(recipe, pictures), 0.0, 0.9)
        glow = max(recipe.liquid.glow, 1.0)
    sky = yield from span(cloud_layers(recipe, world), 0.9, 1.0)

    radii_per_metre = recipe.terrain.amplitude / recipe.terrain.peak_height
    shape = (*ground.layers, Figure(radii_per_metre, recipe.body.flattening))
    top = 1.0 + ground.peak * radii_per_metre
    ring, air, tint = build_ring(recipe, top), recipe.atmosphere, recipe.clouds.color
    return graded(Planet(recipe, shape, paint, sky, top, glow, ring, drift, world, air, tint))
