"""Heights from fractal noise, flooded to the share that the artist asks for."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import SURVEY, Ground, Layer
from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, smoothstep, soft_limit
from ...numerics.noise import Fractal, Warp
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...recipe import Recipe
from ...recipe.sections.rocky import Terrain
from ..guides.reshaping import GroundPlan, ReshapedNoise, Reshaping

NOISE_PARAMETERS = (
    *("type", "basis", "frequency", "octaves", "lacunarity", "roughness"),
    *("continents", "warp", "offset", "weighting"),
)
TERRACE_RISER = 0.3
POLAR_SINKING = 4.0
"""In deviations of the noise."""


def noise_ground(recipe: Recipe, plan: GroundPlan) -> Steps[Ground]:
    """The ground of `recipe.terrain`. Its floor is at most as deep as its peaks are high."""
    terrain = recipe.terrain
    relief, surveyed = yield from _surveyed_relief(
        recipe.seed, terrain.only(*NOISE_PARAMETERS), recipe.liquid.polar * recipe.liquid.enabled
    )
    cover = recipe.liquid.cover if recipe.liquid.enabled else 0.0
    lowest, shore, highest = (float(value) for value in np.quantile(surveyed, [0, cover, 1]))
    if cover == 1.0:  # the survey may have missed the very highest peak
        shore += highest - lowest
    flood = SeaLevel(
        lowest, shore, highest, cover > 0, terrain.peak_height, terrain.plains, terrain.terraces
    )
    reshaped = [ReshapedNoise(Reshaping.of(recipe, plan), shore, *flood.spans)] if plan else []
    return Ground((relief, *reshaped, flood), terrain.peak_height)


@dataclass(frozen=True)
class FractalHeight(Layer):
    """Warped fractal detail, normalised to unit deviation and blended with broad masses."""

    writes = ("noise_height",)

    warp: Warp
    detail: Fractal
    masses: Fractal
    continents: float
    detail_mean: float = 0.0
    detail_deviation: float = 1.0
    polar: float = 0.0
    """How far the poles are sunk and the tropics raised clear of the liquid."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = self.warp(at)
        return {"noise_height": self.blend(at, points, self.detail(at, points))}

    def blend(self, at: Samples, points: Floats, detail: Floats) -> Floats:
        relief = (detail - self.detail_mean) / self.detail_deviation
        if self.continents:
            relief = mix(relief, self.masses(at, points) * 4.0, self.continents * 0.8)
        if self.polar:
            sunk = smoothstep(0.72, 0.95, np.abs(at.points[2]) + 0.04 * at.points[2])
            relief = relief - self.polar * sunk * POLAR_SINKING
        return relief.astype(at.points.dtype, copy=False)


@stage
def _surveyed_relief(
    seed: int, terrain: Terrain, polar: float
) -> Steps[tuple[FractalHeight, Floats]]:
    yield Progress("Terrain", 0.0)
    rng = Rng.of(seed, "terrain")
    warp = Warp(rng.child("warp"), terrain.warp / terrain.frequency, terrain.frequency)
    masses = Fractal(rng.child("continents"), terrain.frequency * 0.6, 2)
    detail = Fractal(
        rng.child("detail"),
        terrain.frequency,
        terrain.octaves,
        terrain.roughness,
        terrain.lacunarity,
        terrain.type,
        terrain.basis,
        terrain.offset,
        terrain.weighting,
    )
    points = warp(SURVEY)
    values = detail(SURVEY, points)
    mean, spread = float(values.mean(dtype=np.float64)), float(values.std(dtype=np.float64))
    relief = FractalHeight(warp, detail, masses, terrain.continents, mean, max(spread, 1e-9), polar)
    return relief, relief.blend(SURVEY, points, values)


@dataclass(frozen=True)
class SeaLevel(Layer):
    """Scales the noise to metres about the shore, and lays the liquid flat."""

    reads = ("noise_height",)
    writes = ("height", "level", "water")

    lowest: float
    shore: float
    highest: float
    wet: bool
    peak_height: float
    plains: float
    terraces: int

    @property
    def spans(self) -> tuple[float, float]:
        """Of the noise, from the shore to the peaks and to the floor."""
        least = 0.05 * max(self.highest - self.lowest, 1e-6)
        return max(self.highest - self.shore, least), max(self.shore - self.lowest, least)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        rise = fields["noise_height"] - self.shore
        whole = max(self.highest - self.lowest, 1e-6)
        land = soft_limit(np.maximum(rise, 0.0) / self.spans[0])
        depth = soft_limit(np.maximum(-rise, 0.0) / self.spans[1])
        if self.plains:
            land = land * mix(1.0, smoothstep(0.0, 0.8, land), 0.9 * self.plains)
        if self.terraces:
            step, part = np.divmod(land * self.terraces, 1.0)
            stepped = (step + smoothstep(0.0, TERRACE_RISER, part)) / self.terraces
            land = mix(land, stepped, 0.9)
        level = land * self.peak_height
        if not self.wet:
            return {"height": level, "level": level, "water": np.zeros(len(rise), np.float32)}
        edge = at.spacing * whole * 0.5
        water = smoothstep(edge, -edge, rise).astype(np.float32, copy=False)
        return {"height": level - depth * self.peak_height, "level": level, "water": water}
