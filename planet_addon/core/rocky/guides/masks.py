"""A height map that only tells land from sea is a sketch."""

import numpy as np

from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...numerics.lat_lon import latitudes
from ...numerics.resampling import shrink
from ...numerics.sphere import direction
from ...recipe import Recipe
from ...recipe.pictures import Pictures
from ...steering.guide import Guide, guide_for
from .coasts import FINE_ROWS
from .extent import Extent
from .heightmap import WHITE, HeightMap
from .placement import extent_of

USUAL_COVER = 0.7


def mask_as_sketch(recipe: Recipe, pictures: Pictures) -> Steps[tuple[Recipe, Pictures]]:
    """What to build instead: plates, within the mask's coasts. Any other recipe stays as it is."""
    mask = pictures.get("world.heightmap")
    if recipe.terrain.source != "heightmap" or not (isinstance(mask, HeightMap) and mask.is_mask):
        return recipe, pictures
    sketch = yield from _sketch(mask, extent_of(mask, recipe), guide_for(recipe, pictures, "land"))
    changes = {
        "terrain.source": "plates",
        "guides.land": recipe.world.heightmap or "the mask",
        "liquid.cover": recipe.liquid.cover or USUAL_COVER,
    }
    return recipe.with_values(changes), {**pictures, "guides.land": sketch}


@stage
def _sketch(mask: HeightMap, extent: Extent, strokes: Guide | None) -> Steps[Guide]:
    yield Progress("Coasts", 0.0)
    north = np.radians(latitudes(FINE_ROWS))
    east = np.linspace(-np.pi, np.pi, 4 * FINE_ROWS + 1, dtype=np.float32)[1::2]
    points = direction(north, east).reshape(3, -1)
    across, down = extent.locate(points)
    land = shrink(mask.levels * np.float32(1 / WHITE), FINE_ROWS, 2 * FINE_ROWS)
    row, column = (
        np.clip(place * size, 0, size - 1).astype(np.intp)
        for place, size in zip((down, across), land.shape, strict=True)
    )
    yield Progress("Coasts", 0.5)
    covered = (np.minimum(*extent.inside(points)) > 0).reshape(FINE_ROWS, -1)
    sketch = Guide.of(land[row, column].reshape(covered.shape), covered)
    return sketch.under(strokes) if strokes else sketch
