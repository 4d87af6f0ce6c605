"""What every placed landform shares: surveying its site, and letting the water find its shores."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Ground, Layer, evaluate
from ...engine.stages import stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.samples import Samples
from ...steering.footprints import Footprints, Patch, reworked

SURVEYED = 32
SURVEY_SPACING = 5e-4
GROUND_FIELDS: tuple[str, ...] = ("height", "level", "water")
MARKS: tuple[str, ...] = ("scoria", "vent", "ejecta")
LAND_FIELDS = ("river_cover", "rivers", "lake", "ruggedness", "crest")


class Survey(NamedTuple):
    """Of the ground under a feature, in metres."""

    low: float
    usual: float
    high: float
    is_sea: bool
    """At its very centre."""


@stage
def survey(ground: Ground, placed: Footprints, count: int = SURVEYED) -> Steps[tuple[Survey, ...]]:
    """At `count` points of each, from its centre out. With geology, every point is costly."""
    yield Progress("Features", 0.0)
    rank = np.arange(count)
    away, bearing = np.sqrt(rank / count), rank * np.pi * (3 - 5**0.5)
    x, y = away * np.cos(bearing), away * np.sin(bearing)
    points = np.hstack([each.points(x, y) for each in placed]).astype(np.float32)
    fields = evaluate(ground.layers, Samples(points, SURVEY_SPACING))
    levels, water = (fields[name].reshape(len(placed), -1) for name in ("level", "water"))
    is_sea = (water[:, 0] > 0.5) & (levels[:, 0] == 0)
    rows = zip(*np.quantile(levels, [0.2, 0.5, 0.9], axis=1).tolist(), is_sea.tolist(), strict=True)
    return tuple(Survey(*row) for row in rows)


@dataclass(frozen=True)
class Earthworks(Layer):
    """Subclasses write `shape`. On a simulated world they also read and write `LAND_FIELDS`."""

    placed: Footprints
    peak: float
    is_wet: bool

    def shape(self, patch: Patch, fields: Fields) -> Fields:
        """The new `height`. It may add `pond`, the metres at which any new lake stands; `buried`,
        the share of the old ground that is gone; and `crest`, `ruggedness` and marks of its own."""
        raise NotImplementedError

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        nothing = np.zeros(at.points.shape[1], np.float32)
        own = {
            name: fields[name] if name in self.inputs and name in fields else nothing
            for name in self.writes
        }
        return reworked(self.placed, at, own, self._work)

    def _work(self, patch: Patch, fields: Fields) -> Fields:
        made = self.shape(patch, fields)
        old, height, water = fields["height"], made["height"], fields["water"]
        edge = 0.002 * self.peak * min(max(patch.spacing, 1e-4), 0.5) + 1e-3
        raised, lowered = ramp(0.0, edge, height - old), ramp(0.0, edge, old - height)
        kept = water * (1.0 - raised * smoothstep(-edge, edge, height - fields["level"]))
        flooded = lowered * smoothstep(edge, -edge, height) * self.is_wet
        level = np.where(kept > 0.5, np.maximum(fields["level"], height), height)
        level = np.maximum(level, 0.0) if self.is_wet else level
        result = {"height": height, "water": np.maximum(kept, flooded)}
        pond = np.zeros_like(water)
        if "pond" in made:
            pond = smoothstep(edge, -edge, height - made["pond"]) * made["buried"]
            level = np.where(pond > 0, np.maximum(level, made["pond"]), level)
            result["water"] = np.maximum(result["water"], pond)
        result["level"] = np.where((height == old) & (pond == 0), fields["level"], level)
        for name in MARKS:
            if name in fields:
                result[name] = np.maximum(
                    fields[name] * (1.0 - made.get("buried", 0)), made.get(name, 0)
                )
        return result | (
            self._land(fields, made, result["water"], pond) if "crest" in fields else {}
        )

    def _land(self, fields: Fields, made: Fields, water: Floats, pond: Floats) -> Fields:
        buried = made["buried"]
        flowing = (1.0 - smoothstep(0.1, 0.5, buried)) * (
            1.0 - np.maximum(water - fields["water"], 0)
        )
        return {
            "river_cover": fields["river_cover"] * flowing,
            "rivers": fields["rivers"] * (flowing > 0.5),
            "remade": np.maximum(fields["remade"], buried),
            "lake": np.maximum(np.minimum(fields["lake"], water), pond),
            **{
                name: mix(fields[name], made.get(name, 0.0), buried) * (1.0 - water)
                for name in ("ruggedness", "crest")
            },
        }
