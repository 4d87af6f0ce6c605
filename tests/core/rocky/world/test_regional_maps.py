"""Height maps that are moved, flooded, or set into a generated world."""

from dataclasses import replace

import numpy as np
import pytest
from coarse_worlds import coarse_worlds  # noqa: F401
from known_ground import METRES, ground
from rasterio.warp import transform

from planet_addon.core import Recipe, build
from planet_addon.core.numerics.sphere import direction, even_directions
from planet_addon.core.rocky.guides.extent import Extent
from planet_addon.core.rocky.guides.heightmap import HeightMap

pytestmark = pytest.mark.usefixtures("coarse_worlds")

WORLD = Recipe.preset("terra", 3).with_values(
    {"world.cells": 6144, "clouds.enabled": False, "lights.enabled": False}
)
WIDTH = 1500e3


def mapped(metres, **settings):
    recipe = WORLD.with_values({"terrain.source": "heightmap", "heightmap": settings})
    return build(recipe, {"world.heightmap": HeightMap.of_metres(metres)})


def ridges(x, y):
    return 1800 + 900 * np.sin(x / 9e4) * np.cos(y / 6e4) + x / 1000 + y / 700


def places(latitude, longitude, x, y):
    """Directions at these metres east and north of a place, by PROJ."""
    plane = f"+proj=aeqd +lat_0={latitude} +lon_0={longitude} +R=6371000"
    east, north = np.radians(transform(plane, "+proj=longlat +R=6371000", x.ravel(), y.ravel()))
    return direction(north, east).T


def test_the_sea_level_and_central_longitude_move_the_coasts():
    north, east = np.meshgrid(np.arange(-60, 60, 3.0), np.arange(-180, 180, 7.0))
    points = direction(np.radians(north), np.radians(east)).reshape(3, -1).T
    height = mapped(METRES, sea_level=-1200, longitude=50).sample(points, 0.03).height
    assert np.mean((height > 0) == (ground(north, east - 50).ravel() > -1200)) > 0.99


def test_added_ridges_leave_the_summit_about_as_high_as_it_was():
    metres = np.minimum(METRES, 2000)
    kept, free = (mapped(metres, keep_heights=each) for each in (True, False))
    highest = [each.sample(even_directions(3000).T, 0.003).height.max() for each in (kept, free)]
    assert 1940 < highest[0] <= 2061 < highest[1]


def test_a_dry_world_keeps_its_basins():
    dry = WORLD.with_values({"terrain.source": "heightmap", "liquid.enabled": False})
    planet = build(dry, {"world.heightmap": HeightMap.of_metres(METRES)})
    north, east = np.meshgrid(np.arange(-60, 60, 5.0), np.arange(-180, 180, 7.0))
    points = direction(np.radians(north), np.radians(east)).reshape(3, -1).T
    error = planet.sample(points, 0.03).height - ground(north, east).ravel()
    assert np.abs(error).mean() < 120


@pytest.mark.parametrize(("latitude", "longitude"), [(15, 180), (-88, 40)])
def test_a_region_keeps_its_heights_and_meets_an_unchanged_world(latitude, longitude):
    x, y = np.meshgrid(np.linspace(-0.5, 0.5, 301) * WIDTH, np.linspace(1, -1, 201) * WIDTH / 3)
    place = {"latitude": latitude, "longitude": longitude, "width": WIDTH / 1000}
    planet = mapped(ridges(x, y), placement="region", **place)
    x, y = 0.75 * x[::10, ::10], 0.7 * y[::10, ::10]
    inner = planet.sample(places(latitude, longitude, x, y), 1e-3)
    assert inner.height == pytest.approx(ridges(x, y).ravel(), abs=120)  # detail is added
    assert not inner.water.any()

    # The map's edges stand kilometres above the world, and a cliff would fall in one step.
    turn, reach = np.meshgrid(np.arange(12) * np.pi / 6, np.arange(0.3, 1.2, 0.002) * WIDTH)
    rays = places(latitude, longitude, reach * np.cos(turn), reach * np.sin(turn))
    heights = planet.sample(rays, 0.004).height.reshape(turn.shape)
    assert np.abs(np.diff(heights, axis=0)).max() < 700  # an ice front falls up to 600 m or so

    points = even_directions(2000).T
    far = points[points @ direction(*np.radians([latitude, longitude])) < 0.5]
    one, other = (each.sample(far, 0.02).height for each in (planet, build(WORLD)))
    assert np.mean((one > 0) == (other > 0)) > 0.995


def test_a_sliver_at_the_pole_is_sound():
    sliver = replace(HeightMap.of_metres(METRES), extent=Extent(89.9995, 0.0, 1e-3, 1e-3))
    planet = build(WORLD.with_values({"terrain.source": "heightmap"}), {"world.heightmap": sliver})
    assert np.isfinite(planet.sample(direction(np.radians([89.9995]), 0.0).T, 1e-6).height).all()
