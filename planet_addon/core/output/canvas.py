"""What an artist paints a guide on: the world as it is, in the guide's own greys.

It is never quite black or white, so that a stroke of either always shows as a change.
"""

import numpy as np

from ..engine.sampler import Sampler
from ..engine.steps import Steps
from ..numerics.arrays import Array, Floats
from ..numerics.lat_lon import blur
from ..planet import Planet
from ..rocky.climate.directed import rain_as_grey
from ..rocky.climate.globe import texel_directions
from ..steering.guide import Guide, enlarged

ROWS, SAMPLED_ROWS = 1024, 512
DARKEST, LIGHTEST = 0.1, 0.9
SHORES = 0.07
"""How much darker the sea is on the other guides' canvases, to find one's way by."""
SHOWN = {
    "land": ("water", "height"),
    "mountains": ("water", "ruggedness", "level"),
    "rain": ("water", "rainfall"),
    "clouds": ("water", "cloud"),
    "lights": ("water", "lights"),
}


def canvas_for(planet: Planet, name: str, rows: int = ROWS) -> Steps[Array]:
    """(rows, 2 rows) uint8, with row 0 north."""
    sampled = min(rows, SAMPLED_ROWS)
    sampler = Sampler(texel_directions(sampled), np.pi / sampled, (sampled, 2 * sampled))
    found = yield from sampler.fields(planet.layers, SHOWN[name])
    fields = {key: values.reshape(sampled, -1) for key, values in found.items()}
    land = 1.0 - fields["water"]
    grey: Floats
    match name:
        case "land":  # a lake is not the sea
            grey = np.maximum(land, fields["height"] > 0)
        case "mountains" if "ruggedness" in fields:
            grey = np.sqrt(fields["ruggedness"].clip(0.0, 1.0) / 1.4)
        case "mountains":
            grey = np.sqrt((fields["level"] / planet.recipe.terrain.peak_height).clip(0.0, 1.0))
        case "rain":
            grey = rain_as_grey(fields["rainfall"])
        case "clouds":
            grey = fields["cloud"]
        case _:
            grey = np.sqrt(blur(fields.get("lights", 0.0 * land), 0.3).clip(0.0, 1.0))
    grey = np.clip(grey, DARKEST + SHORES, LIGHTEST) - SHORES * (1.0 - land)
    return enlarged(np.rint(grey * 255).astype(np.uint8), rows)


def with_strokes(before: Guide | None, start: Array, painted: Array) -> Guide | None:
    """The guide with whatever differs from the canvas as it began. The rest is left to nature."""
    is_stroke = np.abs(painted.astype(np.int16) - start) > 1
    if not is_stroke.any():
        return before
    strokes = Guide(np.stack([painted, is_stroke * np.uint8(255)]) * is_stroke)
    return before.under(strokes) if before else strokes
