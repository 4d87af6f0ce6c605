"""Where people live: cities on mild coasts and rivers, and the roads between them.

Sizes follow Zipf's law. Each city and road scatters lamps, which are summed into maps of light at
several sizes, so that a coarse view is the fine one averaged.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...engine.layers import Ground, evaluate
from ...engine.stages import at_best, heavy_stage
from ...engine.steps import Progress, Steps
from ...numerics.arrays import Floats
from ...numerics.chunks import chunks
from ...numerics.curves import gaussian, mix, smoothstep
from ...numerics.lat_lon import LatLonGrid, latitudes
from ...numerics.noise import Fractal
from ...numerics.randomness import Rng
from ...numerics.samples import Samples
from ...numerics.sphere import dot, latitude, longitude, normalize
from ..climate import ClimateState
from ..climate.state import cooling
from ..cover.biomes import STEPPE, WOODLAND, habitat
from .network import Features, road_network

SITES, COARSE_SITES = 90_000, 3000
SITE_SPACING = 0.004
COAST_REACH = 0.012
MOST_TOWNS = 16_000
TOWNS_PER_CITY = 6
LAMPS_PER_TOWN = 4.0
VILLAGES_PER_TOWN = 14
COUNTRYSIDE = 0.009
"""Radians from a town to its typical village."""
LAMPS_PER_ROAD = 40
ROADS_PER_CITY = 3
LONGEST_ROAD = 0.085
MAP_ROWS, COARSE_MAP_ROWS, MAP_SIZES = 1280, 160, 4
CITY_ROWS = 140


@dataclass(frozen=True, eq=False)
class Settlements:
    maps: tuple[LatLonGrid, ...]
    """The density of light, on maps that are each half the size of the last."""
    towns: Features
    cities: Features
    """The largest towns, in a coarser index that reaches to their outskirts."""
    roads: Features

    def density(self, points: Floats, spacing: float) -> Floats:
        coarseness = math.log2(max(spacing * self.maps[0].rows / math.pi, 1.0))
        level, part = divmod(min(coarseness, len(self.maps) - 1), 1)
        density = self.maps[int(level)](points)[0]
        return mix(density, self.maps[int(level) + 1](points)[0], part) if part else density


def settle(seed: int, ground: Ground, climate: ClimateState, amount: float) -> Steps[Settlements]:
    def lights(is_coarse: bool) -> Steps[Settlements]:
        sites, rows = (COARSE_SITES, COARSE_MAP_ROWS) if is_coarse else (SITES, MAP_ROWS)
        return _settlements(seed, ground, climate, amount, sites, rows)

    return at_best(lights)


@heavy_stage("Cities")
def _settlements(
    seed: int, ground: Ground, climate: ClimateState, amount: float, count: int, rows: int
) -> Steps[Settlements]:
    rng = Rng.of(seed, "cities")
    sites = rng.child("sites").directions(count).astype(np.float32)
    habitability = np.zeros(count, np.float32)
    for part in chunks(count, 15_000):
        yield Progress("Cities", 0.6 * part.start / count)
        habitability[part] = _habitability(rng, ground, climate, sites[:, part])
    # A weighted draw without replacement (Efraimidis and Spirakis 2006): the first are the largest.
    draws = -np.log1p(-rng.child("luck").uniform(count))
    delay = draws / (habitability + 1e-12)
    count = min(round(MOST_TOWNS * amount**1.5), int((delay < 12.0).sum()))
    towns = sites[:, np.argsort(delay, kind="stable")[:count]]

    yield Progress("Cities", 0.6)
    streets = _streets(rng.child("streets"), towns)
    roads = _roads(rng.child("roads"), towns[:, : count // TOWNS_PER_CITY])
    yield Progress("Cities", 0.75)
    places, strengths = zip(streets, roads, _villages(rng.child("farms"), towns), strict=True)
    light = _gathered(np.hstack(places), np.hstack(strengths), rows)
    maps = []
    for _ in range(MAP_SIZES):
        yield Progress("Cities", 0.9)
        maps.append(LatLonGrid(light))
        light = light[::2] + light[1::2]
        light = (light[:, ::2] + light[:, 1::2]) / 4
    towns, sizes = towns.astype(np.float64), _sizes(count)
    network = road_network(rng.child("network"), towns, sizes, rows)
    near, far = (Features.of(towns, towns, sizes, each) for each in (rows, CITY_ROWS))
    return Settlements(tuple(maps), near, far, network)


def _sizes(count: int) -> Floats:
    """Beside the smallest town's."""
    return (count / np.arange(8.0, count + 8.0)) ** 0.9


