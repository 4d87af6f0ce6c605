"""Fluvial erosion by the stream power law, dh/dt = -K A^0.5 S, for drainage area A and slope S.

It is solved implicitly along the flow tree (Braun and Willett 2013), while the crust rebounds by
most of what was taken from around each cell. Rain is even here, so climate never moves a valley.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints, Mask
from ...numerics.curves import smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.sphere import dot
from ...steering.footprints import Footprints, patches
from ..height_scale import compress, expand
from ..terrain.elevation import TUNED_PEAK, Elevation
from .routing import FlowRouter, FlowTree, sinks_of

ROUNDS = 8
ERODIBILITY = 0.42
"""Stream power in one round at full erosion, for a catchment as wide as the step is long."""
THRESHOLD = 1.3
"""Spacings across the largest catchment that cuts nothing, which leaves the divides standing."""
OWN_TERRAIN_SHARE = 0.3
"""Terrain that an artist made is eroded and scoured this much as hard."""
LEAST_REBOUND, REBOUND_REACH = 0.5, 0.016
"""The share of the loss that rises again at full erosion, and the radians it spreads over."""
SILTING = 0.6
"""The share of a pit's depth that fills, while its outlet is cut down by the rest."""
LEAST_FALL = 0.012
"""Peak heights per radian, so that a river keeps its course over a flat."""


@dataclass(frozen=True, eq=False)
class Eroded:
    elevation: Elevation
    heights: Floats
    """Of the valley floors. Every cell drains: there are no pits."""
    pits: Floats
    """Metres of the pits that there were."""
    receivers: Ints
    drainage_area: Floats
    """Steradians that drain through each cell."""


@dataclass(frozen=True, eq=False)
class LakeBasins:
    eroded: Eroded
    heights: Floats
    """With the pits that lakes may lie in."""
    springs: Mask | None = None
    """The beds of placed lakes, which no climate dries."""


@heavy_stage("Erosion")
def erode(seed: int, elevation: Elevation, erosion: float) -> Steps[Eroded]:
    cells = elevation.cells
    sinks = sinks_of(elevation.heights, elevation.sea)
    if elevation.source and elevation.source.keeps_heights and not elevation.source.wet:
        # Draining a whole dry world to its lowest point would fill every other basin.
        sinks = elevation.heights <= elevation.heights[cells.neighbours].min(axis=0)
    yield Progress("Erosion", 0.0)
    route = FlowRouter.over(cells, sinks)
    start = np.where(elevation.sea, 0.0, elevation.heights - elevation.ridges)
    floor = np.minimum(start, 0.2 * start)
    flow = yield from span(route(start), 0.0, 0.1)
    pits = flow.filled(start) - start

    # Uneven rock keeps rivers from running side by side down a smooth slope.
    grain = Rng.of(seed, "erosion").uniform(cells.count, -1.0, 1.0)
    is_own = math.isfinite(elevation.finest)
    strength = ERODIBILITY * erosion**2 * (OWN_TERRAIN_SHARE if is_own else 1.0)
    rebound = 1.0 - (1.0 - LEAST_REBOUND) * erosion**2
    heights = start + SILTING * pits
    heights += grain * np.minimum(np.abs(heights) * 0.1, 2000 * cells.spacing) * erosion
    for done in range(ROUNDS if erosion else 0):
        flow = yield from span(route(heights), (done + 1) / (ROUNDS + 2), (done + 2) / (ROUNDS + 2))
        gaps = cells.samples.points - cells.samples.points.take(flow.receivers, axis=1)
        excess = np.sqrt(flow.accumulate(cells.areas)) - THRESHOLD * cells.spacing
        power = strength * np.maximum(excess, 0.0) / np.sqrt(dot(gaps, gaps) + 1e-12) * ~sinks
        yield Progress("Erosion", (done + 2) / (ROUNDS + 2))
        # Only ever down: a river crossing a pit would otherwise build itself a causeway.
        heights = np.minimum(flow.solve(heights / (1 + power), power / (1 + power)), heights)
        lost = yield from cells.blur(start - heights, REBOUND_REACH)
        heights = np.where(sinks, start, np.maximum(heights + rebound * lost, floor))

    flow = yield from span(route(heights), 0.9, 1.0)
    heights = _drained(flow, heights, LEAST_FALL * cells.spacing * elevation.peak)
    drainage_area = flow.accumulate(cells.areas * ~sinks)
    heights = np.where(elevation.sea, elevation.heights, np.minimum(heights, elevation.peak))
    if not elevation.source:
        heights = yield from _graded_coast(elevation, heights)
    return Eroded(elevation, heights, pits, flow.receivers, drainage_area)


