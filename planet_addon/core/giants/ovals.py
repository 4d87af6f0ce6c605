"""Storms that keep their shape.

Each is a vortex that winds the clouds within and around it into a spiral, and an obstacle that the
bands part around, as in potential flow past a cylinder.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.curves import mix, smoothstep
from ..numerics.sphere import cross, direction, transform

REACH = 2.2
"""How far a storm disturbs the air, as a multiple of its own size."""

MOAT_TONE = 0.25

FARTHEST = 0.97
"""The sine of the greatest angle that any storm reaches."""


@dataclass(frozen=True)
class OvalStyle:
    twist: float
    """Radians that the centre has turned; positive for an anticyclone."""
    parting: float = 0.0
    """How fully the bands go around it."""
    cover: float = 0.0
    """How much of the tone is the storm's own."""
    core: float = 0.0
    eye: float = 0.0
    """How much darker the very centre is."""
    collar: float = 0.0
    collar_cover: float = 1.0
    moat: float = 0.0
    """The strength of a dark line outside the collar."""
    arms: float = 0.0
    """The tone of its spiral arms, above and below the rest."""
    stain: float = 0.0
    """How much the core takes the great storm's colour."""
    follows_parallel: bool = True
    softness: float = 0.0
    """Of its edge, beside its width."""


@dataclass(frozen=True)
class Oval:
    """Angles are radians. Length and width are measured from the centre."""

    latitude: float
    longitude: float
    length: float
    width: float
    look: OvalStyle
    turn: float = 0.0
    """Of its length, anticlockwise from the parallel."""

    @functools.cached_property
    def frame(self) -> Floats:
        """Rows: east, north and up."""
        up = direction(self.latitude, self.longitude)
        east = direction(0.0, self.longitude + math.pi / 2)
        if self.turn:
            east = east * math.cos(self.turn) + cross(up, east) * math.sin(self.turn)
        return np.stack([east, cross(up, east), up])


class StormClouds(NamedTuple):
    origin: Floats
    """(3, n): where the storms took the air from."""
    stretch: Floats
    cover: Floats
    tone: Floats
    """Already multiplied by the cover."""
    stain: Floats


def pass_storms(ovals: tuple[Oval, ...], points: Floats, spacing: float) -> StormClouds:
    """Trace the air back through each storm in turn. Earlier ones lie on top."""
    origin = points.copy()
    cover, tone, stain = np.zeros((3, points.shape[1]), np.float32)
    stretch = np.ones_like(cover)
    south, north = float(origin[2].min(initial=1.0)), float(origin[2].max(initial=-1.0))
    for oval in ovals:
        reach = math.asin(min(1.1 * REACH * oval.length, FARTHEST))
        if not south - reach < math.sin(oval.latitude) < north + reach:
            continue
        frame = oval.frame
        near = np.flatnonzero(np.abs(origin[2] - float(frame[2, 2])) < reach)
        x, y, z = frame[2].tolist()
        nearby = origin.take(near, axis=1)
        near = near[x * nearby[0] + y * nearby[1] + z * nearby[2] > math.cos(reach)]
        if len(near):
            own = _pass_storm(oval, transform(frame, origin.take(near, axis=1)), spacing)
            origin[:, near] = transform(frame.T, own.origin)
            south = min(south, float(origin[2, near].min()))
            north = max(north, float(origin[2, near].max()))
            uncovered = 1.0 - cover[near]
            stretch[near] *= own.stretch
            cover[near] += own.cover * uncovered
            tone[near] += own.tone * uncovered
            stain[near] = np.minimum(stain[near] + own.stain, 1.0)
    return StormClouds(origin, stretch, cover, tone, stain)


def _pass_storm(oval: Oval, local: Floats, spacing: float) -> StormClouds:
    """`local` points are in the oval's frame."""
    look = oval.look
    bend = 0.5 * math.tan(oval.latitude) if look.follows_parallel else 0.0
    x = local[0] / oval.length
    y = (local[1] - bend * local[0] * local[0]) / oval.width
    r = np.sqrt(x * x + y * y)
    # The largest storms would otherwise reach past the horizon of their own frame.
    in_frame = smoothstep(FARTHEST**2, 0.6, 1.0 - local[2] * local[2])

    turned = 0.3 * smoothstep(1.55, 0.8, r) ** 2 + 0.7 * smoothstep(1.15, 0.05, r)
    angle = turned * in_frame * (look.twist if oval.latitude > 0 else -look.twist)
    sine, cosine = np.sin(angle), np.cos(angle)
    x, y = x * cosine - y * sine, x * sine + y * cosine
    arms = 2.0 * x * y / (r * r + 0.05) + 0.7 * y / (r + 0.2)
    parted = smoothstep(REACH, 1.0, r) * smoothstep(0.6, 1.2, r) / np.maximum(0.7 * r * r, 1.0)
    east = x * oval.length
    north = y * (1.0 - look.parting * parted * in_frame) * oval.width + bend * east * east
    up = np.sqrt(np.maximum(1.0 - east * east - north * north, 0.0))

    soft = spacing / oval.width + look.softness
    rim = r + 0.025 * arms
    core = smoothstep(0.93 + soft, 0.7 - soft, rim)
    collar = smoothstep(1.25 + soft, 0.98 - soft, rim + 0.05 * arms)
    cover = mix(0.8 * look.collar_cover * collar, 1.0, core) * (look.cover * min(1.0, 1 / soft))
    cover *= in_frame
    tone = mix(look.collar, look.core - look.eye * smoothstep(0.45, 0.0, r), core)
    tone += look.arms * arms
    moat = (
        look.moat
        * look.collar_cover
        * smoothstep(0.26 + soft, 0.0, np.abs(rim + 0.06 * arms - 1.3))
    )
    moat *= (1.0 - cover) * in_frame
    stretch = 1.0 + 0.2 * look.twist**2 * smoothstep(1.5, 1.0, r) * smoothstep(0.0, 0.5, r)
    stain = core * (look.stain * min(1.0, 1 / soft))
    return StormClouds(
        np.stack([east, north, up]), stretch, cover + moat, tone * cover + MOAT_TONE * moat, stain
    )
