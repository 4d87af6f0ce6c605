"""The aurora as sheets of glowing vertices: folded curtains round each magnetic pole.

Oxygen glows green from a sharp lower edge, and red far above it. A level sheet under each oval
stands for the diffuse aurora, and is what shows from straight above.
"""

import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.color import Color, column
from ..numerics.curves import gaussian, smoothstep
from ..numerics.meshes.grids import quads
from ..numerics.meshes.mesh import Mesh
from ..numerics.noise import Fractal
from ..numerics.randomness import Rng
from ..numerics.samples import Samples
from ..numerics.sphere import direction, normalize
from ..recipe.sections.air import Aurora

COLUMNS, CURTAINS = 2048, 3
HEIGHTS = np.array([0.0, 0.025, 0.05, 0.09, 0.15, 0.24, 0.36, 0.52, 0.74, 1.0], np.float32)[:, None]
"""Of a curtain's rows, as shares of the whole."""
CURTAIN_GAP, DIFFUSE_WIDTH = 0.022, 0.06
"""Radians."""
FOLDS = ((2.5, 0.1), (9.0, 0.04), (36.0, 0.009))
"""Frequency and radians: the oval's outline, its folds, and curls on those."""
RAYS = 3.2


class AuroraSheets(NamedTuple):
    mesh: Mesh
    """With points on the unit sphere."""
    lift: Floats
    """From 0 at the lower edge to 1 at the top."""
    glow: Floats
    rays: Floats
    """How strongly the shader breaks the glow into rays."""


def aurora_sheets(aurora: Aurora, seed: int, colors: tuple[Color, Color]) -> AuroraSheets:
    rng, sheets = Rng.of(seed, "aurora"), []
    for side in (1.0, -1.0):
        own = rng.child(f"pole {side}")
        sheets += [_curtain(aurora, own, side, index, colors) for index in range(CURTAINS)]
        sheets.append(_diffuse(aurora, own, side, colors[0]))
    points, lift, glow, rays = (
        np.concatenate(
            [each[i].reshape(-1, len(HEIGHTS) * COLUMNS) for each in sheets], axis=1
        ).astype(np.float32)
        for i in range(4)
    )
    index = np.arange(len(HEIGHTS) * COLUMNS).reshape(-1, COLUMNS)
    faces = quads(np.pad(index, ((0, 0), (0, 1)), mode="wrap"))
    faces = np.concatenate([faces + i * index.size for i in range(len(sheets))])
    tilt, turn = math.radians(aurora.tilt), rng.child("turn").number(0.0, math.tau)
    x, y, z = points
    x, z = x * math.cos(tilt) + z * math.sin(tilt), z * math.cos(tilt) - x * math.sin(tilt)
    x, y = x * math.cos(turn) - y * math.sin(turn), y * math.cos(turn) + x * math.sin(turn)
    return AuroraSheets(Mesh.of_faces(np.stack([x, y, z]), faces), lift[0], glow, rays[0])


def _oval(aurora: Aurora, side: float, poleward: Floats | float) -> Floats:
    longitudes = np.arange(COLUMNS) * (math.tau / COLUMNS)
    return direction(side * (math.radians(aurora.latitude) + poleward) + 0 * longitudes, longitudes)


def _noise(rng: Rng, points: Floats, frequency: float, octaves: int = 2) -> Floats:
    samples = Samples(points.reshape(3, -1).astype(np.float32), 1e-4)
    return Fractal(rng, frequency, octaves, 0.55)(samples).reshape(points.shape[1:])


def _folded(rng: Rng, points: Floats, frequency: float, reach: float) -> Floats:
    moves = [_noise(rng.child(f"{frequency} {axis}"), points, frequency) for axis in "xyz"]
    return normalize(points + reach * np.stack(moves))


def _curtain(
    aurora: Aurora, rng: Rng, side: float, index: int, colors: tuple[Color, Color]
) -> tuple[Floats, ...]:
    own = rng.child(f"curtain {index}")
    foot = _oval(aurora, side, (index - 1) * CURTAIN_GAP)
    for order, fold in enumerate(FOLDS):
        foot = _folded(own if order else rng, foot, *fold)
    active = smoothstep(-0.25, 0.3, _noise(own.child("active"), foot, 5.0))
    bright = active * np.exp(2.2 * _noise(own.child("bright"), foot, 24.0, 3)) / (1 + index)
    tall = 0.13 * np.exp(1.4 * _noise(own.child("tall"), foot, 40.0, 3))
    fading = 1.0 - HEIGHTS
    low = smoothstep(0.0, 0.05, HEIGHTS) * np.exp(-HEIGHTS / tall) * fading
    high = 0.09 * smoothstep(0.1, 0.5, HEIGHTS) * fading**1.5
    glow = (column(colors[0])[:, None] * low + column(colors[1])[:, None] * high) * bright
    everywhere = np.ones_like(low)
    rays = RAYS * (0.3 + smoothstep(0.0, 0.2, HEIGHTS) * fading)
    return foot[:, None] * everywhere, HEIGHTS * everywhere, glow, rays * everywhere


def _diffuse(aurora: Aurora, rng: Rng, side: float, color: Color) -> tuple[Floats, ...]:
    across = np.linspace(-1.0, 1.0, len(HEIGHTS))[:, None]
    points = _folded(rng, _oval(aurora, side, across * DIFFUSE_WIDTH), *FOLDS[0])
    patches = np.exp(2.5 * _noise(rng.child("patches"), points, 14.0, 3))
    glow = 0.09 * gaussian(across, 0.5) * (1.0 - across * across) * patches
    return points, np.full_like(glow, 0.04), column(color)[:, None] * glow, np.zeros_like(glow)
