"""What shows on and through the water: ice, shelves and bright banks of sand."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise.grain import blurred_step
from ...numerics.samples import Samples
from .mottle import FINE, OPEN_WATER

PACK_ICE = 2.8
"""Celsius of thaw at the edge of the sea ice."""
BRASH = 0.3
"""The most of the sea that ice covers beyond that edge."""
SHORE_FREQUENCY = 2500.0
"""Beaches and surf are too narrow to see until samples resolve this many features a radian."""
SHELF_DEPTH, FLOOR_DEPTH = 220.0, 2600.0
"""Metres at which the tints of the shelf and of the floor are halved."""
MURKY, CLEAR = 3.5, 75.0
"""Metres that light reaches down, off most coasts and over warm banks."""


@dataclass(frozen=True)
class SeaCover(Layer):
    """Light on the floor falls exponentially with depth. Ice follows a noisy isotherm."""

    reads = (
        "height",
        "level",
        "lake",
        "temperature",
        "sea_thaw",
        "fertility",
        "geology",
        "rust",
        "patches",
        "grain",
    )
    writes = ("sea_ice", "shallows", "sea_shade")

    variety: float
    shallows: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        lake, amount = fields["lake"], self.shallows
        depth = np.maximum(fields["level"] - fields["height"], 0.0).astype(np.float32, copy=False)
        depth += 900.0 * lake * ramp(0.0, 12.0, depth)  # peat darkens fresh water
        shelf = 1.0 / (1.0 + depth / SHELF_DEPTH)
        floor = (1.0 - 0.7 * lake) / (1.0 + np.square(depth / FLOOR_DEPTH))
        banks = smoothstep(0.55, 1.1, 0.7 * fields["fertility"] - fields["rust"] + 0.5 * amount)
        banks *= ramp(10.0, 24.0, fields["temperature"]) * (1.0 - lake)
        lit = np.exp(-np.minimum(depth / (MURKY + CLEAR * amount * banks), 30.0))
        sandy = banks + (1.0 - banks) * (0.6 * at.visibility(SHORE_FREQUENCY))
        return {
            "sea_ice": self._floes(at, fields, shelf),
            "shallows": np.minimum(0.09 * amount * shelf + 0.72 * lit * sandy, 1.0),
            "sea_shade": 0.72 + 0.85 * floor + 0.05 * fields["geology"],
        }

    def _floes(self, at: Samples, fields: Fields, shelf: Floats) -> Floats:
        thaw, patches, grain = fields["sea_thaw"], fields["patches"], fields["grain"]
        if thaw.min(initial=OPEN_WATER) >= OPEN_WATER:
            return np.zeros_like(thaw)
        drift = 2.0 * fields["geology"] + 2.0 * fields["fertility"] + 2.0 * patches
        cold = PACK_ICE - thaw + self.variety * drift + 2.0 * shelf
        hidden = FINE["patches"].unresolved(at)
        # Loose brash streams out beyond the pack's edge.
        brash = smoothstep(-4.0, 0.5, cold + 1.5 * grain - 3.0 * np.abs(fields["rust"]))
        pack = mix(BRASH * brash * brash, 1.0, blurred_step(cold, 0.1, hidden))
        pack *= ramp(OPEN_WATER, OPEN_WATER - 2.0, thaw)
        # Leads open along the lines where noises cross zero, and close up in deeper cold.
        loose = ramp(9.0, -1.0, cold)
        width = 0.03 + 12.0 * at.spacing
        leads = smoothstep(width, 0.0, np.abs(fields["fertility"] + 0.07 * grain)) * (0.03 / width)
        slush = smoothstep(0.3, 0.0, np.abs(grain)) * at.visibility(FINE["grain"].frequency)
        young = smoothstep(0.15, -0.5, fields["geology"] - fields["fertility"] + 0.3 * patches)
        gaps = leads * (0.5 + 0.4 * loose) + (0.18 + 0.3 * loose) * young
        gaps += slush * (0.05 + 0.3 * loose * loose * loose)
        return pack * np.maximum(1.0 - gaps, 0.0)
