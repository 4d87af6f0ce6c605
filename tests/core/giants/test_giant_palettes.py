import numpy as np
import pytest

from planet_addon.core import InputError, Recipe
from planet_addon.core.giants import palette_from_pixels
from planet_addon.core.giants.palettes import harmonious_palette
from planet_addon.core.numerics.randomness import Rng

PAINTS = np.array([[0.02, 0.03, 0.3], [0.6, 0.1, 0.05], [0.9, 0.8, 0.6]])


def test_a_picture_gives_its_own_colours_from_dark_to_light_without_the_night_sky():
    pixels = np.tile(np.vstack([PAINTS[::-1], np.zeros((5, 3))]), (20_000, 1))
    palette = palette_from_pixels(pixels)
    np.testing.assert_allclose([stop.color for stop in palette], PAINTS, atol=1e-4)
    assert [stop.position for stop in palette] == [0, 0.5, 1]


@pytest.mark.parametrize(
    "pixels", [[[0, 0, 0]], [[50, -1, 0.5], [np.nan, 0, 0], [np.inf, 1, 1]], np.ones((9, 3), int)]
)
def test_odd_pictures_give_a_palette_that_a_recipe_accepts(pixels):
    recipe = Recipe().with_values({"bands.palette": palette_from_pixels(pixels)})
    assert len(recipe.bands.palette) == 1


@pytest.mark.parametrize("pixels", [np.zeros((0, 3)), np.zeros((4, 4)), [[np.nan] * 3]])
def test_no_usable_pixels_is_an_input_error(pixels):
    with pytest.raises(InputError, match="pixels"):
        palette_from_pixels(pixels)


def test_seeded_palettes_differ_and_rise_from_dark_to_light():
    palettes = {harmonious_palette(Rng(key)) for key in range(50)}
    assert len(palettes) == 50
    for palette in palettes:
        lightness = np.array([stop.color for stop in palette]) @ [0.2126, 0.7152, 0.0722]
        assert (np.diff(lightness) > 0).all()
        assert lightness[-1] > 5 * lightness[0]