def _graded_coast(elevation: Elevation, heights: Floats) -> Steps[Floats]:
    """Waves grade the floor by the shore, so that the coast is a curve and not a row of cells."""
    cells, sea = elevation.cells, elevation.sea
    yield Progress("Coasts", 1.0)
    inland = cells.smooth(np.where(sea, -1.0, 1.0).astype(np.float32), 3)
    yield Progress("Coasts", 1.0)
    shore = np.flatnonzero(sea & cells.touching(~sea))
    around = cells.neighbours[:, shore]
    ashore = ~sea[around]
    rise = (compress(heights[around]) * ashore).sum(axis=0)
    run = (np.maximum(inland[around], 0.06) * ashore).sum(axis=0)
    graded = heights.copy()
    graded[shore] = expand(np.clip(np.minimum(inland[shore], -0.04) * rise / run, -1.8, -0.02))
    return graded


def _drained(flow: FlowTree, heights: Floats, drop: float) -> Floats:
    silted = heights + SILTING * (flow.filled(heights) - heights)
    flows = flow.receivers != np.arange(len(heights))
    cut = np.where(flows, flow.breached(silted), heights)
    return flow.filled(cut) + flow.solve(drop * flows, flows * 1.0)


@heavy_stage("Lakes")
def open_lake_basins(seed: int, eroded: Eroded, lakes: float) -> Steps[LakeBasins]:
    """Reopen the deepest of the old pits, and scour new ones."""
    elevation = eroded.elevation
    if not lakes or elevation.ocean.all():
        return LakeBasins(eroded, eroded.heights)
    cells, rng = elevation.cells, Rng.of(seed, "lakes")
    scale = elevation.peak / TUNED_PEAK
    districts = yield from span(cells.noise(Fractal(rng.child("districts"), 3.0, 1)), 0.0, 0.3)
    scours = yield from span(cells.noise(Fractal(rng.child("scours"), 17.0, 2, 0.9)), 0.3, 1.0)
    lake_potential = np.sqrt(eroded.pits / (250.0 * scale)).clip(0.0, 1.0) * 0.75
    lake_potential += (OWN_TERRAIN_SHARE if math.isfinite(elevation.finest) else 1.0) * (
        scours + 0.6 * districts
    )
    depths = 160.0 * scale * smoothstep(0.0, 0.35, lake_potential - (1.3 - 0.9 * lakes))
    depths *= ~cells.touching(elevation.sea)
    return LakeBasins(eroded, eroded.heights - np.minimum(depths, 0.85 * np.abs(eroded.heights)))


@heavy_stage("Lakes")
def dig_lakes(basins: LakeBasins, lakes: Footprints) -> Steps[LakeBasins]:
    """Each bed lies below the lowest place on its rim, where its river will leave."""
    elevation, heights = basins.eroded.elevation, basins.heights.copy()
    cells = elevation.cells
    inland, springs = ~cells.touching(elevation.sea), np.zeros(cells.count, np.bool_)
    for done, patch in enumerate(patches(lakes, cells.samples)):
        yield Progress("Lakes", done / len(lakes))
        inside = patch.inside()
        is_bed = (inside > 0) & inland[patch.indices]
        if len(bed := patch.indices[is_bed]):
            rim = basins.eroded.heights[cells.neighbours[:, bed]].min()
            depths = (30.0 + 250.0 * inside[is_bed]) * patch.footprint.strength
            heights[bed] = rim - np.minimum(depths * elevation.peak / TUNED_PEAK + 3.0, 0.9 * rim)
            springs[bed] = True
    return LakeBasins(basins.eroded, heights, springs)
