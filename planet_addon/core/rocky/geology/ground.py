"""The ground of a world with geology."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import evaluate
from ...numerics.arrays import Floats
from ...numerics.curves import mix, ramp, smoothstep, soft_limit
from ...numerics.samples import Samples
from ..cells.interpolation import Places
from ..height_scale import KNEE, expand
from ..relief import lakes
from ..relief.cell_ground import GENTLEST_COAST, SHELF_EDGE, CellGround, some
from ..relief.cell_surface import CellTraits
from ..relief.valley_relief import SUMMIT_KNEE
from ..terrain.elevation import MEAN_HILLSLOPE
from .bedrock import Basement, Rock
from .channels import Waterways, braided
from .dissection import Erodible
from .dunes import dunes
from .glaciers import LONGEST_TONGUE, ice_sheet
from .hillsides import HILLSIDE_FIELDS, Hillsides, incline_of
from .mouths import Mouths
from .playas import salt_pans
from .provinces import Province, Provinces
from .scales import KM, METRE
from .shores import BAR_HEIGHT, MARSH_HEIGHT, barriers, marshes

DEPOSITS = ("sand", "salt", "wadi", "bank", "load", "glacier")
OUTLINE_SPACING = 3 * KM
FORESHORE_SPACING, FORESHORE = 1.2 * KM, 0.02
"""Hills ignore the shores' noise below this spacing, and stand back by this much of it."""
COASTAL_GRADE = 0.1
"""How fast the relief may grow away from the sea."""
DELTA_PLAIN = 0.018
"""Compressed height."""
LAKE_BED = 1.0
"""The lowest, in metres."""
HIGH_GROUND, HIGH_GROUND_LOSS, SHARP_SUMMIT_KNEE = 0.62, 0.38, 0.95
"""Beside the peak height. Ridges come to about 1.2 of it before they are lowered."""


class Setting(NamedTuple):
    traits: CellTraits
    province: Province
    shores: Floats
    erodible: Erodible
    rock: Rock


