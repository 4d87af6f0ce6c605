"""Cloud opacity: a density field, cut at thresholds that give the cover asked for."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import ramp
from ..layers import SURVEY, Fields, Layer
from ..noise import Fractal, Warp
from ..randomness import Stream
from ..recipe import Recipe
from ..recipe.clouds import Clouds
from ..samples import Samples
from ..steps import Progress, Steps, stage
from ..world import SimulatedWorld

STYLES = {  # fractal kind, basis, roughness, how much wider than tall
    "puffy": ("fbm", "perlin", 0.56, 1.6),
    "dense": ("fbm", "simplex", 0.68, 1.2),
    "sparse": ("ridged", "simplex", 0.55, 1.3),
}


def cloud_layers(recipe: Recipe, world: SimulatedWorld | None) -> Steps[tuple[Layer, ...]]:
    clouds = recipe.clouds
    if not clouds.enabled:
        return ()
    density, values = yield from _density(recipe.seed, clouds.only("style", "frequency", "swirl"))
    return density, Opacity(*thresholds(values, clouds.cover, clouds.softness))


@dataclass(frozen=True)
class NoiseDensity:
    """Adds `cloud_density`."""

    warp: Warp
    noise: Fractal
    stretch: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = self.warp(at) * np.array([[1.0], [1.0], [self.stretch]], np.float32)
        return {"cloud_density": self.noise(at, points)}


@stage
def _density(seed: int, clouds: Clouds) -> Steps[tuple[Layer, Floats]]:
    yield Progress("Clouds", 0.0)
    stream = Stream.of(seed, "clouds")
    kind, basis, roughness, stretch = STYLES[clouds.style]
    density = NoiseDensity(
        Warp(stream.child("warp"), 1.6 * clouds.swirl / clouds.frequency, clouds.frequency),
        Fractal(stream.child("noise"), clouds.frequency, 14, roughness, 2.1, kind, basis),
        stretch,
    )
    return density, density(SURVEY, {})["cloud_density"]


@dataclass(frozen=True)
class Opacity:
    clear: float
    opaque: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return {"cloud": ramp(self.clear, self.opaque, fields["cloud_density"])}


def thresholds(densities: Floats, cover: float, softness: float) -> tuple[float, float]:
    """The densities of clear and of opaque sky that make the mean opacity `cover`."""
    width = 4.0 * softness * float(densities.std()) + 1e-6
    low, high = float(densities.min()) - 2 * width, float(densities.max()) + width
    if cover in (0.0, 1.0):  # well past anything that the survey may have missed
        low = high = high + (high - low) if cover == 0.0 else low - (high - low)
    for _ in range(16):
        middle = (low + high) / 2
        too_cloudy = ramp(middle, middle + width, densities).mean() > cover
        low, high = (middle, high) if too_cloudy else (low, middle)
    return low, low + width
