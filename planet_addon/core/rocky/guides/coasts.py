"""A drawn coast, roughened. The roughness owes nothing to the seed, so neither do the coasts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, smoothstep
from ...numerics.lat_lon import LatLonGrid, blur, latitudes
from ...numerics.noise import Fractal
from ...numerics.noise.grain import Grain
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...steering.guide import Guide

RNG = Rng.of(0, "drawn coasts")
WANDER = Grain(6.0, (0.85, 0.8, 0.55, 0.32, 0.17, 0.09, 0.05, 0.025, 0.012, 0.006), 2.1)
FINE_ROWS, BROAD_ROWS = 512, 128
BROAD_BLUR = 4.0
"""Degrees."""
MOST_STRAY = 0.046
"""The share of the globe that changes between land and sea at full roughness."""
BLURRED = 0.00033
"""The part of that which the cells take anyway, for each radian of coast."""
FARTHEST_STRAY = 0.16
"""Radians for each unit of noise, however short the coast is."""
STRAY_PER_WANDER = 0.21
"""The coast's mean displacement, for a wander of 1."""


class Drawn(NamedTuple):
    """From 0 to 1. Land or sea is drawn where its share is over a half."""

    land: Floats
    sea: Floats
    land_around: Floats
    sea_around: Floats


@dataclass(frozen=True, eq=False)
class DrawnCoast:
    fine: LatLonGrid
    broad: LatLonGrid
    wander: float
    """Radians for each unit of noise."""

    def __call__(self, at: Samples) -> Drawn:
        points = at.points
        if self.wander:
            # Real coasts are smooth for long stretches, and then all bays and capes.
            broken = mix(0.4, 1.6, smoothstep(-0.2, 0.3, Fractal(RNG, 3.5, 2)(at)))
            pushes = np.stack([WANDER(RNG.child(axis), at) for axis in "xyz"])
            points = points + pushes * (0.35 + 1.2 * np.abs(pushes)) * (broken * self.wander)
        return Drawn(*self.fine(points).clip(0, 1), *self.broad(points).clip(0, 1))


@stage
def trace_coast(guide: Guide, roughen: float) -> Steps[DrawnCoast]:
    """An intricate drawing wanders less than a rough one, so that either stays itself."""
    yield Progress("Coasts", 0.0)
    weighted, opacity = guide.weighted(FINE_ROWS)
    rows = len(opacity)
    land = opacity * smoothstep(0.35, 0.65, weighted / np.maximum(opacity, 1e-4))
    yield Progress("Coasts", 0.3)
    fine = blur(np.stack([land, opacity - land]), 0.6 * 180 / rows)
    yield Progress("Coasts", 0.7)
    shore = smoothstep(0.3, 0.7, fine[0]), smoothstep(0.7, 0.3, fine[1])
    width = np.cos(np.radians(latitudes(rows)))
    lengths = (
        np.hypot(np.diff(each, axis=0, append=each[-1:]) * width, each - np.roll(each, 1, 1)).sum()
        for each in shore
    )
    length = max(float(max(lengths)) * np.pi / rows, 1e-6)
    # Nor may a thin stroke wander off the place where it was drawn.
    areas = [float(((each > 0.5) * width).sum()) * (np.pi / rows) ** 2 for each in fine]
    breadth = 2 * max(areas) / length
    allowed = 4 * np.pi * max(MOST_STRAY - BLURRED * length, 0.01) / (STRAY_PER_WANDER * length)
    wander = min(FARTHEST_STRAY, allowed, 0.7 * breadth) * roughen
    weighted, opacity = guide.weighted(BROAD_ROWS)
    broad = blur(np.stack([weighted, opacity - weighted]), BROAD_BLUR)
    return DrawnCoast(LatLonGrid(*fine), LatLonGrid(*broad), wander)
