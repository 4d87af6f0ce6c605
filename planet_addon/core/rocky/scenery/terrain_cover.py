"""What covers land with geology. It follows water, slope and aspect more than noise."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats, Ints
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise.grain import blurred_step
from ...numerics.samples import Samples
from ..climate.state import cooling
from ..cover.biomes import PERMAFROST, STEPPE, TREE_LINE, WOODLAND, Habitat, habitat
from ..cover.land_cover import BEACH, GLACIER, CoverRules, LandCover
from ..geology.scales import KM, METRE
from ..geology.strata import beds

SOIL_SLOPES, SNOW_SLOPES = (0.42, 0.7), (0.27, 0.66)
"""True gradients at which each begins to slip off, and at which none is left."""
SUNNY_SIDE = 5.0
"""Celsius by which a slope of 1 that faces the equator is warmer."""


@dataclass(frozen=True)
class TerrainCover(LandCover):
    reads = (
        *LandCover.reads,
        *("slope", "aspect", "valley_floor", "gully", "upland", "layered", "bed_tone", "bed_hue"),
        *("sand", "salt", "wadi", "bank", "glacier", "gravel"),
    )
    writes = (*LandCover.writes, "moraine")

    def _rules(self, at: Samples, fields: Fields, land: Ints) -> CoverRules:
        return TerrainRules(at, fields, land, self.variety)


class TerrainRules(CoverRules):
    def __init__(self, at: Samples, fields: Fields, land: Ints, variety: float) -> None:
        super().__init__(at, fields, land, variety)
        self.slope, self.gully, self.upland = self["slope"], self["gully"], self["upland"]
        self.spacing, self.floor = at.spacing, self["valley_floor"]
        blur = 0.02 + 0.7 * at.spacing / KM
        self.flooded = smoothstep(-blur, blur, self.floor + 0.05 * self.grain) * (
            1.0 - self.distant
        )
        self.chill = 0.8 * self.exposure + 1.5 * self.geology - 0.5 * self.patches
        self.chill -= SUNNY_SIDE * self["aspect"]
        self.summer = self["summer_temperature"] - self.chill
        self.barren = np.maximum(np.maximum(self["sand"], self["salt"]), self["glacier"])

    def cover(self) -> Fields:
        cover, ice = super().cover(), self["glacier"]
        bare = np.maximum(self.barren, self["wadi"])
        cover["grass"] *= 1.0 - 0.9 * bare
        cover["forest"] *= 1.0 - np.maximum(bare, cover["beach"])
        cover["stone"] *= 1.0 - bare
        cover["moraine"] = ice * self._moraines()
        cover["snow"] = np.maximum(cover["snow"], ice)
        tufted = 0.045 + 0.05 * min(10 * METRE / self.spacing, 1.0)
        shade = (
            tufted * self.grain + 0.07 * self.geology + 0.05 * self.fertility + 0.02 * self.patches
        )
        scrolls = beds(3, 300.0 * self.floor + 60.0 * self.patches, 200.0 * self.spacing / KM)
        shade += 0.07 * self["gravel"] + 0.09 * scrolls * self.flooded * (1.0 - self.upland)
        shade -= 0.13 * self._burnt(cover)
        cover["shade"] = np.exp(
            shade * (1.0 + cover["forest"] + 0.6 * cover["stone"] - 0.7 * self.barren)
        )
        return cover

    def _moraines(self) -> Floats:
        """Bands of rubble run beside the valley's walls, and close up toward the snout."""
        across, blur = 420.0 * self.floor + 25.0 * self.patches, 200.0 * self.spacing / KM
        stripes = beds(2, across, blur) - beds(2, across, blur + 200.0)
        # Only over a broad floor, or they would trace every gully that the ice has buried.
        stripes *= smoothstep(0.02, 0.12, self.floor)
        melting = ramp(GLACIER - 7.0, GLACIER + 5.0, self.summer)
        bands = (0.17 + 1.5 * stripes + 0.2 * self.grain) * ramp(-0.9, -0.4, self.floor)
        return melting * np.clip(bands + 0.6 * melting**4, 0.0, 1.0)

    def _burnt(self, cover: Fields) -> Floats:
        """The scars of grass fires, which stop at streams."""
        fuel = cover["grass"] * (1.0 - cover["forest"]) * ramp(4.0, 14.0, cover["growth"])
        spread = 0.5 * self.fertility - self.grain - 0.3 * self.patches - 0.07 * self.gully
        return fuel * (blurred_step(spread - 0.3, 0.05, self.hidden + 0.02 * self.distant) - 0.2)

    def _habitat(self) -> Habitat:
        growth, moisture = habitat(self["temperature"] - self.chill, self.summer, self["rainfall"])
        moisture += self["moisture_bias"] + 0.7 * self.fertility + 0.18 * self.patches
        moisture += 0.45 * (self.upland - 0.4) + 0.2 * self.hilly - 1.3 * self["aspect"]
        moisture -= 0.5 * self["gravel"]
        # Some rock sheds its rain into the valleys, and some soaks it up.
        sealed = smoothstep(-0.35, 0.25, self["bed_hue"])
        moisture += (0.2 * self.gully - 0.36 * self.crest * (1.0 - self.hilly)) * (0.35 + sealed)
        moisture += self["bed_tone"] * mix(-0.3, 0.15, self["layered"] * self.upland)
        thirst = ramp(WOODLAND + 0.5, STEPPE - 1.5, moisture)
        groves = np.exp(1.3 * self.patches + 0.9 * self.grain - 0.25)
        moisture += self["riverside"] * (0.3 + 3.6 * thirst) * np.minimum(groves, 1.4)
        return Habitat(growth, moisture)

    def _forest(self, place: Habitat) -> Floats:
        vigour = np.minimum(0.8 * (place.moisture - WOODLAND), 0.11 * (place.growth - TREE_LINE))
        # Woods keep to slopes and streams, and marsh and meadow to the level ground.
        lie = 0.5 * ramp(0.0, 0.12, self.slope) + 0.2 * self.gully - 0.4 * self.flooded
        vigour = np.minimum(vigour, 0.34 + lie + 0.35 * self.distant + 0.6 * self.fertility)
        vigour += self.patches * mix(0.42, 0.2, self.upland) + 0.16 * self.grain
        return blurred_step(vigour, 0.07, 0.4 * self.hidden + 0.022 * self.distant)

    def _outcrops(self) -> Floats:
        bare = 1.3 * self.upland + 0.8 * self.slope - 0.22 * self.gully + 0.15 * self.crest - 0.75
        bare += 0.22 * self.grain - 0.7 * self.flooded
        return blurred_step(bare, 0.6, self.hidden + 0.01 * self.distant)

    def _cliffs(self) -> Floats:
        return smoothstep(*SOIL_SLOPES, self.slope + 0.16 * self.grain - 0.08 * self.gully)

    def _dunes(self) -> Floats:
        return self["sand"]

    def _snow(self, place: Habitat, forest: Floats) -> tuple[Floats, Floats]:
        sunny = ramp(-3.0, 16.0, self["sea_thaw"] + cooling(self["level"]))
        scarce = ramp(WOODLAND + 0.5, STEPPE, place.moisture) * 2.0 * sunny
        lasting = self.summer + scarce - GLACIER - 4.0 * (1.0 - sunny)
        lasting = np.minimum(lasting, self["temperature"] - self.chill + scarce - PERMAFROST)
        melt = np.minimum(lasting, self["thaw"] - self.chill + 1.5 * scarce)
        # Wind strips the spurs and fills the gullies, and however cold it is, steep faces shed it.
        melt = (
            np.maximum(melt, 5.0 * np.tanh(melt / 5.0) + 0.06 * melt)
            - (0.9 + self.patches) * self.gully
            + 1.2 * self.grain
        )
        melt += 8.0 * smoothstep(*SNOW_SLOPES, self.slope + 0.25 * self.grain)
        melt += self.rugged * (3.5 * self.distant - 2.0)
        melt += (
            (1.0 - sunny)
            * self.upland
            * (0.9 + 1.2 * self.crest + 3.0 * self.geology + 3.0 * self.slope)
            * ramp(5000.0, 1500.0, self["level"])
            * (1.0 - self.distant)
        )
        # Gales off the ice scour some polar coasts bare.
        oasis = smoothstep(-0.8, 0.1, self.geology - self.fertility + 0.8 * self["bed_hue"])
        oasis *= ramp(1900.0, 500.0, self["level"]) * ramp(-30.0, -14.0, self.summer)
        melt += 5.2 * (1.0 - sunny) * oasis * mix(0.55, 1.0, self.upland) * ramp(2.0, -2.0, melt)
        variance = 4.0 * self.hidden + (0.5 + 5.0 * self.rugged) * self.distant
        snow = blurred_step(-melt, 0.7 + 1.6 * min(self.spacing / (0.1 * KM), 1.0), variance)
        hiding = blurred_step(2.0 + 0.2 * melt + 1.6 * self.patches, 1.2, 0.15 * self.distant)
        return snow * (1.0 - 0.95 * forest * hiding), np.maximum(lasting, melt) < 0.0

    def _beach(self) -> Floats:
        """Sand lies in some bays and on the bars of rivers, and nowhere on steep shores."""
        level, narrow = self["level"], min(60 * METRE / self.spacing, 1.0)
        top = 0.5 * BEACH * np.maximum(0.6 + 2.0 * self.geology + 1.2 * self.patches, 0.02)
        shore = smoothstep(top, 0.4 * top, level) * ramp(0.3, 0.05, self.slope) * narrow
        shore *= smoothstep(-0.01, 0.0, level) * (1.0 - self.flooded)
        bars = smoothstep(0.0, 0.15, self["bank"] * (0.75 + self.grain - self.patches) - 0.8)
        return np.maximum(shore, 0.75 * bars) * self.close
