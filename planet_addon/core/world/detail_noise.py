"""Two noises for what is finer than the cells: a warp that never folds, and gullies."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..noise.lattice import AXIS_PRIMES, Hashes, draw, scramble, split
from ..randomness import Stream
from ..samples import Samples
from ..sphere import cross, dot, normalize, transform

MEANDER_LACUNARITY = 2.3
FINEST_MEANDER = 9000.0
"""Lattice cells per radian. Below this, banks and slopes are left smooth."""
MEANDER_PUSH = 0.26
"""The furthest push along an axis, in lattice cells. More would fold the ground over itself."""
UNDOING_ROUNDS = 6

LONGEST_GULLY = 0.017
"""Radians from ridge to ridge."""
GULLY_HEIGHTS = (0.42, 0.44, 0.42, 0.34, 0.21, *(0.108 * 0.48**k for k in range(11)))
"""Shares of the relief, each at half the last's wavelength. Slopes stop steepening near 10 km."""
STRIPES_PER_CELL = 0.9


@functools.lru_cache(maxsize=256)
def _lattice(stream: Stream, octave: int) -> tuple[int, Floats]:
    own = stream.child(octave)
    return own.key, own.rotation()


def _corners(placed: Floats, key: int) -> tuple[Hashes, Floats, Floats]:
    """(2, 2, 2, n) hashes of each point's lattice cell, its offset there, and that eased."""
    terms, offsets = split(placed, key)
    x, y, z = np.stack([terms, terms + AXIS_PRIMES], axis=1)
    fades = offsets * offsets * (3.0 - 2.0 * offsets)
    return scramble((x[:, None] ^ y)[:, :, None] ^ z), offsets, fades


def _blend(values: Floats, fades: Floats) -> Floats:
    """Interpolate corner values, overwriting them."""
    for fade in fades:
        near, values = values
        values -= near
        values *= fade
        values += near
    return values


@dataclass(frozen=True)
class Meander:
    """Bends the cells' straight lines at every scale.

    Octaves are applied one after another, and each is one-to-one, so their result is too: rivers
    wind but never cross, and still meet the coast.
    """

    stream: Stream
    frequency: float

    def __call__(self, at: Samples) -> Floats:
        points = at.points
        for octave, frequency in reversed(list(self._octaves())):
            if visibility := at.visibility(frequency):
                points = points + self._push(points, octave, frequency, visibility)
        return normalize(points)

    def undo(self, points: Floats) -> Floats:
        """Nearly the places that are bent onto these points."""
        for octave, frequency in list(self._octaves())[:3]:
            target = points
            for _ in range(UNDOING_ROUNDS >> octave):
                points = target - self._push(points, octave, frequency, 1.0)
        return normalize(points)

    def _octaves(self) -> Iterator[tuple[int, float]]:
        octave = 0
        while (frequency := self.frequency * MEANDER_LACUNARITY**octave) < FINEST_MEANDER:
            yield octave, frequency
            octave += 1

    def _push(self, points: Floats, octave: int, frequency: float, strength: float) -> Floats:
        key, rotation = _lattice(self.stream, octave)
        hashes, _, fades = _corners(transform(rotation * frequency, points), key)
        push = np.stack([_blend(draw(hashes), fades) for _ in range(3)])
        push *= strength * MEANDER_PUSH * 2.0**-31 / frequency
        return push - points * dot(push, points)


@dataclass(frozen=True)
class Gullies:
    """Ridges and gullies that run down the slope, each octave down the flanks of the last.

    An octave is phasor noise (Tricard et al. 2019) with a triangular profile. Where the ground is
    level its stripes widen into ridges that run any way.
    """

    stream: Stream
    longest: float
    """Radians. Longer wavelengths are left to the terrain that is being detailed."""

    def __call__(self, at: Samples, slope: Floats) -> tuple[Floats, Floats]:
        """Height in units of the relief, and crest from -1 to 1.

        `slope` is the (3, n) gradient of the ground beneath, in those units per radian.
        """
        up = at.points.astype(np.float32, copy=False)
        contour = cross(up, slope)
        height, crest = np.zeros((2, up.shape[1]), np.float32)
        strength: Floats | float = 1.0
        for octave, share in enumerate(GULLY_HEIGHTS):
            wavelength = LONGEST_GULLY * 0.5**octave
            visibility = at.visibility(1.6 / wavelength)
            if wavelength > self.longest or not visibility:
                continue
            steepness = 4 * share / wavelength
            across = contour / np.sqrt(dot(contour, contour) + (0.25 * steepness) ** 2)
            wave, flank = self._stripes(at.points, across, octave, STRIPES_PER_CELL / wavelength)
            weight = strength * visibility
            height += wave * (weight * share)
            crest += (wave - 0.3 * crest) * (0.75 * weight)
            contour -= cross(up, across) * (flank * weight * steepness)
            # Crests stay sharp and valley floors smooth.
            strength = (0.45 + 0.55 * strength) * (1.0 - wave * wave * (0.45 - 0.2 * wave))
        return height, np.clip(crest, -1.0, 1.0)

    def _stripes(
        self, points: Floats, across: Floats, octave: int, frequency: float
    ) -> tuple[Floats, Floats]:
        """A triangular wave along `across`, and its steepness, both from -1 to 1."""
        key, rotation = _lattice(self.stream, octave)
        hashes, offsets, fades = _corners(transform(rotation * frequency, points), key)
        turns = transform(rotation * (2 * np.pi * STRIPES_PER_CELL), across)
        phases = draw(hashes)
        phases *= np.pi * 2.0**-31
        phases += dot(turns, offsets)
        phases[1] -= turns[0]
        phases[:, 1] -= turns[1]
        phases[:, :, 1] -= turns[2]
        cosine, sine = _blend(np.cos(phases), fades), _blend(np.sin(phases), fades)
        power = cosine * cosine + sine * sine
        # Stripes fork where the corners cancel, and must fade there to stay continuous.
        clarity = np.sqrt(power / (power + 0.12))
        wave = 1.0 - np.arctan2(np.abs(sine), cosine) * (2 / np.pi)
        return wave * clarity, sine / np.sqrt(sine * sine + 0.1)
