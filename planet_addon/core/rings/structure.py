"""Tone and optical depth across a ring, from its inner edge to its outer."""

import functools

import numpy as np

from ..arrays import Floats
from ..giants.bands import blend_bands, jittered
from ..randomness import Stream

RESOLUTION = 16_384
ACROSS = (np.arange(RESOLUTION) + 0.5) / RESOLUTION


@functools.lru_cache(maxsize=4)
def ring_structure(style: str, gaps: int, seed: int) -> tuple[Floats, Floats]:
    stream = Stream.of(seed, "ring")
    tones = stream.child("tones").uniform(16, 0.25, 0.6)
    tones[::2] += 0.4
    tone = blend_bands(jittered(stream, 16, 0.9), tones, 6.0, ACROSS)
    depth = 3.0 * tone * tone * np.interp(ACROSS, [0, 0.3, 0.9, 1], [0.15, 1, 1, 0.4])
    widths = stream.child("widths").uniform(gaps, 0.005, 0.02)
    for place, width in zip(stream.child("gaps").uniform(gaps, 0.15, 0.92), widths, strict=True):
        depth[np.abs(ACROSS - place) < width] = 0.0
    return tone, depth
