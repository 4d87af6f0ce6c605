"""The countless small things: vortices with a core and a rim, and pop-up storms."""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Scatter
from ...numerics.sphere import cross, normalize

LARGEST_SPOT, SMALLEST_SPOT, SPOT_REACH = 0.02, 0.002, 2.6
LARGEST_HEAP, SMALLEST_HEAP = 0.0015, 1e-5
"""Radii in radians, and the reach in radii."""
HEAP_HEIGHT = 0.25
"""Of the largest, as a share of the cloud relief."""


def spots(rng: Rng, at: Samples, amount: Floats, twist: float) -> tuple[Floats, Floats, Floats]:
    """Where they took the air from, and what they add to its tone and tint. Some are pale and
    ruddy, and some dark."""
    origin, (tone, tint) = at.points.copy(), np.zeros((2, len(amount)), np.float32)
    scatter = Scatter(rng, at)
    for grid in scatter.grids(LARGEST_SPOT, 1.5, SMALLEST_SPOT):
        hits = scatter.hits(grid, SPOT_REACH, 0.2 + 0.035 * grid.rank)
        index, distance, (kind, need) = hits.indices, hits.distance, hits.draws
        shown = ramp(0.0, 0.3, amount[index] - need) * hits.visibility(at.spacing)
        centres = scatter.centres(grid, hits)
        out = at.points[:, index] - centres
        # Most are too old to have left a spiral.
        spin = twist * np.sign(kind - 0.45) * (0.3 + 0.7 * (kind * 17 % 1) ** 3)
        angle = spin * shown * smoothstep(SPOT_REACH, 0.0, distance) ** 2
        origin[:, index] += out * (np.cos(angle) - 1.0) + cross(centres, out) * np.sin(angle)
        oval = np.hypot(distance, 0.9 * out[2] / hits.radius)
        core, rim = smoothstep(1.1, 0.4, oval), smoothstep(0.6, 0.0, np.abs(oval - 1.25))
        tone[index] += shown * (core * (0.62 * kind - 0.33) - 0.15 * rim * kind)
        tint[index] += shown * core * 2.2 * kind
    return normalize(origin), tone, tint


def heaps(rng: Rng, at: Samples, likely: Floats, grain: Floats) -> tuple[Floats, Floats]:
    """The cover and height of pop-up storms, which gather in lines along the `grain`."""
    cover, height = np.zeros((2, len(likely)), np.float32)
    likely = likely * smoothstep(-0.35, 0.45, grain)
    near = np.flatnonzero(likely > 0)
    scatter = Scatter(rng, Samples(at.points[:, near], at.spacing))
    for grid in scatter.grids(LARGEST_HEAP, 2.5, SMALLEST_HEAP):
        hits = scatter.hits(grid, 1.3, min(0.12 * 1.35**grid.rank, 0.39))
        index, distance = near[hits.indices], hits.distance
        dome = np.maximum(1.0 - np.square(distance * (1.0 - 0.35 * np.tanh(grain[index]))), 0.0)
        dome *= ramp(0.0, 0.3, likely[index] - hits.draws[0]) * ramp(1.3, 1.0, distance)
        dome *= hits.visibility(at.spacing)
        cover[index] = np.maximum(cover[index], dome * (0.25 + 0.55 * hits.draws[1] ** 2))
        height[index] += dome * hits.draws[1] * hits.radius * (HEAP_HEIGHT / LARGEST_HEAP)
    return cover, height
