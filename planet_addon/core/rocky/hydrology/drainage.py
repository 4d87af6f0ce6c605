"""Discharge and lake levels, from the water balance of each cell.

Runoff is rain P less evaporation E = P D / (P^n + D^n)^(1/n), for potential evaporation D: Budyko's
curve. A depression fills and spills unless its surface would evaporate all that flows in; then its
lake shrinks until the two balance, and the basin is closed.
"""

from dataclasses import dataclass

import numpy as np

from ...engine.parallel import parallel_steps
from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, Mask
from ...numerics.chunks import chunks
from ..cells.regions import connected
from ..cells.voronoi import Cells
from ..climate import ClimateState
from .erosion import LakeBasins
from .routing import FlowRouter, FlowTree, sinks_of

SECONDS_A_YEAR = 3.156e7
BUDYKO_EXPONENT = 2.0
SHALLOWEST_LAKE = 2.0
"""Metres. Shallower pits silt up."""
SPRINGS = 250.0
"""Millimetres a year that a placed lake gains at least."""
CLOSING_ROUNDS = 4
"""Closing a basin can starve the lakes below it, or part it into smaller ones."""

EARTH_RADIUS_KM = 6371.0
LEAST_FLOW = 15.0
"""Cubic metres a second on a globe of Earth's size. Less makes no river and fills no lake."""

BODIES = ("land", "ocean", "lake")


@dataclass(frozen=True, eq=False)
class Drainage:
    heights: Floats
    """Metres of the ground, lake beds and sea floor included."""
    levels: Floats
    """Metres of the ground or of the water on it. They never rise along a river."""
    bodies: Ints
    """Indices into `BODIES`."""
    names: Ints
    """A number shared by the cells of each ocean or lake, and -1 on land."""
    ponded: Mask
    """Lakes that stand at their own level, not the sea's."""
    receivers: Ints
    """The neighbour that each cell drains to; itself in the sea or at the end of a closed basin."""
    flow: Floats
    """Cubic metres a second leaving each cell."""


@heavy_stage("Rivers")
def drain(
    basins: LakeBasins, climate: ClimateState, radius_km: float, wet: bool
) -> Steps[Drainage]:
    elevation, heights = basins.eroded.elevation, basins.heights
    cells, sea = elevation.cells, elevation.sea
    if not wet:
        eroded, nothing = basins.eroded, np.zeros(cells.count, np.intp)
        return Drainage(
            eroded.heights,
            eroded.heights,
            nothing,
            nothing - 1,
            sea,
            eroded.receivers,
            nothing * 0.0,
        )
    runoff, loss = yield from span(_water_budget(cells, heights, sea, climate, radius_km), 0, 0.2)
    if basins.springs is not None:
        inflow = SPRINGS * 1e3 * cells.areas * radius_km**2 / SECONDS_A_YEAR
        loss = np.where(basins.springs, np.minimum(loss, -inflow), loss)
        runoff = np.where(basins.springs, np.maximum(runoff, inflow), runoff)

    sinks = sinks_of(heights, sea)
    surface = np.where(sea, 0.0, heights)
    surface[sinks & ~sea] += SHALLOWEST_LAKE
    for done in range(CLOSING_ROUNDS + 1):
        yield Progress("Rivers", 0.2 + 0.8 * done / (CLOSING_ROUNDS + 1))
        flow = yield from FlowRouter.over(cells, sinks)(surface)
        levels = flow.filled(surface)
        lakes = yield from _lakes(cells, levels - surface)
        gains = np.where(lakes >= 0, -loss, runoff)
        yield Progress("Rivers", 0.2 + 0.8 * done / (CLOSING_ROUNDS + 1))
        if done == CLOSING_ROUNDS:
            break
        closed, level = _shrunken(flow, lakes, surface, levels, gains, runoff + loss)
        if not len(closed):
            break
        sinks = sinks.copy()
        sinks[closed], surface[closed] = True, level

    leaving = _outflow(flow, gains, runoff, lakes)
    terminal = sinks & ~sea
    pools = yield from connected(cells, terminal)
    fed = np.bincount(pools, leaving)[pools] > LEAST_FLOW * (radius_km / EARTH_RADIUS_KM) ** 2
    ponded = (lakes >= 0) | (terminal & fed)
    bodies = np.where(elevation.ocean, 1, 2 * (sea | ponded))
    names = np.where(bodies > 0, (yield from connected(cells, bodies > 0)), -1)
    ground = np.where(bodies > 0, heights, levels)
    return Drainage(ground, levels, bodies, names, ponded, flow.receivers, leaving * ~sinks)


