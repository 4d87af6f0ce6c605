"""A height texture of one eroded valley side, which is mapped onto both banks of every reach.

It is a strip that repeats along the reach, in steady state between uplift and stream-power erosion,
where slope falls as a power of the drainage area: S = k A^-concavity (Flint 1974). It is solved
from coarse to fine, so the great tributaries are found first and a few rounds are enough.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps, span
from ...numerics.arrays import Floats, pick
from ...numerics.randomness import Rng
from ...numerics.resampling import shrink
from ..hydrology.routing import FlowRouter

ROWS, COLUMNS = 160, 768
DOUBLINGS = 4
ROUNDS = 4
CONCAVITY = 0.66
HILLSLOPE_AREA = 20.0
"""Texels that must drain together before a channel forms."""
FLOOD_PLAIN_AREA = 500.0
"""Texels drained by a channel that has worn its banks halfway flat."""
BORDER = 2
STEPS = [(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1) if down or right]


@dataclass(frozen=True, eq=False)
class Hillslope:
    """Heights are 0 at the stream and average 1. Distances are in widths of the strip."""

    heights: tuple[Floats, ...]
    """Bordered grids, each half the size of the last."""
    crests: tuple[Floats, ...]

    def __call__(self, along: Floats, out: Floats, spacing: float) -> Floats:
        """(4, n) height, its slopes along and out, and crest, by quadratic B-splines."""
        level = min(int(math.log2(max(spacing * ROWS, 1.0))), len(self.heights) - 1)
        rows, columns = ROWS >> level, COLUMNS >> level
        x, y = along * rows, np.abs(1.0 - np.abs(1.0 - np.minimum(out, 2.0))) * rows
        left, top = np.floor(x), np.floor(y)
        x, y = (x - left).astype(np.float32), (y - top).astype(np.float32)
        width = columns + 2 * BORDER
        centres = (top.astype(np.intp) + BORDER) * width + left.astype(np.intp) % columns + BORDER
        taps = centres + (np.arange(-1, 2)[:, None] * width + np.arange(-1, 2))[..., None]
        across, rising = _spline(pick(self.heights[level], taps), y)
        height, forward = _spline(across, x)
        crest = _spline(_spline(pick(self.crests[level], taps), y)[0], x)[0]
        return np.stack([height, forward * rows, _spline(rising, x)[0] * rows, crest])


def _spline(values: Floats, t: Floats) -> tuple[Floats, Floats]:
    a, b, c = values
    first, bend = b - a, a + c - 2.0 * b
    return b - 0.5 * first + t * (first + 0.5 * bend * t), first + bend * t


@heavy_stage("Hillslopes")
def erode_hillslope() -> Steps[Hillslope]:
    rng = Rng.of(0, "hillside")
    rows, columns = ROWS >> DOUBLINGS, COLUMNS >> DOUBLINGS
    heights = np.arange(rows)[:, None] * 0.1 + np.zeros(columns)
    for level in range(DOUBLINGS + 1):
        if level:
            heights = _blurred(heights.repeat(2, axis=0).repeat(2, axis=1))
        own = rng.child(level)
        heights += (
            own.uniform(heights.size).reshape(heights.shape)
            * heights.std()
            * (0.45 if level else 2)
        )
        done = 4.0 ** (level - DOUBLINGS)
        heights = yield from span(_balance(heights, own), done / 4, done)

    yield Progress("Hillslopes", 1.0)
    grids = [(heights / heights.mean()).astype(np.float32)]
    while len(grids[-1]) % 2 == 0:
        grids.append(shrink(grids[-1], *(size // 2 for size in grids[-1].shape)))
    crests = [np.zeros_like(grids[-1][::2, ::2])]
    for grid in reversed(grids):
        bumps = grid - _blurred(_blurred(grid))
        inherited = _blurred(crests[-1].repeat(2, axis=0).repeat(2, axis=1))[: len(grid)]
        crests.append(0.6 * inherited + 0.45 * bumps / bumps.std())
    return Hillslope(
        tuple(_bordered(grid, -1.0) for grid in grids),
        tuple(_bordered(grid, 1.0) for grid in crests[:0:-1]),
    )


def _balance(heights: Floats, rng: Rng) -> Steps[Floats]:
    """Route water over the heights, and give each texel the slope that its area allows."""
    rows, columns = heights.shape
    texel, index = ROWS / rows, np.arange(heights.size)
    neighbours = np.stack([_shifted(index.reshape(rows, columns), *s).ravel() for s in STEPS], 1)
    lengths = np.hypot(*np.transpose(STEPS))
    # Without favourites of their own, texels would send their water along the grid's lines.
    favour = rng.child("favour").uniform(neighbours.size, 0.4, 1.6).reshape(-1, len(STEPS))
    route = FlowRouter(
        heights.size, index[columns:], neighbours[columns:], (favour / lengths)[columns:]
    )
    flows = (index >= columns).astype(np.float64)
    heights = heights.ravel()
    for done in range(ROUNDS):
        flow = yield from route(heights * flows)
        yield Progress("Hillslopes", done / ROUNDS)
        areas = flow.accumulate(flows) * texel**2
        slopes = (1.0 + areas / HILLSLOPE_AREA) ** -CONCAVITY
        diagonal = np.abs(np.abs(flow.receivers - index) - columns) == 1
        balanced = flow.solve(slopes * texel * np.where(diagonal, math.sqrt(2), flows), flows)
        heights = (heights + balanced) / 2 if done else balanced

    # No bank stands steeper than a hillslope, and large channels have flood plains.
    banks = texel / (1.0 + areas / FLOOD_PLAIN_AREA)
    heights, banks = heights.reshape(rows, columns), banks.reshape(rows, columns)
    for _ in range(3):
        yield Progress("Hillslopes", 1.0)
        for step, length in zip(STEPS, lengths, strict=True):
            heights = np.minimum(heights, _shifted(heights + banks * length, *step))
        banks = np.full_like(banks, texel)
    return heights


def _shifted(grid: Floats, down: int, right: int) -> Floats:
    return np.roll(grid.take(np.arange(len(grid)) + down, axis=0, mode="clip"), right, axis=1)


def _blurred(grid: Floats) -> Floats:
    for down, right in ((0, 1), (1, 0)):
        grid = (2 * grid + _shifted(grid, down, right) + _shifted(grid, -down, -right)) / 4
    return grid


def _bordered(grid: Floats, mirror: float) -> Floats:
    """Mirrored negatively across the stream, a spline passes through 0 there."""
    grid = np.pad(grid, ((BORDER, BORDER), (0, 0)), "symmetric")
    grid[:BORDER] *= mirror
    return np.pad(grid, ((0, 0), (BORDER, BORDER)), "wrap")
