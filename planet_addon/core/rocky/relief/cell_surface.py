"""Tables of the values at the cells that the sampled ground interpolates."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, Ints
from ...numerics.curves import smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.sphere import dot
from ..cells.interpolation import Locator, Places, SmoothField, smooth_field
from ..height_scale import compress
from ..hydrology.drainage import Drainage
from ..terrain.elevation import MEAN_HILLSLOPE, Elevation

SMOOTHEST_COAST = 0.08


class CellTraits(NamedTuple):
    ruggedness: Floats
    relief: Floats
    """Metres from the valley floors to the mean ground."""
    sunk: Floats
    """Metres that the relief is lowered by, offshore."""
    steepness: Floats
    """Compressed height per radian, along the coast."""
    ragged: Floats
    """How broken the coast is, and 0 inland."""
    offshore: Floats
    """1 at the sites of the sea."""
    ponded: Floats
    """1 at the sites of lakes that stand at their own level."""
    enclosed: Floats
    """1 in and around lakes that stand at sea level, and -1 in and around the ocean."""
    slope: Floats
    """(3, n) metres per radian."""


@dataclass(frozen=True, eq=False)
class CellSurface:
    locate: Locator
    heights: SmoothField
    """Compressed heights, or what the simulation added to those of the terrain's source."""
    table: Floats
    lake_levels: Floats
    """Metres, or minus infinity."""
    plates: Ints

    @property
    def enclosed(self) -> Floats:
        return self.table[:, CellTraits._fields.index("enclosed")]

    def traits(self, places: Places) -> CellTraits:
        rows = places.blend(self.table)
        return CellTraits(*rows[:8], rows[8:])  # type: ignore[call-arg]


@heavy_stage("Coasts")
def describe_surface(
    seed: int,
    locate: Locator,
    elevation: Elevation,
    drainage: Drainage,
    ragged: float,
    over_source: bool,
) -> Steps[CellSurface]:
    cells, sea = elevation.cells, elevation.sea
    compressed = added = compress(drainage.heights)
    if over_source and elevation.sampled is not None:
        added = compressed - compress(elevation.sampled)
    heights = yield from smooth_field(locate, added)
    # Inland there is no shore to soften, however low the ground.
    coastal = cells.touching(sea)
    gradient = yield from locate.gradients(np.clip(compressed, -2.0, 2.0))
    slope = yield from locate.gradients(cells.smooth(drainage.levels.astype(np.float32)))

    patches = yield from cells.noise(Fractal(Rng.of(seed, "coasts"), 4.0, 2))
    broken = np.maximum(smoothstep(-0.05, 0.3, patches), elevation.ruggedness)
    broken = 2.0 * ragged * (SMOOTHEST_COAST + broken) * coastal
    yield Progress("Coasts", 0.8)
    # Ridges run on under the sea, sunk by their mean height, as headlands and islands.
    ashore = elevation.relief.take(cells.neighbours).sum(axis=0)
    ashore /= np.maximum((~sea).take(cells.neighbours).sum(axis=0), 1)
    drowned = np.minimum(broken, 1.5) * (ashore + elevation.plain_relief * (ashore > 0))
    yield Progress("Coasts", 0.9)
    traits = CellTraits(
        ruggedness=elevation.ruggedness,
        relief=np.where(sea, drowned, elevation.relief * ~drainage.ponded),
        sunk=sea * MEAN_HILLSLOPE * (ashore + drowned),
        steepness=np.sqrt(dot(gradient, gradient)) * coastal,
        ragged=broken,
        offshore=sea,
        ponded=drainage.ponded,
        enclosed=1.0 * cells.touching(sea & ~elevation.ocean) - cells.touching(elevation.ocean),
        slope=slope,
    )
    yield Progress("Coasts", 0.95)
    table = np.ascontiguousarray(np.vstack(traits, dtype=np.float32).T)
    levels = np.where(drainage.ponded, drainage.levels, -np.inf).astype(np.float32)
    return CellSurface(locate, heights, table, levels, elevation.plates.astype(np.int16))
