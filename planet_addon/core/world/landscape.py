"""The simulated world at any point: the cells interpolated, bent, and detailed down to metres."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import mix, smoothstep, soft_limit
from ..layers import Fields
from ..noise import Fractal
from ..samples import Samples
from .detail_noise import Gullies, Meander
from .elevation import Elevation
from .interpolation import Places
from .scale import KNEE, compress, expand
from .surface import Surface, Traits
from .valleys import Nearby, Valleys

SHELF_EDGE = -2.0
"""Compressed height. The land's detail has died away by here, and the floor's begins."""
ABYSSAL_HILLS = 0.06
"""As a share of the depth."""
MEAN_RISE = 0.75
"""What valleys too fine for the samples leave of the ground between them."""
LAKE_RIM, LAKE_SHORE = 0.1, 0.36
"""A lake's ground is raised to hold it from the first weight of its sites to near the second."""
BANK = 30.0
"""Metres that this ground rises as that weight falls by 1."""

LAND_FIELDS = ("river", "rivers", "riverside", "lake", "ruggedness", "crest")


@dataclass(frozen=True)
class Landscape:
    """Adds `height`, `level`, `water`, `plates` and the `LAND_FIELDS`."""

    elevation: Elevation
    surface: Surface
    valleys: Valleys
    meander: Meander | None
    gullies: Gullies
    shores: Fractal
    floor: Fractal
    detail: float
    ragged: float
    freedom: float
    """From 0 where the terrain's source is finer than the cells to 1 where there is none."""
    wet: bool

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        points = self.meander(at) if self.meander else at.points
        places = self.surface.locate(points)
        base = self.surface.heights(places)
        if self.elevation.source:
            base = self._on_own_side(compress(fields["height"]), base)
        count = len(base)
        result = {name: np.zeros(count, np.float32) for name in ("level", *LAND_FIELDS)}
        result |= {"height": expand(base), "water": np.ones(count, np.float32)}

        deep = np.flatnonzero(base < SHELF_EDGE) if self.wet else np.zeros(0, np.intp)
        if len(deep):
            hills = self.floor(Samples(at.points.take(deep, axis=1), at.spacing))
            share = (
                ABYSSAL_HILLS * self.freedom * smoothstep(SHELF_EDGE, SHELF_EDGE - 1, base[deep])
            )
            result["height"][deep] *= 1.0 + share * hills
            result["lake"][deep] = self.surface.table[places.sites[0, deep], 5]
        near = np.flatnonzero(base >= SHELF_EDGE) if self.wet else np.arange(count)
        if len(near):
            here = Samples(at.points.take(near, axis=1), at.spacing)
            land = self._land(here, points.take(near, axis=1), places[near], base[near])
            for name, values in land.items():
                result[name][near] = values
        for name in ("height", "level"):
            result[name] = result[name].astype(at.points.dtype, copy=False)
        return result | {"plates": self.elevation.plates[places.nearest()].astype(np.int16)}

    def _on_own_side(self, own: Floats, added: Floats) -> Floats:
        """The source with what the simulation added, which fades at the coast to leave it be."""
        if not self.wet:
            return own + added
        source = self.elevation.source
        deepened = own + np.minimum(added, 0.0) if source and not source.has_floor else own
        raised = np.clip(own + added, 0.1 * own, 10.0 * own)
        return np.where(own > 0, raised, deepened).astype(np.float32, copy=False)

    def _land(self, at: Samples, points: Floats, places: Places, base: Floats) -> Fields:
        traits = self.surface.traits(places)
        streams = self.valleys(points, places, at.spacing)
        shores = self._shore_noise(at, traits, base)
        height, crest = self._heights(at, traits, streams, base, shores)
        # Cells that are the mesh are wholly wet or dry.
        blur = 0.5 * min(at.spacing, 0.5 * self.valleys.spacing) * (self.meander is not None)
        edge = KNEE * blur * traits.steepness + 1e-4
        sea = smoothstep(edge, -edge, height) * self.wet
        level = np.maximum(height, 0.0) if self.wet else height.copy()
        lake = np.zeros_like(sea)

        by_lake = np.flatnonzero(traits.ponded > 0)
        if len(by_lake):
            surface = self.surface.lake_levels[places.sites[:, by_lake]].max(axis=0)
            ground = (each[by_lake] for each in (height, traits.ponded, shores, streams.rise))
            height[by_lake], level[by_lake], lake[by_lake] = self._lake(surface, blur, *ground)
        water = np.maximum(sea, lake)
        dry = 1.0 - water
        return {
            "height": height,
            "level": level,
            "water": water,
            "lake": np.maximum(lake, sea * smoothstep(0.3, 0.7, traits.enclosed)),
            "river": streams.river * smoothstep(1.0, 0.5, water),
            "rivers": streams.flow * (water < 1),
            "riverside": np.maximum(streams.riverside, 0.7 * smoothstep(0.0, 0.6, traits.ponded)),
            "ruggedness": np.minimum(traits.ruggedness, 1.0) * dry,
            "crest": crest * dry,
        }

    def _shore_noise(self, at: Samples, traits: Traits, base: Floats) -> Floats:
        noise = np.zeros(len(base), np.float32)
        shore = np.flatnonzero(
            ((traits.ragged > 0) & (np.abs(base) < -SHELF_EDGE)) | (traits.ponded > 0)
        )
        if len(shore) and (visibility := at.visibility(self.shores.frequency)):
            here = Samples(at.points.take(shore, axis=1), at.spacing)
            noise[shore] = self.shores(here) * visibility
        return noise

    def _heights(
        self, at: Samples, traits: Traits, streams: Nearby, base: Floats, shores: Floats
    ) -> tuple[Floats, Floats]:
        """Metres of the ground without its lakes, and its crests."""
        wandering = self.ragged / self.shores.frequency * traits.ragged * (traits.steepness + 25.0)
        ground = expand(base + shores * wandering * smoothstep(-SHELF_EDGE, 0.5, np.abs(base)))
        relief = traits.relief * self.detail
        if self.wet:
            # Ridges sink toward the coast, or they would flood the land behind it.
            room = 0.75 * np.maximum(ground, 0.0)
            relief = relief * room / np.sqrt(relief * relief + room * room + 1e-6)
        visibility = at.visibility(1.0 / self.valleys.spacing)
        slope = traits.slope / (traits.relief + 1e-3) + streams.uphill * (2.0 * visibility)
        ridges, crest = self.gullies(at, slope)
        upland = ground + relief * (ridges + 0.5 * self.freedom)

        bed = expand(streams.bed)
        if self.elevation.source and self.wet:
            bed = np.clip(
                bed, 0.02 * ground, 50.0 * ground + 1e-6, where=ground > 0, out=ground.copy()
            )
        carved = (1.0 - streams.rise) * visibility
        if self.wet:
            carved *= smoothstep(SHELF_EDGE, 0.4 * SHELF_EDGE, base)
        lowered = upland - relief * (0.5 * self.freedom * (1 - MEAN_RISE) * (1 - visibility))
        height = mix(lowered, bed, carved)
        peak = self.elevation.peak
        height = np.where(height > 0, soft_limit(height / peak) * peak, height)
        return height, mix(crest + 0.25 * visibility * self.freedom, -1.0, carved).clip(-1.0, 1.0)

    def _lake(
        self,
        surface: Floats,
        blur: float,
        height: Floats,
        weight: Floats,
        noise: Floats,
        rise: Floats,
    ) -> tuple[Floats, Floats, Floats]:
        """Height, level and cover. Water floods the valleys, up to a bank that holds it in."""
        inside = weight - np.clip(LAKE_SHORE + 0.5 * noise, 1.5 * LAKE_RIM, 0.8)
        bank = surface - BANK * inside * np.where(inside > 0, 1.0 + 20.0 * inside, rise)
        ashore = smoothstep(0.0, 0.5, height) if self.elevation.sea.any() else 1.0
        height = (
            height + np.maximum(bank - height, 0.0) * smoothstep(0.0, LAKE_RIM, weight) * ashore
        )
        edge = blur / self.valleys.spacing + 1e-6
        depth = np.minimum(inside, (surface - height) / BANK)
        cover = smoothstep(-edge, edge, depth) * smoothstep(0.0, LAKE_RIM, weight)
        return height, np.where(depth > 0, surface, np.maximum(height, 0.0)), cover
