"""Whole giants, through `build` and `sample`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter

from planet_addon.core import Recipe, build
from planet_addon.core.numerics.sphere import direction, even_directions
from planet_addon.core.recipe.recipe import all_parameters

GIANTS = ["jovian", "neptunian", "jupiter", "saturn", "neptune", "hot_giant"]
GLOBE = np.vstack([even_directions(4000).T, [[0, 0, 1], [0, 0, -1], [-1, 0, 0]]])
STILL = {"flow.strength": 0, "storms.size": 0}
PARAMETERS = {
    key: parameter
    for key, parameter in all_parameters().items()
    if key.split(".")[0] in ("bands", "flow", "storms")
}


def giant(name, values=(), seed=None):
    return build(Recipe.preset(name, seed).with_values(dict(values)))


def colors(planet, latitude, longitude, spacing=0.003):
    points = direction(latitude, longitude)
    found = planet.sample(points.reshape(3, -1).T, spacing).color
    return found.reshape(*points.shape[1:], 3)


def check_contract(planet, spacing):
    surface = planet.sample(GLOBE, spacing)
    for field in surface.color, surface.emission:
        assert field.dtype == np.float32
        assert ((field >= 0) & (field <= 1)).all()
    assert ((surface.height >= 0) & (surface.height <= planet.recipe.terrain.peak_height)).all()
    assert surface.radius.max() <= planet.top + 1e-6
    assert (surface.roughness == 1).all()
    assert not surface.water.any()
    edges = [band.northern_edge for band in planet.drift]
    assert edges == sorted(edges)
    assert edges[-1] == np.pi / 2


@pytest.mark.parametrize("name", GIANTS)
def test_presets_are_sound_repeatable_and_new_on_each_seed(name):
    check_contract(giant(name), 0.009)
    first, again, other = (giant(name, seed=seed).sample(GLOBE, 0.02).color for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert np.abs(first - other).mean() > 0.01


def extremes(parameter):
    return st.sampled_from(parameter.limits) | st.floats(*parameter.limits).map(
        round if parameter.kind == "int" else float
    )


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(
    st.fixed_dictionaries(
        {key: extremes(each) for key, each in PARAMETERS.items() if each.kind in ("int", "float")}
    ),
    st.sampled_from([3.0, 0.01, 3e-7]),
)
def test_any_values_within_the_limits_give_a_sound_planet(values, spacing):
    check_contract(giant("jupiter", values), spacing)


def test_without_flow_the_flow_controls_do_nothing():
    stirred = {"jets": 4, "turbulence": 3, "clouds": 3, "white_clouds": 3, "festoons": 1}
    plain, other = (giant("jovian", STILL | more).sample(GLOBE) for more in ({}, {"flow": stirred}))
    np.testing.assert_array_equal(plain.color, other.color)


def test_without_waves_there_are_as_many_even_bands_as_asked_for():
    bands = {"count": 9, "waviness": 0, "stripes": 0, "tropics": 0}
    planet = giant("jovian", STILL | {"bands": bands})
    latitudes = np.linspace(-1.57, 1.57, 900)[:, None]
    heights = planet.sample(direction(latitudes, np.arange(3.0)).reshape(3, -1).T).height
    tones = heights.reshape(900, 3) / planet.recipe.terrain.peak_height
    assert np.ptp(tones, axis=1).max() < 1e-4
    assert np.count_nonzero(np.diff(tones[:, 0] > 0.55)) == 8


def test_a_draft_is_the_fine_map_scaled_down():
    planet = giant("jupiter")
    steps = np.arange(-150, 150) * 0.003
    fine, draft = (colors(planet, steps[:, None], steps, each)[..., 1] for each in (0.0015, 0.009))
    assert np.abs(gaussian_filter(fine - draft, 3)).mean() < 0.025
    assert np.abs(np.diff(fine)).mean() > 1.2 * np.abs(np.diff(draft)).mean()


def test_a_point_does_not_depend_on_its_company():
    planet = giant("jupiter")
    np.testing.assert_allclose(
        planet.sample(GLOBE[::7]).color, planet.sample(GLOBE).color[::7], atol=2e-3
    )


def test_the_date_line_and_the_poles_are_whole():
    planet = giant("jupiter")
    latitudes = np.linspace(-1.57, 1.57, 2000)
    west, east = (colors(planet, latitudes, side * (np.pi - 1e-6)) for side in (-1, 1))
    assert np.abs(west - east).max() < 0.01
    for side in -1, 1:
        around = colors(planet, side * (np.pi / 2 - 1e-5), np.arange(64.0))
        assert np.ptp(around, axis=0).max() < 0.01


def test_close_ups_show_the_same_planet_with_more_detail_and_no_steps():
    planet = giant("jupiter")
    single, double = (planet.sample(GLOBE, spacing).color for spacing in (2.01e-5, 1.99e-5))
    assert np.abs(single - double).mean() < 0.002
    line = direction(0.2 + np.arange(2000) * 3e-7, 1.0).T
    near, far = (planet.sample(line, spacing).height for spacing in (3e-7, 1.9e-5))
    assert near.dtype == np.float64
    assert np.count_nonzero(np.diff(near) == 0) < 20
    assert np.abs(np.diff(near, 2)).mean() > 3 * np.abs(np.diff(far, 2)).mean()


@pytest.mark.parametrize(("north", "east", "size"), [(-22, 0, 20), (35, 180, 12), (0.01, -70, 40)])
def test_the_great_storm_has_the_place_size_and_colour_asked_for(north, east, size):
    storm = {"latitude": north, "longitude": east, "size": size, "color": "#00c000", "ovals": 0}
    points = even_directions(40_000).T
    color = giant("jupiter", {"storms": storm}).sample(points, 0.01).color
    inside = points[color[:, 1] > 1.5 * color[:, 0]]
    apart = np.degrees(np.arccos(inside @ direction(np.radians(north), np.radians(east))))
    assert 0.7 * size < 2 * apart.max() < 1.1 * size


@pytest.mark.parametrize("name", GIANTS)
@pytest.mark.parametrize("seed", range(3))
def test_drifting_bands_part_only_where_nothing_would_be_cut(name, seed):
    planet = giant(name, seed=seed)
    assert len({band.turns for band in planet.drift}) > 1
    edges = np.array([band.northern_edge for band in planet.drift[:-1]])
    along = colors(planet, edges[:, None], np.linspace(-np.pi, np.pi, 400), 0.005)
    assert along.std(axis=1).max() < 0.06
    for oval in planet.shape[1].ovals:
        assert np.abs(edges - oval.latitude).min() > 1.3 * oval.width


def test_a_colour_edit_leaves_the_costly_layers_alone():
    edit = {"bands.palette_source": "seed", "storms.color": "#102030", "bands.haze": 0.1}
    before, after = giant("jupiter"), giant("jupiter", edit | {"bands.glow": 2})
    assert before.shape == after.shape
    assert before.paint != after.paint


def test_heat_shines_through_the_gaps_between_clouds():
    surface = giant("hot_giant").sample(GLOBE, 0.01)
    assert np.corrcoef(surface.emission[:, 0], surface.height)[0, 1] < -0.6
    assert not giant("jupiter").sample(GLOBE, 0.01).emission.any()
