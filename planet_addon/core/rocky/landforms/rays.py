"""The youngest craters, whose bright ejecta space weathering has not yet darkened."""

import functools
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats, Ints
from ...numerics.curves import mix, ramp, smoothstep
from ...numerics.noise import perlin
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Hits, Scatter, Site, samples_near
from ...recipe.sections.craters import Craters
from .bedrock import field_or_zeros, rubble, spokes
from .profile import REACH, crater

GREAT_CRATERS = 14
GREAT_SIZE = 0.3
"""Beside the largest craters of any age."""

GREATEST_RADIUS = 0.03
GREAT_REACH = 36.0
HALO_REACH = 10.0
BEARINGS = 1024
SMALL_SIZE = 0.11
SMALL_REACH = 6.0
GRIDS_PER_OCTAVE = 2


def great_craters(rng: Rng, craters: Craters) -> tuple[Site, ...]:
    largest = min(GREAT_SIZE * craters.largest, GREATEST_RADIUS)
    centres = rng.directions(round(GREAT_CRATERS * craters.density**0.5))
    # The finest two are where a viewer looks first, and the next relieves the bare far side.
    centres[0, :3] += np.array([1.6, 1.6, -1.6])[: centres.shape[1]]
    return tuple(
        Site.at(centre, largest * (1 + rank / 2) ** -0.5, rng.child(rank))
        for rank, centre in enumerate(centres.T)
    )


@dataclass(frozen=True)
class RayCraters(Layer):
    """A few listed craters with long rays, and many hashed ones with halos."""

    reads = ("young_craters", "rubble", "speckle")
    may_read: ClassVar[tuple[str, ...]] = ("rays",)
    writes = ("young_craters", "rays")

    rng: Rng
    craters: Craters
    great: tuple[Site, ...]
    shines: bool
    """Whether anything will paint the rays."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        rays = field_or_zeros(fields, "rays")
        dug = fields["young_craters"].copy()
        for site, hits in samples_near(self.great, at, self.ray_reach if self.shines else REACH):
            if self.shines:
                index, brightness = self.long_rays(hits, site, fields, at.spacing)
                rays[index] += brightness
            self._dig(hits, site.radius, dug, fields, at.spacing)
        scatter = Scatter(self.rng, at)
        # A halo is wide enough to see when its crater no longer is.
        largest_halo = 2 * SMALL_SIZE * self.craters.largest
        for grid in scatter.grids(largest_halo, GRIDS_PER_OCTAVE):
            halo = scatter.hits(grid, SMALL_REACH / 2, 0.22 * self.craters.density**0.5)
            hits = Hits(halo.indices, 2 * halo.x, 2 * halo.y, halo.radius / 2, halo.draws)
            if self.shines:
                splash = self.splash(hits, grid.radius, fields, at.spacing)
                rays[hits.indices] += splash * halo.visibility(at.spacing)
            self._dig(hits, grid.radius / 2, dug, fields, at.spacing)
        return {"young_craters": dug, "rays": rays}

    def ray_reach(self, site: Site) -> float:
        return GREAT_REACH

    def _dig(self, hits: Hits, size: float, dug: Floats, fields: Fields, spacing: float) -> None:
        near = hits.within(REACH)
        shape = crater(near, size, 0.0, self.craters.bowls, fields, spacing)
        relief = shape.relief * near.visibility(spacing) * self.craters.depth
        dug[near.indices] += relief

    def long_rays(
        self, hits: Hits, site: Site, fields: Fields, spacing: float
    ) -> tuple[Ints, Floats]:
        """The samples that a great crater brightens, and by how much."""
        bearing = (np.arctan2(hits.y, hits.x) + np.pi) * (BEARINGS / (2 * np.pi))
        step = bearing.astype(np.intp)
        table = _streaks(site.rng)
        streaks = mix(table.take(step), table.take(step + 1), bearing - np.floor(bearing))
        # Only the strongest streaks get far, so each ray tapers.
        distance = hits.distance
        taper = 0.42 - 0.62 * np.sqrt(np.sqrt(distance / GREAT_REACH))
        lit = np.flatnonzero((streaks + taper > 0) | (distance < HALO_REACH))
        hits, distance, streaks, taper = hits.only(lit), distance[lit], streaks[lit], taper[lit]

        wisps = rubble(fields, 0.7 * site.radius).take(hits.indices)
        resolved = ramp(10.0, 40.0, distance * site.radius / spacing)
        fraying = 0.4 * spokes(hits, 24.0, site.rng.key, 0.16) * resolved + 0.12 * wisps
        rays = smoothstep(0.0, 0.6, streaks + taper + fraying) * ramp(0.0, 0.15, streaks + taper)
        rays *= smoothstep(1.2, 3.2, distance) * ramp(GREAT_REACH, 0.0, distance)
        rays *= np.maximum(0.75 + 0.6 * wisps, 0.0)
        halo = ramp(8.0, 1.0, distance * (1.0 - 0.7 * (streaks + fraying))) ** 2
        halo *= ramp(HALO_REACH, 0.7 * HALO_REACH, distance)
        # Glassy melt leaves a dark collar between the bright floor and the bright blanket.
        halo *= 1.0 - 0.6 * smoothstep(0.9, 1.3, distance) * smoothstep(2.6, 1.5, distance)
        return hits.indices, (rays + halo * (1.1 + 0.6 * wisps)) * (0.65 + 0.35 * hits.draws[0])

    def splash(self, hits: Hits, size: float, fields: Fields, spacing: float) -> Floats:
        distance = hits.distance
        streaks = spokes(hits, 4.5, self.rng.key, 0.15) * ramp(1.0, 5.0, hits.radius / spacing)
        streaks += 0.4 * rubble(fields, 0.5 * size).take(hits.indices)
        left = ramp(SMALL_REACH, 0.9, distance)
        splash = left * left * left + 0.7 * streaks * left * ramp(0.8, 2.0, distance)
        return np.maximum(splash, 0.0) * (0.12 + 2.0 * np.square(np.square(hits.draws[0])))


@functools.lru_cache(maxsize=64)
def _streaks(rng: Rng) -> Floats:
    """How much a crater threw along each bearing: a few broad fans, and many narrow jets."""
    angles = np.arange(BEARINGS + 2) * (2 * np.pi / BEARINGS)
    circle = np.stack([np.cos(angles), np.sin(angles), np.full(len(angles), 0.3)])
    return 0.6 * perlin(2.2 * circle, rng.key) + 0.85 * perlin(8.0 * circle, rng.key + 1)
