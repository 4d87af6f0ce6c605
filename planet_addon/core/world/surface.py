"""What each cell tells the sampled ground about its surroundings."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..curves import smoothstep
from ..noise import Fractal
from ..randomness import Stream
from ..sphere import dot
from ..steps import Progress, Steps, stage
from .drainage import Drainage
from .elevation import Elevation
from .hillside import MEAN_HILLSIDE
from .interpolation import Locator, Places, SmoothField, make_locator, smooth_field
from .scale import compress


class Traits(NamedTuple):
    ruggedness: Floats
    relief: Floats
    """Metres."""
    sunk: Floats
    """Metres."""
    steepness: Floats
    """Compressed height per radian."""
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
class Surface:
    locate: Locator
    heights: SmoothField
    """Compressed heights, or what the simulation added to those of the terrain's source."""
    table: Floats
    lake_levels: Floats
    """Metres, or minus infinity."""

    @property
    def enclosed(self) -> Floats:
        return self.table[:, Traits._fields.index("enclosed")]

    def traits(self, places: Places) -> Traits:
        rows = places.blend(self.table)
        return Traits(*rows[:8], rows[8:])  # type: ignore[call-arg]


@stage
def describe_surface(
    seed: int, elevation: Elevation, drainage: Drainage, raggedness: float
) -> Steps[Surface]:
    cells, sea = elevation.cells, elevation.sea
    locate = yield from make_locator(cells)
    compressed = compress(drainage.heights)
    added = compressed if elevation.sampled is None else compressed - compress(elevation.sampled)
    heights = yield from smooth_field(locate, added)
    gradient = yield from locate.gradients(np.clip(compressed, -2.0, 2.0))
    slope = yield from locate.gradients((yield from cells.blur(drainage.levels, 0.0)))

    yield Progress("Coasts", 0.8)
    stream = Stream.of(seed, "surface")
    ruggedness = elevation.ruggedness
    broken = smoothstep(-0.15, 0.3, Fractal(stream.child("coasts"), 4.0, 2)(cells.samples))
    ragged = (
        raggedness * (0.15 + np.maximum(broken, 0.8 * np.sqrt(ruggedness))) * cells.touching(sea)
    )
    yield Progress("Coasts", 0.9)
    # Ridges run on under the sea, sunk by their mean height, as headlands and islands.
    ashore = elevation.relief.take(cells.neighbours).sum(axis=0)
    ashore /= np.maximum((~sea).take(cells.neighbours).sum(axis=0), 1)
    offshore = np.minimum(ragged, 1.5) * (ashore + 40.0 * (ashore > 0))
    relief = np.where(sea, offshore, elevation.relief * np.where(drainage.ponded, 0.3, 1.0))
    sunk = sea * MEAN_HILLSIDE * (ashore + offshore)
    enclosed = 1.0 * cells.touching(sea & ~elevation.ocean) - cells.touching(elevation.ocean)
    steepness = np.sqrt(dot(gradient, gradient))
    columns = (ruggedness, relief, sunk, steepness, ragged, sea, drainage.ponded, enclosed, *slope)
    table = np.stack(columns, axis=1, dtype=np.float32)
    levels = np.where(drainage.ponded, drainage.levels, -np.inf).astype(np.float32)
    return Surface(locate, heights, table, levels)
