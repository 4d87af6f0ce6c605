"""Craters of which four in five are worn, and the few young ones that still have their rays."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ....engine.fields import Fields
from ....numerics.arrays import Floats, Ints
from ....numerics.curves import bell, mix, ramp, smoothstep
from ....numerics.randomness import Rng
from ....numerics.samples import Samples
from ....numerics.scatter import Grid, Hits, Site, samples_near
from ..bedrock import rubble, spokes
from ..impacts import LATE_SHARE, Impacts
from ..profile import REACH, Crater, crater
from ..rays import GREAT_REACH, SMALL_REACH, RayCraters
from .sites import more_draws, turned

SATURATED_RADIUS = 4e-4
"""Radians. Craters smaller than this wear away as fast as they form, even on the maria."""
RAY_LANES = (7, 19, 47, 113)
FOREMOST_YOUTHS = ((0.9, 1.0), (0.6, 0.8), (0.3, 0.55))
"""The largest three face the same way, and would look stamped if they were of an age."""
CHAIN_LANES, CHAIN_REACH = 46, 8.0
SECONDARY_RADIUS = 0.085
"""Beside the crater that threw it."""


@dataclass(frozen=True)
class AgedImpacts(Impacts):
    def chance(self, grid: Grid, is_late: bool, smallness: float) -> float:
        if not is_late:
            return self.craters.density * (1.0 - 0.3 * smallness)
        return self.craters.density * mix(0.85 * LATE_SHARE, 1.0, _saturation(grid)).item()

    def worn(self, hits: Hits, date: Floats, is_late: bool, smallness: float) -> Floats:
        age = 1.0 - hits.draws[0]
        oldest = 0.35 + 0.6 * smallness if is_late else 0.93
        wear = oldest * age ** (1.1 - 1.2 * min(self.craters.wear, 0.7) - 0.12 * smallness)
        return wear * min(4 * self.craters.wear, 1.0)

    def newness(self, wear: Floats, is_bowl: bool) -> Floats:
        """Soil keeps sliding off the walls of a bowl, which stay bright for longer."""
        return np.square(1.0 - wear) * (2.1 if is_bowl else 1.1 * (1.0 - wear))

    def shape(self, hits: Hits, grid: Grid, wear: Floats, fields: Fields, spacing: float) -> Crater:
        if grid.radius > 4 * spacing:
            hits = _angular(hits, wear)
        found = crater(hits, grid.radius, wear, self.craters.bowls, fields, spacing)
        # Most small craters are secondaries, which fall in clusters.
        if grid.radius < 0.6 * self.craters.bowls:
            clusters = rubble(fields, 30 * grid.radius).take(hits.indices)
            shown = ramp(-0.25, 0.05, clusters + 0.5 * hits.draws[1] - 0.2)
            return Crater(*(each * shown for each in found))
        return found


def _saturation(grid: Grid) -> float:
    return min(max(1.0 - math.log2(grid.radius / SATURATED_RADIUS) / 3.5, 0.0), 1.0) ** 1.5


def _angular(hits: Hits, wear: Floats) -> Hits:
    """Walls slump along the crust's joints, so no rim is a circle."""
    distance, bearing = hits.distance, np.arctan2(hits.y, hits.x) + 40.0 * hits.draws[1]
    sides = 0.022 * np.cos(5.0 * bearing) + 0.03 * np.cos(2.0 * bearing + 60.0 * hits.draws[0])
    sides += 0.025 * np.cos(3.0 * bearing + 90.0 * hits.draws[0])
    scale = 1.0 + sides * (0.6 + wear) * (REACH - distance)
    return hits._replace(x=hits.x * scale, y=hits.y * scale)


