"""A placed hurricane: an eye in a dense overcast, rain bands that spiral in, and a clear moat."""

from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import bell, mix, smoothstep
from ..steering.footprints import Patch

CLEAR = -1.0
WINDING = 3.1
"""Radians that a rain band turns as its distance grows by e: it crosses the isobars at 18°."""
EYE = 0.04
"""In the storm's radii."""


class Sky(NamedTuple):
    depths: Floats
    """(3, n) of deep cloud, low cloud and cirrus: 0 at a cloud's edge, and 1 where it is thick."""
    share: Floats
    """How far they overrule the weather's own."""
    calm: Floats
    """The share of its fine detail that is lost."""


def hurricane_sky(patch: Patch) -> Sky:
    """It turns anticlockwise in the north. Its longest band trails off along its heading."""
    footprint, distance = patch.footprint, patch.distance + 1e-6
    strength = min(footprint.strength, 2.0)
    bearing = np.arctan2(patch.y if footprint.feature.latitude >= 0 else -patch.y, patch.x)
    lumps = patch.noise("lumps", 2.2, 0.6)
    winding = np.log((distance + 0.08) / 1.2)

    def streaks(name: str, turning: float, frequency: float, roughness: float) -> Floats:
        phase = bearing + turning * winding + 0.35 * lumps
        grip = smoothstep(0.0, 0.12, distance)
        places = np.cos(phase) * grip, np.sin(phase) * grip, 1.7 * distance
        return patch.noise(name, frequency, roughness, 5, places, 5.0)

    phase = bearing + WINDING * winding + 0.9 * lumps * smoothstep(0.1, 0.6, distance)
    arms = 0.3 * np.cos(phase) + 0.26 * np.cos(2 * phase + 0.8) + 0.1 * np.cos(3 * phase + 2.0)
    bands, outflow = streaks("bands", WINDING, 1.3, 0.7), streaks("outflow", -1.1, 2.6, 0.8)
    towers = np.abs(patch.noise("towers", 11.0, 0.72)) - 0.28

    overcast = smoothstep(0.62, 0.2, distance * (1.0 + 0.5 * lumps - 0.45 * arms) / strength**0.3)
    deep = (
        0.72 * strength**0.5
        - 0.76 * distance
        + 0.18 * patch.x
        + 0.8 * arms
        + 0.7 * bands
        + 0.3 * towers
    )
    deep = mix(deep, 0.52 + 0.3 * bands + 0.15 * towers + 0.25 * bell(distance, 0.2), overcast)
    low = 0.25 - 0.27 * distance + 0.4 * arms + 0.8 * streaks("feeders", 0.8 * WINDING, 2.4, 0.75)
    cirrus = 1.25 - 1.15 * distance + 0.8 * outflow + 0.45 * arms
    eye = smoothstep(2.0 * EYE + patch.spacing, 0.4 * EYE, distance * (1.0 + 0.5 * towers))
    eye *= min(max(2.0 * strength - 0.8, 0.0), 1.0)
    depths = np.stack([mix(deep, -0.25, eye), mix(low, 0.0, eye), mix(cirrus, -0.5, eye)])
    share = smoothstep(2.0, 1.15, distance + 0.5 * np.abs(lumps)) * min(2.0 * strength, 1.0)
    return Sky(
        np.maximum(depths, CLEAR), share, 0.45 * smoothstep(1.7, 0.6, distance) + 0.35 * overcast
    )
