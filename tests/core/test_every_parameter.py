"""No control is dead: each one changes a planet that it applies to by enough to see."""

import itertools

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401
from scene_parameters import SCENE_ONLY
from visible_changes import TRIED, look_different, values_to_try

from planet_addon.core import Recipe
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.files.heightmaps import READING_OPTIONS

pytestmark = pytest.mark.usefixtures("coarse_worlds")

PLAIN = {"mesh.subdivisions": 2, "clouds.subdivisions": 2, "terrain.octaves": 5}
WORLD = {
    "terrain.source": "plates",
    "colors.scheme": "biomes",
    "world.cells": 1500,
    "body.tilt": 23,
}
GIANT = {"kind": "gas", "terrain.amplitude": 0}
DRY = {"liquid.enabled": False}
MAPPED = WORLD | {"terrain.source": "heightmap"}
TRIED_ELSEWHERE = (
    *(f"heightmap.{name}" for name in (*READING_OPTIONS, "placement")),  # need their own files
    *("geology.coasts", "geology.trees", "landforms.channels"),  # too small to see from here
)

SETTINGS = {
    "world": WORLD,
    "plates": WORLD,
    "rivers": WORLD,
    "geology": WORLD | {"geology.enabled": True, "world.cells": 6144},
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
    "aurora": {"aurora.enabled": True},
    "clouds.dust_color": {"clouds.enabled": True, "clouds.style": "dusty"},
    "guides.rain": WORLD,
    "guides.clouds": {"clouds.enabled": True},
    "body.radius_km": WORLD,
    "body.tilt": WORLD,
    "terrain.source": {"world.cells": 1500},
    "terrain.peak_height": WORLD,
    "colors.scheme": WORLD,
    "mesh.base": WORLD,
    "mesh.bevel": WORLD | {"mesh.base": "cells"},
    "colors.gradient": {"colors.scheme": "gradient"},
    "colors.shore_color": {"colors.shore": 0.5},
    "colors.snow_color": {"colors.snow": 0.5},
    "world.heightmap": WORLD | {"terrain.source": "heightmap"},
    "world.lowest": WORLD | {"terrain.source": "heightmap", "world.highest": 12_001},
    "world.highest": WORLD | {"terrain.source": "heightmap", "world.lowest": -12_001},
    "heightmap": MAPPED | {"heightmap.placement": "region", "heightmap.width": 6000},
    "heightmap.keep_heights": MAPPED | {"terrain.amplitude": 0.1},
    "craters.maria_color": DRY | {"craters.maria": 0.3},
    "landforms.volcano_size": DRY | {"landforms.volcanoes": 10},
    "landforms.lava": DRY | {"landforms.volcanoes": 10, "landforms.vents": 0.5},
    "landforms.stain_color": DRY | {"landforms.fractures": 0.5},
    "landforms.sand_color": DRY | {"landforms.sand": 0.5},
    "landforms.model": DRY | {"craters.density": 0.6},
    "bands.haze_color": GIANT | {"bands.haze": 0.5},
    "ring.palette": {"ring.enabled": True, "ring.palette_source": "own"},
}
"""What a parameter needs before it applies: by its key, or else by its section."""


@pytest.fixture(scope="module")
def heightmaps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("heightmaps")
    for seed in range(2):
        np.save(folder / f"{seed}.npy", np.random.default_rng(seed).random((8, 16)))
    return [str(file) for file in sorted(folder.iterdir())]


def test_the_tables_name_real_parameters():
    assert {*SCENE_ONLY, *SETTINGS, *TRIED} <= {*all_parameters(), *Recipe.sections()}


@pytest.mark.parametrize(
    "key", [key for key in all_parameters() if key not in (*SCENE_ONLY, *TRIED_ELSEWHERE)]
)
def test_a_parameter_visibly_changes_the_planet(key, heightmaps):
    setting = SETTINGS.get(key, SETTINGS.get(key.partition(".")[0], {}))
    recipe = Recipe().with_values(PLAIN | {"world.heightmap": heightmaps[0]} | setting)
    if key in ("guides.roughen", "guides.dark_land"):
        recipe = recipe.with_values({"guides.land": heightmaps[0]})
    values = heightmaps if all_parameters()[key].kind == "path" else values_to_try(key, recipe)
    for pair in itertools.combinations(values, 2):
        assert look_different(*(recipe.with_values({key: value}) for value in pair)), pair
