"""The stages of a simulated world, in order. Each is cached on just what it reads."""

import math
from dataclasses import dataclass

from ..climate import ClimateState, Geography, simulate_climate
from ..layers import Ground
from ..noise import Fractal
from ..randomness import Stream
from ..recipe import Recipe
from ..steps import Steps, span
from .cells import Cells, make_cells
from .detail_noise import Gullies, Meander
from .drainage import Drainage, drain
from .elevation import Elevation, elevate
from .erosion import erode, hollow_out
from .geography import survey
from .heightmap import HeightMap
from .hillside import ROWS, erode_hillside
from .landscape import Landscape
from .streams import trace_streams
from .surface import describe_surface
from .valleys import BREADTH

SHORE_FREQUENCY = 70.0


@dataclass(frozen=True, eq=False)
class SimulatedWorld:
    ground: Ground
    climate: ClimateState
    geography: Geography
    cells: Cells
    elevation: Elevation
    drainage: Drainage


def is_simulated(recipe: Recipe) -> bool:
    return (
        recipe.terrain.source != "noise"
        or recipe.colors.scheme == "biomes"
        or recipe.mesh.base == "cells"
    )


def build_world(recipe: Recipe, heightmap: HeightMap | None) -> Steps[SimulatedWorld]:
    seed, world = recipe.seed, recipe.world
    cells = yield from span(make_cells(seed, world.cells, world.jitter), 0.0, 0.05)
    elevation = yield from span(elevate(recipe, cells, heightmap), 0.05, 0.3)
    eroded = yield from span(erode(seed, elevation, world.erosion), 0.3, 0.45)
    basins = yield from span(hollow_out(seed, eroded, recipe.rivers.lakes), 0.45, 0.47)
    geography = yield from span(survey(basins), 0.47, 0.55)
    climate = yield from span(simulate_climate(recipe, geography), 0.55, 0.85)
    wet = recipe.liquid.enabled and (
        recipe.liquid.cover > 0 or recipe.terrain.source == "heightmap"
    )
    drainage = yield from span(drain(basins, climate, recipe.body.radius_km, wet), 0.85, 0.92)
    ground = yield from span(_ground(recipe, elevation, drainage, wet), 0.92, 1.0)
    return SimulatedWorld(ground, climate, geography, cells, elevation, drainage)


def _ground(recipe: Recipe, elevation: Elevation, drainage: Drainage, wet: bool) -> Steps[Ground]:
    cells, source = elevation.cells, elevation.source
    # Detail is added only below the size of the source's own.
    finest = source.finest if source else math.inf
    tiled = recipe.mesh.base == "cells"
    ragged = 0.0 if tiled else 2.0 * recipe.world.ragged
    surface = yield from span(describe_surface(recipe.seed, elevation, drainage, ragged), 0.0, 0.3)
    rivers = recipe.rivers.only("amount", "width")
    tracing = trace_streams(elevation, drainage, rivers, recipe.body.radius_km)
    streams = yield from span(tracing, 0.3, 0.4)
    hillside = yield from span(erode_hillside(), 0.4, 1.0)
    longest_gully = 6 * BREADTH * cells.spacing / ROWS if elevation.freedom else 3 * finest
    stream = Stream.of(recipe.seed, "landscape")
    shore_frequency = min(max(SHORE_FREQUENCY, 1 / finest), 1e5)
    landscape = Landscape(
        elevation,
        surface,
        streams,
        hillside,
        Meander(stream.child("bends"), 1.1 / cells.spacing),
        Meander(stream.child("loops"), 12.0 / cells.spacing),
        Gullies(stream.child("gullies"), longest_gully),
        Fractal(stream.child("shores"), shore_frequency, 12, 0.56, 2.3),
        Fractal(stream.child("floor"), 45.0, 4, 0.7, 2.6),
        recipe.world.detail,
        wet,
        tiled,
    )
    return Ground((*(source.layers if source else ()), landscape), elevation.peak)