@dataclass(frozen=True)
class YoungCraters(RayCraters):
    """Most struck at a slant, and threw little back the way that they came."""

    may_read = (*RayCraters.may_read, "mare")

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        found = super().__call__(at, fields)
        resolved = [
            site for site in self.great if SECONDARY_RADIUS * site.radius > 0.6 * at.spacing
        ]
        for site, hits in samples_near(resolved, at, CHAIN_REACH):
            pits = _secondaries(hits, site, fields, at.spacing)
            found["young_craters"][hits.indices] += pits * self.craters.depth
        return found

    def ray_reach(self, site: Site) -> float:
        """Rays fade from their ends as they weather."""
        rank = self.great.index(site)
        span = FOREMOST_YOUTHS[rank] if rank < len(FOREMOST_YOUTHS) else (0.0, 0.9)
        youth = site.rng.child("youth").number(*span)
        return mix(5.0, GREAT_REACH, youth**2).item()

    def long_rays(
        self, hits: Hits, site: Site, fields: Fields, spacing: float
    ) -> tuple[Ints, Floats]:
        reach, distance = self.ray_reach(site), hits.distance + 1e-6
        wisps, clumps = (rubble(fields, k * site.radius).take(hits.indices) for k in (0.8, 3.0))
        bearing = np.arctan2(hits.y, hits.x) / math.tau + (0.03 * wisps + 0.035 * clumps) / (
            1.0 + distance
        )
        # Rays bunch together, and few point at the very centre.
        bearing += 0.035 * np.sin(2 * math.tau * bearing + 9.0 * hits.draws[0]) + 0.02 * np.sin(
            5 * math.tau * bearing
        ) * (1.0 + 4.0 / (distance + 2.0))
        slant = float(hits.draws[1, 0])
        downrange = smoothstep(-2.2 + 1.5 * slant, 0.9, hits.x / distance)
        travelled = distance / (reach * (0.25 + 0.75 * downrange))
        rays = np.zeros_like(wisps)
        for rank, lanes in enumerate(RAY_LANES):
            place = bearing * lanes
            lane = np.floor(place)
            middle, length, width, strength = _lanes(site.rng, lanes).take(
                lane.astype(np.intp), 1, mode="wrap"
            )
            gap = distance * (math.tau / lanes)
            width = np.minimum(
                (0.3 + 1.4 * width * width) * (1.0 + 0.04 * distance) * 0.62**rank
                + spacing / site.radius,
                0.2 * gap,
            )
            ray = bell((place - lane - 0.35 - 0.3 * middle) * gap, width)
            ray *= ramp(1.0, 0.15, travelled / ((0.3 + 0.7 * length) * 0.86**rank))
            rays += ray * np.maximum(1.8 * strength - 0.55 - 0.12 * rank + 0.3 * hits.draws[0], 0.0)
        feathers = spokes(hits, 7.0, site.rng.key, 0.3) * ramp(
            5.0, 20.0, distance * site.radius / spacing
        )
        rays *= smoothstep(1.2, 3.5, distance) * np.maximum(
            0.75 + 0.4 * feathers + 0.8 * wisps + 0.8 * clumps, 0.0
        )
        apron = (
            ramp(0.5, 0.0, travelled * np.maximum(1.0 - 0.6 * feathers - 0.15 * clumps, 0.4)) ** 2
        )
        apron *= 1.0 - 0.3 * smoothstep(0.9, 1.3, distance) * smoothstep(2.4, 1.4, distance)
        inside = smoothstep(1.25, 0.85, distance) * (0.8 + 0.6 * wisps)
        return hits.indices, (0.8 * rays + apron * (0.5 + 0.25 * wisps) + inside) * (
            reach / GREAT_REACH
        ) ** 0.45

    def splash(self, hits: Hits, size: float, fields: Fields, spacing: float) -> Floats:
        turn, extent = more_draws(hits, 2)
        along, _ = turned(hits, turn)
        near = hits.distance - 0.3 * along * ramp(1.0, 2.5, hits.distance)
        streaks = spokes(hits, 3.0, self.rng.key, 0.2) * ramp(1.0, 4.0, hits.radius / spacing)
        near *= 1.0 - 0.8 * streaks - 0.6 * rubble(fields, 0.7 * size).take(hits.indices)
        left = ramp(mix(1.7, SMALL_REACH, extent * extent), 0.6, near) * ramp(
            SMALL_REACH, 4.0, hits.distance
        )
        # The walls stay bright long after the blanket has faded: from afar, a pinpoint.
        walls = smoothstep(1.5, 0.7, near) * (0.05 + 1.3 * hits.draws[0] ** 4)
        splash = walls + left * left * (0.05 + 2.2 * hits.draws[0] ** 8)
        # They crowd where a greater crater's debris fell, and dig up little that is pale in a mare.
        crowded = rubble(fields, 0.25) + 0.7 * rubble(fields, 0.06)
        crowded = crowded.take(hits.indices) + 0.5 * hits.draws[1]
        if "mare" in fields:
            crowded -= 0.3 * fields["mare"].take(hits.indices)
        return splash * (0.15 + 0.85 * smoothstep(-0.1, 0.55, crowded))


@functools.lru_cache(maxsize=1024)
def _lanes(rng: Rng, count: int) -> Floats:
    return rng.child(count).uniform(4 * count).astype(np.float32).reshape(4, count)


def _secondaries(hits: Hits, site: Site, fields: Fields, spacing: float) -> Floats:
    """Chains of shallow pits that point back at the crater, over its grooved blanket."""
    distance, pitch = hits.distance + 1e-6, 1.7 * SECONDARY_RADIUS
    lumps = rubble(fields, 0.25 * site.radius).take(hits.indices)
    place = np.arctan2(hits.y, hits.x) * (CHAIN_LANES / math.tau)
    lane = np.floor(place)
    start, length, size, lean = _lanes(site.rng, CHAIN_LANES).take(
        lane.astype(np.intp), 1, mode="wrap"
    )
    along = distance - (2.0 + 4.2 * start * start)
    span = along / (0.3 + 1.4 * length**2)
    step = np.floor(along / pitch)
    stray = np.sin(step * 2.4 + 50.0 * lean)
    aside = (place - lane - 0.5) * distance * (math.tau / CHAIN_LANES)
    across = aside + 0.025 * stray + 0.05 * lumps + 0.1 * (lean - 0.5) * (span - 0.5)
    radius = SECONDARY_RADIUS * (0.55 + 0.45 * size)
    beads = 0.72 + 0.28 * np.sin(along * (math.tau / pitch) - math.pi / 2) + 0.5 * lumps
    beads *= smoothstep(-0.15, 0.1, span) * smoothstep(1.0, 0.6, span)
    chain = np.maximum(beads - np.square(across / radius), 0.0) * smoothstep(
        0.5, 0.35, np.abs(place - lane - 0.5)
    )
    shown = ramp(0.6, 1.6, radius * site.radius / spacing)
    blanket = smoothstep(1.0, 1.4, distance) * ramp(3.6, 1.2, distance) ** 2
    grooves = spokes(hits, 11.0, site.rng.key + 1, 1.8) + 0.7 * lumps
    return (0.014 * blanket * grooves - 0.32 * radius * chain) * shown * site.radius
