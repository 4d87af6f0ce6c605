"""Whether two recipes give planets that look different."""

import functools

import numpy as np

from planet_addon.core import build
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.color import to_srgb
from planet_addon.core.numerics.sphere import even_directions
from planet_addon.core.output.models import planet_models
from planet_addon.core.output.tiles import TOP
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.files.pictures import load_pictures

POINTS = even_directions(3000).T
SPACING = 0.003
VISIBLE = 0.02
"""A step in sRGB, in opacity or in tenths of the radius."""

FEWEST_POINTS = 3

TRIED = {
    "mesh.subdivisions": (2, 3),
    "clouds.subdivisions": (2, 3),
    "world.cells": (1500, 600),
}
"""Where the slider's ends would be slow."""


def values_to_try(key, recipe):
    """Every option of a choice; otherwise the present value and one far from it."""
    parameter, now = all_parameters()[key], recipe.value(key)
    match parameter.kind:
        case "choice":
            return [name for name, _ in parameter.choices]
        case "bool":
            return False, True
        case "color":
            return now, "#ff00ff"
        case "features":
            kind = "storm" if recipe.kind == "gas" else "crater"
            return now, [
                {"kind": kind, "latitude": 0, "longitude": 0, "size": recipe.body.radius_km}
            ]
        case "gradient":
            return now, [(0, "#ff00ff"), (1, "#00ff00")]
    return TRIED.get(key) or (now, max(parameter.slider, key=lambda end: abs(end - now)))


@functools.lru_cache(maxsize=8)
def looks(recipe):
    """What can be seen of a planet, as arrays with a row for each place."""
    planet = build(recipe, load_pictures(recipe))
    surface = planet.sample(POINTS, SPACING)
    seen = {
        "color": to_srgb(surface.color),
        "glow": to_srgb(surface.emission * planet.glow),
        "radius": surface.radius * 10,
        "roughness": surface.roughness,
        "cloud": surface.cloud,
    }
    if planet.ring:
        colors, depths = planet.ring.strip(256)
        seen |= {"ring color": to_srgb(colors.T), "ring opacity": np.exp(-depths)}
    return planet, seen


def meshes(planet):
    seen = {}
    for role, model in finish(planet_models(planet)).parts.items():
        seen[role, model.flat] = model.positions * 10
        seen |= {
            name: model.attributes[name] for name in model.attributes.keys() & {"tint", "glow", TOP}
        }
    return seen


def differ(one, other):
    if one.keys() != other.keys() or any(one[name].shape != other[name].shape for name in one):
        return True
    steps = (np.abs(one[name] - other[name]).reshape(len(one[name]), -1) for name in one)
    return any(np.count_nonzero(step.max(axis=1) > VISIBLE) >= FEWEST_POINTS for step in steps)


def look_different(one, other):
    (planet, seen), (other_planet, other_seen) = looks(one), looks(other)
    return differ(seen, other_seen) or differ(meshes(planet), meshes(other_planet))
