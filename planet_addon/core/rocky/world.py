"""The stages of a simulated world, in order. Each is cached on just what it reads."""

from dataclasses import dataclass, replace

from ..engine.layers import Ground
from ..engine.steps import Steps, span, together
from ..numerics.noise import Fractal
from ..numerics.noise.bijective_warp import BijectiveWarp
from ..numerics.randomness import Rng
from ..recipe import Recipe
from ..recipe.pictures import Pictures
from .cells.interpolation import Locator, make_locator
from .cells.voronoi import COARSE_CELLS, Cells, make_cells
from .climate import ClimateState, Geography, simulate_climate
from .climate.directed import RainPlan, directed_climate
from .guides.reshaping import plan_ground
from .hydrology.drainage import Drainage, drain
from .hydrology.erosion import LakeBasins, dig_lakes, erode, open_lake_basins
from .hydrology.geography import grid_geography
from .hydrology.reaches import trace_reaches
from .relief.cell_surface import describe_surface
from .relief.gullies import Gullies
from .relief.hillslope import ROWS, Hillslope, erode_hillslope
from .relief.landscape import Landscape
from .relief.meanders import Meanders
from .relief.valley_relief import ValleyRelief
from .relief.valleys import BREADTH
from .terrain.directed import directed, on_cells
from .terrain.elevation import Elevation, initial_elevation

CLIMATE_ROWS, COARSE_CLIMATE_ROWS = 180, 36

BROADEST_INLETS, FINEST_INLETS = 70.0, 1e5
"""Per radian: where the noise of the shores may begin."""


@dataclass(frozen=True, eq=False)
class ErodedWorld:
    """A world as far as its climate: all that the weather needs."""

    basins: LakeBasins
    locate: Locator
    hillslope: Hillslope | None
    """A coarse world does without."""
    geography: Geography
    climate: ClimateState


@dataclass(frozen=True, eq=False)
class SimulatedWorld:
    ground: Ground
    climate: ClimateState
    geography: Geography
    cells: Cells
    locate: Locator
    elevation: Elevation
    drainage: Drainage


def is_tiled(recipe: Recipe) -> bool:
    """Whether the mesh is the cells. A giant has none, and gets an icosphere."""
    return recipe.kind == "rocky" and recipe.mesh.base == "cells"


def is_simulated(recipe: Recipe) -> bool:
    return recipe.terrain.source != "noise" or recipe.colors.scheme == "biomes" or is_tiled(recipe)


def erode_world(recipe: Recipe, pictures: Pictures, is_coarse: bool = False) -> Steps[ErodedWorld]:
    """A coarse world has the same continents on far fewer cells, unless those are its tiles."""
    seed, world = recipe.seed, recipe.world
    count = min(world.cells, COARSE_CELLS) if is_coarse and not is_tiled(recipe) else world.cells
    cells = yield from span(make_cells(seed, count, world.jitter), 0.0, 0.07)
    rows = COARSE_CLIMATE_ROWS if is_coarse else CLIMATE_ROWS
    plan = yield from plan_ground(recipe, pictures)
    natural = yield from span(
        initial_elevation(recipe, cells, pictures, plan, is_coarse), 0.07, 0.5
    )
    elevation = yield from span(directed(recipe, natural, plan, is_coarse), 0.5, 0.55)
    lakes = on_cells(recipe, cells, "lake")

    def wear_down() -> Steps[LakeBasins]:
        eroded = yield from span(erode(seed, elevation, world.erosion), 0.0, 0.9)
        basins = yield from span(open_lake_basins(seed, eroded, recipe.rivers.lakes), 0.9, 1.0)
        return (yield from dig_lakes(basins, lakes)) if lakes else basins

    def weather() -> Steps[ErodedWorld]:
        basins, locate = yield from span(together(wear_down(), make_locator(cells)), 0.0, 0.45)
        geography = yield from span(grid_geography(basins, locate, rows), 0.45, 0.55)
        climate = yield from span(simulate_climate(recipe, geography), 0.55, 1.0)
        if rain := RainPlan.of(recipe, pictures):
            climate = yield from directed_climate(climate, rain)
        return ErodedWorld(basins, locate, None, geography, climate)

    if is_coarse:
        return (yield from span(weather(), 0.55, 1.0))
    # Each of those waits for the last, which leaves a second core free for the hillslope.
    weathered, hillslope = yield from span(together(weather(), erode_hillslope()), 0.55, 1.0)
    return replace(weathered, hillslope=hillslope)


def drain_world(recipe: Recipe, world: ErodedWorld) -> Steps[SimulatedWorld]:
    """Rain makes its rivers and lakes, and with those the ground can be sampled."""
    basins, climate, elevation = world.basins, world.climate, world.basins.eroded.elevation
    wet = recipe.is_wet
    drainage = yield from span(drain(basins, climate, recipe.body.radius_km, wet), 0.0, 0.5)
    ground = yield from span(_ground(recipe, world, drainage, wet), 0.5, 1.0)
    return SimulatedWorld(
        ground, climate, world.geography, elevation.cells, world.locate, elevation, drainage
    )


def _ground(recipe: Recipe, world: ErodedWorld, drainage: Drainage, wet: bool) -> Steps[Ground]:
    elevation, locate = world.basins.eroded.elevation, world.locate
    seed, spacing, tiled = recipe.seed, elevation.cells.spacing, is_tiled(recipe)
    source = None if tiled else elevation.source
    ragged = 0.0 if tiled else recipe.world.ragged
    describing = describe_surface(seed, locate, elevation, drainage, ragged, source is not None)
    rivers = recipe.rivers.only("amount", "width")
    tracing = trace_reaches(elevation, drainage, rivers, recipe.body.radius_km)
    surface, reaches = yield from together(describing, tracing)

    # Noise adds only what is finer than the hillslope's own detail, or the source's.
    rng, finest = Rng.of(seed, "landscape"), elevation.finest
    resolved = 2 * BREADTH * spacing / ROWS if elevation.freedom or tiled else finest
    relief = ValleyRelief(
        world.hillslope,
        Gullies(rng.child("gullies"), 3 * resolved),
        strength=recipe.world.detail,
        freedom=elevation.freedom,
        valley_frequency=(1.0 if tiled else 0.7) / spacing,
        peak=source.summit if source else elevation.peak,
        wet=wet,
        keeps_coasts=wet and source is not None,
    )
    shore_frequency = min(max(BROADEST_INLETS, 12 / finest), FINEST_INLETS)
    landscape = Landscape(
        source,
        surface,
        reaches,
        relief,
        Meanders(
            bends=BijectiveWarp(rng.child("bends"), 1.1 / spacing),
            loops=BijectiveWarp(rng.child("loops"), 12.0 / spacing),
        ),
        shores=Fractal(rng.child("shores"), shore_frequency, 12, 0.56, 2.3),
        floor=Fractal(rng.child("floor"), 45.0, 4, 0.7, 2.6),
        tiled=tiled,
    )
    if elevation.inset and not tiled:
        return Ground((landscape, elevation.inset), max(elevation.peak, elevation.inset.peak))
    return Ground((*(source.layers if source else ()), landscape), elevation.peak)
