"""Swells a sheet of cloud tops into heaps that bulge and overhang."""

from typing import NamedTuple

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats, pick
from ...numerics.chunks import chunks
from ...numerics.curves import ramp, smoothstep
from ...numerics.meshes.triangles import Triangles
from ...numerics.noise.heaps import heaps
from ...numerics.noise.lattice import placement
from ...numerics.randomness import Rng
from ...numerics.sphere import dot, normalize, transform

LARGEST, OCTAVES, LACUNARITY = 1.3e-3, 8, 2.05
"""Billows run from 8 km down to 50 m on Earth."""
FOOT = 9e-5
SWELL = 0.5
"""Of a billow's size, for each unit of noise."""
FEWEST_QUADS, MOST_QUADS = 2.6, 40.0
"""Across a billow. Larger ones are the deck's own, since their normals here are too rough."""


class Billowed(NamedTuple):
    positions: Floats
    shade: Floats
    """From 0 on a billow to 1 in the creases and toward the base."""
    outward: Floats
    """The normals of the heap as a whole."""


def billow(
    rng: Rng,
    triangles: Triangles,
    positions: Floats,
    spacing: Floats,
    depth: Floats,
    puffiness: Floats,
) -> Steps[Billowed]:
    """`spacing` is between vertices and `depth` down to the base, both in planet radii."""
    rounded = triangles.smoothed(np.vstack([positions, depth]), 3)
    # Smoothing would pull a sheet's open edge inward, but nothing is puffy there.
    positions = positions + (rounded[:3] - positions) * (puffiness * smoothstep(2e-4, 3e-5, spacing) * 0.65 + 0.3 * puffiness)
    yield Progress("Billows", 0.2)
    outward = normalize(triangles.smoothed(triangles.normals(positions), 2) + 1e-12)
    depth, shade = np.maximum(rounded[3], depth), np.zeros(len(depth), np.float32)
    for octave in range(OCTAVES):
        yield Progress("Billows", 0.4 + 0.6 * octave / OCTAVES)
        size = LARGEST / LACUNARITY**octave
        quads = size / spacing
        strength = (
            puffiness
            * ramp(FEWEST_QUADS, 1.6 * FEWEST_QUADS, quads)
            * ramp(MOST_QUADS, 0.5 * MOST_QUADS, quads)
        )
        strength *= smoothstep(0.05, 0.9, depth / size)
        index = np.flatnonzero(strength > 0)
        key, rotation, shift = placement(rng, octave)
        for part in (index[each] for each in chunks(len(index))) if len(index) else ():
            noise = heaps(transform(rotation / size, pick(positions, part, 1)) + shift, key)
            positions[:, part] += pick(outward, part, 1) * (
                (noise + 0.3) * strength[part] * (SWELL * size)
            )
            shade[part] -= noise * strength[part]
    # Little light is left at the foot of a wall.
    upright = dot(outward, normalize(positions))
    foot = np.exp(-depth / FOOT) * smoothstep(1.0, 0.6, upright) * puffiness * smoothstep(FOOT, 0.3 * FOOT, spacing)
    return Billowed(positions, np.clip(0.35 * shade + 1.1 * foot, 0.0, 1.0), outward)
