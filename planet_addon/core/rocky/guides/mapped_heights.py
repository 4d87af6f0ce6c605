"""Sampling a height map: steps smoothed away, cubic between texels, averaged for small maps."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...engine.stages import heavy_stage, stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.chunks import chunks
from ...numerics.noise.bijective_warp import BijectiveWarp
from ...numerics.randomness import Rng
from ...numerics.resampling import shrink
from ...numerics.samples import Samples
from ..height_scale import compress, expand
from .extent import GLOBE, Extent
from .heightmap import WHITE, HeightMap

FLAT_SEA_DEPTH, SHORE_DEPTH = 100.0, 40.0
"""Metres. A map with nothing below the first has no sea floor, and its sea starts at the second."""
SHORE_MARGIN = 0.0006
"""Share of the range that texels keep from sea level, so that flats are plainly wet or dry."""

BORDER = 2
BAND_TEXELS = 500_000
FEWEST_ROWS = 16
SMOOTHING_REACHES = (16, 8, 4, 2, 1, 1)
"""Texels. The wide passes tilt broad terraces, and the narrow ones round off what is left."""


@dataclass(frozen=True, eq=False)
class MappedHeights(Layer):
    """Reads a pyramid of halved height maps, at the level that suits the spacing."""

    writes = ("height",)

    grids: tuple[Floats, ...]
    """Compressed heights with a border, each half the size of the last."""
    highest: float
    has_floor: bool
    extent: Extent = GLOBE

    @property
    def texel(self) -> float:
        """Radians."""
        rows, columns = (size - 2 * BORDER for size in self.grids[0].shape)
        return math.radians(max(self.extent.height / rows, self.extent.ground_width / columns))

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        level = int(max(0.0, math.log2(at.spacing / self.texel) + 0.25))
        grid = self.grids[min(level, len(self.grids) - 1)]
        # Seen from closer than the texels, their rows and columns are bent out of sight.
        unsquared = BijectiveWarp(Rng.of(0, "texels"), 1.2 / self.texel)(at)
        return {"height": expand(_cubic(grid, *self.extent.locate(unsquared)))}


@heavy_stage("Height map")
def map_heights(
    heightmap: HeightMap, black: float, white: float, wet: bool, sea_level: float, wraps: bool
) -> Steps[MappedHeights]:
    """`black` and `white` are metres that replace the map's own range, unless both are 0."""
    if black or white:
        heightmap = dataclasses.replace(heightmap, lowest=black, highest=white)
    rows, columns = heightmap.levels.shape
    bands = chunks(rows, max(1, BAND_TEXELS // columns))
    metres = np.empty((rows, columns), np.float32)
    for band in bands:
        yield Progress("Height map", 0.0)
        metres[band] = heightmap.metres(band) - sea_level
    if heightmap.step > 1:
        step = heightmap.step * (heightmap.highest - heightmap.lowest) / WHITE
        metres = yield from _smooth_steps(metres, step, bands, wraps)
    highest, depth = float(metres.max()), -float(metres.min()) - max(sea_level, 0.0)
    has_floor = not wet or (depth > FLAT_SEA_DEPTH and not heightmap.has_flat_sea)
    margin = SHORE_MARGIN * (heightmap.highest - heightmap.lowest)
    shallowest = margin if has_floor else SHORE_DEPTH
    for band in bands:
        yield Progress("Height map", 0.9)
        own = metres[band]
        if wet:
            own = np.where(own > 0, np.maximum(own, margin / 3), np.minimum(own, -shallowest))
        metres[band] = compress(own)
    grids = [_bordered(metres, wraps)]
    while len(metres) >= 2 * FEWEST_ROWS:
        yield Progress("Height map", 0.95)
        metres = shrink(metres, *(-(-size // 2) for size in metres.shape))
        grids.append(_bordered(metres, wraps))
    return MappedHeights(tuple(grids), highest, has_floor)


@stage
def laid_on(mapped: MappedHeights, extent: Extent) -> Steps[MappedHeights]:
    """Apart from `map_heights`, so that moving a map does not smooth it again."""
    yield Progress("Height map", 1.0)
    grids = mapped.grids
    if extent.wraps and not extent.is_global:  # a belt's edges are no poles
        grids = tuple(
            np.pad(grid[BORDER:-BORDER], ((BORDER, BORDER), (0, 0)), "edge") for grid in grids
        )
    return dataclasses.replace(mapped, grids=grids, extent=extent)


def _smooth_steps(metres: Floats, step: float, bands: list[slice], wraps: bool) -> Steps[Floats]:
    """The smoothest heights that round to the same greys and keep the same coasts."""
    smooth, columns = metres, np.arange(metres.shape[1])
    for done, reach in enumerate(SMOOTHING_REACHES):
        last, smooth = smooth, np.empty_like(metres)
        for band in bands:
            yield Progress("Height map", 0.9 * done / len(SMOOTHING_REACHES))
            rows = np.arange(band.start, band.stop)
            own = metres[band]
            mean = 2 * last[band]
            for shift in (-reach, reach):
                mean += last.take(rows + shift, axis=0, mode="clip")
            west, east = (
                mean.take(columns + shift, axis=1, mode="wrap" if wraps else "clip")
                for shift in (-reach, reach)
            )
            mean = (2 * mean + west + east) / 16
            low = np.where(own > 0, np.maximum(own - step / 2, own / 8), own - step / 2)
            high = np.where(own > 0, own + step / 2, np.minimum(own + step / 2, own / 8))
            smooth[band] = np.clip(mean, low, high)
    return smooth


def _bordered(grid: Floats, wraps: bool) -> Floats:
    """Continued over the poles and the date line, if it goes round the globe."""
    if not wraps:
        return np.pad(grid, BORDER, "edge")
    grid = np.pad(grid, ((BORDER, BORDER), (0, 0)), "symmetric")
    for cap in (slice(None, BORDER), slice(-BORDER, None)):
        grid[cap] = np.roll(grid[cap], grid.shape[1] // 2, axis=1)
    return np.pad(grid, ((0, 0), (BORDER, BORDER)), "wrap")


def _cubic(grid: Floats, across: Floats, down: Floats) -> Floats:
    """Catmull-Rom, kept within the four nearest texels so that it rings up no islands."""
    rows, columns = (size - 2 * BORDER for size in grid.shape)
    y = np.clip(down, 0.0, 1.0) * rows + (BORDER - 1.5)
    x = np.clip(across, 0.0, 1.0) * columns + (BORDER - 1.5)
    top, left = np.floor(y), np.floor(x)
    taps = np.arange(4)[:, None] * grid.shape[1] + np.arange(4)
    values = grid.take(top.astype(np.intp) * grid.shape[1] + left.astype(np.intp) + taps[..., None])
    inner = values[1:3, 1:3].reshape(4, -1)
    low, high = inner.min(axis=0), inner.max(axis=0)
    for t in (y - top, x - left):
        a, b, c, d = values
        values = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
    return np.clip(values, low, high)
