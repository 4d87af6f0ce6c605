"""The youngest craters, whose bright ejecta has not yet darkened. Adds `rays`."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import ramp, smoothstep
from ..layers import Fields
from ..randomness import Stream
from ..recipe.craters import Craters
from ..samples import Samples
from .bedrock import marks, rubble, spokes
from .profile import REACH, crater
from .scatter import Hits, Scatter, Site, reached

GREAT_CRATERS = 14
GREAT_SIZE = 0.3
"""Beside the largest craters of any age."""

GREAT_REACH = 26.0
SMALL_SIZE = 0.09
SMALL_REACH = 6.0
GRIDS_PER_OCTAVE = 2


def great_craters(stream: Stream, craters: Craters) -> tuple[Site, ...]:
    count = round(GREAT_CRATERS * craters.density**0.5)
    return tuple(
        Site.at(centre, GREAT_SIZE * craters.largest * (1 + rank / 2) ** -0.5, stream.child(rank))
        for rank, centre in enumerate(stream.directions(count).T)
    )


@dataclass(frozen=True)
class RayCraters:
    stream: Stream
    craters: Craters
    great: tuple[Site, ...]

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        rays = marks(fields, "rays")
        dug = {"scar": fields["scar"].copy(), "late_scar": fields["late_scar"].copy()}
        for site, hits in reached(self.great, at, GREAT_REACH):
            rays[hits.index] += self._long_rays(hits, site, fields, at.spacing)
            self._dig(hits, site.radius, dug, fields, at.spacing)
        scatter = Scatter(self.stream, at)
        # A halo is wide enough to see when its crater no longer is.
        largest_halo = 2 * SMALL_SIZE * self.craters.largest
        for grid in scatter.grids(largest_halo, GRIDS_PER_OCTAVE):
            halo = scatter.hits(grid, SMALL_REACH / 2, 0.16 * self.craters.density**0.5)
            hits = Hits(halo.index, 2 * halo.x, 2 * halo.y, halo.radius / 2, halo.luck)
            splash = self._splash(hits, grid.radius, fields, at.spacing)
            rays[hits.index] += splash * halo.visibility(at.spacing)
            self._dig(hits, grid.radius / 2, dug, fields, at.spacing)
        return dug | {"rays": rays}

    def _dig(self, hits: Hits, size: float, dug: Fields, fields: Fields, spacing: float) -> None:
        near = hits.within(REACH)
        shape = crater(near, size, 0.0, self.craters.bowls, fields, spacing)
        relief = shape.relief * near.visibility(spacing) * self.craters.depth
        dug["late_scar"][near.index] += relief

    def _long_rays(self, hits: Hits, site: Site, fields: Fields, spacing: float) -> Floats:
        distance, key = hits.distance, site.stream.key
        wisps = rubble(fields, 0.7 * site.radius).take(hits.index)
        broad = spokes(hits, 2.6, key, 0.03)
        narrow = spokes(hits, 11.0, key + 1, 0.09)
        threads = spokes(hits, 37.0, key + 2, 0.45) * ramp(
            10.0, 40.0, distance * site.radius / spacing
        )
        # Only the strongest streaks get far, so each ray tapers.
        far = distance / GREAT_REACH
        streaks = 0.9 * broad + 0.7 * narrow + 0.4 * threads + 0.25 * wisps
        rays = smoothstep(0.0, 0.55, streaks + 0.3 - 0.62 * np.sqrt(far)) * (1.0 - far) ** 1.3
        rays *= smoothstep(1.2, 3.2, distance) * np.maximum(0.6 + 0.8 * wisps, 0.0)
        halo = ramp(6.0, 1.0, distance * (1.0 - 0.6 * streaks)) ** 2 * ramp(12.0, 6.0, distance)
        return (rays + halo * (0.6 + 0.4 * wisps)) * (0.55 + 0.45 * hits.luck[0])

    def _splash(self, hits: Hits, size: float, fields: Fields, spacing: float) -> Floats:
        distance = hits.distance
        streaks = spokes(hits, 3.2, self.stream.key, 0.12) * ramp(0.5, 2.5, hits.radius / spacing)
        streaks += 0.4 * rubble(fields, 0.5 * size).take(hits.index)
        left = ramp(SMALL_REACH, 0.9, distance)
        splash = left**3 + 1.1 * streaks * left * ramp(0.8, 2.0, distance)
        return np.maximum(splash, 0.0) * (0.15 + 1.1 * hits.luck[0] ** 3)
