"""A planet's land, lakes, rivers and cities as vectors."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...engine.sampler import Sampler
from ...engine.steps import Steps
from ...numerics.arrays import Floats
from ...numerics.sphere import direction, latitude, longitude, normalize
from ...planet import Planet
from ...rocky.cities.settlements import TOWNS_PER_CITY, settle
from ...rocky.hydrology.reaches import drawn_rivers
from ...steering.footprints import footprints
from .outlines import Polygon, polygons


class River(NamedTuple):
    points: Floats
    """(3, n) directions, downstream."""
    flow: Floats
    """Cubic metres a second at each."""


def shores(planet: Planet, width: int) -> Steps[tuple[list[Polygon], list[Polygon]]]:
    """The land, lakes included, and the lakes, from so many samples round the equator."""
    north = np.linspace(-math.pi / 2, math.pi / 2, width // 2 + 1)
    east = np.linspace(-math.pi, math.pi, width + 1)
    points = direction(north[:, None], east).reshape(3, -1).astype(np.float32)
    fields = yield from Sampler(points, math.tau / width).fields(planet.shape, ("water", "lake"))
    water = fields["water"].reshape(len(north), -1)
    lake = np.minimum(fields.get("lake", 0.0 * fields["water"]).reshape(water.shape), water)
    for grid in (water, lake):
        grid[:, -1] = grid[:, 0]
    return polygons(1.0 - water + lake), polygons(lake)


def rivers(planet: Planet) -> list[River]:
    """Each runs through the simulation's cells, to the sea, a lake or a larger river."""
    world, recipe = planet.world, planet.recipe
    if world is None:
        return []
    drainage = world.drainage
    flow, receivers = drainage.flow, drainage.receivers
    is_drawn = drawn_rivers(drainage, recipe.rivers.amount, recipe.body.radius_km)
    is_drawn &= (drainage.bodies == 0) & (receivers != np.arange(len(flow)))
    drawn = np.flatnonzero(is_drawn)
    drawn = drawn[np.argsort(flow[drawn], kind="stable")]
    mains = np.full(len(flow), -1)
    mains[receivers[drawn]] = drawn
    found = []
    for source in drawn[mains[drawn] < 0].tolist():
        course = [source, receivers[source]]
        while is_drawn[course[-1]] and mains[course[-1]] == course[-2]:
            course.append(receivers[course[-1]])
        values = np.vstack([world.cells.sites[:, course], flow[[*course[:-1], course[-2]]]])
        values = _rounded(_rounded(values))
        found.append(River(normalize(values[:3]), values[3]))
    return sorted(found, key=lambda river: -river.flow[-1])


def cities(planet: Planet) -> Steps[tuple[Floats, Floats]]:
    """(3, n) directions and their sizes beside the smallest town's, from the largest down. They
    are where its lights would be, whether or not those are on."""
    world, recipe = planet.world, planet.recipe
    if world is None or not recipe.is_wet:
        return np.zeros((3, 0)), np.zeros(0)
    towns = (
        yield from settle(recipe.seed, world.ground, world.climate, recipe.lights.amount)
    ).towns
    largest = np.argsort(-towns.strengths)[: (len(towns.strengths) - 1) // TOWNS_PER_CITY]
    return towns.vectors[:, largest], towns.strengths[largest]


def placed_cities(planet: Planet) -> tuple[Floats, list[float]]:
    """(3, n) directions of those that the artist placed, and their widths in kilometres."""
    placed = footprints(planet.recipe, "city")
    places = np.array([each.axes[2] for each in placed]).reshape(-1, 3).T
    return places, [each.feature.size for each in placed]


def in_degrees(points: Floats) -> Floats:
    """(n, 2), east and north."""
    return np.degrees(np.stack([longitude(points), latitude(points)], 1).astype(np.float64)).round(
        5
    )


def cut_at_date_line(line: Floats) -> list[Floats]:
    """For (n, 2) degrees. Each piece reaches the line."""
    steps = np.diff(line[:, 0])
    jumps = np.flatnonzero(np.abs(steps) > 180).tolist()
    pieces = [line[a:b] for a, b in itertools.pairwise([0, *(j + 1 for j in jumps), len(line)])]
    for index, jump in enumerate(jumps):
        (east, north), edge = line[jump], math.copysign(180.0, line[jump, 0])
        share = (edge - east) / (steps[jump] + 2 * edge or 1.0)
        north = round(north + share * (line[jump + 1, 1] - north), 5)
        pieces[index] = np.vstack([pieces[index], [edge, north]])
        pieces[index + 1] = np.vstack([[-edge, north], pieces[index + 1]])
    return [piece for piece in pieces if np.ptp(piece, axis=0).any()]


def _rounded(values: Floats) -> Floats:
    """Chaikin's corner cutting, keeping the ends."""
    start, step = values[:, :-1, None], np.diff(values)[:, :, None]
    cut = (start + step * (0.25, 0.75)).reshape(len(values), -1)
    return np.hstack([values[:, :1], cut, values[:, -1:]])
