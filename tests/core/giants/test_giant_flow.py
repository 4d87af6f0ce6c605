"""The flow's moves, against geometry: they keep areas, have no seam, and turn the right way."""

import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.giants.eddies import Eddies, Parcels, slide
from planet_addon.core.giants.turbulence import map_turbulence
from planet_addon.core.giants.zones import LATITUDES, lay_out_zones
from planet_addon.core.numerics.bands import blend_bands, jittered
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.steps import finish

ZONES = finish(lay_out_zones(Recipe.preset("jupiter").bands, 3))
WEATHER = finish(map_turbulence(ZONES, (), None, 3))
RANDOM = np.random.default_rng(1)
LATITUDE, LONGITUDE = RANDOM.uniform(-1.55, 1.55, 20_000), RANDOM.uniform(-3.1, 3.1, 20_000)


def stir(latitude, longitude, size=0.1):
    air = Parcels(latitude, longitude, np.ones(len(latitude), np.float32))
    air, cloud = Eddies(Rng(123_456_789_012), size, 5.0, 0.6)(slide(air, ZONES, 1.0), WEATHER)
    return air.latitude, air.longitude, cloud


@pytest.mark.parametrize("size", [0.05, 0.3])
def test_the_flow_keeps_areas_on_the_sphere(size):
    step = size * 1e-3

    def slope(north, east):
        ahead = stir(LATITUDE + north, LONGITUDE + east, size)[:2]
        behind = stir(LATITUDE - north, LONGITUDE - east, size)[:2]
        return np.subtract(ahead, behind) / (2 * step)

    (a, c), (b, d) = slope(step, 0), slope(0, step)
    moved = stir(LATITUDE, LONGITUDE, size)[0]
    growth = (a * d - b * c) * np.cos(moved) / np.cos(LATITUDE)
    assert np.abs(moved - LATITUDE).max() > 0.1 * size
    assert np.abs(growth - 1).max() < 0.01


def test_a_whole_turn_of_longitude_changes_nothing():
    here, round_once = stir(LATITUDE, LONGITUDE), stir(LATITUDE, LONGITUDE + 2 * np.pi)
    np.testing.assert_allclose(round_once[0], here[0], atol=1e-6)
    np.testing.assert_allclose(round_once[1] - 2 * np.pi, here[1], atol=1e-5)
    np.testing.assert_allclose(round_once[2], here[2], atol=1e-4)


def test_jets_alternate_in_each_hemisphere_and_the_equator_runs_east():
    jets = np.interp(ZONES.borders, LATITUDES, ZONES.wind)
    north, south = jets[ZONES.borders > 0], jets[ZONES.borders < 0][::-1]
    for side in north, south:
        assert (side[::2] > 0).all()
        assert (side[1::2] < 0).all()
    assert np.diff(ZONES.borders).max() > 1.5 * np.diff(ZONES.borders).min()


def test_jitter_keeps_the_poles_and_the_order():
    places = jittered(Rng(5), 64, 1.0)
    assert (places[0], places[-1]) == (0, 1)
    assert (np.diff(places) > 0).all()
    np.testing.assert_allclose(jittered(Rng(5), 9, 0.0), np.linspace(0, 1, 9))


@pytest.mark.parametrize("k", [1.0, 2.0, 7.0])
def test_bands_meet_by_the_modified_smoothstep(k):
    x = np.linspace(0, 1, 101)
    a = np.clip(k * (x - (0.5 - 0.5 / k)), 0, 1)
    found = blend_bands(np.array([0, 2, 6.0]), np.array([9, 1, 3.0]), k, 2 + 4 * x)
    np.testing.assert_allclose(found, 1 + 2 * (3 * a**2 - 2 * a**3), atol=1e-12)
