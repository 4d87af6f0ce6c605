"""The stages of a simulated world, in order. Each is cached on just what it reads."""

from dataclasses import dataclass

from ..climate import ClimateState, Geography, simulate_climate
from ..layers import Ground
from ..noise import Fractal
from ..randomness import Stream
from ..recipe import Recipe
from ..steps import Progress, Steps, span
from .cells import Cells, make_cells
from .detail_noise import Gullies, Meander
from .drainage import Drainage, drain
from .elevation import Elevation, elevate
from .erosion import erode, hollow_out
from .geography import survey
from .heightmap import HeightMap
from .hillside import ROWS, erode_hillside
from .landscape import Landscape
from .relief import Relief
from .streams import trace_streams
from .surface import describe_surface
from .valleys import BREADTH
from .winding import Winding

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


def build_world(recipe: Recipe, heightmap: HeightMap | None) -> Steps[SimulatedWorld]:
    return _never_back(_simulate(recipe, heightmap))


def _never_back(steps: Steps[SimulatedWorld]) -> Steps[SimulatedWorld]:
    """Stages repeat their inner steps until they settle, which must not show in a progress bar."""
    furthest = 0.0
    try:
        while True:
            label, fraction = next(steps)
            furthest = max(furthest, fraction)
            yield Progress(label, furthest)
    except StopIteration as done:
        return done.value
    finally:
        steps.close()


def _simulate(recipe: Recipe, heightmap: HeightMap | None) -> Steps[SimulatedWorld]:
    seed, world = recipe.seed, recipe.world
    cells = yield from span(make_cells(seed, world.cells, world.jitter), 0.0, 0.05)
    elevation = yield from span(elevate(recipe, cells, heightmap), 0.05, 0.4)
    eroded = yield from span(erode(seed, elevation, world.erosion), 0.4, 0.5)
    basins = yield from span(hollow_out(seed, eroded, recipe.rivers.lakes), 0.5, 0.52)
    geography = yield from span(survey(basins), 0.52, 0.6)
    climate = yield from span(simulate_climate(recipe, geography), 0.6, 0.75)
    wet = recipe.liquid.enabled and (
        recipe.liquid.cover > 0 or recipe.terrain.source == "heightmap"
    )
    drainage = yield from span(drain(basins, climate, recipe.body.radius_km, wet), 0.75, 0.8)
    ground = yield from span(_ground(recipe, elevation, drainage, wet), 0.8, 1.0)
    return SimulatedWorld(ground, climate, geography, cells, elevation, drainage)


def _ground(recipe: Recipe, elevation: Elevation, drainage: Drainage, wet: bool) -> Steps[Ground]:
    seed, spacing, tiled = recipe.seed, elevation.cells.spacing, is_tiled(recipe)
    source = None if tiled else elevation.source
    ragged = 0.0 if tiled else recipe.world.ragged
    describing = describe_surface(seed, elevation, drainage, ragged, source is not None)
    surface = yield from span(describing, 0.0, 0.4)
    rivers = recipe.rivers.only("amount", "width")
    tracing = trace_streams(elevation, drainage, rivers, recipe.body.radius_km)
    streams = yield from span(tracing, 0.4, 0.5)
    hillside = yield from span(erode_hillside(), 0.5, 1.0)

    # Noise adds only what is finer than the hillside's own detail, or the source's.
    stream, finest = Stream.of(seed, "landscape"), elevation.finest
    resolved = 2 * BREADTH * spacing / ROWS if elevation.freedom or tiled else finest
    relief = Relief(
        hillside,
        Gullies(stream.child("gullies"), 3 * resolved),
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
        Winding(
            bends=Meander(stream.child("bends"), 1.1 / spacing),
            loops=Meander(stream.child("loops"), 12.0 / spacing),
        ),
        shores=Fractal(stream.child("shores"), shore_frequency, 12, 0.56, 2.3),
        floor=Fractal(stream.child("floor"), 45.0, 4, 0.7, 2.6),
        tiled=tiled,
    )
    return Ground((*(source.layers if source else ()), landscape), elevation.peak)
