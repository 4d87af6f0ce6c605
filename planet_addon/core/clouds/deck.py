"""A closed deck like that of Venus, which races round the planet and leaks toward the poles.

That flow drags every feature into a sideways Y with its stem on the equator, and its arms
spiralling into bright polar hoods. Convection mottles the low latitudes.
"""

from dataclasses import dataclass

import numpy as np

from ..engine.fields import Fields
from ..engine.layers import Layer
from ..numerics.arrays import Floats
from ..numerics.color import Color, column
from ..numerics.curves import gaussian, mix, smoothstep
from ..numerics.noise import Fractal, Warp
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import latitude, longitude

STREAK_STRETCH = 1.9
SHEAR = 2.8
"""Radians of longitude that the flow lags per radian of latitude."""


def sheared(points: Floats, swirl: float) -> tuple[Floats, Floats, Floats]:
    """Latitude, its rounded magnitude, and the longitude that the air came from."""
    north = latitude(points)
    poleward = np.sqrt(north * north + 0.012)
    return north, poleward, longitude(points) + SHEAR * swirl * poleward


@dataclass(frozen=True)
class Deck(Layer):
    """Noise sheared along the parallels. The density is highest where the deck is brightest."""

    writes = ("cloud_density",)

    rng: Rng
    scale: float
    swirl: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        rng, scale = self.rng, self.scale
        points = Warp(rng.child("waves"), 0.05 / scale, 2.6 * scale, 3)(at)
        north, poleward, east = sheared(points, self.swirl)
        across = np.cos(north)
        dragged = np.stack([across * np.cos(east), across * np.sin(east), north * STREAK_STRETCH])

        # Shear and stretch both crowd the streaks, so they need finer samples than plain noise.
        crowding = float(np.hypot(STREAK_STRETCH, 0.8 * SHEAR * self.swirl))
        squeezed = Samples(at.points, at.spacing * crowding, at.grid)
        streaks = Fractal(rng.child("streaks"), 1.0 * scale, 10, 0.76, 2.1)(squeezed, dragged)
        cells = Fractal(rng.child("cells"), 9.0 * scale, 8, 0.68, 2.1)
        mottle = cells(at, mix(points, dragged, 0.13))

        tropics = gaussian(north, 0.45)
        # A wave that fits twice round the planet, so that every side shows a Y.
        turn = 2.0 * east + rng.child("phase").number(0.0, 2 * np.pi) + 1.2 * streaks
        wave = np.cos(turn) * gaussian(north, 0.6) * across
        hoods = smoothstep(0.7, 1.15, poleward + 0.25 * streaks)
        density = streaks * (0.72 - 0.15 * hoods) + mottle * (0.12 + 0.42 * tropics)
        density += 0.6 * hoods - 0.42 * wave
        return {"cloud_density": density.astype(np.float32, copy=False)}


@dataclass(frozen=True)
class DeckColor(Layer):
    """The clouds' own colour where brightest, and a deeper shade between."""

    reads = ("cloud_density",)
    writes = ("cloud_color",)

    color: Color

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = 0.5 - 0.5 * np.tanh(1.35 * fields["cloud_density"] - 0.05)
        bright = column(self.color)
        # As through a filter, so that the deeper shades are also the richer.
        return {"cloud_color": bright ** (1.0 + 10.0 * depth * depth) * (0.92 - 0.5 * depth)}
