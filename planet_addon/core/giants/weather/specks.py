"""The countless small things: vortices with a core and a rim, and pop-up storms."""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Scatter

LARGEST_SPOT, SMALLEST_SPOT = 0.016, 0.003
LARGEST_HEAP, SMALLEST_HEAP = 0.0015, 1e-5
"""Radii, in radians."""
HEAP_HEIGHT = 0.3
"""Of the largest, as a share of the cloud relief."""


def spots(rng: Rng, at: Samples, amount: Floats) -> tuple[Floats, Floats]:
    """What they add to the tone and the tint. Some are pale and ruddy, and some dark."""
    tone, tint = np.zeros((2, len(amount)), np.float32)
    scatter = Scatter(rng, at)
    for grid in scatter.grids(LARGEST_SPOT, 1.5, SMALLEST_SPOT):
        hits = scatter.hits(grid, 2.0, 0.13 + 0.03 * grid.rank)
        index, distance, (kind, need) = hits.indices, hits.distance, hits.draws
        shown = ramp(0.0, 0.3, amount[index] - need) * hits.visibility(at.spacing)
        core = smoothstep(1.15, 0.2, distance)
        rim = smoothstep(0.7, 0.0, np.abs(distance - 1.25))
        tone[index] += shown * (core * (0.56 * kind - 0.3) - 0.11 * rim * kind)
        tint[index] += shown * core * 2.2 * kind
    return tone, tint


def heaps(rng: Rng, at: Samples, likely: Floats, grain: Floats) -> tuple[Floats, Floats]:
    """The cover and height of pop-up storms, which gather in lines along the `grain`."""
    cover, height = np.zeros((2, len(likely)), np.float32)
    near = np.flatnonzero(likely > 0)
    scatter = Scatter(rng, Samples(at.points[:, near], at.spacing))
    for grid in scatter.grids(LARGEST_HEAP, 2.5, SMALLEST_HEAP):
        hits = scatter.hits(grid, 1.3, min(0.12 * 1.35**grid.rank, 0.39))
        index, distance = near[hits.indices], hits.distance
        dome = np.maximum(1.0 - np.square(distance * (1.0 - 0.35 * np.tanh(grain[index]))), 0.0)
        dome *= ramp(0.0, 0.3, likely[index] - hits.draws[0]) * ramp(1.3, 1.0, distance)
        dome *= hits.visibility(at.spacing)
        cover[index] = np.maximum(cover[index], dome * (0.3 + 0.6 * hits.draws[1]))
        height[index] += dome * hits.draws[1] * hits.radius * (HEAP_HEIGHT / LARGEST_HEAP)
    return cover, height