def _water_budget(
    cells: Cells, heights: Floats, sea: Mask, climate: ClimateState, radius_km: float
) -> Steps[tuple[Floats, Floats]]:
    """Cubic metres a second that each cell sheds as land, and that it would lose as a lake."""
    land = np.flatnonzero(~sea)

    def balance(part: slice) -> Floats:
        points = cells.samples.points.take(land[part], axis=1)
        return np.stack(climate.water_balance(points, heights[land[part]].astype(np.float32)))

    rain, evaporation_demand = np.zeros((2, cells.count))
    if len(land):
        parts = yield from parallel_steps("Rain", balance, chunks(len(land)))
        rain[land], evaporation_demand[land] = np.maximum(np.hstack(parts), 1e-3)
    n = BUDYKO_EXPONENT
    evaporated = rain * evaporation_demand / ((rain**n + evaporation_demand**n) ** (1 / n) + 1e-9)
    per_mm = cells.areas * (radius_km * 1e3) ** 2 * 1e-3 / SECONDS_A_YEAR
    return np.maximum(rain - evaporated, 0.0) * per_mm, (evaporation_demand - rain) * per_mm


def _lakes(cells: Cells, depths: Floats) -> Steps[Ints]:
    """A name shared by the cells of each lake, and -1 elsewhere."""
    flooded = depths > 0
    names = yield from connected(cells, flooded)
    deep = np.bincount(names[depths >= SHALLOWEST_LAKE], minlength=cells.count) > 0
    return np.where(flooded & deep[names], names, -1)


def _net_outflows(flow: FlowTree, gains: Floats, lakes: Ints) -> tuple[Ints, Floats]:
    """The cells where lakes spill, and what leaves by each; negative if the lake falls short."""
    outlets = np.flatnonzero((lakes >= 0) & (lakes[flow.receivers] != lakes))
    return outlets, flow.accumulate(gains)[outlets]


def _shrunken(
    flow: FlowTree, lakes: Ints, surface: Floats, levels: Floats, gains: Floats, costs: Floats
) -> tuple[Ints, Floats]:
    """The cells that stay wet in lakes that cannot fill, and their new levels."""
    outlets, leaving = _net_outflows(flow, gains, lakes)
    shortfalls = np.bincount(lakes[outlets], -leaving, len(lakes))
    # A lake that seems short only because one upstream is waits for the next round.
    failing = np.flatnonzero((lakes >= 0) & (shortfalls[lakes] > 0))
    marks = np.zeros(len(lakes))
    marks[outlets] = shortfalls[lakes[outlets]] > 0
    above = np.bincount(lakes[outlets], (flow.accumulate(marks) - marks)[outlets], len(lakes))
    failing = failing[above[lakes[failing]] == 0]
    if not len(failing):
        return failing, np.zeros(0)

    # From the highest down, cells dry until they have saved the shortfall.
    order = failing[np.lexsort((-surface[failing], lakes[failing]))]
    _, firsts, sizes = np.unique(lakes[order], return_index=True, return_counts=True)
    saved = np.cumsum(costs[order]) - costs[order]
    stays = saved - saved[firsts].repeat(sizes) >= shortfalls[lakes[order]]
    stays[firsts + sizes - 1] = True
    dried = np.add.reduceat((~stays).astype(np.intp), firsts)
    shore = np.where(dried > 0, surface[order[firsts + dried - 1]], levels[order[firsts]])
    level = (shore + surface[order[firsts + dried]]) / 2
    return order[stays], level.repeat(sizes)[stays]


def _outflow(flow: FlowTree, gains: Floats, runoff: Floats, lakes: Ints) -> Floats:
    """Flow that never falls between lakes, even where one is still short of water."""
    outlets, leaving = _net_outflows(flow, gains, lakes)
    sources = runoff * (lakes < 0)
    sources[outlets] = np.maximum(leaving, 0.0)
    receivers = flow.receivers.copy()
    inner = np.setdiff1d(np.flatnonzero(lakes >= 0), outlets)
    into_outlet = np.flatnonzero(np.isin(receivers, outlets))
    receivers[inner], receivers[into_outlet] = inner, into_outlet
    totals = FlowTree(receivers).accumulate(sources)
    totals[inner] = 0.0
    return totals
