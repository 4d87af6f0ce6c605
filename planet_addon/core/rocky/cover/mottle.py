"""The noise that stands for soils, rocks and history, from whole regions down to metres."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import pick
from ...numerics.noise import Warp
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples

BROAD = {
    "fertility": Grain(4.0, (0.7, 0.6, 0.55, 0.5), 2.2),
    "geology": Grain(2.4, (0.85, 0.7, 0.5, 0.42, 0.38), 2.15),
    "rust": Grain(2.4, (1.0, 0.5, 0.35, 0.3), 2.5),
}
FINE = {
    "patches": Grain(90.0, (0.5, 0.5, 0.5, 0.5, 0.5, 0.48, 0.45, 0.42, 0.38, 0.34, 0.3), 2.5),
    "grain": Grain(75.0, (0.6, 0.55, 0.5, 0.45, 0.45, 0.45, 0.45, 0.5, 0.55, 0.6, 0.7, 0.7), 2.6),
}

OPEN_WATER = 16.0
"""Celsius of thaw beyond which no noise can freeze the sea, so that it needs no fine noise."""


@dataclass(frozen=True)
class Mottle(Layer):
    """The fine noises are left at 0 on open water, where nothing reads them."""

    reads = ("water", "sea_thaw")
    writes = (*BROAD, *FINE)

    rng: Rng

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        folded = Warp(self.rng.child("folds"), 0.07, 5.0, 2)(at)
        noises = {name: grain(self.rng.child(name), at, folded) for name, grain in BROAD.items()}
        rough = np.flatnonzero((fields["water"] < 1.0) | (fields["sea_thaw"] < OPEN_WATER))
        there = Samples(pick(at.points, rough, 1), at.spacing)
        for name, grain in FINE.items():
            noises[name] = np.zeros(at.points.shape[1], np.float32)
            noises[name][rough] = grain(self.rng.child(name), there)
        return noises
