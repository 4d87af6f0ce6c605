"""Shield volcanoes, and the pits of a world that erupts everywhere."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Hits, Scatter, Site, samples_near
from .bedrock import RELIEF_FIELDS, field_or_zeros, resurface, rubble, spokes

SHIELD_SLOPE = 0.085
SHIELD_REACH = 2.6
CALDERAS = ((0.0, 0.0, 0.15), (0.09, 0.05, 0.09), (-0.06, -0.08, 0.07))
"""Nested collapses: the offset and radius of each, in the volcano's radii."""

PROVINCE = 5
"""This many of the largest volcanoes stand together, over one plume of hot rock."""

LARGEST_VENT = 0.058
VENT_REACH = 5.0
VENT_DEPTH = 0.05
VENT_OCTAVES = 3
GRIDS_PER_OCTAVE = 4


def volcano_sites(rng: Rng, count: int, size: float) -> tuple[Site, ...]:
    plume = rng.child("plume").directions(1)[:, 0] * [0.1, 0.35, 0.12] + [0.8, 0.3, 0.5]
    heart = Site.at(plume, size, rng.child(0))
    sites = [heart]
    for rank in range(1, count):
        own = rng.child(rank)
        centre = own.directions(1)[:, 0]
        if rank < PROVINCE:  # a chain, as where crust has slid over the plume
            along = (rank - PROVINCE / 2) * 1.9 + 0.4 * centre[0]
            centre = heart.axes.T @ [along * size, (3.2 + 0.5 * centre[1]) * size, 1.0]
        sites.append(Site.at(centre, size * (1 + rank) ** -0.4 * own.number(0.8, 1.0), own))
    return tuple(sites[:count])


@dataclass(frozen=True)
class Shields(Layer):
    """A convex flank over a basal cliff and an apron, with nested calderas and lobed flows."""

    reads = (*RELIEF_FIELDS, "rubble", "speckle")
    may_read = ("lava_flows", "molten", "shield", "red_fall")
    writes = (*RELIEF_FIELDS, "lava_flows", "molten", "shield", "red_fall")

    sites: tuple[Site, ...]
    plumes: float = 1.0
    """The strength of the red ring round the largest."""

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        built = np.zeros_like(fields["relief"])
        flows, molten, shield = (
            field_or_zeros(fields, name) for name in ("lava_flows", "molten", "shield")
        )
        fall = field_or_zeros(fields, "red_fall")
        for site, hits in samples_near(self.sites, at, SHIELD_REACH):
            index, distance, key = hits.indices, hits.distance, site.rng.key
            lumps, blocks = (rubble(fields, site.radius * k).take(index) for k in (0.7, 0.15))
            winding = hits._replace(x=hits.x + 0.07 * blocks, y=hits.y + 0.3 * lumps * distance)
            tongues = spokes(winding, 2.0, key, 0.3)
            ribs = spokes(winding, 11.0, key + 1, 2.0) * at.visibility(22.0 / site.radius)
            bent = distance * (1.0 + 0.16 * lumps + 0.08 * tongues)
            apron = smoothstep(SHIELD_REACH, 0.9, distance)

            flank = ramp(1.1, 0.1, bent)
            cliff = smoothstep(1.0, 0.9, bent + 0.07 * blocks) * ramp(-0.7, 0.0, lumps)
            shape = 0.8 * flank * flank * (2.0 - flank) + 0.2 * cliff + 0.08 * apron
            shape += 0.04 * ribs * ramp(0.12, 0.5, distance) * apron**3
            pits = self._calderas(hits, blocks, at.spacing / site.radius)
            shape -= 0.11 * pits + 0.08 * smoothstep(0.25, 0.05, distance)
            height = shape * (SHIELD_SLOPE * site.radius)
            built[index] = np.hypot(built.take(index), height)  # neighbours merge, and do not stack

            # Fresh lava spills down one side, in a field of lobes with thin streams beyond.
            streams = 0.3 * tongues + 0.4 * lumps + 0.2 * blocks + 0.08 * ribs
            streams += 0.3 * hits.x - 0.34 * distance + 0.1 * hits.draws[1]
            poured = smoothstep(0.0, 0.03 + 0.7 * at.spacing / site.radius, streams)
            poured *= (0.5 + 0.4 * ribs) * ramp(0.1, 0.6, distance)
            older = 0.3 * smoothstep(-0.4, 0.05, streams) + 0.55 * ramp(-0.9, 0.5, ribs) * np.sqrt(
                flank
            )
            older += 0.4 * ramp(0.12, 0.0, np.abs(bent - 0.97)) * ramp(-0.5, 0.3, blocks)
            poured = np.minimum(older + poured, 1.0) * ramp(0.0, 0.3, apron)
            channels = ramp(0.05, 0.0, np.abs(streams - 0.13)) * ramp(0.2, 0.5, distance)
            lake = np.minimum(pits, 1.0)
            flows[index] = np.maximum(flows.take(index), np.maximum(poured, lake))
            hot = lake * (0.45 + 0.2 * pits) + 1.3 * channels * ramp(2.4, 1.0, bent)
            molten[index] = np.maximum(molten.take(index), hot)
            ring = np.abs(distance - 1.9 + 0.2 * ribs + 0.12 * lumps)
            fall[index] += (
                self.plumes
                * smoothstep(0.55, 0.0, ring)
                * (site.radius / self.sites[0].radius) ** 4
            )
            shield[index] = np.maximum(shield.take(index), apron)
        buried = smoothstep(0.1, 0.8, shield)
        marked = {"lava_flows": flows, "molten": molten, "shield": shield, "red_fall": fall}
        return resurface(fields, built, buried, 0.7 * buried) | marked

    def _calderas(self, hits: Hits, blocks: Floats, blur: float) -> Floats:
        """How many collapses each sample lies in."""
        pits = np.zeros_like(hits.x)
        for x, y, radius in CALDERAS:
            away = np.hypot(hits.x - x, hits.y - y) + 0.03 * blocks
            pits += smoothstep(
                0.012 + blur, -0.012 - blur, away - radius * (0.8 + 0.5 * hits.draws[0])
            )
        return pits


