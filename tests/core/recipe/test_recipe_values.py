import dataclasses
import math
import re

import numpy as np
import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.core.recipe.presets import DEFAULT_PRESET, presets
from planet_addon.core.recipe.recipe import all_parameters

SAVED_CHOICES = {
    "kind": "rocky gas",
    "mesh.base": "icosphere cube uv cells",
    "lights.style": "patches streets",
    "quality.mode": "draft final auto",
    "terrain.source": "noise plates heightmap",
    "heightmap.unit": "auto m km ft half_m dm cm",
    "heightmap.placement": "auto globe region",
    "heightmap.content": "auto heights mask inverted_mask",
    "heightmap.voids": "auto sea fill",
    "heightmap.sample_type": "auto uint8 uint16_le uint16_be int16_le int16_be float32_le "
    "float32_be",
    "terrain.type": "ridged ridged_multifractal multifractal fbm",
    "terrain.basis": "perlin simplex worley",
    "colors.scheme": "four gradient biomes",
    "climate.model": "winds spreading latitude locked water_cycle",
    "flow.model": "stirred weather",
    "landforms.model": "sculpted aged",
    "bands.palette_source": "gradient seed",
    "ring.style": "banded ringlets saturn",
    "ring.palette_source": "planet own",
    "clouds.style": "puffy dense sparse weather deck layered dusty shroud",
}
"""Blender saves a choice's index, so these may only ever be added to at the end."""

NUMBER = "terrain.amplitude must be a number from 0 to 1, not "
COUNT = "mesh.subdivisions must be a whole number from 1 to 10, not "
COLOR = 'colors.low_land must be a colour: "#rrggbb", or three linear numbers from 0 to 1, not '
STOPS = "colors.gradient must be a list of 1 to 256 [position from 0 to 1, colour] stops, not "
WRONG_VALUES = {
    NUMBER: [1.5, -0.1, math.nan, math.inf, "0.1", True, None, [0.1]],
    COUNT: [0, 11, 2.5, math.nan, math.inf, "3", True],
    COLOR: ["red", "#fff", [1, 1], [1, 1, 1, 1], [255, 0, 0], [math.nan, 0, 0], 7],
    STOPS: [[], [[2, "#ffffff"]], [[0.5]], ["#ffffff"], "#ffffff"],
    "mesh.flat must be true or false, not ": [1, "yes"],
    "kind must be one of rocky, gas, not ": ["ice", 0],
    "world.heightmap must be a file's path, not ": [3, "a\0b", "\ud800"],
}
WRONG_RECIPES = [
    ([1], "a recipe must be a table of names and values, not [1]"),
    ({"preset": "earthlik"}, "unknown preset 'earthlik'; did you mean 'earthlike'?"),
    (
        {"terrain": {"amplitud": 1}},
        "unknown parameter 'terrain.amplitud'; did you mean 'terrain.amplitude'?",
    ),
    ({"lacunarity": 2}, "unknown parameter 'lacunarity'; did you mean 'terrain.lacunarity'?"),
    ({"preset": None}, "preset must be a name such as 'terra', not None"),
    ({"terrain": 3}, "terrain must be a table of parameters, not a single value"),
    ({"terrain": {"warp": 1}, "Terrain.Warp": 0}, "terrain.warp is given twice"),
    *(
        ({"version": v}, f"version must be a whole number from 1, not {v!r}")
        for v in (0, "1", True, 1.5, math.inf)
    ),
    (
        {"version": 3, "new": 1},
        "this recipe has format version 3, and this release reads up to version 2; "
        "update Procedural Planets",
    ),
    *(
        ({start.split()[0]: value}, start + repr(value))
        for start, values in WRONG_VALUES.items()
        for value in values
    ),
    ({"terrain.amplitude": 10**400}, NUMBER + "1" + "0" * 56 + "..."),
]


@pytest.mark.parametrize(("data", "message"), WRONG_RECIPES, ids=range(len(WRONG_RECIPES)))
def test_each_mistake_gets_its_own_line(data, message):
    with pytest.raises(InputError, match=f"^{re.escape(message)}$"):
        Recipe.from_dict(data)


def test_choices_keep_the_order_that_saved_files_rely_on():
    choices = {k: " ".join(dict(p.choices)) for k, p in all_parameters().items() if p.choices}
    assert choices == SAVED_CHOICES


def test_numbers_reach_their_limits_and_no_further():
    for key, parameter in all_parameters().items():
        if parameter.kind in ("float", "int"):
            low, high = parameter.limits
            assert low <= parameter.slider[0] < parameter.slider[1] <= high, key
            for limit, beyond in ((low, low - 1), (high, high + 1)):
                # Blender hands values back as float32.
                stored = float(np.float32(limit)) if parameter.kind == "float" else limit
                assert Recipe().with_values({key: stored}).value(key) == limit, key
                with pytest.raises(InputError, match=key):
                    Recipe().with_values({key: beyond})


def test_equal_meanings_make_equal_recipes():
    stops = [(0.0, (0.0, 0.0, 0.0)), (1.0, (1.0, 1.0, 1.0))]
    plain = {"seed": 3, "kind": "gas", "terrain.warp": 0.1, "colors.gradient": stops}
    loose = {
        " Seed": 3.0,
        "kind": "GAS",
        "TERRAIN": {"warp": np.float32(0.1)},
        "colors": {"gradient": [[1, "FFFFFF"], [0, "#000000"]]},
    }
    assert len({Recipe().with_values(plain), Recipe().with_values(loose)}) == 1


def test_a_section_is_checked_however_it_is_made():
    with pytest.raises(InputError, match="amplitude must be a number"):
        dataclasses.replace(Recipe().terrain, amplitude=math.nan)


def test_what_a_file_leaves_out_comes_from_its_preset():
    preset = Recipe.preset("earthlike", seed=0)
    recipe = Recipe.from_dict(
        {
            "preset": " \N{FULLWIDTH LATIN CAPITAL LETTER E}arthlike",
            "seed": 0,
            "terrain": {"amplitude": 0.5},
        }
    )
    assert recipe.terrain == dataclasses.replace(preset.terrain, amplitude=0.5)
    assert dataclasses.replace(recipe, terrain=preset.terrain) == preset
    assert preset.seed == 0 != Recipe.preset("earthlike").seed


@pytest.mark.parametrize("name", sorted({*presets(), DEFAULT_PRESET}))
def test_every_preset_is_valid_and_described(name):
    assert Recipe.preset(name).origin == name
    assert presets()[name].source.startswith("# ")
