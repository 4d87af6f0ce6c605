"""The sky of a cold desert: dust storms near the ground, and thin clouds of ice far above."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.color import Color, column
from ...numerics.curves import gaussian, mix, smoothstep
from ...numerics.noise import Fractal, Warp, perlin
from ...numerics.noise.cascade import Cascade
from ...numerics.noise.heaps import heaps
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import latitude
from .decks import density_fields

ZONAL = np.array([[1.0], [1.0], [2.2]], np.float32)
NONE = -3.0


@dataclass(frozen=True)
class DustForms(Layer):
    """Storms rise along the caps' edges. Ice gathers in polar hoods and a tropical belt."""

    writes = ("cloud_densities", "cloud_variances", "cloud_floor", "cloud_lumps")

    rng: Rng
    scale: float
    swirl: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        rng, scale = self.rng, self.scale
        blown = Warp(rng.child("wind"), 0.22 * self.swirl / scale, 2.2 * scale, 2)(at)
        north = np.degrees(latitude(blown))
        drifted = [mix(at.points, blown * ZONAL, 0.7**octave) for octave in range(7)] + [at.points]
        eddies = Cascade.of(rng.child("eddies"), perlin, at, 5.0 * scale, 14, drifted, 0.7)
        billows = Cascade.of(
            rng.child("billows"), heaps, at, 30.0 * scale, 11, [at.points], 0.5, 2.0
        )
        storms, haze = (
            Fractal(rng.child(name), 2.0 * scale, 3, 0.55)(at, blown) for name in ("storms", "haze")
        )
        lumps = billows(0, [0.3 * 0.74**octave for octave in range(11)])
        dust = 1.5 * storms + 0.3 * gaussian(np.abs(north) - 50.0, 14.0) - 0.56
        hoods = 0.5 * smoothstep(45.0, 75.0, np.abs(north)) + 0.2 * gaussian(north - 10.0, 14.0)
        ice = eddies(0, [0.22 * 0.76**octave for octave in range(14)]) + (
            hoods + 0.36 * haze + 0.04
        )
        wall = eddies(1, [0.3 * 0.75**octave for octave in range(12)]) + dust + lumps
        lofted = eddies(0, (0.2, 0.25, 0.2, 0.15, 0.1)) + (0.6 * dust + 0.3)
        kinds = lofted * 0.7, wall, ice, wall * 0.8 - 0.25, ice * 0.0 + NONE
        return density_fields(kinds, np.full_like(haze, 2500.0), lumps.seen)


@dataclass(frozen=True)
class DustColor(Layer):
    reads = ("cloud", "cloud_opacities")
    writes = ("cloud_color",)

    dust: Color
    ice: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        icy = (fields["cloud_opacities"][2] + 1e-4) / (fields["cloud"] + 1e-4)
        return {"cloud_color": mix(column(self.dust), column(self.ice), np.minimum(icy, 1.0))}
