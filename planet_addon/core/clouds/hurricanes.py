"""A placed hurricane: an eye in a dense overcast, rain bands that spiral in, and a clear moat."""

from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import bell, mix, smoothstep
from ..steering.footprints import Patch

CLEAR = -1.0
WINDING = 2.5
"""Radians that a rain band turns as its distance grows by e: it crosses the isobars at 22°."""
EYE = 0.045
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

    phase = bearing + WINDING * winding + 0.7 * lumps * smoothstep(0.1, 0.6, distance)
    second = footprint.rng.child("arms").number(0.4, 2.2)
    arms = 0.3 * np.cos(phase) + 0.36 * np.cos(2 * phase + second) + 0.12 * np.cos(3 * phase + 2.0)
    bands, outflow = streaks("bands", WINDING, 1.3, 0.7), streaks("outflow", -1.1, 2.6, 0.8)
    towers = np.abs(patch.noise("towers", 11.0, 0.72)) - 0.28

    # Wind shear piles the cloud up on one side, and dry air eats into the other.
    lopsided = distance - 0.27 * patch.x + 0.35 * lumps * distance
    overcast = smoothstep(0.52, 0.14, lopsided * (1.0 - 0.6 * arms) / strength**0.3)
    deep = 0.45 * strength**0.5 - 0.55 * lopsided + 0.85 * arms + 0.6 * bands + 0.4 * towers
    deep = mix(deep, 0.55 + 0.3 * bands + 0.15 * towers + 0.25 * bell(distance, 0.2), overcast)
    low = 0.05 - 0.17 * distance + 0.45 * arms + 0.6 * streaks("feeders", WINDING, 2.4, 0.75)
    cirrus = 0.8 - 0.85 * lopsided + 0.7 * outflow + 0.7 * arms
    eye = smoothstep(2.0 * EYE + patch.spacing, 0.4 * EYE, distance * (1.0 + 0.5 * towers))
    eye *= min(max(2.0 * strength - 0.8, 0.0), 1.0)
    depths = np.stack([mix(deep, -0.25, eye), mix(low, 0.0, eye), mix(cirrus, -0.5, eye)])
    share = smoothstep(2.0, 1.0, distance + 0.9 * np.abs(lumps)) * min(2.0 * strength, 1.0)
    return Sky(
        np.maximum(depths, CLEAR), share, 0.35 * smoothstep(1.7, 0.6, distance) + 0.45 * overcast
    )
