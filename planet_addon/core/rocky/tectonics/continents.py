"""Continental crust: a dome for each continent, broken by noise and fitted to the plate borders.

Its thickness is in arbitrary units, and 0 at the coast.
"""

from typing import NamedTuple

import numpy as np

from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import bell, mix, smoothstep
from ...numerics.sphere import dot, normalize
from ...recipe.sections.world import Plates
from .cell_noise import CellNoise
from .plates import Margin, PlateLayout, best_candidates

POLAR_SQUEEZE = 0.6
"""Scales the northward part of each continent's centre, which draws it toward the equator."""


class Continents(NamedTuple):
    thickness: Floats
    inland: Floats
    """Radians from the nearest closing border: positive on the plate that rides over."""
    collision: Floats
    """1 where that border is between two continents, and 0 where sea floor sinks under it."""


def scatter_crust(noise: CellNoise, plates: Plates, faulted: Floats) -> Steps[Floats]:
    """A dome for each continent, broken by noise and faults more in some parts than others."""
    yield Progress("Continents", 0.0)
    warped = normalize(noise.warp("drift", 0.6, 1.2, 3))
    yield Progress("Continents", 0.3)
    breakup = plates.breakup
    broad = _domes(noise, warped, plates.continents) * (1.15 - 0.8 * breakup)
    broad += noise.fractal("masses", 2.0 + 1.5 * breakup, 2, 0.6, warped) * (0.15 + 0.8 * breakup)
    yield Progress("Continents", 0.6)
    broken = smoothstep(-0.15, 0.3, noise.fractal("broken", 1.8, 1))
    # Ice has gnawed the coasts of high latitudes.
    gnawed = np.maximum(broken, smoothstep(0.7, 0.9, np.abs(noise.cells.samples.points[2])))
    fine = noise.fractal("inlets", 7.5, 4, 0.78) * mix(0.06, 0.42, broken)
    fine += noise.fractal("skerries", 22.0, 2, 0.9) * mix(0.025, 0.17, gnawed)
    fine += noise.blocks("terranes", 2.6, faulted) * mix(0.22, 0.36, broken)
    return broad + fine * (0.4 + breakup)


def _domes(noise: CellNoise, points: Floats, count: int) -> Floats:
    """Long domes of falling size, with straits where they meet."""
    rng = noise.rng.child("continents")
    centres = normalize(best_candidates(rng, count) * [[1], [1], [POLAR_SQUEEZE]]).astype(
        np.float32
    )
    axes = rng.child("axes").directions(count).astype(np.float32)
    sizes = np.geomspace(1.0, 0.4, count) * 1.7 / count**0.5
    best = second = np.full(points.shape[1], -9.0, np.float32)
    for centre, axis, size in zip(centres.T, axes.T, sizes.tolist(), strict=True):
        gap = points - centre[:, None]
        dome = 1.0 - np.sqrt(1.4 * dot(gap, gap) - 0.9 * dot(gap, axis[:, None]) ** 2) / size
        best, second = np.maximum(best, dome), np.maximum(second, np.minimum(best, dome))
    return np.tanh(best) - 0.35 * bell(best - second, 0.35)


def fit_to_plates(
    thickness: Floats, layout: PlateLayout, closing: Margin, parting: Margin
) -> Continents:
    """Open seas where plates part, and bring coasts up to the trenches."""
    cells = layout.cells
    # The plate with more crust is the lighter, and rides over the other.
    buoyancy = np.bincount(layout.ids, thickness) / np.maximum(np.bincount(layout.ids), 1)
    over = (buoyancy[layout.ids] > buoyancy[layout.facing])[closing.foot]
    # Not smoothed: where the sign flips between two borders, that would raise a false range.
    inland = np.where(over, closing.distance, -closing.distance)
    collision = cells.spread(smoothstep(0.1, 0.45, thickness)[closing.foot], 8)
    opened = 0.6 * smoothstep(0.15, 0.9, parting.speed) * bell(parting.distance, 0.13)
    welded = np.where(over, 0.33 * smoothstep(-0.55, -0.1, thickness), mix(-0.55, 0.2, collision))
    welded *= smoothstep(0.0, 0.5, closing.speed) * bell(closing.distance, 0.13)
    return Continents(thickness + cells.spread(welded - opened, 3), inland, collision)
