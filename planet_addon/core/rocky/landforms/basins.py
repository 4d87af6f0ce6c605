"""Giant ringed impacts, and the dark lava that later flooded the low ground."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...engine.fields import Fields
from ...engine.layers import Layer
from ...numerics.arrays import Floats
from ...numerics.curves import ramp, smoothstep
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.scatter import Site, samples_near
from ...numerics.sphere import dot
from .bedrock import field_or_zeros, rubble, spokes

LARGEST_BASIN = 0.33
BASIN_REACH = 2.3
BASIN_DEPTH = 0.0052
"""Of the largest basin, in planet radii."""

RINGS = ((0.7, 0.2), (1.0, 0.55), (1.42, 0.22))
"""Each ring's radius and height. They stand about the root of two apart."""

NEAR_SIDE = np.array([0.9, -0.1, 0.5])
"""The crust is thinnest here, so that basins and lava favour the side that a viewer meets first."""

SAG = 0.006
SAG_EDGE = 0.14
LAVA_THICKNESS = 0.0025
MOST_FLATTENING = 0.74
FILLING = 0.93
SHORE_DEPTH = 0.0004
WRINKLE_HEIGHT = 0.00019


def basin_sites(rng: Rng, count: int) -> tuple[Site, ...]:
    """From the largest down, each at the loneliest of a few places so that few overlap."""
    sites: list[Site] = []
    for rank in range(count):
        own = rng.child(rank)
        radius = LARGEST_BASIN * (1 + rank) ** -0.42
        pull = 0.0 if rank % 3 == 2 else 1.15
        tries = [Site.at(way + pull * NEAR_SIDE, radius, own) for way in own.directions(3).T]
        sites.append(loneliest(tries, sites))
    return tuple(sites)


def loneliest(tries: list[Site], others: list[Site]) -> Site:
    return max(tries, key=lambda site: _clearance(site, others))


def _clearance(site: Site, others: list[Site]) -> float:
    gaps = (math.dist(site.centre, each.centre) / (site.radius + each.radius) for each in others)
    return min(1.0, min(gaps, default=1.0))


@dataclass(frozen=True)
class ImpactBasins(Layer):
    """A flat floor, three rings of inward-facing scarps, and a grooved ejecta blanket."""

    reads = ("relief", "rubble", "speckle")
    may_read = ("basin", "resurfaced")
    writes = ("relief", "basin", "basin_rings", "resurfaced")

    sites: tuple[Site, ...]
    depth: float

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        relief, floors = fields["relief"].copy(), field_or_zeros(fields, "basin")
        resurfaced, ranges = field_or_zeros(fields, "resurfaced"), np.zeros_like(relief)
        for site, hits in samples_near(self.sites, at, BASIN_REACH):
            index = hits.indices
            lumps, blocks = (rubble(fields, site.radius * k).take(index) for k in (0.7, 0.12))
            distance = hits.distance
            bent = distance * (1.0 + 0.13 * lumps) + 0.05 * blocks
            fade = smoothstep(BASIN_REACH, 1.1, distance)
            floor = smoothstep(1.03, 0.65, bent)
            mountains = np.zeros_like(floor)
            for number, (radius, height) in enumerate(RINGS):
                # Scarps face inward, and rise and fall along their length.
                scarp = smoothstep(-0.08, 0.0, bent - radius) * ramp(0.4, 0.0, bent - radius) ** 2
                standing = smoothstep(-0.7, 0.7, np.sin(6.0 * lumps + 2.5 * hits.x + 2.0 * number))
                mountains += height * scarp * standing * (1.0 + 1.7 * blocks)
            grooves = spokes(hits, 22.0, site.rng.key, 3.5) * at.visibility(22.0 / site.radius)
            blanket = smoothstep(0.9, 1.2, bent) * fade * (0.1 + 0.11 * grooves)
            depth = BASIN_DEPTH * self.depth * (site.radius / LARGEST_BASIN) ** 0.3
            shape = (mountains + blanket - floor) * fade
            relief[index] = relief.take(index) * (1.0 - floor) + shape * depth
            ranges[index] = ranges.take(index) * (1.0 - floor) + mountains * fade * depth
            floors[index] = np.maximum(floors.take(index), floor)
            resurfaced[index] = np.maximum(
                resurfaced.take(index), fade * (0.4 + 0.5 * hits.draws[0])
            )
        return {"relief": relief, "basin": floors, "basin_rings": ranges, "resurfaced": resurfaced}


