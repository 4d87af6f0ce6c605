"""A crust of ice or cooled lava, broken into plates that are themselves broken."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.curves import smoothstep
from ...numerics.noise import Warp
from ...numerics.noise.lattice import placement
from ...numerics.noise.worley import shards
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import transform

FREQUENCIES = (5.5, 15.0, 44.0, 130.0, 400.0)
FADING = 0.62
"""Each size of crack's strength, relative to the one before."""

DRIFT = 0.24
"""How far currents have bunched the plates here and drawn them out there."""

CRACK_WIDTH = 0.04
"""As a share of the way across a plate."""


@dataclass(frozen=True)
class FloatingCrust(Layer):
    """Cracks are the borders of Worley cells at five sizes, where the liquid lies."""

    reads = ("water", "paint_noise")
    writes = ("cracks",)

    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        wet = np.flatnonzero(fields["water"] > 0)
        grain = fields["paint_noise"].take(wet)
        points = Warp(self.rng.child("drift"), DRIFT, 1.6)(at).take(wet, axis=1) + 0.018 * grain
        found, broken = np.zeros_like(grain), np.ones_like(grain)
        for index, frequency in enumerate(FREQUENCIES):
            visibility = at.visibility(2.0 * frequency)
            if not visibility:
                break
            key, rotation, shift = placement(self.rng, index)
            gap, draws = shards(transform(rotation * frequency, points) + shift, key)
            own = CRACK_WIDTH * np.maximum(1.0 + 1.3 * grain, 0.3)
            # A crack too thin to resolve spreads over a sample and pales to match.
            width = np.hypot(own, 0.8 * frequency * at.spacing)
            crack = smoothstep(1.6 * width, 0.4 * width, gap) * np.sqrt(own / width)
            crack = np.maximum(crack, 0.34 * np.exp(-7.0 * gap) + 0.36 * draws * draws)
            found += (1.0 - found) * crack * broken * (FADING**index * visibility)
            broken = broken * smoothstep(0.0, 0.7, draws) ** 0.5  # some plates stay whole
        cracks = np.zeros_like(fields["paint_noise"])
        cracks[wet] = found
        return {"cracks": cracks}
