"""Shield volcanoes, and the pits of a world that erupts everywhere.

Both add `flows` (dark, fresh lava) and `molten` (open lava). Vents also add `pale_fall` and
`red_fall`, the frost that their plumes drop.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..curves import ramp, smoothstep
from ..layers import Fields
from ..randomness import Stream
from ..samples import Samples
from .bedrock import marks, rubble, spokes
from .scatter import Hits, Scatter, Site, reached

SHIELD_SLOPE = 0.085
SHIELD_REACH = 2.6
CALDERAS = ((0.0, 0.0, 0.15), (0.09, 0.05, 0.09), (-0.06, -0.08, 0.07))
"""Nested collapses: the offset and radius of each, in the volcano's radii."""

PROVINCE = 5
"""This many of the largest volcanoes stand together, over one plume of hot rock."""

LARGEST_VENT = 0.042
VENT_REACH = 5.0
VENT_DEPTH = 0.05
VENT_OCTAVES = 4
GRIDS_PER_OCTAVE = 3


def volcano_sites(stream: Stream, count: int, size: float) -> tuple[Site, ...]:
    plume = stream.child("plume").directions(1)[:, 0] * [0.5, 0.9, 0.4] + [0.7, 0.0, 0.0]
    heart = Site.at(plume, size, stream.child(0))
    sites = [heart]
    for rank in range(1, count):
        own = stream.child(rank)
        centre = own.directions(1)[:, 0]
        if rank < PROVINCE:  # a chain, as where crust has slid over the plume
            along = (rank - PROVINCE / 2) * 1.9 + 0.4 * centre[0]
            centre = heart.axes.T @ [along * size, (3.2 + 0.5 * centre[1]) * size, 1.0]
        sites.append(Site.at(centre, size * (1 + rank) ** -0.4 * own.number(0.8, 1.0), own))
    return tuple(sites[:count])


@dataclass(frozen=True)
class Shields:
    """Also adds `shield`: 1 on the volcanoes, fading over their aprons of lava."""

    sites: tuple[Site, ...]

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        buried, built = np.ones_like(fields["scar"]), np.zeros_like(fields["scar"])
        flows, molten, shield = (marks(fields, name) for name in ("flows", "molten", "shield"))
        for site, hits in reached(self.sites, at, SHIELD_REACH):
            index, distance, key = hits.index, hits.distance, site.stream.key
            lumps, blocks = (rubble(fields, site.radius * k).take(index) for k in (0.7, 0.15))
            winding = hits._replace(x=hits.x + 0.22 * lumps * distance, y=hits.y + 0.07 * blocks)
            tongues = spokes(winding, 2.4, key, 0.5)
            ribs = spokes(winding, 11.0, key + 1, 2.0) * at.visibility(22.0 / site.radius)
            bent = distance * (1.0 + 0.2 * lumps + 0.12 * tongues)
            apron = smoothstep(SHIELD_REACH, 0.9, distance)

            flank = ramp(1.1, 0.1, bent)
            cliff = smoothstep(1.0, 0.9, bent + 0.1 * blocks) * ramp(-0.3, 0.1, lumps)
            shape = 0.7 * flank * flank * (2.0 - flank) + 0.16 * cliff + 0.14 * apron
            shape += 0.035 * ribs * ramp(0.12, 0.5, distance) * apron**2
            pits = self._calderas(hits, blocks, at.spacing / site.radius)
            shape -= 0.1 * pits + 0.1 * smoothstep(0.25, 0.05, distance)
            built[index] += shape * (SHIELD_SLOPE * site.radius)
            buried[index] *= 1.0 - 0.97 * smoothstep(0.1, 0.8, apron)

            streams = tongues + 0.45 * ribs + 0.25 * blocks + 0.25 - 0.3 * distance
            poured = smoothstep(0.0, 0.1, streams) * ramp(0.0, 0.2, apron)
            channels = ramp(0.035, 0.0, np.abs(tongues + 0.2 * blocks - 0.22)) * ramp(
                1.9, 0.2, bent
            )
            flows[index] = np.maximum(flows.take(index), np.maximum(poured, np.minimum(pits, 1.0)))
            molten[index] += np.minimum(pits, 1.0) + 0.9 * channels * poured
            shield[index] = np.maximum(shield.take(index), apron)
        scar = fields["scar"] * buried + built
        late = fields["late_scar"] * (0.3 + 0.7 * buried)
        return {"scar": scar, "late_scar": late, "flows": flows, "molten": molten, "shield": shield}

    def _calderas(self, hits: Hits, blocks: Floats, blur: float) -> Floats:
        """How many collapses each sample lies in."""
        pits = np.zeros_like(hits.x)
        for x, y, radius in CALDERAS:
            away = np.hypot(hits.x - x, hits.y - y) + 0.03 * blocks
            pits += smoothstep(
                0.012 + blur, -0.012 - blur, away - radius * (0.8 + 0.5 * hits.luck[0])
            )
        return pits


