"""Ice: a shell that tides have cracked, as on Europa, and layered polar caps, as on Mars."""

import functools
import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.noise import Fractal, Warp
from ...numerics.noise.lattice import AXIS_PRIMES, draw, scramble
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import dot, longitude
from .bedrock import RELIEF_FIELDS, field_or_zeros, resurface, rubble

WIDEST_CRACK = 0.011
"""Half its width, in radians."""

FAMILIES_PER_OCTAVE = 9
CRACK_SPACING = 62.0
CRACK_LENGTH = 260.0
"""Both in half widths."""

STAIN_REACH = 3.0
RIDGE_HEIGHT = 0.11
RAFT_HEIGHT = 0.0007

CAP_ANGLES = (0.5, 0.34)
"""The radius of the northern and southern caps at their largest."""

CAP_HEIGHT = 0.008


@dataclass(frozen=True)
class Fractures(Layer):
    """Families of parallel arcs, each family at its own angle and finer than the last."""

    reads = ("relief", "rubble", "speckle")
    may_read = ("stain", "frost")
    writes = ("relief", "ice_ridges", "stain", "frost")

    rng: Rng
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = Warp(self.rng.child("bend"), 0.1, 1.5, 2)(at)
        relief = np.zeros_like(fields["relief"])
        stain, frost = field_or_zeros(fields, "stain"), field_or_zeros(fields, "frost")
        finest = max(0.14 * at.spacing, 1e-7)
        families = math.ceil(FAMILIES_PER_OCTAVE * math.log2(WIDEST_CRACK / finest))
        for rank in reversed(range(families)):  # the great cracks are the youngest
            width = WIDEST_CRACK * 0.5 ** (rank / FAMILIES_PER_OCTAVE)
            index, across, vigour, draws = self._cracks(rank, width, points, fields)
            own_width = width * (0.25 + 0.75 * vigour)
            # A crack too thin to resolve spreads over a sample and pales to match.
            drawn = np.minimum(np.hypot(own_width, 0.45 * at.spacing), 2.0 * width)
            strength = ramp(0.0, 0.35, vigour) * (own_width / drawn) * min(width / finest - 1, 1.0)
            away = np.abs(across) / drawn
            edge = ramp(STAIN_REACH * width, 0.6 * STAIN_REACH * width, np.abs(across)) * strength
            crisp = ramp(0.8, 2.5, own_width / at.spacing)
            ridges = smoothstep(1.0, 0.35, away) * (
                1.0 - 0.85 * crisp * smoothstep(0.35, 0.0, away)
            )
            if width > 8 * at.spacing:  # seen closely, a ridge is a bundle of lesser ones
                strands = np.sin(away * 21.0 + 9.0 * rubble(fields, width).take(index))
                ridges *= 1.0 + 0.08 * strands * ramp(8.0, 16.0, own_width / at.spacing)
            kept = 1.0 - smoothstep(1.1, 0.7, away) * edge
            relief[index] = relief.take(index) * kept + RIDGE_HEIGHT * own_width * ridges * edge
            ragged = away * (1.0 + 0.9 * rubble(fields, 1.5 * width).take(index))
            salts = 0.7 * smoothstep(1.3, 0.6, ragged) + 0.3 * smoothstep(3.0, 0.5, ragged)
            salts *= 1.0 - 0.8 * crisp * smoothstep(0.35, 0.1, away)
            boldness = (0.1 + 0.9 * draws**3) * max(width / WIDEST_CRACK, 0.05) ** 0.3
            stain[index] = stain.take(index) * (0.5 + 0.5 * kept) + salts * edge * boldness
            frost[index] = frost.take(index) * kept + ridges * edge * (1.0 - draws)
        return {
            "relief": fields["relief"] + relief,
            "ice_ridges": relief,
            "stain": stain,
            "frost": frost,
        }

    def _cracks(
        self, rank: int, width: float, points: Floats, fields: Fields
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """The samples beside a family's cracks, their offsets, and each crack's vigour and draw."""
        key, axes = _family(self.rng, rank)
        normal, first, second = axes.astype(points.dtype)
        spacing = CRACK_SPACING * width
        rise = dot(points, normal)
        lanes = np.floor(rise / spacing + 0.5)
        hashes = lanes.astype(np.int32).view(np.uint32) * AXIS_PRIMES[0] + np.uint32(key)
        hashes = scramble(hashes)
        across = rise - (lanes + draw(hashes) * (0.85 * 2.0**-32)) * spacing
        index = np.flatnonzero((np.abs(across) < (STAIN_REACH + 1) * width) & (np.abs(rise) < 0.85))

        hashes, near = hashes.take(index), points.take(index, axis=1)
        phase, draws = (draw(hashes) * 2.0**-32 + 0.5 for _ in range(2))
        waves = max(1, round(math.pi / (CRACK_LENGTH * width)))
        turn = np.arctan2(dot(near, second), dot(near, first)) + phase * (2 * math.pi)
        swell = 0.65 * np.sin(turn * waves) + 0.35 * np.sin(turn * (2 * waves + 1) + 9.0 * draws)
        vigour = ramp(0.9 - 1.3 * self.amount, 1.5 - 1.3 * self.amount, swell)
        vigour *= ramp(0.85, 0.6, np.abs(rise.take(index)))
        jogs = np.clip(rubble(fields, 9.0 * width).take(index), -0.8, 0.8)
        return index, across.take(index) + 0.9 * width * jogs, vigour, draws


@functools.lru_cache(maxsize=1024)
def _family(rng: Rng, rank: int) -> tuple[int, Floats]:
    own = rng.child(rank)
    return own.key & 0xFFFFFFFF, own.rotation()


@dataclass(frozen=True)
class Chaos(Layer):
    """Patches and freckles where the shell has melted through and broken into rafts."""

    reads = ("relief", "rubble", "speckle")
    may_read: ClassVar[tuple[str, ...]] = ("stain", "frost", "ice_ridges")
    writes: ClassVar[tuple[str, ...]] = ("relief", "stain", "frost")

    rng: Rng
    share: float
    threshold: float = 0.0

    def fitted(self, at: Samples, fields: Fields) -> "Chaos":
        """A copy that breaks its share of these samples."""
        return replace(self, threshold=float(np.quantile(self.unrest(at, fields), 1 - self.share)))

    def unrest(self, at: Samples, fields: Fields) -> Floats:
        regions = Fractal(self.rng, 1.5, 3, 0.55)(at)
        equatorial = 1.0 - np.square(at.points[2]).astype(np.float32)
        return regions + 0.3 * equatorial + 0.15 * rubble(fields, 0.12) + 0.3 * rubble(fields, 0.03)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        unrest = self.unrest(at, fields) - self.threshold
        broken = smoothstep(-0.04, 0.12, unrest)
        blocks = rubble(fields, 0.015)
        rafts = smoothstep(0.1, 0.2 + 60 * at.spacing, blocks)
        matrix = broken * (1.0 - rafts)
        floor = RAFT_HEIGHT * (0.5 * rubble(fields, 0.004) - 0.5)
        tinge = 0.36 * smoothstep(-0.75, 0.3, unrest + 0.3 * fields["speckle"]) ** 2
        stain = field_or_zeros(fields, "stain") * (1.0 - 0.35 * matrix) + tinge
        stain += matrix * (0.2 + 0.5 * fields["speckle"] + 0.15 * rubble(fields, 0.12))
        frost = field_or_zeros(fields, "frost") * (1.0 - matrix)
        return {
            "relief": fields["relief"]
            + matrix * (floor - 0.7 * field_or_zeros(fields, "ice_ridges")),
            "stain": stain,
            "frost": frost,
        }


@dataclass(frozen=True)
class Caps(Layer):
    """A dome of ice on each pole, cut by spiral troughs and ringed by dark dunes."""

    reads = (*RELIEF_FIELDS, "rubble", "speckle")
    writes = (*RELIEF_FIELDS, "cap", "erg")

    size: float
    turn: float = 0.0
    """Radians of longitude by which the spirals are turned."""
    unevenness: float = 0.0
    widest: tuple[float, ...] = CAP_ANGLES

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        relief, buried = np.zeros_like(fields["relief"]), np.zeros_like(fields["relief"])
        cap, erg = np.zeros_like(fields["speckle"]), np.zeros_like(fields["speckle"])
        for side, widest in zip((1, -1), self.widest, strict=True):
            radius = widest * max(self.size, 0.01)
            index = np.flatnonzero(side * at.points[2] > math.cos(2.0 * radius))
            points = at.points.take(index, axis=1)
            distance = np.hypot(points[0], points[1]) / math.sin(2.0 * radius) * 2.0
            lobes, bays, frills = (rubble(fields, radius * k).take(index) for k in (0.8, 0.3, 0.05))
            outer, speckle = smoothstep(2.0, 1.4, distance), fields["speckle"].take(index)
            dome = 1.0 - distance * (1.0 + 0.45 * lobes) + 0.12 * bays

            # Wind falling off the dome is turned by the spin, and cuts troughs along spirals.
            turn = side * longitude(points) + self.turn + 0.7 * lobes
            twist = (
                9.0 * turn
                + 52.0 * distance
                + 3.0 * bays
                + frills
                + self.unevenness * (lobes + bays)
            )
            troughs = smoothstep(0.1, 1.0, np.sin(twist)) * at.visibility(15.0 / radius)
            troughs *= ramp(0.05, 0.5, distance) * smoothstep(-0.35, 0.3, bays + 0.5 * frills)
            chasm = smoothstep(0.9, 1.0, np.sin(turn + 2.2 * distance)) * ramp(0.3, 0.9, distance)
            chasm *= ramp(1.4, 1.0, distance)
            dome -= 0.6 * chasm

            covered = smoothstep(-0.2, 0.1, dome) * outer
            buried[index] = covered
            relief[index] = CAP_HEIGHT * radius * covered * (np.maximum(dome, 0.0) - 0.15 * troughs)
            ice = smoothstep(0.0, 0.09, dome - 0.3 * troughs + 0.2 * speckle) * outer
            ice *= np.minimum(0.68 + 0.45 * dome + 0.2 * speckle, 1.0) * (1.0 - 0.7 * troughs)
            hoar = 0.25 * smoothstep(-0.55, 0.25, dome + 0.5 * speckle) ** 2
            cap[index] = np.maximum(ice, hoar * outer)
            erg[index] = smoothstep(0.4, 0.0, np.abs(dome + 0.4)) * outer
        return resurface(fields, relief, buried, buried) | {"cap": cap, "erg": erg}
