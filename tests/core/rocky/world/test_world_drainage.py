import dataclasses
import heapq

import numpy as np
import pytest
from coarse_worlds import build_world

from planet_addon.core import Recipe
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.rocky.cells.regions import find_roots
from planet_addon.core.rocky.cells.voronoi import make_cells
from planet_addon.core.rocky.hydrology.drainage import BODIES, LEAST_FLOW, SECONDS_A_YEAR, drain
from planet_addon.core.rocky.hydrology.erosion import LakeBasins, erode
from planet_addon.core.rocky.hydrology.routing import FlowRouter, FlowTree
from planet_addon.core.rocky.terrain.elevation import Elevation

RECIPE = Recipe().with_values({"seed": 1, "terrain.source": "plates", "liquid.cover": 0.7})


@dataclasses.dataclass(frozen=True)
class EvenClimate:
    rain: float
    evaporation: float

    def water_balance(self, points, heights):
        return np.full(len(heights), self.rain), np.full(len(heights), self.evaporation)


@pytest.fixture(scope="module")
def world():
    return finish(build_world(RECIPE, {}))


@pytest.fixture(scope="module")
def rough():
    cells = finish(make_cells(1, 2400, 0.7))
    heights = Rng(1).uniform(cells.count)
    sinks = heights < 0.01
    return cells, heights, sinks, finish(FlowRouter.over(cells, sinks)(heights))


def test_pits_fill_as_a_priority_flood_fills_them(rough):
    cells, heights, sinks, flow = rough
    levels = np.full(cells.count, np.inf)
    queue = sorted((heights[cell], cell) for cell in np.flatnonzero(sinks))
    while queue:
        level, cell = heapq.heappop(queue)
        if level < levels[cell]:
            levels[cell] = level
            for other in cells.neighbours[:, cell]:
                heapq.heappush(queue, (max(level, heights[other]), other))
    assert flow.filled(heights) == pytest.approx(levels, abs=1e-5)


def test_sums_along_the_flow_match_walking_it(rough):
    cells, heights, sinks, flow = rough
    totals, lowest = np.zeros(cells.count), heights.copy()
    for start in range(cells.count):
        cell = start
        totals[cell] += heights[start]
        while not sinks[cell]:
            cell = flow.receivers[cell]
            totals[cell] += heights[start]
            lowest[cell] = min(lowest[cell], heights[start])
    assert flow.accumulate(heights) == pytest.approx(totals)
    assert np.array_equal(flow.breached(heights), lowest)
    solved = flow.solve(heights, 0.9 * ~sinks)
    assert solved == pytest.approx(heights + 0.9 * ~sinks * solved[flow.receivers])


def test_flat_ground_drains(rough):
    cells, _, sinks, _ = rough
    flow = finish(FlowRouter.over(cells, sinks)(np.zeros(cells.count)))
    assert sinks[find_roots(flow.receivers)].all()


@pytest.fixture(scope="module")
def bowl():
    """A northern continent with a basin 500 m deep at the pole."""
    cells = finish(make_cells(1, 6144, 0.7))
    heights = np.interp(cells.sites[2], [-1, 0.2, 0.6, 1], [-4000, 0, 1000, 500])
    sea, none = heights <= 0, np.zeros(cells.count)
    elevation = Elevation(cells, heights, sea, sea, none, none.astype(int), 8000.0)
    return LakeBasins(finish(erode(1, elevation, 0.0)), heights)


def test_a_wet_basin_fills_to_its_rim_and_spills_all_its_rain(bowl):
    elevation = bowl.eroded.elevation
    drainage = finish(drain(bowl, EvenClimate(1000.0, 0.0), 6371.0, True))
    assert np.ptp(drainage.levels[drainage.ponded]) == 0
    assert 950 < drainage.levels[drainage.ponded][0] < 1000
    assert elevation.sea[find_roots(drainage.receivers)].all()
    rain = elevation.cells.areas[~elevation.sea].sum() * 6371e3**2 / SECONDS_A_YEAR
    assert drainage.flow[elevation.sea[drainage.receivers]].sum() == pytest.approx(rain, rel=1e-3)


def test_a_dry_basin_keeps_a_lake_that_evaporates_its_inflow(bowl):
    cells = bowl.eroded.elevation.cells
    drainage = finish(drain(bowl, EvenClimate(600.0, 1200.0), 6371.0, True))
    lake = drainage.ponded & (cells.sites[2] > 0.8)
    assert np.array_equal(drainage.receivers[lake], np.flatnonzero(lake))
    assert drainage.levels[lake].max() < 700
    evaporated = 0.6 * cells.areas[lake].sum() * 6371e3**2 / SECONDS_A_YEAR
    assert drainage.flow[lake[drainage.receivers]].sum() == pytest.approx(evaporated, rel=0.15)


def test_rivers_fall_and_grow_from_neighbour_to_neighbour_until_they_reach_water(world):
    drainage, own = world.drainage, np.arange(world.cells.count)
    below = drainage.receivers
    assert ((world.cells.neighbours == below).any(axis=0) | (below == own)).all()
    assert (drainage.levels[below] <= drainage.levels).all()
    onward = (drainage.bodies[below] == 0) & (below[below] != below)
    assert (drainage.flow[below] >= drainage.flow * (1 - 1e-9))[onward].all()
    first_water = find_roots(np.where(drainage.bodies > 0, own, below))
    assert (drainage.bodies[first_water] > 0)[drainage.flow > LEAST_FLOW].all()


def test_water_is_classed_by_size_and_lakes_are_level(world):
    drainage = world.drainage
    wet = drainage.bodies > 0
    shares = np.bincount(drainage.names[wet], world.cells.areas[wet])[drainage.names[wet]]
    is_ocean = drainage.bodies[wet] == BODIES.index("ocean")
    assert 0 < shares[~is_ocean].max() < shares[is_ocean].min()
    assert np.array_equal(drainage.levels[wet], drainage.levels[drainage.names[wet]])
    assert (drainage.heights <= drainage.levels).all()


def test_main_streams_follow_hacks_law(world):
    cells, flow = world.cells, FlowTree(world.drainage.receivers)
    steps = np.linalg.norm(cells.sites - cells.sites[:, flow.receivers], axis=0)
    to_mouth = flow.solve(steps, (steps > 0) * 1.0)
    lengths = -flow.breached(-to_mouth) - to_mouth + steps
    areas = flow.accumulate(cells.areas)
    rivers = (steps > 0) & (areas > 10 * cells.spacing**2)
    assert 0.5 < np.polyfit(np.log(areas[rivers]), np.log(lengths[rivers]), 1)[0] < 0.65


def test_erosion_cuts_deepest_where_most_water_passes(world):
    before, after = (finish(erode(1, world.elevation, strength)) for strength in (0.0, 1.0))
    cut, high = before.heights - after.heights, before.heights > 500
    rivers, divides = after.drainage_area > 0.003, after.drainage_area < 0.0002
    assert cut[high & rivers].mean() > max(100, 2 * cut[high & divides].mean())
