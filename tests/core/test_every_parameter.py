"""No control is dead: each one changes a planet that it applies to by enough to see."""

import functools
import itertools
from pathlib import Path

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401
from scene_parameters import SCENE_ONLY

from planet_addon.core import Recipe, build
from planet_addon.core.color import to_srgb
from planet_addon.core.models import planet_models
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.core.sphere import even_directions
from planet_addon.core.steps import finish
from planet_addon.files.heightmaps import read_heightmap

pytestmark = pytest.mark.usefixtures("coarse_worlds")

POINTS = even_directions(3000).T
SPACING = 0.003
VISIBLE = 0.02
"""A step in sRGB, in opacity or in tenths of the radius."""

FEWEST_POINTS = 3

PLAIN = {"mesh.subdivisions": 2, "clouds.subdivisions": 2, "terrain.octaves": 5}
WORLD = {
    "terrain.source": "plates",
    "colors.scheme": "biomes",
    "world.cells": 1500,
    "body.tilt": 23,
}
GIANT = {"kind": "gas", "terrain.amplitude": 0}
DRY = {"liquid.enabled": False}

SETTINGS = {
    "world": WORLD,
    "plates": WORLD,
    "rivers": WORLD,
    "climate": WORLD,
    "biomes": WORLD,
    "lights": WORLD | {"lights.enabled": True},
    "craters": DRY | {"craters.density": 0.6},
    "landforms": DRY,
    "bands": GIANT,
    "flow": GIANT | {"flow.strength": 0.5},
    "storms": GIANT | {"storms.size": 30},
    "ring": {"ring.enabled": True},
    "clouds": {"clouds.enabled": True},
    "atmosphere": {"atmosphere.enabled": True},
    "body.radius_km": WORLD,
    "body.tilt": WORLD,
    "terrain.source": {"world.cells": 1500},
    "terrain.peak_height": WORLD,
    "colors.scheme": WORLD,
    "mesh.base": WORLD,
    "colors.gradient": {"colors.scheme": "gradient"},
    "colors.shore_color": {"colors.shore": 0.5},
    "colors.snow_color": {"colors.snow": 0.5},
    "world.heightmap": WORLD | {"terrain.source": "heightmap"},
    "world.lowest": WORLD | {"terrain.source": "heightmap", "world.highest": 12_001},
    "world.highest": WORLD | {"terrain.source": "heightmap", "world.lowest": -12_001},
    "craters.maria_color": DRY | {"craters.maria": 0.3},
    "landforms.volcano_size": DRY | {"landforms.volcanoes": 10},
    "landforms.lava": DRY | {"landforms.volcanoes": 10, "landforms.vents": 0.5},
    "landforms.stain_color": DRY | {"landforms.fractures": 0.5},
    "landforms.sand_color": DRY | {"landforms.sand": 0.5},
    "bands.haze_color": GIANT | {"bands.haze": 0.5},
    "ring.palette": {"ring.enabled": True, "ring.palette_source": "own"},
}
"""What a parameter needs before it applies: by its key, or else by its section."""

TRIED = {
    "mesh.subdivisions": (2, 3),
    "clouds.subdivisions": (2, 3),
    "world.cells": (1500, 600),
}
"""Where the slider's ends would be slow."""


@pytest.fixture(scope="module")
def heightmaps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("heightmaps")
    for seed in range(2):
        np.save(folder / f"{seed}.npy", np.random.default_rng(seed).random((8, 16)))
    return [str(file) for file in sorted(folder.iterdir())]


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
        case "gradient":
            return now, [(0, "#ff00ff"), (1, "#00ff00")]
    return TRIED.get(key) or (now, max(parameter.slider, key=lambda end: abs(end - now)))


@functools.lru_cache(maxsize=8)
def looks(recipe):
    """What can be seen of a planet, as arrays with a row for each place."""
    is_mapped = recipe.terrain.source == "heightmap"
    planet = build(recipe, read_heightmap(Path(recipe.world.heightmap)) if is_mapped else None)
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
        if "tint" in model.attributes:
            seen["tint"] = model.attributes["tint"]
    return seen


def differ(one, other):
    if one.keys() != other.keys() or any(one[name].shape != other[name].shape for name in one):
        return True
    steps = (np.abs(one[name] - other[name]).reshape(len(one[name]), -1) for name in one)
    return any(np.count_nonzero(step.max(axis=1) > VISIBLE) >= FEWEST_POINTS for step in steps)


def test_the_tables_name_real_parameters():
    assert {*SCENE_ONLY, *SETTINGS, *TRIED} <= {*all_parameters(), *Recipe.sections()}


@pytest.mark.parametrize("key", [key for key in all_parameters() if key not in SCENE_ONLY])
def test_a_parameter_visibly_changes_the_planet(key, heightmaps):
    setting = SETTINGS.get(key, SETTINGS.get(key.partition(".")[0], {}))
    recipe = Recipe().with_values(PLAIN | {"world.heightmap": heightmaps[0]} | setting)
    values = heightmaps if key == "world.heightmap" else values_to_try(key, recipe)
    results = [(value, *looks(recipe.with_values({key: value}))) for value in values]
    for (a, planet_a, seen_a), (b, planet_b, seen_b) in itertools.combinations(results, 2):
        assert differ(seen_a, seen_b) or differ(meshes(planet_a), meshes(planet_b)), (a, b)
