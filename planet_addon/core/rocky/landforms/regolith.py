"""The colours of the landforms, laid over the planet's own paint. Liquid keeps its look."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import Color, Gradient, Stop, column, from_hex, gradient_colors
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise import Fractal, Warp
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from .bedrock import field_or_zeros, rubble

BASALT = from_hex("#1f1a17")
WHITE_FROST = from_hex("#ece8da")
RED_SULPHUR = from_hex("#b0501f")
CLEAN_ICE = from_hex("#e4ebf0")
ICE_ROUGHNESS = 0.6
BROWNING = (1.3, 1.65, 2.0)
SEAMS = ((0.06, 1.25), (0.015, 0.7), (0.004, 0.5), (0.001, 0.4))
"""The size of the plates in a lava crust, and the heat of the seams between them."""

TITANIUM_TINT = (-0.1, 0.0, 0.14)
"""Lavas rich in titanium are bluer, and poor ones redder."""


SAND_TRAPS = {
    "canyon": 0.22,
    "erg": 0.6,
    "crater_floor": 0.2,
    "shield": -0.3,
    "lava_flows": 0.3,
    "basin": -0.3,
}
"""How much each landform gathers sand, or sheds it."""


def hex_gradient(*stops: tuple[float, str]) -> Gradient:
    return tuple(Stop(position, from_hex(code)) for position, code in stops)


INCANDESCENCE = hex_gradient((0, "#000000"), (0.3, "#3d0802"), (0.65, "#c8400a"), (1, "#ffc05a"))
SULPHURS = hex_gradient(
    *((0.0, "#57412f"), (0.2, "#8d6440"), (0.36, "#bd8843"), (0.48, "#d2ac58")),
    *((0.58, "#d8c378"), (0.65, "#cbbf88"), (0.74, "#ded6b6"), (1.0, "#e8e3da")),
)


def paint_over(fields: Fields, color: Floats, share: Floats | float = 1.0) -> Fields:
    """The paint with a share of another colour on its dry land."""
    painted = mix(fields["color"], color, share * (1.0 - fields["water"]))
    return {"color": np.clip(painted, 0.0, 1.0, out=painted)}


@dataclass(frozen=True)
class MarePaint(Layer):
    """Dark basalt in sheets of differing titanium content, dusted near its shores."""

    reads = ("color", "water", "mare", "mare_depth", "rubble", "speckle")
    writes = ("color",)

    rng: Rng
    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle = fields["speckle"]
        # Each eruption left a sheet of its own shade, with an edge.
        sheets = Fractal(self.rng, 3.2, 2)(at) + 0.3 * rubble(fields, 0.06) + 0.1 * speckle
        titanium = smoothstep(-0.03, 0.05, sheets) + smoothstep(-0.3, -0.2, sheets) - 1.2
        shade = 1.0 - 0.12 * titanium - 0.3 * sheets + 0.36 * speckle
        lava = column(self.color) * shade * (1.0 + 0.27 * column(TITANIUM_TINT) * titanium)
        # Impacts have since dusted the shallows with pale rock from the shores.
        depth = fields["mare_depth"] + 0.0014 * speckle
        purity = 0.5 + 0.2 * smoothstep(-0.0004, 0.0018, depth)
        # And they have thrown dark rock the other way.
        spread = 0.3 * smoothstep(-0.003, 0.0006, depth) ** 2
        return paint_over(fields, lava, fields["mare"] * purity + spread)


@dataclass(frozen=True)
class Sand(Layer):
    """Dark ground that the wind has swept, fraying into streaks and pooling in hollows."""

    reads = ("color", "water", "speckle")
    may_read = tuple(SAND_TRAPS)
    writes = ("color",)

    rng: Rng
    color: Color
    share: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        blown = Warp(self.rng.child("wind"), 0.11, 2.2, 2)(at)
        blown = blown * np.array([[1.0], [1.0], [1.5]], np.float32)
        regions = Fractal(self.rng.child("regions"), 1.25, 4, 0.5, 2.1)(at, blown)
        drawn_out = blown * np.array([[1.0], [1.0], [1.4]], np.float32)
        streaks = Fractal(self.rng.child("streaks"), 9.0, 3, 0.8, 2.5)(at, drawn_out)
        swept = regions + 0.15 * streaks + 0.19 * fields["speckle"] + 0.9 * (self.share - 0.5)
        for name, weight in SAND_TRAPS.items():
            if name in fields:
                swept += weight * fields[name]
        dark = 0.33 * smoothstep(-0.06, 0.1, swept) + 0.67 * smoothstep(-0.45, 0.5, swept)
        floors = smoothstep(0.5, 1.0, field_or_zeros(fields, "canyon")) * ramp(-0.5, 0.3, streaks)
        dark = np.maximum(dark, 0.9 * floors) * np.minimum(0.95 + 0.3 * fields["speckle"], 1.0)
        deep_dust = ramp(-0.15, -0.7, swept) * column((0.14, 0.22, 0.28))
        color = mix(fields["color"] * (1.0 + deep_dust), column(self.color), dark)
        color *= 1.0 + 0.2 * fields["speckle"] - 0.12 * streaks
        return paint_over(fields, color, min(8.0 * self.share, 1.0))


@dataclass(frozen=True)
class Sulphur(Layer):
    """Sheets of frost from brown through yellow to white, as on Io."""

    reads = ("color", "water", "rubble", "speckle")
    writes = ("color",)

    rng: Rng
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        regions = Fractal(self.rng, 1.7, 3, 0.6)(at) + 0.22 * rubble(fields, 0.12)
        regions += 0.1 * rubble(fields, 0.03) + 0.09 * fields["speckle"]
        # Frost lies in sheets with edges, and radiation browns it toward the poles.
        sheets = regions + 0.034 * np.sin(34.0 * regions)
        poleward = np.square(np.square(at.points[2])).astype(np.float32)
        tone = 0.58 + 0.46 * sheets + 0.12 * fields["speckle"] - 0.45 * poleward
        frost = gradient_colors(SULPHURS, tone) * (1.0 + 0.25 * fields["speckle"])
        return paint_over(fields, frost, self.amount)


@dataclass(frozen=True)
class Eruptions(Layer):
    """Fallout, dark flows and the glow of open lava."""

    reads = ("color", "water", "emission", "rubble", "speckle")
    may_read = ("mare", "mare_depth", "lava_flows", "molten", "pale_fall", "red_fall")
    writes = ("color", "emission")

    lava: float
    cold_flows: float = 0.38
    cold_falls: float = 0.15
    """How much flows and fallout show when there is no fresh lava."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle, color = fields["speckle"], fields["color"]
        molten = np.minimum(field_or_zeros(fields, "molten"), 1.5)
        lakes = field_or_zeros(fields, "mare") * min(4.0 * self.lava, 1.0)
        for name, fall in (("pale_fall", WHITE_FROST), ("red_fall", RED_SULPHUR)):
            fallen = np.clip(field_or_zeros(fields, name) * (0.8 + speckle), 0.0, 0.9)
            color = mix(color, column(fall), fallen * min(self.cold_falls + 2.0 * self.lava, 1.0))
        cooled = (
            field_or_zeros(fields, "lava_flows")
            * (1.0 + 0.3 * speckle)
            * min(self.cold_flows + 2.0 * self.lava, 1.0)
        )
        cooled = np.clip(np.maximum(cooled, lakes * (0.93 + 0.2 * speckle)), 0.0, 1.0)
        # Blue goes first, so that thin or frosted flows are brown rather than grey.
        color = mix(column(BASALT), color, (1.0 - cooled) ** column(BROWNING))
        if "mare" in fields:  # a lake's crust breaks up against its shore
            shore = ramp(0.0009 + 0.1 * at.spacing, 0.0002, fields["mare_depth"])
            surf = shore * np.maximum(0.25 + 1.3 * rubble(fields, 0.06), 0.0)
            molten = np.maximum(molten, lakes * (0.6 + surf))
        heat = self.lava * self._heat(at, fields, molten) * (1.0 - fields["water"])
        glow = gradient_colors(INCANDESCENCE, heat)
        return paint_over(fields, color) | {"emission": np.maximum(fields["emission"], glow)}

    def _heat(self, at: Samples, fields: Fields, molten: Floats) -> Floats:
        """Lava crusts over at once, and glows through the seams unless it is very `molten`."""
        seams = np.zeros_like(molten)
        for size, strength in SEAMS:
            width = 0.035 + 0.7 * at.spacing / size
            line = ramp(width, 0.0, np.abs(rubble(fields, size)))
            opened = ramp(-0.15, 0.35, rubble(fields, 4 * size))
            seams += line * opened * (strength * (0.035 / width) ** 0.3 * at.visibility(1 / size))
        open_lava = np.maximum(molten - 0.65, 0.0) * (1.1 + fields["speckle"])
        return np.minimum(1.6 * molten, 1.0) * seams + open_lava


