"""The simulated world at any point: the cells interpolated, then detailed down to metres."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats, Ints, pick
from ...numerics.curves import smoothstep
from ...numerics.noise import Fractal
from ...numerics.samples import Samples
from ..cells.interpolation import Places
from ..height_scale import KNEE, compress, expand
from ..hydrology.reaches import Reaches
from ..terrain.elevation import HeightSource
from . import lakes
from .cell_surface import CellSurface, CellTraits
from .meanders import Meanders
from .valley_relief import SHELF_EDGE, ValleyRelief
from .valleys import NearbyReaches

ABYSSAL_HILLS = 0.09
"""As a share of the depth."""
MOST_REWORKING = 2.0
"""Compressed height by which the simulation may change a source between the streams."""
MOST_SILT = 0.03
"""Share of the peak by which it may raise a source whose heights are kept."""
GENTLEST_COAST = 25.0
"""Compressed height per radian. Flatter coasts are broken up as if they were this steep."""

LAND_FIELDS = ("river_cover", "rivers", "riverside", "lake", "ruggedness", "crest")


@dataclass(frozen=True)
class Landscape(Layer):
    """The ground of a simulated world. Over a `source`, it reworks that source's height."""

    may_read = ("height",)
    writes = ("height", "level", "water", "plates", *LAND_FIELDS)

    source: HeightSource | None
    surface: CellSurface
    reaches: Reaches
    relief: ValleyRelief
    winding: Meanders
    shores: Fractal
    floor: Fractal
    tiled: bool
    """The cells are the mesh, so each site must show its own cell: all wet or all dry."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        places = self.surface.locate(at.points)
        base = self.surface.heights(places)
        if self.source:
            base = self._over_source(self.source, compress(fields["height"]), base)
        result = {name: np.zeros(len(base), np.float32) for name in ("water", *LAND_FIELDS)}
        result |= {name: np.zeros(len(base), at.points.dtype) for name in ("height", "level")}
        is_deep = (base < SHELF_EDGE) & self.relief.wet
        for part, work in ((is_deep, self._deep_sea), (~is_deep, self._land)):
            index = np.flatnonzero(part)
            if len(index):
                for name, values in work(_some(at, index), places[index], base[index]).items():
                    result[name][index] = values
        return result | {"plates": self._plates(at, places)}

    def _over_source(self, source: HeightSource, own: Floats, added: Floats) -> Floats:
        """What the simulation added fades at the source's coasts, to leave them be."""
        own = own.astype(np.float32, copy=False)
        reworked = own + np.clip(added, -MOST_REWORKING, MOST_REWORKING)
        if source.keeps_heights:  # on this scale, a silted hollow would multiply the rim beside it
            reworked = np.minimum(reworked, compress(expand(own) + MOST_SILT * source.peak))
        if not source.wet:
            return reworked
        sea = own if source.has_floor else own + np.minimum(added, 0.0)
        return np.where(own > 0, np.clip(reworked, 0.1 * own, 10.0 * own), sea)

    def _deep_sea(self, at: Samples, places: Places, base: Floats) -> Fields:
        height = expand(base)
        if share := ABYSSAL_HILLS * self.relief.freedom:
            height *= 1.0 + share * smoothstep(SHELF_EDGE, SHELF_EDGE - 1, base) * self.floor(at)
        enclosed = self.surface.enclosed[places.sites].sum(axis=0) > 0
        return {"height": height, "water": np.ones_like(base), "lake": enclosed}

    def _land(self, at: Samples, places: Places, base: Floats) -> Fields:
        traits, wet = self.surface.traits(places), self.relief.wet
        warped = self.winding(at, traits)
        nearby = NearbyReaches.find(
            self.reaches, warped.points, self.surface.locate(warped.points), warped.shifts
        )
        rivers = nearby.rivers(at.spacing, warped.stretch)
        shores = self._shore_noise(at, traits, base)
        wandering = traits.ragged * (traits.steepness + GENTLEST_COAST) / self.shores.frequency
        base = base + shores * wandering * smoothstep(-SHELF_EDGE, 0.5, np.abs(base))
        height, crest, valley = self.relief(at, base, traits, nearby)

        blur = 0.0 if self.tiled else 0.5 * min(at.spacing, 0.3 * self.reaches.spacing)
        edge = KNEE * blur * traits.steepness + 1e-4
        sea = smoothstep(edge, -edge, height) * wet
        level, lake = height.copy(), np.zeros_like(sea)
        by = np.flatnonzero(traits.ponded > 0)
        if len(by):
            surface = self.surface.lake_levels[places.sites[:, by]].max(axis=0)
            soft = blur / self.reaches.spacing + 1e-6
            height[by], level[by], lake[by] = lakes.flood(
                surface, height[by], traits.ponded[by], shores[by], valley[by], soft
            )
        water = np.maximum(sea, lake)
        return {
            "height": height,
            "level": np.maximum(level, 0.0) if wet else level,
            "water": water,
            "lake": np.maximum(lake, sea * (traits.enclosed > 0)),
            "river_cover": rivers.cover * smoothstep(1.0, 0.5, water),
            "rivers": rivers.flow * (water < 1),
            "riverside": np.maximum(rivers.riverside, lakes.nearness(traits.ponded, shores)),
            "ruggedness": np.minimum(traits.ruggedness, 1.0) * (1.0 - water),
            "crest": crest * (1.0 - water),
        }

    def _shore_noise(self, at: Samples, traits: CellTraits, base: Floats) -> Floats:
        noise = np.zeros(len(base), np.float32)
        by_sea = (traits.ragged > 0) & (np.abs(base) < -SHELF_EDGE)
        shore = np.flatnonzero(by_sea | (traits.ponded > 0))
        if len(shore) and (visibility := at.visibility(self.shores.frequency)):
            noise[shore] = self.shores(_some(at, shore)) * visibility
        return noise

    def _plates(self, at: Samples, places: Places) -> Ints:
        corners = self.surface.plates[places.sites]
        ids = corners[0].copy()
        border = np.flatnonzero((ids != corners[1]) | (ids != corners[2]))
        if len(border):
            corners = corners[:, border]
            shares = ((corners[:, None] == corners) * places.weights[:, border]).sum(axis=1)
            # Noise favours the higher or the lower id, so that the cells do not show.
            favour = self.floor(_some(at, border)) * np.sign(corners - corners.mean(axis=0))
            ids[border] = np.choose((shares * np.exp(2.0 * favour)).argmax(axis=0), corners)
        return ids


def _some(at: Samples, index: Ints) -> Samples:
    return Samples(pick(at.points, index, 1), at.spacing)
