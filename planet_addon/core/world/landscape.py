"""The simulated world at any point: the cells interpolated, bent, and detailed down to metres."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..curves import mix, smoothstep, soft_limit
from ..layers import Fields
from ..noise import Fractal
from ..samples import Samples
from .detail_noise import Gullies, Meander
from .elevation import Elevation
from .hillside import MEAN_HILLSIDE, Hillside
from .interpolation import Places
from .scale import KNEE, compress, expand
from .streams import Streams
from .surface import Surface, Traits
from .valleys import Nearby

SHELF_EDGE = -2.0
"""Compressed height. The land's detail has died away by here, and the floor's begins."""
ABYSSAL_HILLS = 0.06
"""As a share of the depth."""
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
    streams: Streams
    hillside: Hillside
    bends: Meander
    loops: Meander
    gullies: Gullies
    shores: Fractal
    floor: Fractal
    detail: float
    wet: bool
    tiled: bool
    """The cells are the mesh, so each site must show its own cell and nothing finer."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        places = self.surface.locate(at.points)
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
                ABYSSAL_HILLS
                * self.elevation.freedom
                * smoothstep(SHELF_EDGE, SHELF_EDGE - 1, base[deep])
            )
            result["height"][deep] *= 1.0 + share * hills
            result["lake"][deep] = self.surface.enclosed[places.sites[:, deep]].sum(axis=0) > 0
        near = np.flatnonzero(base >= SHELF_EDGE) if self.wet else np.arange(count)
        if len(near):
            here = Samples(at.points.take(near, axis=1), at.spacing)
            land = self._land(here, places[near], base[near])
            for name, values in land.items():
                result[name][near] = values
        for name in ("height", "level"):
            result[name] = result[name].astype(at.points.dtype, copy=False)
        return result | {"plates": self._plates(at, places)}

    def _plates(self, at: Samples, places: Places) -> Ints:
        ids = self.elevation.plates
        a, b, c = ids[places.sites]
        border = np.flatnonzero((a != b) | (a != c))
        if len(border):
            corners = ids[places.sites[:, border]]
            shares = ((corners[:, None] == corners) * places.weights[:, border]).sum(axis=1)
            noise = self.floor(Samples(at.points.take(border, axis=1), at.spacing))
            # Noise favours the higher or the lower id, so that the cells do not show.
            shares *= np.exp(2.0 * noise * np.sign(corners - corners.mean(axis=0)))
            a[border] = np.choose(shares.argmax(axis=0), corners)
        return a.astype(np.int16)

    def _on_own_side(self, own: Floats, added: Floats) -> Floats:
        """The source with what the simulation added, which fades at the coast to leave it be."""
        if not self.wet:
            return own + added
        source = self.elevation.source
        deepened = own + np.minimum(added, 0.0) if source and not source.has_floor else own
        raised = np.clip(own + added, 0.1 * own, 10.0 * own)
        return np.where(own > 0, raised, deepened).astype(np.float32, copy=False)

    def _land(self, at: Samples, places: Places, base: Floats) -> Fields:
        traits = self.surface.traits(places)
        nearby = self._streams_near(at, places, traits)
        rivers = nearby.rivers(at.spacing)
        shores = self._shore_noise(at, traits, base)
        height, crest, nearness = self._heights(at, traits, nearby, base, shores)
        # Cells that are the mesh are wholly wet or dry.
        blur = 0.5 * min(at.spacing, 0.5 * self.streams.spacing) * (not self.tiled)
        edge = KNEE * blur * traits.steepness + 1e-4
        sea = smoothstep(edge, -edge, height) * self.wet
        level = np.maximum(height, 0.0) if self.wet else height.copy()
        lake = np.zeros_like(sea)

        by_lake = np.flatnonzero(traits.ponded > 0)
        if len(by_lake):
            surface = self.surface.lake_levels[places.sites[:, by_lake]].max(axis=0)
            ground = (each[by_lake] for each in (height, traits.ponded, shores, 1.0 - nearness))
            height[by_lake], level[by_lake], lake[by_lake] = self._lake(surface, blur, *ground)
        water = np.maximum(sea, lake)
        dry = 1.0 - water
        return {
            "height": height,
            "level": level,
            "water": water,
            "lake": np.maximum(lake, sea * (traits.enclosed > 0)),
            "river": rivers.cover * smoothstep(1.0, 0.5, water),
            "rivers": rivers.flow * (water < 1),
            "riverside": np.maximum(rivers.riverside, 0.7 * smoothstep(0.0, 0.6, traits.ponded)),
            "ruggedness": np.minimum(traits.ruggedness, 1.0) * dry,
            "crest": crest * dry,
        }

    def _streams_near(self, at: Samples, places: Places, traits: Traits) -> Nearby:
        looped = bent = at.points
        if not self.tiled:
            # Rivers run true to their mouths, and those on plains have meanders of their own.
            freely = 1.0 - traits.offshore
            looped = self.loops(at, freely * mix(0.6, 1.0, traits.ruggedness))
            bent = self.bends(Samples(looped, at.spacing), freely)
            places = self.surface.locate(bent)
        shifts = np.stack([looped - at.points, bent - looped]).astype(np.float32, copy=False)
        return Nearby.find(self.streams, bent, places, shifts)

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
        self, at: Samples, traits: Traits, nearby: Nearby, base: Floats, shores: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Metres of the ground without its lakes, its crests, and its nearness to a stream."""
        inshore = smoothstep(SHELF_EDGE, 0.4 * SHELF_EDGE, base) if self.wet else np.ones_like(base)
        wandering = traits.ragged * (traits.steepness + 25.0) * (1.0 / self.shores.frequency)
        floor = base + shores * wandering * smoothstep(-SHELF_EDGE, 0.5, np.abs(base))
        visibility = at.visibility(0.7 / self.streams.spacing) if not self.tiled else 0.0
        bed, nearness = nearby.channels()
        relief, sunk = traits.relief * self.detail * inshore, traits.sunk * self.detail * inshore
        if self.elevation.source and self.wet:
            # The source's coasts stay where they are, down to the size of its own detail.
            bed = np.where(floor > 0, np.clip(bed, 0.02 * floor, 50.0 * floor), floor)
            relief, sunk = np.minimum(relief, 3.0 * np.maximum(expand(floor), 0.0)), 0.0 * sunk
        floor = expand(mix(floor, bed, nearness * inshore * visibility))

        freedom = self.elevation.freedom
        hills, crest = np.full_like(base, MEAN_HILLSIDE * freedom), np.zeros_like(base)
        slope = traits.slope / (traits.relief + 1.0)
        if freedom and visibility:
            slopes = nearby.slopes(self.hillside, at.spacing)
            hills = mix(hills, slopes.height * freedom, visibility)
            crest = slopes.crest * (freedom * visibility)
            slope += slopes.gradient * freedom
        ridges, fine_crest = self.gullies(at, slope)
        off_floor = mix(1.0 - nearness, smoothstep(0.0, 0.25, hills), freedom)
        # Gullies must not cut below the valley floor, or they would flood low coasts.
        cut = np.maximum(relief * (hills + ridges * off_floor), -0.8 * np.abs(floor))
        height = floor + cut - sunk
        peak = self.elevation.peak
        height = np.where(height > 0, soft_limit(height / peak, 0.85) * peak, height)
        return height, np.tanh(crest + fine_crest * off_floor), nearness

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
        edge = blur / self.streams.spacing + 1e-6
        depth = np.minimum(inside, (surface - height) / BANK)
        cover = smoothstep(-edge, edge, depth) * smoothstep(0.0, LAKE_RIM, weight)
        return height, np.where(depth > 0, surface, np.maximum(height, 0.0)), cover
