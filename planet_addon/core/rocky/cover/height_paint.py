"""The four-colour and gradient schemes, with shores, snow and a crust on the liquid."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.color import column, gradient_colors
from ...numerics.curves import mix, smoothstep, steep_smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...recipe import Recipe
from ...recipe.sections.rocky import Colors, Liquid
from .floating_crust import FloatingCrust

LAND_ROUGHNESS = 0.9
SNOW_ROUGHNESS = 0.6

FIRELIGHT, FIRELIGHT_REACH = 0.1, 0.07
"""The share of a liquid's glow that its shores give back, and how far up the peaks it reaches."""


def paint_layers(recipe: Recipe) -> tuple[Layer, ...]:
    rng = Rng.of(recipe.seed, "paint")
    grain = PaintNoise(Fractal(rng.child("mottle"), 5.0, 20, roughness=0.72, lacunarity=2.6))
    paint = HeightPaint(recipe.colors, recipe.liquid, recipe.terrain.peak_height)
    return (
        (grain, FloatingCrust(rng.child("crust")), paint) if recipe.liquid.crust else (grain, paint)
    )


@dataclass(frozen=True)
class PaintNoise(Layer):
    """Apart from the paint, so that a colour edit repeats no noise."""

    writes = ("paint_noise",)

    noise: Fractal

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"paint_noise": self.noise(at)}


@dataclass(frozen=True)
class HeightPaint(Layer):
    """Colours land by its height and liquid by its depth, then adds shores and snow."""

    reads = ("height", "level", "water", "paint_noise")
    may_read = ("cracks",)
    writes = ("color", "roughness", "metallic", "emission")

    colors: Colors
    liquid: Liquid
    peak_height: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        height = (fields["height"] / self.peak_height).astype(np.float32, copy=False)
        depth = ((fields["level"] - fields["height"]) / self.peak_height).astype(np.float32)
        water, grain = fields["water"], fields["paint_noise"]
        liquid, fluid = self._liquid(depth, fields)
        color = mix(self._land(height, grain), liquid, water)
        roughness = mix(LAND_ROUGHNESS, self.liquid.roughness, water * fluid)
        if self.colors.snow or self.colors.polar_caps:
            snow = self._snow(at, height, grain, water)
            color = mix(color, column(self.colors.snow_color), snow)
            roughness = mix(roughness, SNOW_ROUGHNESS, snow)
            fluid = fluid * (1.0 - snow)
        emission = liquid * (water * fluid)
        if self.liquid.glow and self._is_wet:
            emission += self._firelight(height, grain) * (1.0 - water)
        return {
            "color": np.clip(color, 0.0, 1.0, out=color),
            "roughness": roughness,
            "metallic": np.zeros_like(water),
            "emission": emission * min(self.liquid.glow, 1.0),
        }

    @property
    def _is_wet(self) -> bool:
        return self.liquid.enabled and self.liquid.cover > 0

    def _firelight(self, height: Floats, grain: Floats) -> Floats:
        """What a glowing liquid casts on its shores. No render engine need find it as a lamp."""
        reach = FIRELIGHT_REACH * np.maximum(1.0 + 1.2 * grain, 0.2)
        nearness = 1.0 / (1.0 + np.maximum(height, 0.0) / reach) ** 2
        return (FIRELIGHT * nearness) * self._liquid_color(np.ones(1, np.float32)) ** 1.5

    def _land(self, height: Floats, grain: Floats) -> Floats:
        colors = self.colors
        mottle = grain * colors.mottle
        varied = np.maximum(height + mottle * (0.12 + 0.5 * np.abs(height)), 0.0)
        if colors.scheme == "gradient":
            place = 0.505 + 0.495 * varied if self._is_wet else varied
            land = gradient_colors(colors.gradient, place)
        else:
            # Bent so that the colours meet at `balance`, leaving 0 and 1 where they are.
            bend = (1 - colors.balance) / colors.balance
            varied = np.minimum(varied, 1.0)
            blend = steep_smoothstep(varied * bend / (1.0 + varied * (bend - 1)), colors.steepness)
            land = mix(column(colors.low_land), column(colors.high_land), blend)
        land *= np.maximum(1.0 + 1.5 * mottle, 0.3)
        if colors.shore:
            beach = smoothstep(0.06 * colors.shore, 0.0, height * np.maximum(1.0 + 2 * grain, 0.2))
            land = mix(land, column(colors.shore_color), beach)
        return land

    def _liquid(self, depth: Floats, fields: Fields) -> tuple[Floats, Floats | float]:
        """Its colour, and how much of it is open rather than crusted over."""
        # The root keeps the shallow colour close to the shore.
        shallowness = 1.0 - np.sqrt(np.clip(depth, 0.0, 1.0))
        if not self.liquid.crust:
            return self._liquid_color(shallowness), 1.0
        offshore = (
            depth + 0.07 * fields["paint_noise"] + 0.025
        )  # in places the crust reaches the shore
        crust, cracks = self.liquid.crust * smoothstep(0.0, 0.05, offshore), fields["cracks"]
        color = self._liquid_color(mix(shallowness, cracks, crust))
        return color, 1.0 - crust * (1.0 - cracks)

    def _liquid_color(self, shallowness: Floats) -> Floats:
        colors = self.colors
        if colors.scheme == "gradient":
            return gradient_colors(colors.gradient, 0.495 * shallowness)
        blend = smoothstep(0.0, 1.0, shallowness)
        return mix(column(colors.low_liquid), column(colors.high_liquid), blend * blend)

    def _snow(self, at: Samples, height: Floats, grain: Floats, water: Floats) -> Floats:
        colors = self.colors
        cold: Floats = np.full(len(height), -1.0, np.float32)
        if colors.snow:
            cold = height + 0.2 * grain - 1.1 * (1.0 - colors.snow) - water
        if colors.polar_caps:
            poleward = (
                np.abs(at.points[2]).astype(np.float32) - np.cos(colors.polar_caps * 1.5).item()
            )
            cold = np.maximum(cold, 3.0 * poleward + 0.45 * height + 0.22 * grain)
        return smoothstep(-0.03, 0.03, cold)
