"""Heights from moving plates, before erosion. Distances are radians and heights metres.

Continental crust floats near sea level, far above the ocean's floor. Parting plates open seas,
ridges and rifts. Closing plates raise a range over a trench, an island arc, or where two
continents meet a plateau. An earlier set of plates leaves worn ranges.
"""

from dataclasses import dataclass

import numpy as np

from ...engine.stages import stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, Ints
from ...numerics.curves import bell, mix, smoothstep
from ...numerics.randomness import Rng
from ...recipe.sections.world import Plates
from ..cells.voronoi import Cells, make_cells
from . import mountains, sea_floor
from .cell_noise import CellNoise
from .continents import fit_to_plates, scatter_crust
from .plates import Margin, PlateLayout, lay_plates

CRUST_PROFILE = (
    (-0.2, -0.05, 0.0, 0.06, 0.25, 0.6, 1.5),
    (-170.0, -70.0, 0.0, 70.0, 190.0, 320.0, 480.0),
)
"""Height of continental crust against its thickness."""
CONTINENTAL_RISE, VOLCANO_HEIGHT = -3000.0, 1200.0
RUGGED_UPLIFT = 2800.0
"""A range this high is as rugged as any."""
PLATE_CELLS, PLATE_JITTER = 100_000, 0.7
"""Plates always move on these cells, so that the world's own never move a continent."""

PAST_PLATES = 16
LEVELLING_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Crust:
    cells: Cells
    heights: Floats
    ruggedness: Floats
    plates: Ints


@dataclass(frozen=True, eq=False)
class Borders:
    texture: CellNoise
    layout: PlateLayout
    closing: Margin
    parting: Margin
    sutures: Margin
    faulted: Floats
    """The sites, warped so that straight faults come out crooked."""


@dataclass(frozen=True, eq=False)
class TectonicRelief:
    """Everything that is ready to be placed on the crust, wherever its coasts turn out to be."""

    swells: Floats
    shelf: Floats
    """How far below its thickness at the coast the crust still floats."""
    ranges: Floats
    inland_rises: Floats
    floor: Floats
    trenches: Floats
    volcanoes: Floats
    land_ruggedness: Floats

    def place(self, thickness: Floats) -> tuple[Floats, Floats]:
        """Heights and ruggedness."""
        afloat = smoothstep(-self.shelf - 0.11, -self.shelf, thickness)
        interior, ashore = smoothstep(0.0, 0.22, thickness), smoothstep(-0.1, 0.08, thickness)
        land = np.interp(thickness, *CRUST_PROFILE) + self.swells * mix(130.0, 170.0, interior)
        land += self.inland_rises * interior + self.ranges * ashore
        floor = mix(self.floor, CONTINENTAL_RISE, smoothstep(-0.5, -0.08, thickness) ** 2)
        heights = mix(floor, land, afloat**1.5) - self.trenches * (1 - afloat)
        volcanoes = self.volcanoes * (1 - interior)
        heights += volcanoes * np.maximum(VOLCANO_HEIGHT - heights, 0.0)
        return heights, np.clip(self.land_ruggedness * afloat + 0.5 * volcanoes, 0.0, 1.0)


def move_plates(seed: int, plates: Plates, cover: float) -> Steps[Crust]:
    cells = yield from span(make_cells(seed, PLATE_CELLS, PLATE_JITTER), 0.0, 0.04)
    borders = yield from span(_borders(seed, cells, plates.count), 0.04, 0.35)
    return (yield from span(_crust(borders, plates, cover), 0.35, 1.0))


@stage
def _crust(borders: Borders, plates: Plates, cover: float) -> Steps[Crust]:
    cells, texture = borders.layout.cells, borders.texture
    thickness = yield from span(scatter_crust(texture, plates, borders.faulted), 0.0, 0.3)
    thickness, landforms = yield from span(_landforms(borders, plates, thickness, cover), 0.3, 0.9)

    # Ranges and islands add land, so the crust is sunk until the sea has its share.
    thickness = thickness - cells.level_below(thickness, cover)
    for _ in range(LEVELLING_ROUNDS):
        yield Progress("Sea level", 0.95)
        heights, ruggedness = landforms.place(thickness)
        flooded = float(cells.areas[heights <= 0].sum()) / (4 * np.pi)
        thickness += cells.level_below(thickness, flooded) - cells.level_below(thickness, cover)
    return Crust(cells, heights, ruggedness, borders.layout.ids)


@stage
def _borders(seed: int, cells: Cells, count: int) -> Steps[Borders]:
    rng = Rng.of(seed, "plates")
    layout = yield from span(lay_plates(cells, rng.child("present"), count), 0.1, 0.3)
    closing = yield from span(layout.margin(1, 0.4), 0.3, 0.4)
    parting = yield from span(layout.margin(-1, 0.8), 0.4, 0.6)
    past = yield from span(lay_plates(cells, rng.child("past"), PAST_PLATES), 0.6, 0.8)
    sutures = yield from span(past.margin(1, 0.15), 0.8, 0.9)
    yield Progress("Plates", 0.9)
    texture = CellNoise(cells, rng)
    return Borders(texture, layout, closing, parting, sutures, texture.warp("faults", 0.11, 3.5, 3))


def _landforms(
    borders: Borders, plates: Plates, thickness: Floats, cover: float
) -> Steps[tuple[Floats, TectonicRelief]]:
    texture, closing, parting = borders.texture, borders.closing, borders.parting
    yield Progress("Continents", 0.0)
    thickness = thickness - texture.cells.level_below(thickness, cover)
    continents = fit_to_plates(thickness, borders.layout, closing, parting)
    yield Progress("Mountains", 0.1)
    young = mountains.young_ranges(texture, closing, continents)
    ranges, plateau = (each * plates.mountains for each in young)
    yield Progress("Mountains", 0.35)
    uplands = mountains.uplands(texture, borders.faulted)
    yield Progress("Mountains", 0.45)
    worn = mountains.worn_ranges(texture, borders.sutures, uplands) * plates.highlands
    uplands, rifts = uplands * plates.highlands, mountains.rifts(texture, parting)
    yield Progress("Sea floor", 0.6)
    floor = sea_floor.spreading_floor(texture, parting)
    yield Progress("Sea floor", 0.7)
    arcs = sea_floor.island_arcs(texture, closing, continents.inland, plates.islands)
    chains = sea_floor.hotspot_chains(texture, borders.layout, plates.islands)
    yield Progress("Sea floor", 0.85)
    # Shelves are broad where the coast is quiet, and narrow above a trench.
    shelf = mix(0.02, 0.2, smoothstep(-0.15, 0.35, texture.noise("shelves", 3.2, 3)))
    uplift = ranges + 0.15 * plateau + 0.9 * worn + 0.5 * np.abs(rifts) + 0.05 * uplands
    return continents.thickness, TectonicRelief(
        swells=texture.noise("swells", 7.0, 4, 0.68),
        shelf=shelf * (1.0 - 0.7 * bell(closing.distance, 0.06)),
        ranges=ranges + worn,
        inland_rises=uplands + rifts + plateau,
        floor=floor,
        trenches=sea_floor.trenches(closing, continents),
        volcanoes=np.maximum(arcs, chains),
        land_ruggedness=uplift / RUGGED_UPLIFT,
    )
