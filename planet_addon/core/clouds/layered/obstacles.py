"""What the ground does to low cloud: ranges stop it, lakes clear it, and islands leave wakes."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer, evaluate
from ...numerics.arrays import Floats, pick
from ...numerics.curves import bell, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Site, samples_near
from ...numerics.sphere import dot
from ...rocky.hydrology.erosion import LakeBasins
from .decks import CUMULUS, STRATUS, low_base

VALLEY_FREQUENCY = 1100.0
"""Samples that cannot resolve this many features a radian make do with the chart's ground."""
FINEST_GROUND = 4e-5
MOST_ISLANDS = 40
WAKE_LENGTH = 18.0
VORTEX_SPACING = 2.6
"""Both in the island's radii."""
LOWEST_ISLAND = 150.0


@dataclass(frozen=True)
class OverGround(Layer):
    """Low cloud thins where the ground reaches it. Cumulus needs warm ground, so shuns water."""

    reads = ("cloud_densities", "cloud_floor")
    writes = ("cloud_densities",)

    ground: tuple[Layer, ...]
    clear: float
    has_world: bool

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        densities, floor = fields["cloud_densities"], fields["cloud_floor"]
        visibility = at.visibility(VALLEY_FREQUENCY)
        if not visibility:
            return {"cloud_densities": densities}
        inland = smoothstep(0.0, 20.0, floor) if self.has_world else np.ones_like(floor)
        is_cloudy = np.maximum(densities[STRATUS], densities[CUMULUS]) > self.clear - 0.4
        index = np.flatnonzero(is_cloudy & (inland > 0))
        if not len(index):
            return {"cloud_densities": densities}
        ground = evaluate(
            self.ground, Samples(pick(at.points, index, 1), max(at.spacing, FINEST_GROUND))
        )
        reach = ground["level"] - low_base(floor[index])
        cool = np.maximum(
            ground["water"] * smoothstep(150.0, 450.0, floor[index]),
            ground.get("riverside", 0.0) ** 2,
        )
        densities, share = densities.copy(), visibility * inland[index]
        densities[STRATUS, index] -= share * 1.2 * smoothstep(-150.0, 900.0, reach)
        densities[CUMULUS, index] -= share * (0.6 * smoothstep(0.0, 1200.0, reach) + 0.45 * cool)
        return {"cloud_densities": densities}


@dataclass(frozen=True)
class Wakes(Layer):
    """A clear lee behind each island, and then a street of vortices that turn each way in turn."""

    reads = writes = ("cloud_densities",)

    islands: tuple[Site, ...]
    bearings: tuple[float, ...]
    """Of the wind, in each site's own frame."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        densities = fields["cloud_densities"]
        bearings = dict(zip(self.islands, self.bearings, strict=True))
        resolved = [each for each in self.islands if each.radius > 0.7 * at.spacing]
        for site, hits in samples_near(resolved, at, WAKE_LENGTH):
            densities = densities.copy() if densities is fields["cloud_densities"] else densities
            cosine, sine = math.cos(bearings[site]), math.sin(bearings[site])
            x, y = hits.x * cosine + hits.y * sine, hits.y * cosine - hits.x * sine
            near = np.flatnonzero((x > -2.0) & (np.abs(y) < 4.5))
            change = _wake(x[near], y[near]) * hits.visibility(at.spacing)
            densities[STRATUS, hits.indices[near]] += change
            densities[CUMULUS, hits.indices[near]] += 0.4 * change
        return {"cloud_densities": densities}


def island_wakes(rng: Rng, basins: LakeBasins, wind_at: Callable[[Floats], Floats]) -> Wakes:
    """Behind the tallest of the small islands."""
    elevation, heights = basins.eroded.elevation, basins.heights
    cells, land = elevation.cells, (~elevation.sea).astype(np.float32)
    around = cells.smooth(land, 5)
    tall = np.flatnonzero((around < 0.4) & (land > 0) & (heights > LOWEST_ISLAND))
    summits = tall[heights[tall] >= heights[cells.neighbours[:, tall]].max(axis=0)]
    summits = summits[np.argsort(-heights[summits], kind="stable")[:MOST_ISLANDS]]
    sites, winds = cells.sites[:, summits], wind_at(cells.sites[:, summits])
    radii = cells.spacing * (0.3 + 1.5 * around[summits])
    windy = np.flatnonzero(dot(winds, winds) > 0.1)
    islands = tuple(Site.at(sites[:, i], radii[i], rng.child(int(i))) for i in windy)
    along = (site.axes @ winds[:, i] for site, i in zip(islands, windy, strict=True))
    return Wakes(islands, tuple(math.atan2(y, x) for x, y, _ in along))


def _wake(x: Floats, y: Floats) -> Floats:
    """The change of density, downwind along x."""
    turn = np.round(x / VORTEX_SPACING)
    side, size = 1.0 - 2.0 * (turn % 2), 0.75 + 0.045 * x
    along, across = x - turn * VORTEX_SPACING, side * y - 0.75 * size
    distance = np.hypot(along, across) / size
    spiral = np.cos(np.arctan2(across, along) + 3.6 * distance) * smoothstep(0.0, 0.4, distance)
    vortices = (0.4 * spiral - 0.9 * bell(distance, 0.4)) * bell(distance, 1.2)
    vortices *= smoothstep(0.5, 0.3, np.abs(along) / VORTEX_SPACING) * smoothstep(1.0, 3.0, x)
    lane = bell(
        y + 0.9 * size * np.cos(x * (np.pi / VORTEX_SPACING)) * smoothstep(1.0, 4.0, x), 0.45
    )
    lee = bell(y, 1.1) * bell(x - 1.2, 2.0)
    fade = smoothstep(WAKE_LENGTH - 1.0, 0.4 * WAKE_LENGTH, x) * smoothstep(4.5, 3.0, np.abs(y))
    return (
        (vortices - 0.4 * lane * smoothstep(0.0, 2.0, x) - lee) * fade * smoothstep(-2.0, -1.0, x)
    )