def built_up_radius(sizes: Floats) -> Floats:
    """In radians."""
    return 2.2e-4 * sizes**0.42


def _habitability(rng: Rng, ground: Ground, climate: ClimateState, sites: Floats) -> Floats:
    fields = evaluate(ground.outline, Samples(sites, SITE_SPACING))
    land = np.flatnonzero(fields["water"] < 0.5)
    habitability = np.zeros(sites.shape[1], np.float32)
    if not len(land):
        return habitability
    at = Samples(sites.take(land, axis=1), SITE_SPACING)
    level, riverside, rugged = (fields[name][land] for name in ("level", "riverside", "ruggedness"))
    mean, summer, _, rain, _ = climate.annual(at.points)
    mean, summer = mean - cooling(level), summer - cooling(level)
    moisture = habitat(mean, summer, rain).moisture

    steps = rng.child("steps").directions(len(land)).astype(np.float32) * COAST_REACH
    around = normalize(np.hstack([at.points + steps, at.points - steps]))
    water = evaluate(ground.outline, Samples(around, SITE_SPACING))["water"]
    coast = water.reshape(2, -1).max(axis=0)

    mild = smoothstep(8.0, 17.0, summer) * smoothstep(-6.0, 6.0, mean) * gaussian(mean - 14.0, 9.0)
    farmed = smoothstep(STEPPE, WOODLAND, moisture) * (1.0 - 0.8 * smoothstep(0.0, 0.9, moisture))
    wealth = np.exp(4.0 * Fractal(rng.child("wealth"), 3.0, 4, 0.6)(at))
    waterside = 4.0 * coast * (0.15 + farmed) + 6.0 * riverside * riverside
    habitability[land] = mild * wealth * (0.5 * farmed + waterside) * np.square(1.0 - 0.9 * rugged)
    return habitability


def _streets(rng: Rng, towns: Floats) -> tuple[Floats, Floats]:
    """The places and strengths of the towns' lamps."""
    count = towns.shape[1]
    size = _sizes(count)
    owners = np.arange(count).repeat(np.ceil(LAMPS_PER_TOWN * size).astype(np.intp))
    outward = -np.log1p(-rng.child("outward").uniform(len(owners)))
    reach = built_up_radius(size[owners]) * outward**1.2
    lamps = towns[:, owners] + rng.child("bearing").directions(len(owners)) * reach
    return lamps, np.full(len(owners), 0.022)


def _villages(rng: Rng, towns: Floats) -> tuple[Floats, Floats]:
    count = towns.shape[1] * VILLAGES_PER_TOWN
    outward, size = rng.uniform(2 * count).reshape(2, -1)
    away = rng.child("bearing").directions(count) * (-COUNTRYSIDE * np.log1p(-outward))
    return towns.repeat(VILLAGES_PER_TOWN, axis=1) + away, 0.0016 / (size + 0.012)


def _roads(rng: Rng, cities: Floats) -> tuple[Floats, Floats]:
    """The places and strengths of lamps along a road from each city to its nearest few."""
    count = cities.shape[1]
    if count <= ROADS_PER_CITY:
        return np.zeros((3, 0)), np.zeros(0)
    nearness = dot(cities[:, :, None], cities[:, None, :])
    nearest = np.argpartition(-nearness, np.arange(ROADS_PER_CITY + 1), axis=1)
    starts = np.arange(count).repeat(ROADS_PER_CITY)
    ends = nearest[:, 1 : ROADS_PER_CITY + 1].ravel()
    way = cities[:, ends] - cities[:, starts]
    length = np.sqrt(dot(way, way))
    along = rng.child("along").uniform(len(ends) * LAMPS_PER_ROAD).reshape(LAMPS_PER_ROAD, -1)
    bend = rng.child("bend").directions(count)
    bend = (bend[:, starts] + bend[:, ends]) * (0.4 * length)  # alike from either end
    lamps = cities[:, None, starts] + way[:, None] * along + bend[:, None] * (along * (1 - along))
    strength = 0.4 * length * (length < LONGEST_ROAD) * np.ones_like(along)
    return lamps.reshape(3, -1), strength.ravel()


def _gathered(lamps: Floats, strengths: Floats, rows: int) -> Floats:
    columns = 2 * rows
    row = np.clip((0.5 - latitude(lamps) / np.pi) * rows, 0, rows - 1).astype(np.intp)
    column = ((0.5 + longitude(lamps) / (2 * np.pi)) * columns).astype(np.intp) % columns
    light = np.bincount(row * columns + column, strengths, rows * columns).astype(np.float32)
    return light.reshape(rows, columns) / np.cos(np.radians(latitudes(rows)))
