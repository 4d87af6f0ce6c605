"""What covers each place, in shares from 0 to 1 that the paint turns into colour.

Plants follow the climate, but also the lie of the land: valleys hold water in dry country and
shelter in cold country, and ridges take the snow. That is what makes the borders branch.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..curves import mix, ramp, smoothstep
from ..layers import Fields
from ..samples import Samples
from ..sky.grain import blurred_step
from .biomes import BIOME_NAMES, STEPPE, TREE_LINE, WOODLAND, Habitat, habitat, plant_biomes
from .mottle import FINE, OPEN_WATER

GLACIER = 2.0
"""Summer Celsius below which snow outlasts the year."""
PACK_ICE = 4.0
"""Celsius of thaw at the edge of the sea ice."""
RIDGE_CHILL, RIDGE_FREQUENCY = 2.6, 700.0
"""Celsius by which ridges too small to draw scatter the snow line, and their size."""
EDGE_BLUR = 0.2
"""The share of unresolved noise that blurs a border. All of it would look out of focus."""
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
        hidden = EDGE_BLUR * FINE["patches"].unresolved(at) * self.variety**2
        crest, rugged, riverside = fields["crest"], fields["ruggedness"], fields["riverside"]
        level = fields["level"].astype(np.float32, copy=False)
        hilly = np.sqrt(rugged)
        distant = 1.0 - at.visibility(RIDGE_FREQUENCY)
        exposure = crest * hilly

        # Lowland valleys are the wettest ground, but in hills it is the ridges that catch rain.
        dissected = smoothstep(-0.5, 0.4, fields["rust"] - geology)
        watered = crest * mix(-0.22 - 0.5 * dissected, 0.6, smoothstep(0.45, 0.8, hilly))

        chill = 2.0 * exposure + 2.0 * geology - 1.2 * patches
        summer = fields["summer"] - chill
        growth, moisture = habitat(fields["temperature"] - chill, summer, fields["rainfall"])
        moisture += fields["damp"]
        # Beyond what a forest needs, more rain adds less than soil and slope do.
        moisture -= 0.15 * np.maximum(moisture + 0.5, 0.0)
        moisture += 0.85 * fertility + 0.25 * patches + 0.35 * hilly + watered - 0.15
        moisture += riverside * (0.2 + 2.2 * ramp(WOODLAND, STEPPE, moisture))

        grass = smoothstep(STEPPE - 1.0, STEPPE + 1.1, moisture)
        wooded = np.minimum(0.8 * (moisture - WOODLAND), 0.11 * (growth - TREE_LINE))
        forest = blurred_step(
            np.minimum(wooded, 0.8 - 0.25 * hilly) + 0.55 * patches, 0.1, hidden + 0.045 * distant
        )
        barren = blurred_step(5.5 - summer - 4.0 * grain, 1.5, 30.0 * hidden) * ramp(
            0.0, 0.6, hilly
        )
        outcrop = 0.62 * hilly + 0.3 * exposure + 0.18 * crest - 0.7 * geology + 0.35 * grain
        stone = np.maximum(
            0.85
            * blurred_step(outcrop - 0.72, 0.5, 3.0 * hidden + 0.01 * distant)
            * (1.0 - 0.4 * grass),
            barren,
        )
        sandy = 0.9 * geology - 0.25 * fertility + 0.16 * grain - 0.6 * hilly - 0.12 * crest + 0.12
        dunes = 0.35 * smoothstep(0.04, 0.16, sandy) + 0.65 * smoothstep(-0.45, 0.6, sandy)

        # Snow needs something to fall, and in ranges it leaves the valleys and steep flanks bare.
        scarce = 4.0 * ramp(WOODLAND, STEPPE - 1.0, moisture)
        lasting = summer + scarce - GLACIER
        melt = np.minimum(lasting, fields["thaw"] - chill + 1.5 * scarce)
        melt = np.maximum(melt, 0.35 * melt) + rugged * (3.2 - 2.6 * crest + 2.5 * grain)
        ridges = RIDGE_CHILL**2 * rugged * distant
        snow = blurred_step(0.6 * crest - melt - 0.5 * grain, 0.8, 25.0 * hidden + ridges)
        snow *= snow
        # Trees hide it, until it is so cold that they stand in ever thinner groves.
        groves = 1.8 + 0.3 * melt - 0.9 * crest + 2.0 * patches
        snow *= 1.0 - 0.97 * forest * blurred_step(groves, 1.2, 12.0 * hidden)

        shore = BEACH * np.maximum(1.0 + 1.5 * geology + 0.8 * grain, 0.1)
        beach = smoothstep(shore, 0.3 * shore, level) * at.visibility(BEACH_FREQUENCY)
        beach *= smoothstep(-0.5 * BEACH, 0.0, level) * (0.65 + 0.25 * ramp(0.0, 0.3, level))
        contrast = 1.0 + 0.8 * np.maximum(forest, stone) - 0.6 * dunes * (1.0 - grass)
        return {
            "biome": _biomes(fields, Habitat(growth, moisture), np.maximum(lasting, melt), barren),
            "growth": growth,
            "moisture": moisture,
            "grass": grass * (1.0 - barren),
            "forest": forest,
            "dunes": dunes,
            "redness": _redness(fields, grain, growth),
            "stone": stone,
            "beach": beach,
            "snow": snow,
            "shade": np.exp(
                (0.19 * grain + 0.08 * geology + 0.06 * fertility - 0.07 * exposure) * contrast
            ),
        }


def _redness(fields: Fields, grain: Floats, growth: Floats) -> Floats:
    """Iron rusts where the ground has long been hot."""
    return smoothstep(-0.1, 0.85, fields["rust"] + 0.25 * grain) * ramp(0.0, 20.0, growth)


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
    """Adds the shares `floes` and `shallows`, and `sea_shade`, which scales the colour."""

    variety: float
    shallows: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        depth = np.maximum(fields["level"] - fields["height"], 0.0).astype(np.float32, copy=False)
        depth += 900.0 * fields["lake"] * ramp(0.0, 12.0, depth)  # peat darkens fresh water
        amount = self.shallows
        shelf = 1.0 / (1.0 + depth / 220.0)
        banks = smoothstep(0.5, 1.05, 0.7 * fields["fertility"] - fields["rust"] + 0.5 * amount)
        banks *= ramp(10.0, 24.0, fields["temperature"]) * (1.0 - fields["lake"])
        # Light reaches the bottom through more of the clear water over warm sand banks.
        lit = np.exp(-np.minimum(depth / (3.5 + 75.0 * amount * banks), 30.0))
        resolved = at.visibility(BEACH_FREQUENCY)
        shallows = 0.09 * amount * shelf + 0.8 * lit * (banks + (1.0 - banks) * 0.6 * resolved)
        floor = (1.0 - 0.7 * fields["lake"]) / (1.0 + np.square(depth / 2600.0))
        return {
            "floes": self._floes(at, fields, shelf),
            "shallows": shallows,
            "sea_shade": 0.72 + 0.75 * floor + 0.05 * fields["geology"],
        }

    def _floes(self, at: Samples, fields: Fields, shelf: Floats) -> Floats:
        thaw, patches, grain = fields["sea_thaw"], fields["patches"], fields["grain"]
        drift = 2.0 * fields["geology"] + 2.5 * fields["fertility"] + 1.1 * patches
        cold = PACK_ICE - thaw + min(self.variety, 1.3) * drift + 2.0 * shelf
        cold -= 20.0 * ramp(OPEN_WATER - 6.0, OPEN_WATER, thaw)
        pack = blurred_step(cold, 0.15, 0.8 * FINE["patches"].unresolved(at))
        # Leads open along the lines where noises cross zero, and close up in deeper cold.
        loose = ramp(9.0, -1.0, cold)
        leads = smoothstep(0.035, 0.0, np.abs(fields["fertility"] + 0.07 * grain))
        slush = smoothstep(0.3, 0.0, np.abs(grain))
        young = smoothstep(0.15, -0.5, fields["geology"] - fields["fertility"] + 0.3 * patches)
        gaps = leads * (0.22 + 0.4 * loose) + 0.16 * young + slush * (0.06 + 0.6 * loose**3)
        return pack * np.maximum(1.0 - gaps, 0.0)
