"""How large a patch of ground looks from a camera."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.sphere import dot, transform

OUT_OF_VIEW = 1 / 24
"""Ground outside the picture still casts shadows into it, so it keeps this share of its detail."""

BEHIND_HORIZON = 1 / 200


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """A camera in the planet's space, in planet radii."""

    eye: Floats
    axes: Floats
    """Columns: the picture's right and up, and the direction back toward the eye."""
    half_width: float
    """Tangent of half the horizontal field of view."""
    pixels: tuple[int, int]

    def pixels_per_radius(self, centres: Floats, reach: float, top: float) -> Floats:
        """For patches within `reach` of (3, n) `centres`, on a globe with peaks up to `top`."""
        offsets = centres - self.eye[:, None]
        distance = np.sqrt(dot(offsets, offsets))
        right, up, back = transform(self.axes.T, offsets)
        in_view = np.ones(len(distance), np.bool_)
        width, height = self.pixels
        for aside, slope in ((right, self.half_width), (up, self.half_width * height / width)):
            in_view &= np.abs(aside) + back * slope < reach * math.hypot(1, slope)

        eye_radius = float(np.linalg.norm(self.eye))
        radii = np.sqrt(dot(centres, centres))
        floor = min(float(radii.min()), eye_radius, 1.0)
        peaks = np.minimum(radii + reach, np.maximum(top, radii))
        horizon = math.acos(floor / eye_radius) + np.arccos(floor / peaks)
        cosine = dot(centres, self.eye[:, None]) / (radii * eye_radius)
        hidden = np.arccos(np.clip(cosine, -1, 1)) - reach > horizon

        weight = np.where(hidden, BEHIND_HORIZON, np.where(in_view, 1.0, OUT_OF_VIEW))
        # Ground seen edge on covers few pixels, though its hills still show.
        facing = np.abs(dot(offsets, centres)) / np.maximum(distance * radii, 1e-30)
        weight *= np.maximum(facing, 0.05) ** 0.15
        nearest = np.maximum(distance - 0.5 * reach, 0.5 * reach)
        return weight * width / (2 * self.half_width * nearest)
