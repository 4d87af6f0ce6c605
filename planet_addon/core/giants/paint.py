"""From the tones of the cloud tops to colour and heat."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.color import Color, Gradient, Stop, column, gradient_colors, luminance
from ..numerics.curves import mix, smoothstep
from ..numerics.samples import Samples
from .storms import GREAT

HEAT = (
    Stop(0.0, (1.0, 0.4, 0.07)),
    Stop(0.12, (0.5, 0.1, 0.008)),
    Stop(0.3, (0.11, 0.011, 0.001)),
    Stop(0.46, (0.018, 0.0012, 0.0003)),
    Stop(1.0, (0.002, 0.0, 0.0)),
)
"""The glow at each tone: deep gaps show hot air, and high clouds are cool and hide it."""


@dataclass(frozen=True)
class CloudPaint(Layer):
    """Looks each tone up in the palette, then lays on haze and the great storm."""

    reads: ClassVar[tuple[str, ...]] = ("tone", "tint", "poleward", "clearing", "storm_stain")
    writes = ("color", "roughness", "metallic", "emission")

    palette: Gradient
    haze: float
    haze_color: Color
    storm_color: Color
    glow: float
    """From 0 to 1; the material supplies any strength beyond that."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        tone = fields["tone"]
        color, veil = self.band_colors(fields), fields["clearing"]
        if self.haze:
            start = 0.5 * np.pi * (1.0 - self.haze)
            polar = smoothstep(start - 0.1, start + 0.6, fields["poleward"])
            veil = np.maximum(veil, polar * smoothstep(1.15, 0.4, tone) * min(1.0, 4 * self.haze))
        color = mix(color, column(self.haze_color) * (0.3 + 1.7 * np.clip(tone, 0, 1)), veil)

        storm = column(self.storm_color) * (1.0 + 1.6 * (tone - GREAT.core))
        storm = mix(storm, color, smoothstep(GREAT.core - 0.1, GREAT.core + 0.5, tone))
        color = mix(color, storm, fields["storm_stain"])
        return {
            "color": np.clip(color, 0.0, 1.0, out=color),
            "roughness": np.ones_like(tone),
            "metallic": np.zeros_like(tone),
            "emission": gradient_colors(HEAT, tone) * self.glow if self.glow else 0.0 * color,
        }

    def band_colors(self, fields: Fields) -> Floats:
        color = gradient_colors(self.palette, fields["tone"])
        return mix(luminance(color), color, 1.0 + 0.16 * fields["tint"])
