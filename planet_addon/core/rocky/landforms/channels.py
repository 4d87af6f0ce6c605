"""Dry channels: the rivers of a wetter age, routed and cut as a living world's are."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer, evaluate
from ...engine.stages import heavy_stage
from ...engine.steps import Steps
from ...numerics.clusters import Clusters, Segments
from ...numerics.curves import smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ..cells.voronoi import COARSE_CELLS, Cells, make_cells
from ..geology.carving import REACH, Valleys, Walls
from ..geology.streams import Streams, names_of
from ..geology.trunks import arc_angles
from ..hydrology.routing import FlowRouter
from .bedrock import RELIEF_FIELDS, field_or_zeros, rubble

CELLS = 60_000
SIZE = 0.014
"""Radians that the widest valley spans to each side."""
DEEPEST, SHALLOWEST = 6.5e-4, 7e-5
"""In planet radii."""
WALL_SLOPE = 0.2
LONGEST_ARC = 0.0045


@dataclass(frozen=True, eq=False)
class DryRivers:
    valleys: Valleys
    segments: Segments


def dry_rivers(
    seed: int, ground: tuple[Layer, ...], amount: float, is_coarse: bool
) -> Steps[DryRivers]:
    cells = yield from make_cells(seed, COARSE_CELLS if is_coarse else CELLS, 0.9)
    return (yield from _routed(seed, cells, ground, amount))


@heavy_stage("Channels")
def _routed(seed: int, cells: Cells, ground: tuple[Layer, ...], amount: float) -> Steps[DryRivers]:
    rng, at = Rng.of(seed, "channels"), cells.samples
    heights = evaluate(ground, at)["height"]
    heights = heights + 0.25 * heights.std() * Fractal(rng.child("swells"), 9.0, 3, 0.6)(at)
    tree = yield from FlowRouter.over(cells, heights <= np.quantile(heights, 0.2))(heights)
    rain = Fractal(rng.child("rain"), 2.4, 2)(at) - 0.8 * at.points[2] ** 4 + 0.7 * amount - 0.42
    flow = tree.accumulate(smoothstep(0.0, 0.12, rain)) * (CELLS / cells.count)
    sources = np.flatnonzero((flow > 0.9) & (tree.receivers != np.arange(cells.count)))
    ends = tree.receivers[sources]
    mains = np.full(cells.count, -1)
    by_size = np.argsort(flow[sources], kind="stable")
    mains[ends[by_size]] = by_size

    depth = np.minimum(SHALLOWEST * flow**0.33, DEEPEST)
    is_main = (mains[ends] == np.arange(len(sources))) & (tree.receivers[ends] != ends)
    bed = np.stack(
        [
            depth[sources] * np.where(mains[sources] < 0, 0.3, 1.0),
            np.where(is_main, depth[ends], depth[sources]),
        ]
    )
    start, end = cells.sites[:, sources], cells.sites[:, ends]
    angles, plain = (
        arc_angles(end - start, start, mains[sources], rng.key),
        0.3 * SIZE * (bed / DEEPEST) ** 1.5,
    )
    streams = Streams(
        start, end, -bed, angles, 0.6 * bed, plain, 0 * bed[0], 0 * bed[0], names_of(start)
    )
    streams = streams.shortened(LONGEST_ARC, rng.key)
    return DryRivers(Valleys(streams, streams.segments, SIZE), streams.segments)


@dataclass(frozen=True)
class DryChannels(Layer):
    reads = (*RELIEF_FIELDS, "height", "rubble", "speckle")
    may_read = ("mare", "shield", "canyon")
    writes = ("relief", "dry_channel")

    rivers: DryRivers
    metres_per_radius: float | None
    """Given if there is a sea, below whose level no river could have cut."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth, seen = np.zeros_like(fields["speckle"]), at.visibility(0.9 / SIZE)
        if seen and len(depth) and len(self.rivers.segments.inverse):
            # Walls have since slumped into alcoves.
            ragged = 0.0014 * rubble(fields, 0.004) * np.array([[1.0], [-0.7], [0.2]], np.float32)
            ragged += 0.0007 * rubble(fields, 0.002) * np.array([[0.2], [0.6], [-1.0]], np.float32)
            points = at.points + ragged - at.points * (ragged * at.points).sum(axis=0)
            clusters, members, seats = Clusters.of(points, 4 * SIZE, 16)
            pairs = clusters.paired(*clusters.near(self.rivers.segments, 0.62 * SIZE)[:2])
            level = np.zeros(members.shape, np.float32)
            slope = min(WALL_SLOPE, 0.8 * DEEPEST / at.spacing)
            walls = Walls(level, level + max(slope * REACH * SIZE, 2.4 * DEEPEST), level)
            depth = self.rivers.valleys.cut(clusters.places, pairs, walls).depth.take(seats) * seen
        for name in self.may_read:  # later lava and rifts have wiped them out
            depth *= 1.0 - 0.9 * field_or_zeros(fields, name)
        if self.metres_per_radius:
            above = np.maximum(fields["height"] / self.metres_per_radius + fields["relief"], 1e-9)
            depth = (0.85 * above * np.tanh(depth / (0.85 * above))).astype(depth.dtype)
        return {"relief": fields["relief"] - depth, "dry_channel": np.tanh(depth * (2.5 / DEEPEST))}
