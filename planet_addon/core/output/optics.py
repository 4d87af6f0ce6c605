"""Constants of light that the shaders and the thumbnails share."""

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.color import luminance
from ..numerics.curves import mix

SUN_STRENGTH = 3.9
"""The studio's sun, which lights a cloud just to white under the Standard view transform."""

EARTH_DEPTH = 0.265
"""Earth's vertical optical depth in blue light: 33.1 per 10^6 m over 8 km."""

AIR_SCALE_HEIGHTS = 7.0
"""Above this many, the air is too thin to see."""

SCATTERED_LOSS = 0.3
"""Most light that is scattered on its way from the ground still arrives by another path. Counting
only this share as lost stands in for multiple scattering, and keeps clouds white."""

SKYLIGHT = 0.35
"""The share of the sunlight scattered overhead that lights the ground."""

LEAST_BACKSCATTER, BACKSCATTER_FALL = 0.1, 2.4
"""Dust shades as Lommel and Seeliger say at full phase, and more like a matt surface as the phase
angle grows. These give the share that is left from behind, and how fast it falls."""

SMOG_TOP = 5.5
"""Scale heights up at which a smog is shaded."""
SMOG_TWILIGHT = 0.22
"""The sine of how far below the horizon the sun still lights a smog."""

METERED_GROUND, MOST_METERED = 0.33, 0.9
"""The albedo that needs no more exposure, and the most stops that darker land gets."""

FILL_LIGHT = 0.05
"""The strongest fill light, as a share of the sun's."""

MOONLIGHT = 0.024
"""The strongest moonlight, as a share of the sun's: what a photographer's long exposure shows."""

FAINTEST_CLOUD, FAINTEST_DECK = 0.006, 0.02
"""Thinner cloud is not worth shading."""

CLOUD_SHADOW = 0.75
"""The share of sunlight that an opaque cloud stops. The rest diffuses through."""


KNEE, WHITE = 0.55, 12.0
"""The radiance at which a picture's shoulder begins, and the one that it shows as pure white."""


def regolith_gain(regolith: float, to_sun: Floats, to_eye: Floats, phase_cosine: Floats) -> Floats:
    """How much brighter than a matt surface dusty ground is."""
    share = mix(
        LEAST_BACKSCATTER, 1.0, np.maximum(0.5 + 0.5 * phase_cosine, 0.0) ** BACKSCATTER_FALL
    )
    return mix(1.0, 2.0 / np.maximum(to_sun + to_eye, 0.25), regolith * share)


def shoulder(light: Floats) -> Floats:
    """Straight up to the knee, then a hyperbola of the same slope that reaches 1 at white."""
    over, room = np.maximum(light - KNEE, 0.0), 1.0 - KNEE
    return np.minimum(light, KNEE) + over / (1.0 + over * (1.0 / room - 1.0 / (WHITE - KNEE)))


def metered(colors: Floats, water: Floats) -> float:
    """The stops that a photographer would add for land with these (3, n) colours."""
    bright = float(np.quantile(luminance(colors[:, ::17]), 0.85))
    wanted = np.clip(0.6 * np.log2(METERED_GROUND / (bright + 1e-3)), 0.0, MOST_METERED)
    return float(wanted * (1.0 - 0.6 * water.mean()))
