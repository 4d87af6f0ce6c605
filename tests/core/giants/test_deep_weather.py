"""Giants whose seeds are different worlds, and whose bands have weather of their own."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import RegularGridInterpolator
from scipy.ndimage import gaussian_filter, label

from planet_addon.core import Recipe, build
from planet_addon.core.build import sketch_steps
from planet_addon.core.engine.steps import finish
from planet_addon.core.giants.weather.belts import lay_out_belts
from planet_addon.core.giants.weather.decks import CloudDecks
from planet_addon.core.giants.weather.vortices import WHITE, great_vortex
from planet_addon.core.numerics.color import luminance
from planet_addon.core.numerics.sphere import direction, even_directions

GLOBE = even_directions(2500).T


def jupiter(seed=None, **values):
    return Recipe.preset("jupiter", seed).with_values(values)


@pytest.fixture(scope="module")
def planet():
    return build(jupiter())


def patch(planet, north, east, step, size=96):
    steps = step * np.arange(size)
    surface = planet.sample(direction(north + steps[:, None], east + steps).reshape(3, -1).T, step)
    return luminance(surface.color.T).reshape(size, size), surface.height.reshape(size, size)


def likeness(recipes):
    planets = (finish(sketch_steps(recipe)) for recipe in recipes)
    brightness = [luminance(each.sample(GLOBE, 0.02).color.T) for each in planets]
    return np.corrcoef(brightness)[np.triu_indices(len(brightness), 1)].mean()


@pytest.mark.parametrize("name", ["jupiter", "neptune"])
def test_seeds_are_different_worlds(name):
    assert likeness(Recipe.preset(name, seed) for seed in range(6)) < 0.3


def test_without_variety_every_seed_is_jupiter():
    assert likeness(jupiter(seed, variety=0) for seed in range(4)) > 0.5
    for seed in range(20):
        recipe = jupiter(seed, variety=0)
        zones = lay_out_belts(recipe.bands, seed, 0.0).zones
        south, equator, north = zones.tone(np.radians([-15.0, 0.0, 15.0]), 0.05)
        assert equator > max(south, north) + 0.1
        assert -32 < np.degrees(great_vortex(recipe).latitude) < -12


def test_the_seed_decides_whether_there_is_a_great_storm_and_where():
    storms = [great_vortex(jupiter(seed)) for seed in range(100)]
    places = np.array([(each.latitude, each.longitude) for each in storms if each])
    assert 55 < len(places) < 90
    assert 0.3 < np.mean(places[:, 0] > 0) < 0.7
    assert abs(np.exp(1j * places[:, 1]).mean()) < 0.25


def test_a_storm_that_is_placed_or_made_large_is_there_on_every_seed():
    for seed in range(20):
        placed = great_vortex(jupiter(seed, storms={"latitude": 30}))
        assert (np.degrees(placed.latitude), placed.longitude) == pytest.approx((30, 0))
        assert great_vortex(jupiter(seed, storms={"size": 40}))


def test_air_is_traced_back_as_an_ode_solver_traces_it(planet):
    currents = planet.shape[1].tracer.currents
    _, _, rows, columns = currents.velocities.shape
    axes = np.linspace(-np.pi / 2, np.pi / 2, rows), np.linspace(0, 2 * np.pi, columns)
    wind = RegularGridInterpolator(axes, np.moveaxis(currents.velocities[1], 0, -1))
    start = np.random.default_rng(0).uniform([[0.5], [-1.2]], [[5.5], [1.2]], (2, 200))

    def backward(_, flat):
        return -wind(flat.reshape(2, -1)[::-1].T).T.ravel()

    exact = solve_ivp(backward, (0, 0.3), start.ravel(), rtol=1e-7).y[:, -1].reshape(2, -1)
    error = np.abs(currents.upstream(1, start, 0.3) - exact).mean()
    assert error < 0.1 * np.abs(exact - start).mean()


def test_some_bands_are_far_calmer_than_others(planet):
    grid = direction(np.linspace(-1.1, 1.1, 44)[:, None], np.arange(600) * 0.004)
    brightness = luminance(planet.sample(grid.reshape(3, -1).T, 0.004).color.T).reshape(44, -1)
    roughness = np.diff(brightness).std(axis=1)
    assert roughness.max() > 4 * roughness.min() > 0


@pytest.mark.parametrize("step", [1e-3, 1e-4, 1e-5])
def test_there_is_texture_at_every_magnification(planet, step):
    pictures = [patch(planet, north, 1.0, step)[0] for north in (-0.9, -0.3, 0.4, 1.0)]
    assert np.median([(each - gaussian_filter(each, 3)).std() for each in pictures]) > 0.001


def test_tiny_bright_clouds_stand_above_the_decks(planet):
    found = []
    for north in np.linspace(0.7, 1.2, 6):
        brightness, height = (
            each - gaussian_filter(each, 5) for each in patch(planet, north, 2.0, 3e-4)
        )
        found.append((label(height > 1500)[1], brightness[height > 1500].sum()))
    count, excess = np.sum(found, axis=0)
    assert count > 5
    assert excess > 0.05 * count


def test_the_date_line_and_the_poles_have_no_seam(planet):
    north = np.linspace(-1.5, 1.5, 200)
    for east in 0.0, np.pi:
        one, other = (
            planet.sample(direction(north, east + side).T, 1e-3).color for side in (-1e-7, 1e-7)
        )
        assert np.quantile(np.abs(one - other), 0.99) < 0.005
    for pole in -1, 1:
        ring = direction(pole * (np.pi / 2 - 2e-5), np.arange(12.0)).T
        assert planet.sample(ring, 1e-3).color.std(axis=0).max() < 0.01


def test_a_white_oval_is_no_flat_plate(planet):
    decks = next(each for each in planet.shape if isinstance(each, CloudDecks))
    contrasts = []
    for oval in (each for each in decks.ovals if each.look is WHITE):
        half = 0.4 * oval.width
        core, _ = patch(planet, oval.latitude - half, oval.longitude - half, half / 16, 32)
        contrasts.append(core.std() / core.mean())
    assert min(contrasts) > 0.07


def test_the_hexagon_darkens_the_pole_by_degrees_and_keeps_its_six_sides():
    def brightness(strength):
        saturn = build(Recipe.preset("saturn").with_values({"storms.hexagon": strength}))
        points = direction(np.pi / 2 - away[:, None], np.linspace(0, 2 * np.pi, 96, endpoint=False))
        return luminance(saturn.sample(points.reshape(3, -1).T, 0.004).color.T).reshape(3, -1)

    away = np.array([0.15, 0.23, 0.3])
    within, on_jet, beyond = brightness(0.8) / brightness(1e-6)
    assert within.mean() < beyond.mean() < 0.95
    assert np.abs(np.fft.rfft(on_jet - on_jet.mean())).argmax() == 6
