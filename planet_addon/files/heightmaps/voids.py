"""Places with no data: which of them are sea, and heights for the rest."""

import numpy as np

from ...core.numerics.arrays import Array, Floats, Ints, Mask
from ...core.numerics.resampling import shrink
from ...core.rocky.cells.regions import find_roots

USUAL_MARKERS = (-32768, -32767, 32767, -9999, -99999, -999999, 65535)
"""Numbers that stand for no data, in files that do not say so."""
LEAST_GAP = 1000
"""Between a marker and the nearest true height."""
FLOAT_MARKERS = 1e37

SMALLEST_SEA = 0.0005
"""Share of the picture. A smaller void is a hole in the survey."""
CERTAIN_OCEAN, CERTAIN_REGIONAL_SEA = 0.02, 0.4
"""Shares past which a void is sea, however high its shores."""
LOW_SHORE = 0.6
"""Of the land's mean height."""


def declared_voids(stored: Array, no_data: tuple[float, ...]) -> Mask:
    voids = np.zeros(stored.shape, bool)
    for value in no_data:
        if stored.dtype.kind != "f":
            voids |= stored == value
        elif abs(value) > FLOAT_MARKERS:  # tags round the largest float in many ways
            voids |= np.abs(stored) > FLOAT_MARKERS
        else:
            voids |= stored == stored.dtype.type(value)
    return voids


def undeclared_marker(values: Floats, known: Mask) -> float | None:
    """A usual marker that stands far from every other number."""
    for end in (values.min(where=known, initial=np.inf), values.max(where=known, initial=-np.inf)):
        if float(end) in USUAL_MARKERS or FLOAT_MARKERS < abs(end) < np.inf:
            others = known & (values != end)
            low, high = (
                values.min(where=others, initial=np.inf),
                values.max(where=others, initial=-np.inf),
            )
            if others.any() and max(float(low) - float(end), float(end) - float(high)) > LEAST_GAP:
                return float(end)
    return None


def sea_among(voids: Mask, heights: Floats, is_global: bool) -> Mask:
    """The voids that are vast, or that the land slopes down to. `heights` are above the sea."""
    bodies, count = _bodies(voids)
    shores, lengths = np.zeros(count), np.zeros(count)
    before, after, every = slice(None, -1), slice(1, None), slice(None)
    for one, other in ((before, after), (after, before)):
        for own, beside in (((one, every), (other, every)), ((every, one), (every, other))):
            edge = voids[own] & ~voids[beside]
            shores += np.bincount(bodies[own][edge], heights[beside][edge], count)
            lengths += np.bincount(bodies[own][edge], minlength=count)
    shares = np.bincount(bodies[voids], minlength=count) / voids.size
    is_low = shores <= LOW_SHORE * heights.mean(where=~voids, dtype=np.float64) * lengths
    is_vast = shares > (CERTAIN_OCEAN if is_global else CERTAIN_REGIONAL_SEA)
    return voids & (is_vast | (is_low & (shares > SMALLEST_SEA)))[bodies]


def _bodies(voids: Mask) -> tuple[Ints, int]:
    """A number for each connected void, and a bound on them, by joining runs along the rows."""
    starts = voids.copy()
    starts[:, 1:] &= ~voids[:, :-1]
    runs = np.cumsum(starts, dtype=np.int32).reshape(voids.shape)
    meets = voids[:-1] & voids[1:] & (starts[:-1] | starts[1:])
    upper, lower = runs[:-1][meets], runs[1:][meets]
    roots = np.arange(runs[-1, -1] + 1, dtype=np.int32)
    while (roots[upper] != roots[lower]).any():
        one, other = roots[upper], roots[lower]
        np.minimum.at(roots, np.maximum(one, other), np.minimum(one, other))
        roots = find_roots(roots)
    return roots[runs], len(roots)


def filled(values: Floats, voids: Mask) -> Floats:
    """With the voids interpolated from ever coarser averages of what lies around them."""
    if not voids.any():
        return values
    half = [-(-size // 2) for size in values.shape]
    guess = filled(*averaged(values, voids, half[0], half[1], least_known=0.0))
    for axis, size in enumerate(values.shape):
        at = ((np.arange(size) + 0.5) * half[axis] / size - 0.5).clip(0, half[axis] - 1)
        first, part = at.astype(np.intp), np.expand_dims(at % 1, 1 - axis).astype(np.float32)
        guess = (
            guess.take(first, axis) * (1 - part) + guess.take(first + 1, axis, mode="clip") * part
        )
    return np.where(voids, guess, values)


def averaged(
    values: Floats, voids: Mask, rows: int, columns: int, least_known: float = 0.49
) -> tuple[Floats, Mask]:
    """Both at no more than this size, with the voids left out of the averages."""
    if not voids.any():
        values = shrink(values, rows, columns)
        return values, np.zeros(values.shape, bool)
    known = shrink((~voids).astype(np.float32), rows, columns)
    sums = shrink(np.where(voids, np.float32(0), values), rows, columns)
    return sums / np.maximum(known, np.float32(1e-12)), known <= min(least_known, known.max() / 2)
