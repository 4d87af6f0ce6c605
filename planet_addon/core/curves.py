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


def steep_smoothstep(x: Floats, steepness: float) -> Floats:
    """Smoothstep over 0 to 1, squeezed about its middle by `steepness` (1 or more)."""
    return smoothstep(0.5 - 0.5 / steepness, 0.5 + 0.5 / steepness, x)


def mix(start: float | Floats, end: float | Floats, t: float | Floats) -> Floats:
    return np.asarray(start + (end - start) * t)


def soft_limit(x: Floats, knee: float = 0.8) -> Floats:
    """`x` up to the knee, then bending over so that it never passes 1."""
    room = 1.0 - knee
    limited: Floats = np.minimum(x, knee) + room * np.tanh(np.maximum(x - knee, 0.0) / room)
    return limited
