"""Belts and zones: a tone from 0 (deep and dark) to 1 (high and bright) at each latitude."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..color import Gradient, gradient_colors
from ..curves import steep_smoothstep
from ..layers import Fields
from ..noise import Fractal
from ..randomness import Stream
from ..recipe.giant import Bands
from ..samples import Samples
from ..sphere import latitude


def jittered(stream: Stream, count: int, variation: float) -> Floats:
    """`count` rising positions from exactly 0 to exactly 1."""
    shifts = stream.uniform(count, -0.49, 0.49) * variation
    shifts[[0, -1]] = 0.0
    return (np.arange(count) + shifts) / (count - 1)


def blend_bands(places: Floats, values: Floats, steepness: float, at: Floats) -> Floats:
    """Values that pass from each place to the next by the modified smoothstep."""
    index = np.interp(at, places, np.arange(len(places)))
    below = np.floor(index)
    eased = below + steep_smoothstep(index - below, steepness)
    return np.interp(eased, np.arange(len(places)), values)


@dataclass(frozen=True)
class Banded:
    bands: Bands
    stream: Stream

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        bands, stream = self.bands, self.stream
        wave = Fractal(stream.child("waves"), bands.fuzziness, 8)(at)
        across = np.hypot(at.points[0], at.points[1])
        place = latitude(at.points) / np.pi + 0.5 + 0.1 * bands.waviness * wave * across
        tones = stream.child("tones").uniform(bands.count, 0.0, 0.45)
        tones[::2] += 0.55
        places = jittered(stream, bands.count, bands.variation)
        tone = blend_bands(places, tones, bands.steepness, place)
        fine = stream.child("stripes")
        stripes = blend_bands(jittered(fine, 90, 1), fine.child(0).uniform(90, -1, 1), 2, place)
        tone = (tone + 0.25 * bands.stripes * stripes).astype(np.float32)
        flat = np.zeros(len(tone), at.points.dtype)
        return {"tone": tone, "height": flat, "level": flat, "water": np.zeros_like(tone)}


@dataclass(frozen=True)
class CloudPaint:
    palette: Gradient

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        color = gradient_colors(self.palette, fields["tone"])
        return {
            "color": color,
            "roughness": np.ones_like(color[0]),
            "metallic": np.zeros_like(color[0]),
            "emission": np.zeros_like(color),
        }
