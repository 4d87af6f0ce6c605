"""Where the seed puts the few great features. No longitude is favoured."""

import math

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.randomness import Rng
from ....numerics.scatter import Hits, Site
from ....numerics.sphere import direction
from ....recipe.sections.craters import Craters
from ..basins import LARGEST_BASIN, loneliest
from ..canyons import LONGEST

GREAT_CRATERS = 44
GREATEST_RADIUS = 0.034


def heartland(seed: int) -> tuple[float, float]:
    """Radians of latitude and longitude of the side where the crust is thinnest, and the most has
    happened."""
    north, east = Rng.of(seed, "heartland").uniform(2, -1.0, 1.0).tolist()
    return 0.4 * north, math.pi * east


def basins(rng: Rng, count: int, heart: Floats) -> tuple[Site, ...]:
    """From the oldest, so that the young lie over them."""
    sites: list[Site] = []
    for rank in range(count):
        own = rng.child(rank)
        radius = LARGEST_BASIN * (1 + rank) ** -0.42 * own.child("size").number(0.75, 1.2)
        pull = 0.0 if rank % 3 == 2 else 1.0
        tries = [Site.at(way + pull * heart, radius, own) for way in own.directions(2).T]
        sites.append(loneliest(tries, sites))
    return tuple(sites)


def great_craters(rng: Rng, craters: Craters, heart: Floats) -> tuple[Site, ...]:
    largest = min(0.36 * craters.largest, GREATEST_RADIUS)
    centres = rng.directions(round(GREAT_CRATERS * craters.density**0.55))
    centres[:, :3] += 1.5 * heart[:, None]
    return tuple(
        Site.at(centre, largest * (1 + rank / 3) ** -0.42, rng.child(rank))
        for rank, centre in enumerate(centres.T)
    )


def volcanoes(rng: Rng, count: int, size: float, heart: Floats) -> tuple[Site, ...]:
    """In a few provinces, each a loose chain."""
    plumes = rng.child("plumes").directions(3) * [[1.0], [1.0], [0.55]]
    plumes[:, 0] += 1.5 * heart
    sites: list[Site] = []
    for rank in range(count):
        own = rng.child(rank)
        province, radius = own.child("kind").uniform(2).tolist()
        number = int(3 * province**2) if rank else 0
        chain = Site.at(plumes[:, number], size, rng.child(f"chain {number}"))
        along, across = own.child("places").uniform(8, -1.0, 1.0).reshape(2, 4) * size
        centres = chain.axes.T @ np.stack([(3.0 + 0.4 * rank) * along, 2.2 * across, np.ones(4)])
        radius = size * (1 + rank) ** -0.45 * (0.65 + 0.35 * radius)
        sites.append(loneliest([Site.at(each, radius, own) for each in centres.T], sites))
    return tuple(sites)


def canyons(rng: Rng, count: int, heart: Floats) -> tuple[Site, ...]:
    centres = rng.directions(count) * [[1.0], [1.0], [0.6]]
    centres[:, :1] = 0.3 * centres[:, :1] + heart[:, None] * [[1.0], [1.0], [0.5]]
    lengths = rng.child("lengths").uniform(count, 0.75, 1.1)
    return tuple(
        Site.at(centre, LONGEST * lengths[rank] * (1 + rank) ** -0.6, rng.child(rank))
        for rank, centre in enumerate(centres.T)
    )


def heart_direction(seed: int) -> Floats:
    return direction(*heartland(seed))


def more_draws(hits: Hits, count: int) -> Floats:
    """(count, n) further numbers from 0 to 1 that belong to each feature."""
    steps = np.arange(count, dtype=np.float32)[:, None]
    mixed = hits.draws[0] * (37.0 + 22.0 * steps) + hits.draws[1] * (91.0 - 7.0 * steps)
    return mixed - np.floor(mixed)


def turned(hits: Hits, turn: Floats) -> tuple[Floats, Floats]:
    """The offsets in a frame of the feature's own, for a `turn` from 0 to 1."""
    cosine, sine = np.cos(math.tau * turn), np.sin(math.tau * turn)
    return hits.x * cosine + hits.y * sine, hits.y * cosine - hits.x * sine