@dataclass(frozen=True)
class Maria(Layer):
    """Lets the thinnest crust sag, then floods the low ground with lava to one level."""

    reads = ("height", "relief", "old_craters", "rubble", "speckle")
    may_read = ("basin", "basin_rings")
    writes = ("relief", "old_craters", "mare", "mare_depth", "thin_crust")

    rng: Rng
    metres_per_radius: float
    share: float
    rebound: float = 0.0
    """Planet radii by which the sagged crust has since risen again."""
    thin: float = 0.0
    sagged_level: float = 0.0
    lava_level: float = 0.0
    near_side: tuple[float, ...] = tuple(NEAR_SIDE.tolist())

    def fitted(self, at: Samples, fields: Fields) -> "Maria":
        """A copy that floods its share of these samples."""
        thinness = self._thinness(at, fields)
        level = float(self._ground(fields).mean()) - SAG
        # Just enough crust sags for the lava to cover it well, leaving few half-drowned plains.
        low, high = float(thinness.min()) - SAG_EDGE, float(thinness.max()) + SAG_EDGE
        for _step in range(12):
            trial = replace(self, thin=(low + high) / 2, sagged_level=level)
            sagged, _ = trial._sag(thinness, fields)
            too_much = np.mean(sagged < level + LAVA_THICKNESS) > self.share
            low, high = (trial.thin, high) if too_much else (low, trial.thin)
        return replace(trial, lava_level=float(np.quantile(sagged, self.share)))

    def __call__(self, at: Samples, fields: Fields) -> Fields:
        sagged, flattening = self._sag(self._thinness(at, fields), fields)
        depth = self.lava_level - sagged
        # Thin lava lets the ground show through, so shores are soft and drowned craters ghostly.
        mare = smoothstep(0.0, SHORE_DEPTH + 0.06 * at.spacing, depth)
        folds = smoothstep(0.07 + 4 * at.spacing, 0.0, np.abs(rubble(fields, 0.12)))
        wrinkles = folds * ramp(-0.1, 0.3, rubble(fields, 0.25)) + 0.3 * rubble(fields, 0.03)
        flooded = sagged + FILLING * np.maximum(depth, 0.0) + WRINKLE_HEIGHT * wrinkles * mare
        flooded += self.rebound * flattening
        return {
            "relief": flooded - fields["height"] / self.metres_per_radius,
            "old_craters": fields["old_craters"] * (1.0 - flattening) * (1.0 - FILLING * mare),
            "mare": mare.astype(np.float32, copy=False),
            "thin_crust": (flattening / MOST_FLATTENING).astype(np.float32, copy=False),
            "mare_depth": depth.astype(np.float32, copy=False),
        }

    def _ground(self, fields: Fields) -> Floats:
        return fields["height"] / self.metres_per_radius + fields["relief"]

    def _thinness(self, at: Samples, fields: Fields) -> Floats:
        near = dot(at.points, np.array(self.near_side, at.points.dtype))
        # A little lava makes many small lakes, rather than one.
        patches = Fractal(self.rng, 1.0 / max(self.share, 0.005) ** 0.39, 3, 0.42)(at)
        return (
            0.33 * near
            + patches
            + 0.13 * rubble(fields, 0.06)
            + 0.16 * field_or_zeros(fields, "basin")
        )

    def _sag(self, thinness: Floats, fields: Fields) -> tuple[Floats, Floats]:
        """The sagged ground, and the share of its relief that it has lost."""
        ground = self._ground(fields)
        flattening = MOST_FLATTENING * smoothstep(-SAG_EDGE, SAG_EDGE, thinness - self.thin)
        # Basin rims and large craters stand out of the lava as arcs and islands.
        standing = 1.0 * fields.get("basin_rings", 0.0) + 0.3 * np.maximum(
            fields["old_craters"], 0.0
        )
        above = np.maximum(ground - standing - self.sagged_level, 0.0)
        return ground - flattening * above, flattening
