"""A world that erupts everywhere: collapsed calderas, long flows, and what plumes have dropped."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.arrays import Floats
from ....numerics.curves import bell, ramp, smoothstep
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.scatter import Hits, Scatter, Site, samples_near
from ..bedrock import field_or_zeros, rubble, spokes
from .sites import more_draws, turned

GREAT_FEATURES = 7
MARKS = ("lava_flows", "molten", "pale_fall", "red_fall", "ash_fall", "sulphur_flows")


@dataclass(frozen=True)
class Paterae(Layer):
    reads = ("relief", "rubble", "speckle")
    may_read = MARKS
    writes = ("relief", *MARKS)

    rng: Rng
    amount: float
    heart: tuple[float, ...]
    """The few greatest of each kind gather toward this side."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        made = {name: field_or_zeros(fields, name) for name in MARKS}
        made["relief"] = fields["relief"].copy()
        for kind in KINDS:
            for size, hits in self._features(kind, at):
                index, extent = hits.indices, size * kind.reach
                noises = [rubble(fields, k * extent).take(index) for k in (0.5, 0.14, 0.04)]
                edge = ramp(kind.reach, 0.75 * kind.reach, hits.distance) * hits.visibility(
                    at.spacing
                )
                marks = kind.lay(hits, noises, at.spacing / hits.radius, self.rng.key)
                for name, values in marks.items():
                    made[name][index] += values * edge
        return made

    def _features(self, kind: "_Kind", at: Samples) -> Iterator[tuple[float, Hits]]:
        rng = self.rng.child(kind.name)
        centres = rng.child("great").directions(round(GREAT_FEATURES * self.amount))
        centres[:, :2] += 1.3 * np.array(self.heart)[:, None]
        great = [
            Site.at(centre, kind.greatest * (1 + rank) ** -0.3, rng.child(f"great {rank}"))
            for rank, centre in enumerate(centres.T)
        ]
        for site, hits in samples_near(great, at, kind.reach):
            yield site.radius, hits
        scatter = Scatter(rng, at)
        for grid in scatter.grids(kind.largest, 2.5, kind.smallest):
            chance = self.amount * kind.chance * kind.thinning**grid.rank
            yield grid.radius, scatter.hits(grid, kind.reach, chance)


def _patera(hits: Hits, noises: list[Floats], blur: Floats, key: int) -> Fields:
    """Two or three collapses that have run together, with a side cut straight by a fault."""
    lumps, blocks, crumbs = noises
    turn, length, second, fault, age, island, halo, hue = more_draws(hits, 8)
    x, y = turned(hits, turn)
    edge = np.hypot(x / (0.6 + 0.7 * length), y * (1.7 - 0.6 * island)) - 0.8
    edge = np.minimum(edge, np.hypot(x - 0.9 * second, y - 1.4 * (hue - 0.5)) - 0.65 * second)
    edge = (
        np.maximum(edge + 0.55 * lumps + 0.25 * blocks, y + 0.3 * x - 0.1 - 1.2 * fault)
        + 0.06 * crumbs
    )
    pit = smoothstep(0.03 + 0.7 * blur, -0.03 - 0.7 * blur, edge)
    # Lava has lately covered only a part of most floors, and is freshest at their walls.
    fresh = 1.1 * blocks + 0.3 * x + 0.5 * lumps + 1.5 * age - 0.95 + island * (0.3 + 1.3 * edge)
    is_active = ramp(0.45, 0.9, age)
    dark = 0.12 * age + is_active * (0.15 + 0.6 * smoothstep(-0.1 - blur, 0.1 + blur, fresh))
    # Gas carries ash and frost unevenly, and mostly to one side.
    out = np.maximum(edge + 0.6 * x * (hue - 0.5) + 0.5 * y + 1.5 * lumps + 0.5 * blocks, 0.0)
    patchy, walls = np.maximum(0.8 + 1.1 * blocks + 0.6 * crumbs, 0.0), bell(edge, 0.15 + blur)
    lit = ramp(0.55, 0.75, age) * ramp(-0.1, 0.1, fresh)
    return {
        "relief": -0.05 * hits.radius * pit,
        "lava_flows": pit * dark,
        "sulphur_flows": patchy * (0.5 * pit * hue + 0.35 * bell(out, 1.2) * ramp(0.7, 1.0, hue)),
        "molten": pit * lit * (0.7 + ramp(-0.3, 0.0, edge) * (0.7 + blocks)),
        "ash_fall": patchy
        * (
            0.6 * bell(out, 0.1 + 1.5 * halo) * ramp(0.68, 1.0, halo)
            + 0.3 * walls
            + 0.3 * pit * (1.0 - hue)
        ),
        "pale_fall": bell(out, 1.2) * (1.0 - pit) * ramp(0.3, 0.0, halo) * 0.4 * patchy,
        "red_fall": bell(np.hypot(0.7 * x - 1.0, 1.4 * y) + lumps + 0.4 * blocks, 1.2)
        * ramp(0.88, 0.95, fault)
        * 0.6
        * patchy,
    }


