"""The colours of scarred ground, laid over the planet's own paint. Liquid keeps its look."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..color import Color, Gradient, Stop, column, from_hex, gradient_colors
from ..curves import mix, ramp, smoothstep
from ..layers import Fields
from ..noise import Fractal, Warp
from ..randomness import Stream
from ..samples import Samples
from .bedrock import rubble

BASALT = from_hex("#1f1a17")
WHITE_FROST = from_hex("#ece8da")
RED_SULPHUR = from_hex("#b24a1c")
CLEAN_ICE = from_hex("#e4ebf0")
ICE_ROUGHNESS = 0.6

TITANIUM_TINT = (-0.1, 0.0, 0.14)
"""Lavas rich in titanium are bluer, and poor ones redder."""


def _gradient(*stops: tuple[float, str]) -> Gradient:
    return tuple(Stop(position, from_hex(code)) for position, code in stops)


INCANDESCENCE = _gradient((0, "#000000"), (0.3, "#5c0c02"), (0.65, "#e0480a"), (1, "#ffc05a"))
SULPHURS = _gradient(
    *((0.0, "#6e4526"), (0.2, "#b0732f"), (0.38, "#cfa945"), (0.52, "#d8c862")),
    *((0.62, "#b9b563"), (0.72, "#ded9a6"), (1.0, "#f0eee4")),
)


def _over(fields: Fields, color: Floats, share: Floats | float = 1.0) -> Fields:
    """The paint with a share of another colour on its dry land."""
    painted = mix(fields["color"], color, share * (1.0 - fields["water"]))
    return {"color": np.clip(painted, 0.0, 1.0, out=painted)}


@dataclass(frozen=True)
class MarePaint:
    stream: Stream
    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle = fields["speckle"]
        # Each eruption left a sheet of its own shade, with an edge.
        sheets = Fractal(self.stream, 3.2, 2)(at) + 0.3 * rubble(fields, 0.06)
        titanium = smoothstep(-0.03, 0.05, sheets) + smoothstep(-0.3, -0.2, sheets) - 1.2
        shade = 1.0 - 0.1 * titanium - 0.2 * sheets + 0.22 * speckle
        lava = column(self.color) * shade * (1.0 + 0.6 * column(TITANIUM_TINT) * titanium)
        # Impacts have since dusted the shallows with pale rock from the shores.
        purity = 0.72 + 0.28 * smoothstep(0.0, 0.0016, fields["mare_depth"] + 0.001 * speckle)
        return _over(fields, lava, fields["mare"] * purity)


@dataclass(frozen=True)
class Sand:
    """Dark ground that the wind has swept, fraying into streaks and pooling in hollows."""

    stream: Stream
    color: Color
    share: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        blown = Warp(self.stream.child("wind"), 0.22, 2.2, 2)(at)
        blown = blown * np.array([[1.0], [1.0], [1.7]], np.float32)
        regions = Fractal(self.stream.child("regions"), 1.15, 4, 0.55, 2.1)(at, blown)
        drawn_out = blown * np.array([[1.0], [1.0], [2.2]], np.float32)
        streaks = Fractal(self.stream.child("streaks"), 9.0, 4, 0.7, 2.3)(at, drawn_out)
        swept = regions + 0.13 * streaks + 0.2 * fields["speckle"] + 0.9 * (self.share - 0.5)
        for name, weight in SAND_TRAPS.items():
            if name in fields:
                swept += weight * fields[name]
        dark = 0.5 * smoothstep(-0.06, 0.08, swept) + 0.5 * smoothstep(-0.25, 0.45, swept)
        deep_dust = ramp(-0.15, -0.7, swept) * column((0.22, 0.3, 0.3))
        color = mix(fields["color"] * (1.0 + deep_dust), column(self.color), dark)
        return _over(fields, color, min(8.0 * self.share, 1.0))


SAND_TRAPS = {"canyon": 0.4, "erg": 0.6, "hollow": 0.16, "shield": -0.4, "basin": -0.3}


@dataclass(frozen=True)
class Sulphur:
    stream: Stream
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        regions = Fractal(self.stream, 2.1, 3, 0.6)(at) + 0.3 * rubble(fields, 0.12)
        # Frost lies in sheets with edges, and radiation browns it toward the poles.
        sheets = regions + 0.05 * np.sin(24.0 * regions)
        poleward = np.square(np.square(at.points[2])).astype(np.float32)
        tone = 0.56 + 0.55 * sheets + 0.2 * fields["speckle"] - 0.42 * poleward
        return _over(fields, gradient_colors(SULPHURS, tone), self.amount)


@dataclass(frozen=True)
class Eruptions:
    """Fallout, dark flows and the glow of open lava."""

    lava: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle, color = fields["speckle"], fields["color"]
        for name, fall in (("pale_fall", WHITE_FROST), ("red_fall", RED_SULPHUR)):
            if name in fields:
                color = mix(color, column(fall), np.clip(fields[name] * (0.75 + speckle), 0, 0.9))
        molten = np.zeros_like(speckle)
        if "flows" in fields:
            cooled = np.clip(fields["flows"] * (1.0 + 0.3 * speckle), 0.0, 1.0)
            # Mixed as pigments are, so that thin flows are brown rather than grey.
            share = cooled * mix(0.07, 1.0, min(2.0 * self.lava, 1.0)).item()
            color = np.square(mix(np.sqrt(color), np.sqrt(column(BASALT)), share))
            molten = np.minimum(fields["molten"], 1.3)
        if "mare" in fields:
            molten = np.maximum(molten, 0.75 * ramp(0.0003, 0.0012, fields["mare_depth"]))
        # A crust forms at once, so the glow comes through its seams.
        seams = sum(
            weight
            * ramp(0.05 + 0.35 * at.spacing / size, 0.0, np.abs(rubble(fields, size)))
            * at.visibility(1 / size)
            for size, weight in ((0.03, 0.55), (0.008, 0.3))
        )
        heat = self.lava * molten * np.maximum(0.3 + seams + 0.6 * speckle, 0.0)
        glow = gradient_colors(INCANDESCENCE, heat * (1.0 - fields["water"]))
        return _over(fields, color) | {"emission": np.maximum(fields["emission"], glow)}


@dataclass(frozen=True)
class IcePaint:
    stain_color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color = mix(fields["color"], column(CLEAN_ICE), 0.5 * np.minimum(fields["frost"], 1.0))
        # Salts filter the light, so thin stains are yellow and thick ones red-brown.
        filtering = np.log((column(self.stain_color) + 0.01) / column(CLEAN_ICE))
        stained = color * np.exp(filtering * np.tanh(np.maximum(fields["stain"], 0.0)) * 1.15)
        return _over(fields, stained)


@dataclass(frozen=True)
class Weathering:
    """Space darkens old soil, so whatever impacts have lately dug up is brighter."""

    rays: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color = fields["color"]
        bright = fields["fresh"] * (0.25 + self.rays)
        if "rays" in fields:
            bright = bright + 1.6 * self.rays * fields["rays"]
        bright = np.tanh(bright * (1.0 + 0.8 * fields["speckle"]))
        # Partly added rather than multiplied, so that rays stand out most on dark ground.
        unweathered = 1.0 - (1.0 - color) ** 1.55 * 0.87
        return _over(fields, unweathered, bright)


@dataclass(frozen=True)
class CapPaint:
    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        ice = fields["cap"] * (1.0 - fields["water"])
        roughness = mix(fields["roughness"], ICE_ROUGHNESS, ice)
        return _over(fields, column(self.color), fields["cap"]) | {"roughness": roughness}
