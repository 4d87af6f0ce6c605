"""Giant ringed impacts, and the dark lava that later flooded the low ground."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..curves import mix, ramp, smoothstep
from ..layers import Fields
from ..noise import Fractal
from ..randomness import Stream
from ..samples import Samples
from ..sphere import dot
from .bedrock import marks, rubble, spokes
from .scatter import Site, reached

LARGEST_BASIN = 0.33
BASIN_REACH = 2.3
BASIN_DEPTH = 0.0052
"""Of the largest basin, in planet radii."""

RINGS = ((0.7, 0.2), (1.0, 0.55), (1.42, 0.22))
"""Each ring's radius and height. They stand about the root of two apart."""

NEAR_SIDE = np.array([0.9, -0.1, 0.5])
"""The crust is thinnest here, so that basins and lava favour the side that a viewer meets first."""

SAG = 0.0045
SAGGING_SHARE = 0.9
SHORE_DEPTH = 0.0004
WRINKLE_HEIGHT = 0.00012


def basin_sites(stream: Stream, count: int) -> tuple[Site, ...]:
    """From the largest down, each at the loneliest of a few places so that few overlap."""
    sites: list[Site] = []
    for rank in range(count):
        own = stream.child(rank)
        radius = LARGEST_BASIN * (1 + rank) ** -0.42
        pull = 0.0 if rank % 3 == 2 else 1.15
        tries = [Site.at(way + pull * NEAR_SIDE, radius, own) for way in own.directions(3).T]
        sites.append(max(tries, key=lambda site: _elbow_room(site, sites)))
    return tuple(sites)


def _elbow_room(site: Site, others: list[Site]) -> float:
    gaps = (math.dist(site.centre, each.centre) / (site.radius + each.radius) for each in others)
    return min(1.0, min(gaps, default=1.0))


@dataclass(frozen=True)
class Basins:
    """Adds `basin`, 1 on their floors, and `resurfaced`, the date of their ejecta."""

    sites: tuple[Site, ...]
    depth: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        scar, floors = fields["scar"].copy(), marks(fields, "basin")
        resurfaced = marks(fields, "resurfaced")
        for site, hits in reached(self.sites, at, BASIN_REACH):
            index = hits.index
            lumps, blocks = (rubble(fields, site.radius * k).take(index) for k in (0.7, 0.12))
            distance = hits.distance
            bent = distance * (1.0 + 0.13 * lumps) + 0.05 * blocks
            fade = smoothstep(BASIN_REACH, 1.1, distance)
            floor = smoothstep(1.03, 0.65, bent)
            shape = -floor
            for number, (radius, height) in enumerate(RINGS):
                # Scarps face inward, and rise and fall along their length.
                scarp = smoothstep(-0.08, 0.0, bent - radius) * ramp(0.4, 0.0, bent - radius) ** 2
                standing = smoothstep(-0.3, 0.3, spokes(hits, 1.6, site.stream.key + number))
                shape += height * scarp * standing * (1.0 + 1.5 * blocks)
            grooves = spokes(hits, 22.0, site.stream.key, 3.5) * at.visibility(22.0 / site.radius)
            shape += smoothstep(0.9, 1.2, bent) * fade * (0.1 + 0.11 * grooves)
            depth = BASIN_DEPTH * self.depth * (site.radius / LARGEST_BASIN) ** 0.3
            scar[index] = scar.take(index) * (1.0 - floor) + shape * fade * depth
            floors[index] = np.maximum(floors.take(index), floor)
            resurfaced[index] = np.maximum(
                resurfaced.take(index), fade * (0.4 + 0.5 * hits.luck[0])
            )
        return {"scar": scar, "basin": floors, "resurfaced": resurfaced}


@dataclass(frozen=True)
class Maria:
    """Lets the thinnest crust sag, then floods the low ground with lava.

    Adds `mare`, 1 on the lava, and `mare_depth` in planet radii, negative on the shores.
    """

    stream: Stream
    metres_per_radius: float
    share: float
    thin: float = 0.0
    sagged_level: float = 0.0
    lava_level: float = 0.0

    def fitted(self, at: Samples, fields: Fields) -> "Maria":
        """A copy that floods its share of these samples."""
        thin = float(np.quantile(self._thinness(at, fields), 1.0 - SAGGING_SHARE * self.share))
        sagging = replace(self, thin=thin, sagged_level=float(self._ground(fields).mean()) - SAG)
        return replace(sagging, lava_level=float(np.quantile(sagging._sag(at, fields), self.share)))

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sagged = self._sag(at, fields)
        depth = np.maximum(self.lava_level - sagged, 0.0)
        # Thin lava lets the ground show through, so shores are soft and drowned craters ghostly.
        mare = smoothstep(0.0, SHORE_DEPTH + 0.06 * at.spacing, depth).astype(np.float32)
        folds = smoothstep(0.07 + 4 * at.spacing, 0.0, np.abs(rubble(fields, 0.12)))
        wrinkles = folds * ramp(-0.1, 0.3, rubble(fields, 0.25)) + 0.3 * rubble(fields, 0.03)
        flooded = sagged + 0.93 * depth + WRINKLE_HEIGHT * wrinkles * mare
        scar = flooded - fields["height"] / self.metres_per_radius
        below = (self.lava_level - sagged).astype(np.float32)
        return {"scar": scar, "mare": mare, "mare_depth": below}

    def _ground(self, fields: Fields) -> Floats:
        return fields["height"] / self.metres_per_radius + fields["scar"]

    def _thinness(self, at: Samples, fields: Fields) -> Floats:
        near = dot(at.points, NEAR_SIDE.astype(at.points.dtype))
        # A little lava makes many small lakes, rather than one.
        patches = Fractal(self.stream, 1.0 / max(self.share, 0.005) ** 0.39, 3, 0.42)(at)
        return 0.3 * near + patches + 0.07 * rubble(fields, 0.06) + 0.12 * fields.get("basin", 0.0)

    def _sag(self, at: Samples, fields: Fields) -> Floats:
        ground = self._ground(fields)
        sunk = np.minimum(mix(ground, self.sagged_level, 0.72), ground)
        return mix(ground, sunk, smoothstep(-0.13, 0.13, self._thinness(at, fields) - self.thin))