def _flow(hits: Hits, noises: list[Floats], blur: Floats, key: int) -> Fields:
    """A narrow channel that feeds a field of lobes, the newer over the older. Frost boils off at
    its front, and settles round it."""
    lumps, blocks, crumbs = noises
    turn, bend, breadth, kind, age, phase = more_draws(hits, 6)
    x, y = turned(hits, turn)
    y += 0.4 * (bend - 0.5) * (x * x - 0.3) + 0.07 * np.sin(6.0 * x + 9.0 * phase) + 0.2 * lumps
    width = (0.012 + 0.15 * breadth * smoothstep(-0.6, 0.5, x)) * (
        1.0 + 0.5 * np.sin(11.0 * x + 30.0 * phase)
    )
    inside = (
        width
        - np.abs(y)
        - np.maximum(np.abs(x) - 0.62, 0.0)
        + (0.03 + width) * (0.9 * blocks + 0.3 * crumbs)
    )
    soft = 0.003 + 0.8 * blur + 0.035 * (1.0 - age) ** 2
    old = smoothstep(-soft, soft, inside + 0.4 * width)
    new = smoothstep(-soft, soft, inside - width * (0.55 + 1.4 * lumps - 1.2 * crumbs))
    is_basalt, vent = ramp(0.35, 0.6, kind), np.hypot(x + 0.62, y)
    return {
        "relief": 6e-4 * hits.radius * (old + new),
        "lava_flows": is_basalt * age * (0.12 * old + 0.5 * age * new)
        + 0.7 * age * smoothstep(soft, -soft, vent - 0.025 + 0.05 * crumbs),
        "sulphur_flows": old * (0.25 + 0.3 * phase) * (1.0 - 0.8 * new),
        "molten": is_basalt * ramp(0.5, 0.9, age) * new * 1.3 * ramp(-0.2, 0.4, crumbs + blocks),
        "ash_fall": 0.45 * bell(np.minimum(inside, 0.0), 0.07) * ramp(0.6, 1.0, kind)
        + 0.3 * old * is_basalt,
        "pale_fall": bell(inside + 0.4 * width + 0.02, 0.035)
        * (1.0 - old)
        * (0.4 * bend + 0.6 * blocks)
        + 0.7 * new * (1.0 - is_basalt),
        "red_fall": 0.7 * bell(vent + 0.15 * blocks, 0.13) * ramp(0.75, 0.9, age),
    }


def _plume(hits: Hits, noises: list[Floats], blur: Floats, key: int) -> Fields:
    """A ring that is thick on one side and broken on the other, round a dark vent."""
    lumps, blocks, crumbs = noises
    turn, oval, kind, strength = more_draws(hits, 4)
    x, y = turned(hits, turn)
    streaks = spokes(hits, 7.0, key, 1.0)
    out = np.hypot(x, y * (1.0 + 0.3 * oval)) + 0.08 * lumps + 0.04 * streaks
    ring = bell(out - 0.6, 0.16 + 0.06 * x) * np.maximum(
        0.42 + 0.4 * x + 0.35 * lumps + 0.1 * blocks, 0.0
    )
    ring *= 0.6 + 0.7 * strength
    is_red = ramp(0.6, 0.65, kind)
    vent = np.hypot(0.6 * x, y) + 0.14 * blocks + 0.06 * crumbs
    return {
        "red_fall": ring * is_red * 0.65,
        "pale_fall": ring * (1.0 - is_red) * 0.5,
        "ash_fall": bell(out + 0.06 * streaks + 0.2 * lumps - 0.3 * y, 0.3) * (0.3 + 0.6 * oval),
        "lava_flows": 0.8 * smoothstep(0.01 + blur, -0.01 - blur, vent - 0.04),
        "molten": smoothstep(0.03, 0.0, vent),
    }


class _Kind(NamedTuple):
    """Radii are in radians, and the reach is in radii."""

    name: str
    lay: Callable[[Hits, list[Floats], Floats, int], Fields]
    greatest: float
    largest: float
    smallest: float
    reach: float
    chance: float
    thinning: float
    """Unlike craters, they grow scarcer toward the smallest sizes."""


KINDS = (
    _Kind("flows", _flow, 0.5, 0.3, 0.03, 1.0, 0.6, 0.68),
    _Kind("paterae", _patera, 0.08, 0.052, 0.004, 3.4, 0.66, 0.8),
    _Kind("plumes", _plume, 0.46, 0.2, 0.05, 1.0, 0.19, 0.85),
)
