"""Thunderstorms: a tower at the upwind end of each anvil.

Each cell of a lattice may hold one, which stays inside it. Lattices of several sizes overlap into
clusters where the chart says that there is convection.
"""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Floats, pick
from ...numerics.curves import smoothstep
from ...numerics.noise.lattice import draw, placement, scramble, split
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import dot, transform

FREQUENCIES = (9.0, 14.0, 22.0, 35.0, 56.0, 90.0, 150.0)
"""Cells in a radian. An anvil is about half of a cell long: from 350 km down to 20."""
RADIUS = 0.42
CAP_WIDTH = 2.9
"""Beside its tower's."""
ANVILS = 6
"""So many of the lattices have them. The smaller towers are too young."""


class Thunderstorms(NamedTuple):
    anvils: Floats
    """1 at the thickest, 0 at the edge, and -1 far off."""
    towers: Floats
    """1 at the core of the greatest, and 0 outside."""
    inflow: Floats
    """From 0 to 1 round each tower, where lesser cumulus feeds it."""


def thunderstorms(
    rng: Rng, at: Samples, points: Floats, convection: Floats, wind: Floats, scale: float
) -> Thunderstorms:
    """At `points`, which are the samples' own but ragged."""
    storms = Thunderstorms(
        np.full_like(convection, -1.0), *np.zeros((2, len(convection)), np.float32)
    )
    active = np.flatnonzero(convection > -0.15)
    points, convection, wind = (pick(each, active, -1) for each in (points, convection, wind))
    downwind = wind / np.sqrt(dot(wind, wind) + 0.05)
    anvils, towers, inflow = (pick(each, active) for each in storms)
    for index, frequency in enumerate(FREQUENCIES):
        visibility = at.visibility(1.2 * frequency * scale)
        if not visibility:
            break
        offsets, chance = _offsets(rng, index, frequency * scale, points)
        vigour = smoothstep(0.0, 0.35, convection * (1.0 - 0.07 * index) - chance) * visibility
        along, up = dot(offsets, downwind), dot(offsets, points).astype(np.float32)
        squares = dot(offsets, offsets)
        across = squares - along * along - up * up
        if index < ANVILS:
            # A plume that widens downwind.
            plume = 1.0 - squares - across * np.maximum(0.9 - 1.6 * along, 0.0)
            anvils = np.maximum(anvils, 2.0 * plume * vigour - 1.0)
        inflow = np.maximum(inflow, (1.0 - squares) * vigour)
        width = 0.135 * (frequency / FREQUENCIES[0]) ** 0.3
        core = 1.0 - (across + np.square(along + 0.32)) / width**2
        height = (
            vigour
            * smoothstep(0.8, 0.35, np.abs(up))
            * (1.0 if index < ANVILS else 0.15 + 0.5 * (chance * 37.0 % 1.0) ** 2)
        )
        # One too weak for an anvil is only a knot of cumulus.
        height *= smoothstep(0.3, 1.0, vigour)
        towers = np.maximum(towers, core * height * (squares < 1.0))
        # Whatever reaches the tropopause spreads out under it, so no tall tower is bare.
        cap = 1.0 - (across + np.square(along + 0.22)) / (CAP_WIDTH * width) ** 2
        cap = np.minimum(cap, 3.0 * (1.0 - squares)) * smoothstep(0.25, 0.7, height)
        anvils = np.maximum(anvils, 2.3 * np.maximum(cap, 0.0) - 1.0)
    storms.anvils[active], storms.towers[active], storms.inflow[active] = anvils, towers, inflow
    return storms


def _offsets(rng: Rng, index: int, frequency: float, points: Floats) -> tuple[Floats, Floats]:
    """From each point's storm, in its radii, and that storm's number from 0 to 1."""
    key, rotation, shift = placement(rng, index)
    terms, offsets = split(transform(rotation * frequency, points) + shift, key)
    hashes = scramble(terms[0] ^ terms[1] ^ terms[2])
    chance = draw(scramble(hashes ^ (hashes >> np.uint32(13)))) * np.float32(2.0**-32) + 0.5
    for offset in offsets:
        offset += draw(hashes) * np.float32((0.5 - RADIUS) * 2.0**-31) - 0.5
    return transform(rotation.T / RADIUS, offsets), chance
