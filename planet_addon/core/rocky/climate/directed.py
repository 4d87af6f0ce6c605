"""Deserts, forests and painted rain. They change the climate, so rivers and clouds follow."""

from dataclasses import dataclass, replace

import numpy as np

from ...engine.fields import Fields
from ...engine.stages import heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.curves import mix, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...recipe import Recipe
from ...recipe.pictures import Pictures
from ...steering.footprints import Footprints, Patch, footprints, reworked
from ...steering.guide import Guide, guide_for
from .globe import texel_directions
from .state import ClimateState, yearly

DRIEST, DOUBLINGS = 30.0, 7.0
"""Millimetres a year for black in the guide, and how often that doubles on the way to white."""
DESERT_RAIN, FOREST_RAIN = 45.0, 2300.0
MILDEST = {"desert": 12.0, "forest": 7.0}
"""Yearly Celsius to which a colder place is warmed, since neither shows under ice."""


def rain_as_grey(rain: Floats) -> Floats:
    return np.clip(np.log2(np.maximum(rain, DRIEST) / DRIEST) / DOUBLINGS, 0.0, 1.0)


def spread_of(patch: Patch) -> Floats:
    """From 0 to 1 across the broad, broken margin of a desert or forest."""
    return smoothstep(-0.75, 0.55, patch.inside(0.7)) * min(patch.footprint.strength, 1.0)


@dataclass(frozen=True)
class RainPlan:
    placed: Footprints = ()
    guide: Guide | None = None

    @classmethod
    def of(cls, recipe: Recipe, pictures: Pictures) -> "RainPlan":
        return cls(footprints(recipe, "desert", "forest"), guide_for(recipe, pictures, "rain"))

    def __bool__(self) -> bool:
        return bool(self.placed or self.guide)

    def __call__(self, at: Samples, rain: Floats, warmth: Floats) -> tuple[Floats, Floats, Floats]:
        """The yearly rain, the Celsius added, and how far nature has been overruled."""
        share = np.zeros_like(rain)
        if self.guide:
            grey, share = self.guide.loosely(at, Rng.of(0, "rain"), 0.04)
            rain = _toward(rain, DRIEST * 2 ** (grey * DOUBLINGS), share)
        fields = {"rain": rain, "warmth": warmth, "share": share}
        fields = reworked(self.placed, at, fields, _desert_or_forest)
        return fields["rain"], fields["warmth"] - warmth, fields["share"]


def _desert_or_forest(patch: Patch, fields: Fields) -> Fields:
    kind, share, rain = patch.footprint.kind, spread_of(patch), fields["rain"]
    more = max(patch.footprint.strength, 1.0)
    if kind == "desert":
        wanted = np.minimum(rain, DESERT_RAIN / more)
    else:
        wanted = np.maximum(
            rain, FOREST_RAIN * more * 2 ** (np.minimum(fields["warmth"] - 25, 0) / 22)
        )
    return {
        "rain": _toward(rain, wanted, share),
        "warmth": mix(fields["warmth"], np.maximum(fields["warmth"], MILDEST[kind]), share),
        "share": np.maximum(fields["share"], share),
    }


def _toward(rain: Floats, wanted: Floats, share: Floats) -> Floats:
    """By ratios, as plants feel it."""
    return rain + (rain + 10.0) * (((wanted + 10.0) / (rain + 10.0)) ** share - 1.0)


@heavy_stage("Climate")
def directed_climate(climate: ClimateState, plan: RainPlan) -> Steps[ClimateState]:
    """Only the rain: warmth is local, and must not melt the sea ice beside it."""
    yield Progress("Climate", 0.0)
    rain, warmth = yearly(climate.rain), yearly(climate.temperature)
    at = Samples(texel_directions(len(rain)), np.pi / len(rain))
    wanted, _, share = (each.reshape(rain.shape) for each in plan(at, rain.ravel(), warmth.ravel()))
    seasons = climate.rain + (wanted - rain) * (climate.rain + 1.0) / (rain + 1.0)
    seasons = np.maximum(mix(seasons, wanted, share), 0.0).astype(climate.rain.dtype)
    changed = replace(climate, rain=seasons)
    _ = changed.annual  # worked out once here, and not for each of a worker's tasks
    return changed
