import numpy as np
import pytest
from scipy import ndimage

from planet_addon.core import Recipe
from planet_addon.core.errors import InputError
from planet_addon.core.layers import SURVEY, Sampler, evaluate
from planet_addon.core.randomness import Stream
from planet_addon.core.samples import Samples
from planet_addon.core.sphere import direction, normalize
from planet_addon.core.steps import finish
from planet_addon.core.world import HeightMap, build_world, is_simulated
from planet_addon.core.world.streams import drawn_rivers

RECIPE = Recipe().with_values({"seed": 1, "terrain.source": "plates", "liquid.cover": 0.7})
SMALL = {"world.cells": 1500}
FIELDS = ("height", "level", "water", "river", "rivers", "riverside", "lake", "ruggedness", "crest")
EIGHT_WAYS = np.ones((3, 3))


def world_of(values=None, heightmap=None):
    return finish(build_world(RECIPE.with_values(values or {}), heightmap))


def look(world, points, spacing):
    return finish(Sampler(points, spacing).fields(world.ground.layers, [*FIELDS, "plates"]))


def patch(world, centre, spacing, size):
    east = normalize(np.cross([0.0, 0.0, 1.0], centre))
    steps = (np.arange(size) - size // 2) * spacing
    across, up = east[:, None, None] * steps, np.cross(centre, east)[:, None, None] * steps[:, None]
    fields = look(world, normalize((centre[:, None, None] + across + up).reshape(3, -1)), spacing)
    return {name: values.reshape(size, size) for name, values in fields.items()}


def texel_centres(rows):
    steps = (np.arange(2 * rows) + 0.5) * np.pi / rows
    return direction(np.pi / 2 - steps[:rows, None], steps - np.pi).reshape(3, -1)


@pytest.fixture(scope="module")
def world():
    return world_of()


def test_plates_give_earths_two_storeys(world):
    height = evaluate(world.ground.layers, SURVEY)["height"]
    land, sea = height[height > 0], height[height <= 0]
    assert len(sea) / len(height) == pytest.approx(0.7, abs=0.012)
    assert 0.55 < np.mean(sea < -3000) < 0.9
    assert 0.03 < np.mean(sea > -200) < 0.15
    assert 0.12 < np.mean(land > 1000) < 0.38
    assert 0.03 < np.mean(land > 2000) < 0.16
    assert sea.min() > -12_000


def test_high_ranges_stand_near_the_borders_of_plates(world):
    cells, elevation = world.cells, world.elevation
    near = (elevation.plates[cells.neighbours] != elevation.plates).any(axis=0)
    for _ in range(7):
        near = cells.touching(near)
    assert near[elevation.heights > 3000].mean() > 1.6 * near.mean()


def test_the_number_of_cells_moves_no_continent(world):
    coarse = world_of({"world.cells": 6144})
    land, same = (evaluate(each.ground.layers, SURVEY)["height"] > 0 for each in (world, coarse))
    assert np.mean(land == same) > 0.95


def test_a_small_map_is_the_large_one_averaged(world):
    coarse, fine = (look(world, SURVEY.points, spacing)["level"] for spacing in (0.02, 1e-4))
    assert np.corrcoef(coarse, fine)[0, 1] > 0.96
    assert coarse.mean() == pytest.approx(fine.mean(), rel=0.06)


def test_a_point_does_not_depend_on_its_company(world):
    points = Stream(2).directions(3000)
    whole, part = look(world, points, 1e-5), look(world, points[:, 5::70], 1e-5)
    for name, values in part.items():
        assert values == pytest.approx(whole[name][5::70], rel=1e-5, abs=1e-5), name


@pytest.mark.parametrize("spacing", [2e-3, 5e-4, 1.5e-4])
def test_drawn_rivers_reach_the_drawn_coast(world, spacing):
    drainage, sites = world.drainage, world.cells.sites
    mouths = np.flatnonzero(world.elevation.sea[drainage.receivers] & (drainage.flow > 0))
    for mouth in mouths[np.argsort(-drainage.flow[mouths])[:5]]:
        sea = sites[:, drainage.receivers[mouth]]
        size = round(2.6 * np.linalg.norm(sites[:, mouth] - sea) / spacing) + 8
        seen = patch(world, normalize(sites[:, mouth] + sea), spacing, size)
        river = seen["rivers"] == np.float32(drainage.flow[mouth])
        bodies, _ = ndimage.label((seen["rivers"] > 0) | (seen["water"] > 0.5), EIGHT_WAYS)
        assert river.any()
        assert len(np.unique(bodies[river])) == 1
        reached = seen["water"][bodies == bodies[river][0]].sum() * spacing**2
        assert reached > world.cells.spacing**2 / 2, "it ends in a pond, not the sea"


def test_drawn_rivers_lie_in_valleys_between_the_heights_of_their_ends(world):
    drainage = world.drainage
    inland = ~world.cells.touching(world.cells.touching(drainage.bodies > 0))
    drawn = np.flatnonzero(drawn_rivers(drainage, 0.5, 6371.0) & inland)
    for cell in drawn[np.argsort(-world.elevation.ruggedness[drawn], kind="stable")[:200:50]]:
        below = drainage.receivers[cell]
        seen = patch(world, normalize(world.cells.sites[:, [cell, below]].sum(axis=1)), 8e-5, 140)
        river = seen["rivers"] == np.float32(drainage.flow[cell])
        river &= seen["river"] > 0.8 * seen["river"][river].max()
        fall = drainage.heights[cell] - drainage.heights[below]
        assert np.quantile(seen["height"][river], 0.9) < drainage.heights[cell] + 0.05 * fall + 10
        assert seen["height"][river].min() > drainage.heights[below] - 0.05 * fall - 10
        banks = ndimage.binary_dilation(river, iterations=15)
        assert seen["height"][banks].mean() > seen["height"][river].mean() + 20


def test_a_lake_is_flat_at_its_own_height_and_meets_its_shore(world):
    drainage = world.drainage
    names, sizes = np.unique(drainage.names[drainage.ponded], return_counts=True)
    for name in names[sizes == 3][:4]:
        centre = normalize(world.cells.sites[:, drainage.names == name].sum(axis=1))
        seen = patch(world, centre, 2e-4, 200)
        surface = np.float32(drainage.levels[name])
        lake = (seen["level"] == surface) & (seen["lake"] > 0.5)
        shore = ndimage.binary_dilation(lake) & (seen["lake"] == 0)
        assert lake.sum() > 500
        assert (seen["height"][lake] <= surface).all()
        assert np.quantile(seen["level"][shore], 0.02) > surface - 1


def test_close_ups_keep_gaining_detail_without_steps(world):
    peak = world.cells.sites[:, world.cells.smooth(world.elevation.relief, 4).argmax()]
    for spacing in (3e-5, 3e-6, 3e-7):
        height = patch(world, normalize(peak + 0.002), spacing, 96)["height"]
        slopes = np.diff(height) / (spacing * 6371e3)
        assert height.dtype == np.float64
        assert np.abs(slopes).max() < 5
        assert np.diff(slopes).std() > 0.004


def test_the_ground_has_no_cliff_where_triangles_meet(world):
    cells = world.cells
    a, b, c = (cells.sites[:, corner] for corner in cells.triangles[:, ::9])
    on_edge = normalize(a + 0.7 * b)
    one, other = (
        look(world, normalize(on_edge + nudge * (c - on_edge)), 1e-5) for nudge in (1e-4, -1e-4)
    )
    assert np.abs(one["level"] - other["level"]).max() < 60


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
    for name in ("water", "river", "riverside", "lake", "ruggedness"):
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
    metres = hills(90) + Stream(1).uniform(90 * 180, -300, 300).reshape(90, 180)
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
