import dataclasses

import numpy as np
import pytest

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.parallel import THREADS_VARIABLE
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.numerics.chunks import CHUNK
from planet_addon.core.numerics.sphere import direction, even_directions

DIRECTIONS = even_directions(2000).T
EARTHLIKE = Recipe.preset("earthlike")


def arrays(surface):
    return {name: values for name, values in dataclasses.asdict(surface).items() if name != "data"}


@pytest.mark.parametrize("preset", ["earthlike", "jovian"])
def test_one_thread_and_two_give_the_same_planet(monkeypatch, preset):
    results = []
    for threads in "12":
        monkeypatch.setenv(THREADS_VARIABLE, threads)
        forget_stages()
        results.append(build(Recipe.preset(preset)).sample(even_directions(CHUNK + 9).T, 0.02))
    np.testing.assert_equal(*map(arrays, results))


def test_a_point_depends_on_neither_its_company_nor_its_length():
    planet = build(EARTHLIKE)
    whole, few = planet.sample(DIRECTIONS), planet.sample(DIRECTIONS[::-97] * 4)
    np.testing.assert_equal(
        {name: each[::-97] for name, each in arrays(whole).items()}, arrays(few)
    )
    assert (whole.radius.shape, whole.color.shape) == ((2000,), (2000, 3))
    assert {values.dtype for values in arrays(whole).values()} == {np.dtype(np.float32)}


def test_colours_and_clouds_move_no_coast():
    changed = EARTHLIKE.with_values({"clouds.cover": 0.9, "colors.low_land": "#ff0000"})
    before, after = (build(recipe).sample(DIRECTIONS) for recipe in (EARTHLIKE, changed))
    assert np.array_equal(before.height, after.height)
    assert after.cloud.mean() > before.cloud.mean()


def test_radius_is_the_exaggerated_height_on_a_flattened_globe():
    surface = build(EARTHLIKE).sample(DIRECTIONS)
    terrain = EARTHLIKE.terrain
    expected = 1 + surface.height.clip(0) / terrain.peak_height * terrain.amplitude
    assert surface.radius == pytest.approx(expected, abs=1e-6)
    oblate = build(Recipe().with_values({"terrain.amplitude": 0, "body.flattening": 0.25}))
    places = DIRECTIONS * oblate.sample(DIRECTIONS).radius[:, None]
    assert np.linalg.norm(places / [1, 1, 0.75], axis=1) == pytest.approx(1, abs=1e-6)


def test_a_close_up_has_no_stair_steps():
    planet = build(Recipe().with_values({"liquid.enabled": False}))
    surface = planet.sample(direction(0.4, 1 + np.arange(300) * 3e-7).T, 3e-7)
    assert surface.height.dtype == np.float64
    assert np.abs(np.diff(surface.radius, 2)).max() < 1e-7  # float32 steps by 1.2e-7


def test_no_directions_give_an_empty_surface():
    assert build(EARTHLIKE).sample(np.empty((0, 3))).color.shape == (0, 3)


@pytest.mark.parametrize(
    ("directions", "spacing", "message"),
    [
        ([1, 0, 0], 0.1, r"shaped \(n, 3\), not \(3,\)"),
        ([[0, 0, 0]], 0.1, "finite and not zero"),
        ([[np.nan, 0, 1]], 0.1, "finite and not zero"),
        ([[0, 0, 1]], 0.0, "spacing must be from"),
        ([[0, 0, 1]], np.nan, "spacing must be from"),
    ],
)
def test_bad_directions_and_spacings_are_named(directions, spacing, message):
    with pytest.raises(InputError, match=message):
        build(Recipe()).sample(directions, spacing)