@dataclass(frozen=True)
class Vents(Layer):
    """Hashed pits, each with spilt lava and a ring or fan of fallout, as on Io."""

    reads = ("relief", "rubble", "speckle")
    may_read = ("lava_flows", "molten", "pale_fall", "red_fall")
    writes = ("relief", "lava_flows", "molten", "pale_fall", "red_fall")

    rng: Rng
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        relief = fields["relief"].copy()
        added = {
            name: field_or_zeros(fields, name)
            for name in ("lava_flows", "molten", "pale_fall", "red_fall")
        }
        scatter = Scatter(self.rng, at)
        for grid in scatter.grids(LARGEST_VENT, GRIDS_PER_OCTAVE):
            # Unlike craters, vents grow scarcer toward the smallest sizes.
            rarity = 0.5 ** (grid.rank / GRIDS_PER_OCTAVE * 1.05)
            if grid.rank > VENT_OCTAVES * GRIDS_PER_OCTAVE:
                break
            hits = scatter.hits(grid, VENT_REACH, self.amount * rarity)
            index, distance = hits.indices, hits.distance
            lumps, blocks = (rubble(fields, grid.radius * k).take(index) for k in (2.6, 0.5))
            seen, (style, vigour) = hits.visibility(at.spacing), hits.draws
            left = ramp(VENT_REACH, 0.5 * VENT_REACH, distance) * seen

            blur = 0.04 + at.spacing / hits.radius
            edge = np.hypot(hits.x * (0.9 + vigour), hits.y) + 0.6 * lumps + 0.25 * blocks - 0.8
            pit = smoothstep(blur, -blur, edge) * left
            spilt = (
                0.9 * lumps + 0.22 * blocks + 0.2 * hits.y - 0.36 * distance + 0.9 * vigour - 0.4
            )
            poured = smoothstep(0.0, 0.03 + 0.3 * blur, spilt) * left
            relief[index] += (0.12 * poured - pit) * VENT_DEPTH * hits.radius
            haze = 0.4 * ramp(2.2, -0.3, edge) ** 2 * left
            dark = haze + np.maximum(pit * (0.25 + 0.6 * vigour), poured * (0.55 + 0.5 * blocks))
            added["lava_flows"][index] = np.maximum(added["lava_flows"].take(index), dark)
            added["molten"][index] += (
                pit * ramp(0.35, 0.7, vigour) * (0.55 + ramp(-0.25, 0.0, edge) * (0.7 + blocks))
            )

            streaks = spokes(hits, 6.0, self.rng.key, 0.3)
            ring = smoothstep(1.6, 0.0, np.abs(distance - 3.2 + 0.7 * streaks + 0.4 * lumps))
            fan = smoothstep(4.5, 0.0, distance - 1.5 * streaks - 0.6 * hits.x)
            has_ring = ramp(0.62, 0.75, style) * max(1.0 - grid.rank / 7, 0.0)
            red = ring * has_ring * (1.0 + 0.6 * hits.x / VENT_REACH) + fan * ramp(
                0.15, 0.0, np.abs(style - 0.5)
            )
            added["red_fall"][index] += red * smoothstep(0.0, 0.3, left)
            pale = smoothstep(-0.7, 0.0, spilt + 0.15 * streaks) * ramp(0.4, 0.2, style)
            added["pale_fall"][index] += 0.8 * pale * left
        return added | {"relief": relief}
