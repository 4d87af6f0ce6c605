"""Placed deserts and forests, on ground that is coloured by its height and has no biomes."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.color import Color, column
from ...numerics.curves import mix, smoothstep
from ...numerics.samples import Samples
from ...steering.footprints import Footprints, Patch, reworked

SANDS: tuple[Color, Color] = (0.72, 0.5, 0.2), (0.52, 0.26, 0.09)
WOODS: tuple[Color, Color] = (0.03, 0.14, 0.02), (0.006, 0.045, 0.014)


@dataclass(frozen=True)
class CoverPatches(Layer):
    """They keep to the lowlands, and break up into dunes or groves toward their edges."""

    reads = ("color", "water", "height")
    writes = ("color",)

    placed: Footprints
    peak: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"color": reworked(self.placed, at, dict(fields), self._paint)["color"]}

    def _paint(self, patch: Patch, fields: Fields) -> Fields:
        rise, is_desert = (
            np.maximum(fields["height"] / self.peak, 0.0),
            patch.footprint.kind == "desert",
        )
        vigour = patch.inside() - 1.2 * np.maximum(rise - 0.45, 0.0)
        if is_desert:
            drift = patch.noise("drift", 2.0, 0.5, 2)
            places = 3.0 * patch.x + 0.5 * drift, patch.y, np.zeros_like(drift)
            grain = 0.6 - 2.0 * np.abs(patch.noise("dunes", 4.0, 0.5, 12, places, 3.0))
            share, tone = smoothstep(-0.25, 0.2, vigour + 0.1 * grain), 0.25 - 0.4 * grain + rise
        else:
            grain = patch.noise("groves", 9.0, 0.75)
            share = smoothstep(-0.06, 0.06, np.minimum(vigour, 0.4) + 0.55 * grain) * patch.fade
            tone = 0.35 + 0.9 * grain + 0.3 * vigour
        light, dark = map(column, SANDS if is_desert else WOODS)
        share *= min(patch.footprint.strength, 1.0) * (1.0 - fields["water"])
        return {"color": mix(fields["color"], mix(light, dark, np.clip(tone, 0.0, 1.0)), share)}
