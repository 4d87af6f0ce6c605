import numpy as np
import pytest
from coarse_worlds import (
    build_world,
    coarse_worlds,  # noqa: F401
)

from planet_addon.core import Recipe
from planet_addon.core.engine.layers import SURVEY, evaluate
from planet_addon.core.engine.sampler import Sampler
from planet_addon.core.engine.steps import finish
from planet_addon.core.errors import InputError
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.rocky.guides.heightmap import HeightMap
from planet_addon.core.rocky.world import is_simulated

pytestmark = pytest.mark.usefixtures("coarse_worlds")

RECIPE = Recipe().with_values({"seed": 1, "terrain.source": "plates", "liquid.cover": 0.7})
SMALL = {"world.cells": 1500}
FIELDS = (
    "height",
    "level",
    "water",
    "river_cover",
    "rivers",
    "riverside",
    "lake",
    "ruggedness",
    "crest",
)


def world_of(values=None, heightmap=None):
    return finish(build_world(RECIPE.with_values(values or {}), {"world.heightmap": heightmap}))


def look(world, points, spacing):
    return finish(Sampler(points, spacing).fields(world.ground.layers, [*FIELDS, "plates"]))


def texel_centres(rows):
    steps = (np.arange(2 * rows) + 0.5) * np.pi / rows
    return direction(np.pi / 2 - steps[:rows, None], steps - np.pi).reshape(3, -1)


def test_edits_redo_only_what_they_touch():
    first = world_of(SMALL)
    recoloured = world_of(SMALL | {"biomes.desert": "#ff0000"})
    tilted = world_of(SMALL | {"body.tilt": 40})
    assert recoloured.ground == first.ground
    assert tilted.geography is first.geography
    assert tilted.drainage is not first.drainage


@pytest.mark.parametrize(
    "change",
    [
        {"world.erosion": 1, "world.jitter": 0},
        {"world.detail": 0},
        {"world.ragged": 1},
        {"rivers.amount": 0},
        {"rivers.width": 10},
        {"rivers.lakes": 1},
        {"liquid.cover": 1, "plates.continents": 40, "plates.breakup": 1, "plates.mountains": 2},
        {"liquid.enabled": False, "plates.count": 2, "plates.islands": 0, "plates.mountains": 0},
        {"terrain.peak_height": 10, "body.radius_km": 1, "world.cells": 384},
        {"terrain.source": "noise", "liquid.cover": 0.001},
        {"terrain.source": "noise", "terrain.terraces": 3, "terrain.octaves": 1},
    ],
    ids=str,
)
def test_extreme_settings_change_the_ground_and_keep_it_in_bounds(change):
    usual = look(world_of(SMALL), SURVEY.points, 1e-3)
    world = world_of(SMALL | change)
    fields = look(world, SURVEY.points, 1e-3)
    assert any(not np.array_equal(fields[name], usual[name]) for name in FIELDS)
    for name in FIELDS:
        assert fields[name].dtype == np.float32
        assert np.isfinite(fields[name]).all(), name
    for name in ("water", "river_cover", "riverside", "lake", "ruggedness"):
        assert 0 <= fields[name].min() <= fields[name].max() <= 1, name
    assert (fields["height"] <= fields["level"]).all()
    assert fields["level"].max() <= world.ground.peak * (1 + 1e-6)
    recipe = RECIPE.with_values(change)
    sea = np.mean((fields["water"] > 0.5) & (fields["level"] < 1e-3 * world.ground.peak))
    assert sea == pytest.approx(recipe.liquid.cover * recipe.liquid.enabled, abs=0.06)


@pytest.mark.parametrize("source", ["plates", "noise"])
def test_each_tile_shows_its_own_cell(source):
    values = SMALL | {"mesh.base": "cells", "terrain.source": source}
    world = world_of(values)
    seen = look(world, world.cells.samples.points, world.cells.spacing)
    assert is_simulated(RECIPE.with_values(values))
    assert seen["water"] == pytest.approx(world.drainage.bodies.clip(max=1), abs=1e-3)
    assert np.array_equal(seen["plates"], world.elevation.plates)


def hills(rows):
    x, y, z = texel_centres(rows)
    return (2500 * np.sin(5 * x) * np.cos(4 * y + 3 * z) - 300).reshape(rows, -1)


def mapped(heightmap, values=None):
    return world_of(SMALL | {"terrain.source": "heightmap"} | (values or {}), heightmap)


def test_a_height_map_keeps_its_coasts_whatever_the_cover():
    metres = hills(90) + Rng(1).uniform(90 * 180, -300, 300).reshape(90, 180)
    world = mapped(HeightMap.of_metres(metres), {"liquid.cover": 0.1})
    height = look(world, texel_centres(90), np.pi / 90)["height"]
    assert np.array_equal(height > 0, metres.ravel() > 0)
    assert np.corrcoef(height, metres.ravel())[0, 1] > 0.97


def test_eight_bit_steps_are_smoothed_away():
    metres = hills(256) / 8 - 4000
    greys = np.rint((metres + 8000) / 16_000 * 255) / 255
    world = mapped(HeightMap(np.rint(greys * 65_535).astype(np.uint16), -8000.0, 8000.0, 257.0))
    source = evaluate(world.elevation.source.layers, Samples(texel_centres(256), np.pi / 256))
    stepped = np.diff(greys * 16_000 - metres).std()
    assert np.diff(source["height"].reshape(256, -1) - metres).std() < stepped / 3


def test_a_sea_painted_black_gets_a_floor():
    greys = np.maximum(hills(90), 0) / 2500
    seen = look(mapped(HeightMap.of_greys(greys)), texel_centres(90), np.pi / 90)
    assert np.array_equal(seen["height"] > 0, np.rint(greys * 65_535).ravel() > 0)
    assert seen["height"].min() < -3000


def test_the_recipe_can_set_a_height_maps_range():
    heightmap = HeightMap.of_metres(hills(45))
    world = mapped(heightmap, {"world.lowest": 100, "world.highest": 900})
    assert not world.elevation.sea.any()
    assert 700 < look(world, SURVEY.points, 1e-3)["height"].max() <= world.ground.peak
    with pytest.raises(InputError, match="must rise"):
        mapped(heightmap, {"world.lowest": 900, "world.highest": 100})


def test_a_missing_height_map_is_named():
    with pytest.raises(InputError, match="height map"):
        mapped(None)