@dataclass(frozen=True)
class Vents:
    stream: Stream
    amount: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        scar = fields["scar"].copy()
        added = {name: marks(fields, name) for name in ("flows", "molten", "pale_fall", "red_fall")}
        scatter = Scatter(self.stream, at)
        for grid in scatter.grids(LARGEST_VENT, GRIDS_PER_OCTAVE):
            # Unlike craters, vents grow scarcer toward the smallest sizes.
            rarity = 0.5 ** (grid.rank / GRIDS_PER_OCTAVE * 0.7)
            if grid.rank > VENT_OCTAVES * GRIDS_PER_OCTAVE:
                break
            hits = scatter.hits(grid, VENT_REACH, self.amount * rarity)
            index, distance = hits.index, hits.distance
            lumps, blocks = (rubble(fields, grid.radius * k).take(index) for k in (1.8, 0.4))
            seen, (style, vigour) = hits.visibility(at.spacing), hits.luck
            left = ramp(VENT_REACH, 0.5 * VENT_REACH, distance) * seen

            blur = 0.04 + at.spacing / hits.radius
            edge = np.hypot(hits.x * (0.8 + vigour), hits.y) + 1.3 * lumps + 0.2 * blocks - 0.75
            pit = smoothstep(blur, -blur, edge) * left
            tongues = spokes(hits, 1.1, self.stream.key, 0.25) + 0.45 * lumps + 0.22 * blocks
            spilt = tongues + 0.4 * vigour - 0.13 * distance - 0.12
            poured = smoothstep(0.0, 0.05 + 0.2 * blur, spilt) * left
            scar[index] += (0.12 * poured - pit) * VENT_DEPTH * hits.radius
            dark = np.maximum(pit * ramp(-0.2, 0.4, vigour), poured * (0.45 + 0.45 * vigour))
            haze = 0.3 * ramp(2.0, -0.3, edge) ** 2 * left
            added["flows"][index] = np.maximum(added["flows"].take(index), np.maximum(dark, haze))
            added["molten"][index] += pit * ramp(0.3, 0.7, vigour) * (0.45 + ramp(-0.3, 0.0, edge))

            streaks = spokes(hits, 5.0, self.stream.key + 1, 0.3)
            ring = smoothstep(1.5, 0.0, np.abs(distance - 3.3 + 0.9 * streaks + 0.5 * lumps))
            fan = smoothstep(4.5, 0.5, distance - 2.0 * streaks - 0.7 * hits.x)
            red = ring * ramp(0.72, 0.85, style) + fan * ramp(0.12, 0.0, np.abs(style - 0.55))
            added["red_fall"][index] += red * ramp(0.0, 0.3, left)
            added["pale_fall"][index] += (
                smoothstep(-0.35, 0.0, spilt) * left * ramp(0.5, 0.3, style)
            )
        return added | {"scar": scar}
