"""The four-colour and gradient schemes, with shores, snow and a crust on the liquid."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..color import column, gradient_colors
from ..curves import mix, smoothstep, steep_smoothstep
from ..layers import Fields, Layer
from ..noise import Fractal
from ..randomness import Stream
from ..recipe import Recipe
from ..recipe.rocky import Colors, Liquid
from ..samples import Samples

LAND_ROUGHNESS = 0.9
SNOW_ROUGHNESS = 0.6


def paint_layers(recipe: Recipe) -> tuple[Layer, ...]:
    stream = Stream.of(recipe.seed, "paint")
    grain = Grain(Fractal(stream.child("mottle"), 5.0, 20, roughness=0.72, lacunarity=2.6))
    cracks = Cracks(Fractal(stream.child("cracks"), 4.0, 4, roughness=0.62, lacunarity=2.2))
    paint = HeightPaint(recipe.colors, recipe.liquid, recipe.terrain.peak_height)
    return (grain, cracks, paint) if recipe.liquid.crust else (grain, paint)


@dataclass(frozen=True)
class Grain:
    """Adds `grain`, the fine noise that mottles colours."""

    noise: Fractal

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"grain": self.noise(at)}


@dataclass(frozen=True)
class Cracks:
    """Adds `cracks`: 1 along a net of lines, where octaves of noise cross zero."""

    noise: Fractal

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        cracks = np.zeros(at.points.shape[1], np.float32)
        for index, octave in enumerate(self.noise.each_octave(at)):
            frequency = self.noise.frequency * self.noise.lacunarity**index
            width = max(0.03, 0.5 * frequency * at.spacing)
            distance = np.abs(octave.noise + 0.22 * fields["grain"]) / width
            strength = self.noise.roughness**index * octave.visibility * (0.03 / width) ** 0.5
            cracks = np.maximum(cracks, strength / (1.0 + distance * distance))
        return {"cracks": cracks}


@dataclass(frozen=True)
class HeightPaint:
    colors: Colors
    liquid: Liquid
    peak_height: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        height = (fields["height"] / self.peak_height).astype(np.float32, copy=False)
        depth = ((fields["level"] - fields["height"]) / self.peak_height).astype(np.float32)
        water, grain = fields["water"], fields["grain"]
        liquid, fluid = self._liquid(depth, fields)
        color = mix(self._land(height, grain), liquid, water)
        roughness = mix(LAND_ROUGHNESS, self.liquid.roughness, water * fluid)
        if self.colors.snow or self.colors.polar_caps:
            snow = self._snow(at, height, grain, water)
            color = mix(color, column(self.colors.snow_color), snow)
            roughness = mix(roughness, SNOW_ROUGHNESS, snow)
            fluid = fluid * (1.0 - snow)
        return {
            "color": np.clip(color, 0.0, 1.0, out=color),
            "roughness": roughness,
            "metallic": np.zeros_like(water),
            "emission": liquid * (water * fluid * min(self.liquid.glow, 1.0)),
        }

    def _land(self, height: Floats, grain: Floats) -> Floats:
        colors = self.colors
        mottle = grain * colors.mottle
        varied = np.maximum(height + mottle * (0.12 + 0.5 * np.abs(height)), 0.0)
        if colors.scheme == "gradient":
            wet = self.liquid.enabled and self.liquid.cover > 0
            land = gradient_colors(colors.gradient, 0.505 + 0.495 * varied if wet else varied)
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
        colors = self.colors
        # The root keeps the shallow colour close to the shore.
        shallowness = 1.0 - np.sqrt(np.clip(depth, 0.0, 1.0))
        crust = self.liquid.crust * smoothstep(0.0, 0.12, depth) if self.liquid.crust else None
        if crust is not None:
            shallowness = mix(shallowness, fields["cracks"], crust)
        if colors.scheme == "gradient":
            color = gradient_colors(colors.gradient, 0.495 * shallowness)
        else:
            blend = smoothstep(0.0, 1.0, shallowness)
            color = mix(column(colors.low_liquid), column(colors.high_liquid), blend * blend)
        return color, 1.0 if crust is None else 1.0 - crust * (1.0 - np.sqrt(fields["cracks"]))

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
