"""The plains between a volcanic world's vents, and the colours of its frost and ash."""

from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.color import column, from_hex, gradient_colors
from ....numerics.curves import bell, mix, ramp, smoothstep
from ....numerics.noise import Fractal, Warp
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ..bedrock import rubble
from ..regolith import hex_gradient, paint_over

SCARP_HEIGHT = 1.6e-4
"""In planet radii."""
SHEETS = ((2.2, 0.17), (4.5, -0.16), (9.0, 0.17), (19.0, -0.12))
"""The frequency of each, and how much paler it is."""
ASH, WARM_SULPHUR = from_hex("#5c5c3a"), from_hex("#b9772f")
FROSTS = hex_gradient(
    *((0.0, "#584432"), (0.18, "#80603c"), (0.33, "#a07c42"), (0.45, "#ac9655")),
    *((0.56, "#b5a866"), (0.66, "#beb580"), (0.78, "#c0bca2"), (1.0, "#cbc8c4")),
)


@dataclass(frozen=True)
class LayeredPlains(Layer):
    """Sheets of old flows and frost, each ending in a low scarp."""

    reads = ("relief", "rubble", "speckle")
    writes = ("relief", "frost_tone")

    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        bent = Warp(self.rng.child("bends"), 0.13, 3.5, 3)(at)
        poleward = smoothstep(0.5, 1.0, np.abs(bent[2])).astype(np.float32)
        rough = smoothstep(
            -0.25, 0.35, Fractal(self.rng.child("rough"), 1.6, 2)(at) + 0.7 * poleward
        )
        tone = 0.6 + 0.33 * Fractal(self.rng, 1.3, 3, 0.5)(at, bent) - 0.36 * poleward
        tone += fields["speckle"] * (0.015 + 0.045 * rough)
        relief, soft = fields["relief"], 0.006 + 9.0 * at.spacing
        for rank, (frequency, contrast) in enumerate(SHEETS):
            sheet = Fractal(self.rng.child(rank), frequency, 2, 0.45)(at, bent) - 0.06 - 0.05 * rank
            sheet += 0.2 * rubble(fields, 0.17 / frequency) + 0.07 * rubble(
                fields, 0.04 / frequency
            )
            buried = Fractal(self.rng.child(f"fallout {rank}"), 0.8 * frequency, 1)(at)
            shown = mix(0.55 - 0.13 * rank, 1.2, rough) * at.visibility(3 * frequency)
            step = smoothstep(-soft * (1 + rank), soft * (1 + rank), sheet)
            # Later fallout has blurred half the edges. It falls smoothly, unlike cloud.
            blurred = soft * (1 + rank) + 0.45 * smoothstep(-0.08, 0.25, buried)
            # Frost seeps from the foot of a scarp.
            seep = bell(sheet + 0.02, 0.035 + soft)
            seep *= ramp(0.05, -0.2, buried)
            tone += shown * (smoothstep(-blurred, blurred, sheet) * contrast + 0.09 * seep)
            relief = relief + SCARP_HEIGHT * shown * step
        return {"relief": relief, "frost_tone": tone}


@dataclass(frozen=True)
class FrostPaint(Layer):
    reads = ("color", "water", "frost_tone")
    writes = ("color",)

    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return paint_over(fields, gradient_colors(FROSTS, fields["frost_tone"]), self.amount)


@dataclass(frozen=True)
class AshPaint(Layer):
    reads = ("color", "water", "speckle", "ash_fall", "sulphur_flows")
    writes = ("color",)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        uneven = 1.0 + 0.6 * fields["speckle"]
        color = mix(
            fields["color"],
            column(WARM_SULPHUR),
            np.clip(fields["sulphur_flows"] * uneven, 0.0, 0.85),
        )
        return paint_over(
            fields, mix(color, column(ASH), np.clip(fields["ash_fall"] * uneven, 0.0, 0.9))
        )
