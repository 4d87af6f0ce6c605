"""Rift valleys like Valles Marineris: parallel troughs whose walls have slumped and gullied."""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Hits, Site, samples_near
from .bedrock import RELIEF_FIELDS, resurface, rubble

LONGEST = 0.62
"""From the middle to either end, in radians. The other sizes are shares of this."""

DEPTH = 0.0085
WALL = 0.024
TROUGHS = (
    (0.0, 0.0, 0.9, 0.042),
    (-0.1, 0.095, 0.26, 0.045),
    (-0.12, 0.175, 0.15, 0.036),
    (0.3, -0.075, 0.36, 0.014),
    (-0.5, -0.08, 0.28, 0.018),
    (0.66, 0.08, 0.22, 0.055),
)
"""Each one's middle along and across the rift, half length and half width."""


def canyon_sites(rng: Rng, count: int) -> tuple[Site, ...]:
    """The longest lies south of the great volcanoes, and the others well away from both."""
    centres = rng.directions(count) * [[1.0], [1.0], [0.5]] - [[0.9], [0.0], [0.0]]
    centres[:, :1] = centres[:, :1] * 0.25 + [[1.2], [0.1], [-0.17]]
    return tuple(
        Site.at(centre, LONGEST * (1 + rank) ** -0.6, rng.child(rank))
        for rank, centre in enumerate(centres.T)
    )


@dataclass(frozen=True)
class Canyons(Layer):
    """Cuts the union of tapering troughs into a raised plateau."""

    reads = (*RELIEF_FIELDS, "rubble", "speckle")
    writes = (*RELIEF_FIELDS, "canyon")

    sites: tuple[Site, ...]
    erosion: float = 1.0
    """How far its walls have retreated into bays and side valleys."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        relief, plateau = np.zeros_like(fields["relief"]), np.zeros_like(fields["relief"])
        canyon = np.zeros_like(fields["speckle"])
        for site, hits in samples_near(self.sites, at, 1.3):
            index = hits.indices
            bends, bays, spurs = (
                rubble(fields, site.radius * k).take(index) for k in (0.45, 0.11, 0.03)
            )
            x, y = _eastward(site, hits)
            y += (hits.draws[0] - 0.5) * 0.5 * x * x + 0.035 * self.erosion * bends
            inside = np.full_like(x, -1.0)
            troughs = self.troughs(site)
            shifts = site.rng.child("troughs").uniform(len(troughs), -0.15, 0.15).tolist()
            for (along, across, length, width), shift in zip(troughs, shifts, strict=True):
                taper = 1.0 - np.square(np.square((x - along - shift) / length))
                away = np.abs(y - across - shift * 0.4 * (x - along))
                inside = np.maximum(
                    inside,
                    width * np.minimum(taper * np.maximum(1.0 + bends, 0.4), taper + 0.3) - away,
                )
            region = smoothstep(1.3, 1.05, hits.distance) * smoothstep(0.42, 0.15, np.abs(y))
            inside += self.erosion * (0.016 * bays + 0.011 * (np.abs(spurs) - 0.2))
            wall = WALL + 1.5 * at.spacing / site.radius
            cut = 1.0 - np.square(ramp(wall, 0.0, inside))

            # Side valleys eat back from the brink, and at its head the rift breaks into a maze.
            maze = smoothstep(0.3, 0.05, np.hypot(x + 0.88, 1.3 * y))
            opening = np.maximum(0.11 * ramp(-0.07 * self.erosion, 0.0, inside) ** 2, 0.13 * maze)
            side = ramp(0.0, 0.16 + 2 * wall, opening - np.abs(bays))
            cut = (cut + (1.0 - cut) * side) * region

            floor = 1.0 - 0.3 * np.maximum(bays + 0.5 * spurs, 0.0)
            relief[index] += (0.25 * region - cut * floor) * (DEPTH * site.radius)
            plateau[index] = np.maximum(plateau.take(index), region * ramp(-0.2, 0.0, inside))
            canyon[index] = np.maximum(canyon.take(index), cut)
        return resurface(fields, relief, 0.85 * plateau, canyon) | {"canyon": canyon}

    def troughs(self, site: Site) -> list[tuple[float, ...]]:
        return list(TROUGHS)


def _eastward(site: Site, hits: Hits) -> tuple[Floats, Floats]:
    """Offsets along and across a line that runs roughly east and west."""
    turn = math.atan2(-site.axes[0, 2], site.axes[1, 2]) + site.rng.number(-0.45, 0.45)
    cosine, sine = math.cos(turn), math.sin(turn)
    flip = math.copysign(1.0, site.rng.child("flip").number(-1, 1))
    return flip * (hits.x * cosine + hits.y * sine), hits.y * cosine - hits.x * sine