@dataclass(frozen=True)
class GeologicGround(CellGround):
    """Bedrock by province, dissected by streams, and then finished by wind and waves."""

    writes = (*CellGround.writes, *HILLSIDE_FIELDS, *DEPOSITS, "coral", "flour")

    provinces: Provinces
    mouths: Mouths
    hillsides: Hillsides
    peak: float
    flow_scale: float
    """Of this planet's rivers, beside those of one as large as Earth."""
    finest: float = 0.0

    @property
    def outline(self) -> "GeologicGround":
        return replace(self, hillsides=self.hillsides.outline, finest=OUTLINE_SPACING)

    @property
    def bedrock(self) -> Basement:
        return self.hillsides.bedrock

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        return super().__call__(Samples(at.points, max(at.spacing, self.finest), at.grid), fields)

    def _site(self, at: Samples, places: Places, base: Floats) -> Setting:
        traits, province = self.surface.traits(places), self.provinces(places)
        shores = self._shore_noise(at, traits, base)
        footing = self._footing(at, traits, base, shores)
        base = self._ragged(base, traits, shores)
        lobes = self.mouths.lobes(at.points, places, shores)
        base = np.maximum(
            base,
            mix(base, DELTA_PLAIN, smoothstep(0.0, 0.5, lobes)) - 0.05 * ramp(0.55, 0.3, lobes),
        )
        floor = expand(base)
        if self.wet:
            rise = COASTAL_GRADE / (KNEE * METRE * traits.steepness + COASTAL_GRADE / 14.0)
            traits = traits._replace(relief=np.minimum(traits.relief, rise * footing))
        if self.source and math.isfinite(self.source.finest):
            # A map gets no uplands of ours, so it is given back the height of its ridges.
            floor = floor + MEAN_HILLSLOPE * traits.relief * self.freedom
        return Setting(
            traits, province, shores, *self.bedrock(at, floor, footing, traits, province)
        )

    def _footing(self, at: Samples, traits: CellTraits, base: Floats, shores: Floats) -> Floats:
        """Metres above a smoothed shore. Hills are many times as tall as this, so the shore's
        own fine noise would become walls."""
        if at.spacing < FORESHORE_SPACING:
            shores = self._shore_noise(Samples(at.points, FORESHORE_SPACING), traits, base)
        return expand(np.maximum(self._ragged(base, traits, shores - FORESHORE), 0.0))

    def _survey(self, at: Samples) -> Erodible:
        places = self.surface.locate(at.points)
        below = evaluate(self.source.layers, at) if self.source else {}
        return self._site(at, places, self._base(places, below)).erodible

    def _land(self, at: Samples, places: Places, base: Floats) -> Fields:
        site = self._site(at, places, base)
        traits, province, _, erodible, rock = site
        incline, geology = traits.slope, self.bedrock.geology
        if self.source and math.isfinite(self.source.finest):
            incline = incline_of(self.source.layers, at, self.source.finest)
        land, rivers = self.hillsides(at, erodible, rock, self._survey, incline)
        land["height"], sand, streaks = self._drifted(at, site, land["height"], rivers.bank)
        land["gravel"] = mix(land["gravel"], streaks, sand)
        icy = geology.ice * (1.0 - traits.ponded)
        sheet = ice_sheet(expand(base), erodible.height, province.snowline, icy, traits.ruggedness)
        thickness = np.maximum(sheet, land.pop("ice")) - land["height"]
        melting = 0.5 * (land["height"] - erodible.snowline + LONGEST_TONGUE)
        thickness = np.minimum(thickness, np.minimum(melting, 1.5 * land["height"]))
        # Ice swells over what it buries.
        height = land["height"] + 0.85 * np.maximum(thickness, 0.0)
        edge = 3.0 + np.minimum(0.3 * land["slope"] * at.spacing / METRE, 100.0)
        ice = smoothstep(0.0, edge, thickness)
        land |= {name: land[name] * (1.0 - ice) for name in ("slope", "aspect", "gully")}
        rivers = Waterways(*(each * (1.0 - ice) for each in rivers))
        loaded = np.maximum(province.arid, province.glaciated)
        rivers = braided(self.bedrock.rng.child("braids"), at, rivers, loaded)
        height = self._marshy(at, height, rivers.bank)
        height = self._barred(at, height, base, traits, province)
        if not self.source:  # or the sea would show as holes in a low lake
            height = np.maximum(height, mix(height, LAKE_BED, smoothstep(0.2, 0.5, traits.ponded)))
        land["height"] = self._under_ceiling(height / self.peak) * self.peak
        land |= self._flooded(at, places, site, land, rivers)
        dry = 1.0 - land["water"]
        pans = self.bedrock.rng.child("pans")
        salt, land["gravel"] = salt_pans(pans, at, rock.pan, land["gully"], land["gravel"])
        return land | {
            "ruggedness": np.minimum(traits.ruggedness, 1.0) * dry,
            "crest": mix(land["crest"], -0.3, ice) * dry,
            "slope": land["slope"] * dry,
            "sand": sand,
            "salt": salt,
            "wadi": rivers.wadi * (1.0 - sand),
            "bank": rivers.bank,
            "flour": province.glaciated * min(geology.ice, 1.0) * smoothstep(-1.3, 1.2, base),
            "coral": province.coral,
            "glacier": ice,
        }

    def _under_ceiling(self, height: Floats) -> Floats:
        """Our own high ground is lowered evenly, since bending over would blunt its summits."""
        if self.source:
            return soft_limit(height, SUMMIT_KNEE)
        lowered = height - HIGH_GROUND_LOSS * np.maximum(height - HIGH_GROUND, 0.0)
        return soft_limit(lowered, SHARP_SUMMIT_KNEE)

    def _drifted(
        self, at: Samples, site: Setting, height: Floats, bank: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The height with its dunes, their cover and their tone."""
        rock, (sand, tone) = site.rock, np.zeros((2, len(bank)), np.float32)
        if len(sandy := np.flatnonzero(rock.sand > 0)):
            rng, wind = self.bedrock.rng.child("dunes"), site.province.wind[:, sandy]
            piled, depth, tone[sandy] = dunes(rng, some(at, sandy), wind, rock.variety[sandy])
            share = (rock.sand * ramp(0.0, 10.0, height) * ramp(1.0, 0.0, bank))[sandy]
            height[sandy] += piled * share * self.bedrock.unit
            sand[sandy] = smoothstep(
                0.0, 0.45 + min(at.spacing / (15 * KM), 0.5), share - 0.85 * (1.0 - depth)
            )
        return height, sand, tone

    def _flooded(
        self, at: Samples, places: Places, site: Setting, land: Fields, rivers: Waterways
    ) -> Fields:
        """The sea, lakes, tarns and rivers."""
        traits, province, shores, erodible, rock = site
        height, inside = land["height"], land["valley_floor"] * KM
        blur = 0.5 * min(at.spacing, 20 * KM)
        edge = blur * (KNEE * traits.steepness + land["slope"] / METRE) + 1e-4
        sea = smoothstep(edge, -edge, height) * self.wet
        level, lake = height.copy(), np.zeros_like(sea)
        if len(by := np.flatnonzero(traits.ponded > 0)):
            surface = self.surface.lake_levels[places.sites[:, by]].max(axis=0)
            soft = blur / self.surface.locate.cells.spacing + 1e-6
            floor = smoothstep(-blur, blur, inside[by])
            height[by], level[by], lake[by] = lakes.flood(
                surface, height[by], traits.ponded[by], shores[by], floor, soft
            )
        # A river's banks are raised, and keep the marshes from it.
        hollow = rock.tarn - 2.0 * np.minimum(rivers.load, 0.3) * np.minimum(rivers.bank, 1.0)
        soft = 0.004 + min(at.spacing / (5 * KM), 0.4)
        tarn = smoothstep(-soft, soft, hollow) * self.wet * (1.0 - sea) * (1.0 - lake)
        height = height - np.minimum(60.0 * np.maximum(hollow, 0.0), 0.5 * np.abs(height)) * tarn
        lake = np.maximum(lake, tarn)
        water = np.maximum(sea, lake)
        ribbon = 1.5 * province.watered * smoothstep(-0.1 * KM, 0.7 * KM, inside) * self.wet
        banks = np.maximum(rivers.bank, ribbon).clip(0.0, 1.0)
        load = np.minimum(rivers.load * (1.0 + 1.2 * traits.ruggedness), 1.0)
        load *= mix(1.0, smoothstep(-0.5, 0.3, erodible.height), sea)  # plumes take over
        return {
            "height": height,
            "level": np.maximum(level, 0.0) if self.wet else level,
            "water": water,
            "lake": np.maximum(lake, sea * (traits.enclosed > 0)),
            "river_cover": rivers.water * smoothstep(1.0, 0.5, water) * self.wet,
            "rivers": rivers.flow * (water < 1) * (self.flow_scale * self.wet),
            "riverside": np.maximum(banks, lakes.nearness(traits.ponded, shores)),
            "load": np.maximum(load, 0.5 * lake * province.watered**3),
        }

    def _marshy(self, at: Samples, height: Floats, bank: Floats) -> Floats:
        if self.wet and not self.source and len(low := np.flatnonzero(abs(height) < MARSH_HEIGHT)):
            marsh = marshes(self.bedrock.rng.child("marshes"), some(at, low), height[low])
            # A river's floods build banks beside it, out into the shallows.
            levees = smoothstep(0.0, 0.7, bank[low]) * ramp(-2.5, -0.8, marsh)
            height[low] = np.maximum(marsh, mix(marsh, 0.7, levees))
        return height

    def _barred(
        self, at: Samples, height: Floats, base: Floats, traits: CellTraits, province: Province
    ) -> Floats:
        near = np.flatnonzero((height < BAR_HEIGHT) & (traits.steepness > 0))
        amount = (
            self.bedrock.geology.coasts
            * (self.wet and not self.source)
            * at.visibility(1 / (12 * KM))
        )
        if amount and len(near):
            offshore = -base[near] / ((traits.steepness[near] + 0.3 * GENTLEST_COAST) * KM)
            calm = smoothstep(0.3, 0.1, traits.ruggedness[near]) * (1.0 - province.glaciated[near])
            own = barriers(
                self.bedrock.rng,
                some(at, near),
                height[near],
                offshore,
                calm,
                province.coral[near],
                amount,
            )
            share = smoothstep(0.0, 8.0, traits.steepness[near]) * smoothstep(
                SHELF_EDGE, 0.6 * SHELF_EDGE, base[near]
            )
            height[near] = mix(height[near], own, share)
        return height
