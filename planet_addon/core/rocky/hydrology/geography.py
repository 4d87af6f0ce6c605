"""Resamples the cells onto the grid that climate is simulated on."""

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.curves import smoothstep
from ...numerics.sphere import direction
from ..cells.interpolation import Locator
from ..climate import Geography
from .erosion import LakeBasins

SMALL_CATCHMENT, GREAT_CATCHMENT = 0.003, 0.06
"""Steradians drained by a river that begins to wet the air, and by the greatest."""
RIVER_WETNESS = 0.3


@heavy_stage("Geography")
def grid_geography(basins: LakeBasins, locate: Locator, rows: int) -> Steps[Geography]:
    """Fresh water is where even rain would put it, since the real rain is not yet known."""
    eroded = basins.eroded
    elevation = eroded.elevation
    rivers = RIVER_WETNESS * smoothstep(SMALL_CATCHMENT, GREAT_CATCHMENT, eroded.drainage_area)
    lakes = smoothstep(0.0, 100.0, eroded.heights - basins.heights)
    fresh = np.maximum(rivers, lakes) * ~elevation.sea * elevation.sea.any()
    table = np.stack([basins.heights + elevation.ridges, elevation.sea, fresh], axis=1).astype(
        np.float32
    )

    columns = 2 * rows
    total = np.zeros((3, rows * columns), np.float32)
    offsets = ((0.25, 0.25), (0.25, 0.75), (0.75, 0.25), (0.75, 0.75))
    for done, (down, right) in enumerate(offsets):
        yield Progress("Geography", done / len(offsets))
        latitudes = np.pi * (0.5 - (np.arange(rows)[:, None] + down) / rows)
        longitudes = 2 * np.pi * ((np.arange(columns) + right) / columns - 0.5)
        points = direction(latitudes, longitudes).reshape(3, -1).astype(np.float32)
        total += locate(points).blend(table)
    heights, sea, fresh = (total / len(offsets)).reshape(3, rows, columns)
    return Geography(heights, np.minimum(sea, 1.0), np.minimum(fresh, 1.0))
