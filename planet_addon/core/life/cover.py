"""What covers each place, in shares from 0 to 1 that the paint turns into colour.

Plants follow the climate, but also the lie of the land: valleys hold water in dry country and
shelter in cold country, and ridges take the snow. That is what makes the borders branch.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..curves import ramp, smoothstep
from ..layers import Fields
from ..samples import Samples
from ..sky.grain import blurred_step
from .biomes import BIOME_NAMES, STEPPE, TREE_LINE, WOODLAND, Habitat, habitat, plant_biomes
from .mottle import FINE, OPEN_WATER

GLACIER = 2.0
"""Summer Celsius below which snow outlasts the year."""
PACK_ICE = 3.0
"""Celsius of thaw at the edge of the sea ice."""
BEACH = 2.5
"""Metres above the sea."""
BEACH_FREQUENCY = 2500.0
"""Beaches and surf are too narrow to see until samples resolve this many features a radian."""


@dataclass(frozen=True)
class LandCover:
    """Adds `biome`, `growth`, `moisture`, the shares `grass`, `forest`, `dunes`, `redness`,
    `stone`, `beach` and `snow`, and `shade`, which scales the colour."""

    variety: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        fertility, geology, patches, grain = (
            fields[name] * self.variety for name in ("fertility", "geology", "patches", "grain")
        )
        hidden = FINE["patches"].unresolved(at) * self.variety**2
        crest, rugged, riverside = fields["crest"], fields["ruggedness"], fields["riverside"]
        level = fields["level"].astype(np.float32, copy=False)
        hilly = np.sqrt(rugged)
        exposure = crest * hilly

        chill = 4.5 * exposure + 2.2 * (geology + patches)
        summer = fields["summer"] - chill
        growth, moisture = habitat(fields["temperature"] - chill, summer, fields["rainfall"])
        moisture += 0.75 * fertility + 0.3 * patches + 0.3 * hilly - 0.3 * crest * (1.0 - hilly)
        moisture += riverside * riverside * (0.5 + 1.2 * ramp(WOODLAND, STEPPE, moisture))

        grass = smoothstep(STEPPE - 0.9, STEPPE + 1.1, moisture)
        wooded = np.minimum(moisture - WOODLAND, 0.11 * (growth - TREE_LINE))
        forest = blurred_step(np.minimum(wooded, 0.75) + 0.8 * patches, 0.5, 0.7 * hidden + 0.02)
        barren = smoothstep(7.0, 2.0, summer + 3.0 * grain) * smoothstep(0.0, 0.5, hilly)
        outcrop = 0.8 * hilly + 0.4 * exposure + 0.1 * crest - 0.7 * geology + 0.35 * grain
        stone = np.maximum(0.8 * smoothstep(0.2, 1.2, outcrop) * (1.0 - 0.6 * grass), barren)
        dunes = smoothstep(-0.05, 0.3, geology + 0.2 * grain - 0.7 * hilly - 0.08 * crest + 0.12)

        # Snow needs something to fall, and slides off the flanks between crest and valley.
        scarce = 4.0 * ramp(WOODLAND, STEPPE - 1.0, moisture)
        flanks = 3.0 * rugged * (1.0 - np.abs(crest)) * (1.0 + 2.0 * grain)
        lasting = summer + scarce + flanks - GLACIER
        melt = np.minimum(lasting, fields["thaw"] - chill + 1.5 * scarce + flanks)
        snow = blurred_step(-melt - 2.0 * grain, 1.5, 12.0 * hidden) * (1.0 - 0.7 * forest)

        shore = BEACH * np.maximum(1.0 + 2.0 * (geology + grain), 0.1)
        beach = smoothstep(shore, 0.5 * shore, level) * at.visibility(BEACH_FREQUENCY)
        return {
            "biome": _biomes(fields, Habitat(growth, moisture), lasting, barren),
            "growth": growth,
            "moisture": moisture,
            "grass": grass * (1.0 - barren),
            "forest": forest,
            "dunes": dunes,
            "redness": _redness(fields, grain, growth),
            "stone": stone,
            "beach": beach * (level > 0),
            "snow": snow,
            "shade": np.exp(0.2 * grain + 0.1 * geology - 0.05 * crest),
        }


def _redness(fields: Fields, grain: Floats, growth: Floats) -> Floats:
    """Iron rusts where the ground has long been hot."""
    return smoothstep(-0.15, 0.75, fields["rust"] + 0.25 * grain) * ramp(0.0, 20.0, growth)


def _biomes(fields: Fields, place: Habitat, lasting: Floats, barren: Floats) -> Ints:
    biomes = plant_biomes(place)
    wet = fields["water"] >= 0.5
    for name, where in (
        ("alpine rock", barren > 0.5),
        ("ice cap", lasting < 0.0),
        ("ocean", wet),
        ("sea ice", fields["floes"] * wet > 0.5),
        ("lake", wet & (fields["lake"] >= 0.5)),
    ):
        biomes[where] = BIOME_NAMES.index(name)
    return biomes


@dataclass(frozen=True)
class SeaCover:
    """Adds the shares `floes` and `shallows`."""

    variety: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = np.maximum(fields["level"] - fields["height"], 0.0).astype(np.float32, copy=False)
        shelf = 1.0 / (1.0 + depth / 220.0)
        banks = smoothstep(0.1, 0.6, 0.7 * fields["fertility"] - fields["rust"])
        banks *= ramp(10.0, 24.0, fields["temperature"]) * (1.0 - fields["lake"])
        # Light reaches the bottom through more of the clear water over warm sand banks.
        lit = np.exp(-np.minimum(depth / (1.5 + 60.0 * banks), 30.0))
        resolved = at.visibility(BEACH_FREQUENCY)
        shallows = 0.14 * shelf + 0.8 * lit * (banks + (1.0 - banks) * 0.6 * resolved)
        return {"floes": self._floes(at, fields, shelf), "shallows": shallows}

    def _floes(self, at: Samples, fields: Fields, shelf: Floats) -> Floats:
        thaw, patches, grain = fields["thaw"], fields["patches"], fields["grain"]
        drift = 4.0 * fields["geology"] + 3.0 * fields["rust"] + 1.8 * patches
        cold = PACK_ICE - thaw + self.variety * drift + 2.0 * shelf
        cold -= 20.0 * ramp(OPEN_WATER - 6.0, OPEN_WATER, thaw) * max(self.variety, 1.0)
        hidden = FINE["patches"].unresolved(at)
        pack = blurred_step(cold, 0.5, 3.0 * hidden) * (0.6 + 0.4 * ramp(0.0, 5.0, cold + grain))
        # Leads open along the lines where a noise crosses zero, and close up in deeper cold.
        leads = smoothstep(0.05, 0.0, np.abs(fields["fertility"] + 0.3 * grain))
        return pack * (1.0 - leads * (0.1 + 0.5 * ramp(9.0, 0.0, cold)))
