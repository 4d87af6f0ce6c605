"""A shell of ice, read from its youngest crack to its oldest.

Each crack hides what it crosses, and carries the older ice on its two sides apart and along.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.arrays import Floats, Ints
from ....numerics.curves import bell, mix, ramp, smoothstep
from ....numerics.noise import Warp
from ....numerics.noise.lattice import AXIS_PRIMES, draw, scramble
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.sphere import cross, dot
from ..bedrock import field_or_zeros, rubble

WIDEST = 0.009
"""Half the width of the greatest band, in radians."""
FAMILIES_PER_OCTAVE = 9
REACH, SLIP_REACH = 4.5, 13.0
SLIP = 2.6
"""These three are in half widths."""
RIDGE_SLOPE, TALLEST_RIDGE = 0.2, 1.8e-4
YOUNGER_THAN_CHAOS, BURIED = 0.14, 0.45
"""Ages, from 0 to 1."""
PLAINS_WIDTH = 0.0012
SALT_REACH = 0.003
"""Salts are thrown only so far, so a band wider than this has less margin for its width."""


class Family(NamedTuple):
    """Cracks that opened at about the same time, and so run the same way."""

    age: float
    octave: int
    width: float
    gap: float
    """Radians between its cracks."""
    slip: float
    is_cycloid: bool
    key: int
    axes: Floats


class Cracks(NamedTuple):
    indices: Ints
    across: Floats
    """In the family's half widths."""
    vigour: Floats
    kind: Floats


@functools.lru_cache(maxsize=1024)
def _family(rng: Rng, rank: int) -> Family:
    own, width = rng.child(rank), WIDEST * 0.5 ** (rank / FAMILIES_PER_OCTAVE)
    age, slip, style = own.child("history").uniform(3).tolist()
    slip = math.copysign(0.5 + abs(slip - 0.5), slip - 0.5) * (rank % 4 == 1)
    gap = width * max(80.0 - 1.07 * rank, 42.0 if slip else 24.0)
    age = age * mix(0.6, 1.0, min(rank / 27, 1.0)).item()
    return Family(
        age,
        rank // FAMILIES_PER_OCTAVE,
        width,
        gap,
        SLIP * slip,
        style < 0.2 and rank > 20,
        own.key & 0xFFFFFFFF,
        own.rotation(),
    )


