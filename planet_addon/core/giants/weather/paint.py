"""The colours of deep weather, in which each band has a hue of its own."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats
from ...numerics.color import gradient_colors, luminance
from ...numerics.sphere import cross, dot
from ..paint import CloudPaint

RICHNESS, HUE_TURN = 0.4, 0.1
"""For a tint and a hue of 1: the gain in saturation, and radians round the grey axis."""
GREY = np.full((3, 1), 3**-0.5, np.float32)


@dataclass(frozen=True)
class DeckPaint(CloudPaint):
    reads = (*CloudPaint.reads, "band_hue")

    def band_colors(self, fields: Fields) -> Floats:
        color = gradient_colors(self.palette, fields["tone"])
        lightness = luminance(color)
        chroma = color - lightness
        # A rich palette is already near the edge of the gamut, and small changes show in it.
        reach = 1.0 / (1.0 + 0.9 * dot(chroma, chroma) / (lightness * lightness + 1e-6))
        chroma *= 1.0 + 1.6 * RICHNESS * np.tanh(fields["tint"] / 1.6) * reach
        # Warm colours turn to mud one way, so they go less far that way.
        turn = np.minimum(fields["band_hue"], 0.45 * fields["band_hue"]) * reach
        return lightness + chroma + cross(GREY, chroma) * (HUE_TURN * turn)
