"""What wind does to a dry world's dust: dark regions that it has swept, and streaks in the lee."""

from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....engine.layers import Layer
from ....numerics.color import Color, column
from ....numerics.curves import bell, mix, ramp, smoothstep
from ....numerics.noise import Fractal
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.scatter import Scatter
from ....numerics.sphere import dot
from ..bedrock import field_or_zeros, rubble
from ..dune_seas import PrevailingWind
from ..profile import REACH, crater
from ..regolith import paint_over

LARGEST_OBSTACLE, SMALLEST_OBSTACLE, STREAK_REACH = 0.008, 2e-5, 9.0
TRAPS = {
    **{"erg": 0.6, "dry_channel": 0.03},
    **{"shield": -0.3, "lava_flows": 0.3, "basin": -0.2, "mare": -0.05},
}
"""How much each landform gathers sand, or sheds it."""


@dataclass(frozen=True)
class WindStreaks(Layer):
    """Small craters with a tail. Dust settles behind some, and eddies scour behind others."""

    reads = ("young_craters", "rubble", "speckle")
    writes = ("young_craters", "wind_streak")

    rng: Rng
    wind: PrevailingWind
    bowls: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        dug, streaks = fields["young_craters"].copy(), np.zeros_like(fields["speckle"])
        scatter = Scatter(self.rng, at)
        for grid in scatter.grids(LARGEST_OBSTACLE, 2, SMALLEST_OBSTACLE):
            hits = scatter.hits(grid, STREAK_REACH, 0.7)
            index, points = hits.indices, at.points.take(hits.indices, axis=1)
            away = points - scatter.centres(grid, hits)
            bearing = dot(away, self.wind(points)) / np.sqrt(dot(away, away) + 1e-30)
            along = hits.distance * bearing
            across = hits.distance * np.sqrt(np.maximum(1.0 - bearing * bearing, 0.0))
            length = STREAK_REACH * (0.4 + 0.6 * hits.draws[1])
            frayed = across + 0.12 * along * rubble(fields, 1.5 * grid.radius).take(index)
            tail = bell(frayed, 0.9 + 0.5 * at.spacing / hits.radius) * smoothstep(-0.6, 0.8, along)
            tail *= ramp(length, 0.0, hits.distance) * hits.visibility(at.spacing)
            streaks[index] += tail * (0.4 + 0.6 * hits.draws[0])
            near = hits.within(REACH)
            pit = crater(near, grid.radius, 0.55 * near.draws[0], self.bowls, fields, at.spacing)
            dug[near.indices] += pit.relief * near.visibility(at.spacing)
        return {"young_craters": dug, "wind_streak": streaks}


@dataclass(frozen=True)
class SweptPaint(Layer):
    """Swept ground has a sharp edge where the wind meets it, and frays out downwind."""

    reads = ("color", "water", "rubble", "speckle", "old_craters", "wind_streak")
    may_read = (*TRAPS, "canyon", "crater_floor")
    writes = ("color",)

    rng: Rng
    wind: PrevailingWind
    color: Color
    share: float
    highland: tuple[float, ...]
    """The air over it is too thin to lift the dust."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        speckle = fields["speckle"]
        regions = Fractal(self.rng.child("regions"), 1.45, 4, 0.48, 2.1)
        zonal = np.array([[1.0], [1.0], [1.5]], np.float32)
        here = regions(at, at.points * zonal)
        lee = regions(at, (at.points - 0.07 * self.wind(at.points)) * zonal) - here
        combed = Samples(at.points, 4.0 * at.spacing, at.grid)
        streaks = Fractal(self.rng.child("streaks"), 5.0, 12, 0.74, 2.2)(
            combed, self.wind.combed(at.points)
        )

        fraying = smoothstep(-0.04, 0.08, lee)
        swept = (
            here
            + 0.9 * (self.share - 0.47)
            + streaks * (0.05 + 0.16 * fraying * ramp(-0.3, 0.2, rubble(fields, 0.25)))
        )
        swept += 0.08 * speckle + 0.05 * rubble(fields, 0.06) - 55.0 * fields["old_craters"]
        swept = sum(
            (weight * fields[name] for name, weight in TRAPS.items() if name in fields), swept
        )
        swept -= (
            0.36 * smoothstep(0.72, 0.98, dot(at.points, np.array(self.highland, np.float32)))
            - 0.04
        )
        edge = 0.12 + 0.2 * fraying
        # Sand lies against the downwind wall of a crater, and not all over its floor.
        swept += 0.4 * field_or_zeros(fields, "crater_floor") * (rubble(fields, 0.03) + 0.05)
        dark = 0.45 * smoothstep(-edge, edge, swept) + 0.55 * smoothstep(-0.4, 0.5, swept)
        # Pale deposits fill much of a canyon, and sand gathers at the foot of its walls.
        canyon = field_or_zeros(fields, "canyon")
        floors = smoothstep(0.5, 0.9, canyon) * ramp(-0.2, 0.8, rubble(fields, 0.03) + streaks)
        floors = np.maximum(floors, bell(canyon - 0.75, 0.17) * (0.65 + rubble(fields, 0.03)))
        dark = np.maximum(dark, 0.95 * floors) * np.minimum(0.93 + 0.25 * speckle, 1.0)
        # A streak shows as whatever the ground round it is not.
        tails = np.minimum(fields["wind_streak"], 1.0) * (
            0.3 + 0.7 * smoothstep(-0.45, -0.1, swept)
        )
        dark = mix(dark, smoothstep(0.12, -0.02, swept) * 0.9 + 0.08, 0.75 * tails)

        # Dust clings to the spurs of a canyon's walls.
        dark *= 1.0 - 0.8 * bell(canyon - 0.35, 0.2)

        deep_dust = smoothstep(-0.1, -0.75, swept + 0.4 * rubble(fields, 0.25))
        deep_dust += 1.3 * bell(canyon - 0.25, 0.13)
        dust = fields["color"] * (1.0 + deep_dust * column((0.16, 0.28, 0.42)))
        color = mix(dust, column(self.color), dark)
        color *= 1.0 + (0.07 + 0.25 * dark) * speckle - 0.03 * streaks + 0.05 * rubble(fields, 0.12)
        return paint_over(fields, color, min(8.0 * self.share, 1.0))


@dataclass(frozen=True)
class WallPaint(Layer):
    reads = ("color", "water", "wall_tone")
    writes = ("color",)

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return paint_over(
            fields, fields["color"] * np.exp(column((0.3, 0.36, 0.4)) * fields["wall_tone"])
        )
