import numpy as np
import pytest
from coarse_worlds import build_world
from scipy import ndimage

from planet_addon.core import Recipe
from planet_addon.core.engine.layers import SURVEY, evaluate
from planet_addon.core.engine.sampler import Sampler
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.sphere import normalize
from planet_addon.core.rocky.hydrology.reaches import drawn_rivers

RECIPE = Recipe().with_values({"seed": 1, "terrain.source": "plates", "liquid.cover": 0.7})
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
EIGHT_WAYS = np.ones((3, 3))


def world_of(values=None, heightmap=None):
    return finish(build_world(RECIPE.with_values(values or {}), {"world.heightmap": heightmap}))


def look(world, points, spacing):
    return finish(Sampler(points, spacing).fields(world.ground.layers, [*FIELDS, "plates"]))


def patch(world, centre, spacing, size):
    east = normalize(np.cross([0.0, 0.0, 1.0], centre))
    steps = (np.arange(size) - size // 2) * spacing
    across, up = east[:, None, None] * steps, np.cross(centre, east)[:, None, None] * steps[:, None]
    fields = look(world, normalize((centre[:, None, None] + across + up).reshape(3, -1)), spacing)
    return {name: values.reshape(size, size) for name, values in fields.items()}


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
    points = Rng(2).directions(3000)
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
        river &= seen["river_cover"] > 0.8 * seen["river_cover"][river].max()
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