@dataclass(frozen=True)
class IcePaint(Layer):
    """Stains absorb by the Beer-Lambert law, over ice whitened along the ridges."""

    reads = ("color", "water", "frost", "stain")
    may_read = ("rays",)
    writes = ("color",)

    stain_color: Color
    burial: float = 0.0
    """How well the clean ice of a crater's rays hides the stain."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color = mix(fields["color"], column(CLEAN_ICE), 0.5 * np.minimum(fields["frost"], 1.0))
        # Salts filter the light, so thin stains are yellow and thick ones red-brown.
        filtering = np.log((column(self.stain_color) + 0.01) / column(CLEAN_ICE))
        stain = np.tanh(np.maximum(fields["stain"], 0.0))
        stain *= np.exp(-self.burial * field_or_zeros(fields, "rays"))
        stained = color * np.exp(filtering * stain * 1.15)
        return paint_over(fields, stained)


@dataclass(frozen=True)
class Weathering(Layer):
    """Space darkens old soil, so whatever impacts have lately dug up is brighter."""

    reads = ("color", "water", "speckle", "young_exposure")
    may_read = ("mare", "old_exposure", "rays")
    writes = ("color",)

    rays: float
    freshness: float = 1.8
    """About how many times brighter than dark soil the rock under it is."""
    darkest: float = 0.1
    """The albedo of fresh rock from under black soil."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color = fields["color"]
        unburied = 1.0 - 0.9 * field_or_zeros(fields, "mare")
        bright = (field_or_zeros(fields, "old_exposure") * unburied + fields["young_exposure"]) * (
            0.25 + self.rays
        )
        bright += 1.6 * self.rays * field_or_zeros(fields, "rays")
        bright = np.tanh(bright * (1.0 + 0.8 * fields["speckle"]))
        # Partly added rather than multiplied, so that rays stand out most on dark ground.
        unweathered = 1.0 - (1.0 - color) ** self.freshness * (1.0 - self.darkest)
        return paint_over(fields, unweathered, bright)


@dataclass(frozen=True)
class CapPaint(Layer):
    reads = ("color", "water", "roughness", "cap")
    writes = ("color", "roughness")

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        ice = fields["cap"] * (1.0 - fields["water"])
        roughness = mix(fields["roughness"], ICE_ROUGHNESS, ice)
        return paint_over(fields, column(self.color), fields["cap"]) | {"roughness": roughness}
