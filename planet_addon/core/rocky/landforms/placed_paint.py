"""The colours of placed volcanoes and craters."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.color import column, gradient_colors
from ...numerics.curves import mix
from ...numerics.samples import Samples
from ...recipe import Recipe
from ...steering.footprints import footprints
from .earthworks import MARKS
from .regolith import BASALT, INCANDESCENCE, paint_over


def placed_paint(recipe: Recipe) -> tuple[Layer, ...]:
    if not footprints(recipe, "volcano", "crater"):
        return ()
    # Rain and roots soon hide a crater's rays.
    rays = 0.1 if recipe.is_wet else 0.3 + recipe.craters.rays
    return (PlacedPaint(rays, float(bool(recipe.landforms.lava or recipe.liquid.glow))),)


@dataclass(frozen=True)
class PlacedPaint(Layer):
    """Dark lava and bright ejecta. A vent glows on a world of lava, or above a strength of 1."""

    reads = ("color", "water", "emission", *MARKS)
    may_read = ("snow",)
    writes = ("color", "emission")

    rays: float
    lava: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color, emission = fields["color"], fields["emission"]
        index = np.flatnonzero(fields["scoria"] + fields["ejecta"])
        if not len(index):
            return {"color": color, "emission": emission}
        here = {name: values.take(index, axis=-1) for name, values in fields.items()}
        fresh = 1.0 - (1.0 - here["color"]) ** 1.8 * 0.9
        painted = mix(here["color"], fresh, np.minimum(here["ejecta"] * self.rays, 1.0))
        bare = here["scoria"] * (1.0 - 0.93 * here.get("snow", 0.0))
        painted = mix(1.5 * column(BASALT), painted, (1.0 - bare) ** 1.4)
        heat = np.clip(here["vent"] - 1.0 + self.lava, 0.0, 1.0)
        color, emission = color.copy(), emission.copy()
        color[:, index] = paint_over(here, painted)["color"]
        emission[:, index] = np.maximum(here["emission"], gradient_colors(INCANDESCENCE, heat))
        return {"color": color, "emission": emission}