@dataclass(frozen=True)
class Lineae(Layer):
    reads = ("relief", "rubble", "speckle")
    may_read = ("stain", "frost", "chaos_matrix", "raft_shift")
    writes = ("relief", "stain", "frost")

    rng: Rng
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = Warp(self.rng.child("bend"), 0.075, 1.6, 4)(at) + fields.get("raft_shift", 0.0)
        relief = fields["relief"].copy()
        stain, frost = field_or_zeros(fields, "stain"), field_or_zeros(fields, "frost")
        showing, unbroken = np.ones_like(stain), 1.0 - 0.92 * field_or_zeros(fields, "chaos_matrix")
        finest = max(0.2 * at.spacing, 1e-7)
        count = math.ceil(FAMILIES_PER_OCTAVE * math.log2(WIDEST / finest))
        # By octave, since a narrow crack lies over a broad ridge and does not cut through it.
        standing = np.ones((max(count, 0) // FAMILIES_PER_OCTAVE + 1, len(stain)), np.float32)
        for family in sorted(
            (_family(self.rng, rank) for rank in range(count)), key=lambda f: f.age
        ):
            cracks = self._cracks(family, points, fields, at.spacing)
            index = cracks.indices
            height, salts, ice, cover = _profile(family, cracks, fields, at.spacing)
            shown, fading = showing.take(index), min(family.width / finest - 1.0, 1.0)
            whole = unbroken.take(index) if family.age > YOUNGER_THAN_CHAOS else 1.0
            kept = standing[: family.octave + 2].take(index, axis=1).prod(axis=0)
            relief[index] += height * kept * fading * whole
            standing[family.octave, index] *= 1.0 - cover * fading * whole
            shown *= fading * whole
            stain[index] += salts * shown
            frost[index] += ice * shown
            showing[index] -= cover * shown
        return {"relief": relief, "stain": stain, "frost": frost}

    def _cracks(self, family: Family, points: Floats, fields: Fields, spacing: float) -> Cracks:
        """The samples beside a family's cracks. It moves `points` to where they were before."""
        width, gap = family.width, family.gap
        slip = family.slip * min(max(2.0 * width / spacing - 0.6, 0.0), 1.0)
        reach = (SLIP_REACH if family.slip else REACH) + 3.0
        normal, first, second = family.axes.astype(points.dtype)
        rise = dot(points, normal)
        lanes = np.floor(rise / gap + 0.5)
        hashes = scramble(
            lanes.astype(np.int32).view(np.uint32) * AXIS_PRIMES[0] + np.uint32(family.key)
        )
        across = (
            rise - (lanes + draw(hashes) * ((1.0 - 2 * reach * width / gap) * 2.0**-32)) * gap
        ) / width
        index = np.flatnonzero(
            (np.abs(across) < (reach if slip else REACH + 3.0)) & (np.abs(rise) < 0.75)
        )

        hashes, near = hashes.take(index), points.take(index, axis=1)
        phase, kind = (draw(hashes) * 2.0**-32 + 0.5 for _ in range(2))
        waves = max(1, round(math.pi / (400.0 * width)))
        turn = np.arctan2(dot(near, second), dot(near, first)) + phase * math.tau
        swell = 0.65 * np.sin(turn * waves) + 0.35 * np.sin(turn * (2 * waves + 1) + 9.0 * kind)
        vigour = ramp(0.9 - 1.3 * self.amount, 1.4 - 1.3 * self.amount, swell)
        vigour *= ramp(0.75, 0.5, np.abs(rise.take(index)))
        live = np.flatnonzero(vigour * (phase * 13 % 1 < 0.72) > 0)
        index, turn, vigour, kind = index[live], turn[live], vigour[live], kind[live]

        # One that grows as the day's tide turns draws a chain of arcs. Others go in straight legs.
        legs = np.abs(
            np.sin(turn * (waves * (26 if family.is_cycloid else 9)) + np.sin(7 * waves * turn))
        )
        bends = 3.2 * legs - 1.6 if family.is_cycloid else 0.9 * np.arcsin(0.999 * legs) - 0.7
        across = (
            across.take(index)
            + bends * (kind * 29 % 1)
            + 0.3 * np.clip(rubble(fields, 11.0 * width).take(index), -1.0, 1.0)
        )
        if slip:
            near = near.take(live, axis=1)
            moved = (
                np.tanh(1.6 * across) * smoothstep(SLIP_REACH, 0.0, np.abs(across)) * vigour * width
            )
            points[:, index] += moved * (
                slip * cross(normal[:, None], near) - 0.2 * abs(slip) * normal[:, None]
            )
        beside = np.flatnonzero(np.abs(across) < REACH)
        return Cracks(
            index[beside], across[beside].astype(np.float32), vigour[beside], kind[beside]
        )


def _ridge_height(width: float) -> float:
    return TALLEST_RIDGE * math.tanh(RIDGE_SLOPE * width / TALLEST_RIDGE)


def _profile(family: Family, cracks: Cracks, fields: Fields, spacing: float) -> tuple[Floats, ...]:
    """Height, stain, frost and cover: of a double ridge, or of a band where the ice has spread."""
    index, across, vigour, kind = cracks
    width = family.width
    lumps, spells = (rubble(fields, k * width).take(index) for k in (1.6, 14.0))
    own = np.clip((0.35 + 0.25 * vigour + 0.3 * kind) * (1.0 + 0.6 * spells), 0.15, 1.3)
    # A crack too thin to resolve spreads over a sample and pales to match.
    drawn = np.minimum(np.hypot(own, 0.45 * spacing / width), 2.0)
    strength = ramp(0.0, 0.3, vigour) * (own / drawn) * ramp(REACH, 0.6 * REACH, np.abs(across))
    away, crisp = np.abs(across) / drawn, ramp(0.6, 2.0, own * (width / spacing))
    cover = smoothstep(1.1, 0.7, away) * strength
    ridges = smoothstep(1.0, 0.4, away) * (1.0 - 0.9 * crisp * smoothstep(0.4, 0.0, away))
    if width > 5 * spacing:
        strands = np.sin(away * 15.0 + 40.0 * kind + 3.0 * lumps) * ramp(
            5.0, 11.0, own * (width / spacing)
        )
        ridges = mix(
            ridges,
            0.16 * smoothstep(1.0, 0.8, away) * (1.0 + 0.6 * strands),
            ramp(0.5, 0.6, kind * 7 % 1),
        )
    if family.age > BURIED and width < PLAINS_WIDTH:  # the oldest crowd together into ridged plains
        belt = smoothstep(REACH, 0.6 * REACH, np.abs(across)) * ramp(0.0, 0.3, vigour)
        belt *= min(max(width / spacing / 2.5 - 0.8, 0.0), 1.0)
        ribs = 0.5 + 0.5 * np.sin(across * (3.0 + 4.0 * kind) + 1.5 * np.sin(2.0 * across) + lumps)
        ridges, strength = mix(ridges, 0.5 * ribs, belt), np.maximum(strength, belt)
        cover = np.maximum(cover, 0.9 * belt)
    height = _ridge_height(width) * own * ridges * strength

    # Salts lie in a blotchy margin, and bleach with age.
    spread = min(math.sqrt(SALT_REACH / width), 1.0)
    margin = bell(away * np.maximum(1.0 + 1.1 * lumps, 0.4), 1.25 * spread)
    margin += 0.36 * spread * bell(away, 3.2 * spread)
    margin *= 1.0 - 0.85 * crisp * bell(away, 0.3)
    boldness = (0.13 + 0.6 * kind**5) * (1.3 - 1.35 * family.age)
    salts = margin * strength * boldness * np.maximum(1.0 + 1.0 * spells + 0.45 * lumps, 0.0)
    return height, salts, ridges * strength * (1.0 - kind) * (0.5 + 1.2 * family.age), 0.85 * cover
