"""The simple cloud styles: warped fractal noise, with no weather behind it."""

from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.noise import Fractal, Warp
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..recipe.sections.clouds import Clouds
from .puffs import Puffs

OCTAVES = 14


def simple_density(rng: Rng, clouds: Clouds) -> Layer:
    frequency = clouds.frequency
    warp = Warp(rng.child("warp"), clouds.swirl / frequency, 0.8 * frequency)
    masses, detail = rng.child("masses"), rng.child("detail")
    if clouds.style == "puffy":
        puffs = Puffs(detail, 2.6 * frequency, 13, 0.89, 1.18)
        return Cumulus(warp, Fractal(masses, 1.2 * frequency, 2, 0.55), puffs)
    if clouds.style == "dense":
        broad = Fractal(masses, frequency, 2, 0.9, basis="simplex")
        fine = Fractal(detail, 4 * frequency, OCTAVES, 0.62, basis="simplex")
        return Sheets(warp, broad, fine, 0.75)
    broad = Fractal(masses, 0.7 * frequency, 3, 0.55, kind="ridged", basis="simplex")
    return Sheets(warp, broad, Fractal(detail, 5 * frequency, OCTAVES, 0.66), 0.17)


@dataclass(frozen=True)
class Cumulus(Layer):
    """Banks drawn out along the parallels, with round puffs heaped on their edges."""

    writes = ("cloud_density",)

    warp: Warp
    banks: Fractal
    puffs: Puffs

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = self.warp(at) * np.array([[1.0], [1.0], [1.9]], np.float32)
        return {"cloud_density": self.banks(at, points) + 0.24 * self.puffs(at)}


@dataclass(frozen=True)
class Sheets(Layer):
    """Twisted masses, frayed by detail that the twist leaves alone so that it does not smear."""

    writes = ("cloud_density",)

    warp: Warp
    masses: Fractal
    detail: Fractal
    fraying: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = self.warp(at) * np.array([[1.0], [1.0], [1.4]], np.float32)
        return {"cloud_density": self.masses(at, points) + self.fraying * self.detail(at)}
