"""The stages of a simulated world, in order. Each is cached on just what it reads."""

from dataclasses import dataclass

from ..engine.layers import Ground
from ..engine.steps import Steps, monotonic, span
from ..numerics.noise import Fractal
from ..numerics.noise.bijective_warp import BijectiveWarp
from ..numerics.randomness import Rng
from ..recipe import Recipe
from ..recipe.pictures import Pictures
from .cells.interpolation import Locator, make_locator
from .cells.voronoi import Cells, make_cells
from .climate import ClimateState, Geography, simulate_climate
from .hydrology.drainage import Drainage, drain
from .hydrology.erosion import erode, open_lake_basins
from .hydrology.geography import grid_geography
from .hydrology.reaches import trace_reaches
from .relief.cell_surface import describe_surface
from .relief.gullies import Gullies
from .relief.hillslope import ROWS, erode_hillslope
from .relief.landscape import Landscape
from .relief.meanders import Meanders
from .relief.valley_relief import ValleyRelief
from .relief.valleys import BREADTH
from .terrain.elevation import Elevation, initial_elevation

BROADEST_INLETS, FINEST_INLETS = 70.0, 1e5
"""Per radian: where the noise of the shores may begin."""


@dataclass(frozen=True, eq=False)
class SimulatedWorld:
    ground: Ground
    climate: ClimateState
    geography: Geography
    cells: Cells
    elevation: Elevation
    drainage: Drainage


def is_tiled(recipe: Recipe) -> bool:
    """Whether the mesh is the cells. A giant has none, and gets an icosphere."""
    return recipe.kind == "rocky" and recipe.mesh.base == "cells"


def is_simulated(recipe: Recipe) -> bool:
    return recipe.terrain.source != "noise" or recipe.colors.scheme == "biomes" or is_tiled(recipe)


def build_world(recipe: Recipe, pictures: Pictures) -> Steps[SimulatedWorld]:
    return monotonic(_simulate(recipe, pictures))


def _simulate(recipe: Recipe, pictures: Pictures) -> Steps[SimulatedWorld]:
    seed, world = recipe.seed, recipe.world
    cells = yield from span(make_cells(seed, world.cells, world.jitter), 0.0, 0.05)
    elevation = yield from span(initial_elevation(recipe, cells, pictures), 0.05, 0.4)
    eroded = yield from span(erode(seed, elevation, world.erosion), 0.4, 0.5)
    basins = yield from span(open_lake_basins(seed, eroded, recipe.rivers.lakes), 0.5, 0.52)
    locate = yield from span(make_locator(cells), 0.52, 0.56)
    geography = yield from span(grid_geography(basins, locate), 0.56, 0.6)
    climate = yield from span(simulate_climate(recipe, geography), 0.6, 0.75)
    wet = recipe.liquid.enabled and (
        recipe.liquid.cover > 0 or recipe.terrain.source == "heightmap"
    )
    drainage = yield from span(drain(basins, climate, recipe.body.radius_km, wet), 0.75, 0.8)
    ground = yield from span(_ground(recipe, locate, elevation, drainage, wet), 0.8, 1.0)
    return SimulatedWorld(ground, climate, geography, cells, elevation, drainage)


def _ground(
    recipe: Recipe, locate: Locator, elevation: Elevation, drainage: Drainage, wet: bool
) -> Steps[Ground]:
    seed, spacing, tiled = recipe.seed, elevation.cells.spacing, is_tiled(recipe)
    source = None if tiled else elevation.source
    ragged = 0.0 if tiled else recipe.world.ragged
    describing = describe_surface(seed, locate, elevation, drainage, ragged, source is not None)
    surface = yield from span(describing, 0.0, 0.4)
    rivers = recipe.rivers.only("amount", "width")
    tracing = trace_reaches(elevation, drainage, rivers, recipe.body.radius_km)
    streams = yield from span(tracing, 0.4, 0.5)
    hillslope = yield from span(erode_hillslope(), 0.5, 1.0)

    # Noise adds only what is finer than the hillslope's own detail, or the source's.
    rng, finest = Rng.of(seed, "landscape"), elevation.finest
    resolved = 2 * BREADTH * spacing / ROWS if elevation.freedom or tiled else finest
    relief = ValleyRelief(
        hillslope,
        Gullies(rng.child("gullies"), 3 * resolved),
        strength=recipe.world.detail,
        freedom=elevation.freedom,
        valley_frequency=(1.0 if tiled else 0.7) / spacing,
        peak=elevation.peak,
        wet=wet,
        keeps_coasts=wet and source is not None,
    )
    shore_frequency = min(max(BROADEST_INLETS, 12 / finest), FINEST_INLETS)
    landscape = Landscape(
        source,
        surface,
        streams,
        relief,
        Meanders(
            bends=BijectiveWarp(rng.child("bends"), 1.1 / spacing),
            loops=BijectiveWarp(rng.child("loops"), 12.0 / spacing),
        ),
        shores=Fractal(rng.child("shores"), shore_frequency, 12, 0.56, 2.3),
        floor=Fractal(rng.child("floor"), 45.0, 4, 0.7, 2.6),
        tiled=tiled,
    )
    return Ground((*(source.layers if source else ()), landscape), elevation.peak)
