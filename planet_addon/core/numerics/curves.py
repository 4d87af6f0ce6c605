"""Easing and blending. Every function keeps its input's precision."""

import numpy as np

from .arrays import Floats


def ramp(low: float | Floats, high: float | Floats, x: Floats) -> Floats:
    """0 at `low`, 1 at `high`, linear between and flat beyond."""
    t: Floats = (x - low) / (high - low)
    return np.clip(t, 0.0, 1.0, out=t)


def smoothstep(low: float | Floats, high: float | Floats, x: Floats) -> Floats:
    t = ramp(low, high, x)
    return t * t * (3.0 - 2.0 * t)


def steep_smoothstep(x: Floats, steepness: float | Floats) -> Floats:
    """Smoothstep over 0 to 1, squeezed about its middle by `steepness` (1 or more)."""
    return smoothstep(0.5 - 0.5 / steepness, 0.5 + 0.5 / steepness, x)


def mix(start: float | Floats, end: float | Floats, t: float | Floats) -> Floats:
    return np.asarray(start + (end - start) * t)


def soft_limit(x: Floats, knee: float = 0.8) -> Floats:
    """`x` up to the knee, then bending over so that it never passes 1."""
    room = 1.0 - knee
    limited: Floats = np.minimum(x, knee) + room * np.tanh(np.maximum(x - knee, 0.0) / room)
    return limited


def bell(x: Floats, width: float | Floats) -> Floats:
    """1 at 0, and 1/e at `width`. Cut off before the values turn subnormal, which is slow."""
    return np.exp(-np.minimum(np.square(x / width), 50.0))


def gaussian(x: Floats, deviation: float | Floats) -> Floats:
    """A `bell` measured by its standard deviation."""
    return np.exp(-0.5 * np.minimum(np.square(x / deviation), 60.0))
