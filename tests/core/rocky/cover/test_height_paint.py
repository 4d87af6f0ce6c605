import numpy as np
import pytest
from given_fields import Given

from planet_addon.core import Recipe
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.rocky.cover.height_paint import paint_layers

RED, GREEN, BLUE, WHITE, BLACK = (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (0, 0, 0)
PLAIN = {"low_liquid": BLACK, "high_liquid": BLUE, "low_land": GREEN, "high_land": RED, "mottle": 0}


def painted(heights, latitude=0.0, liquid=None, **colors):
    """The fields, a row for each height from -1 (deepest) to 1 (highest)."""
    recipe = Recipe().with_values({"colors": PLAIN | colors, "liquid": liquid or {}})
    height = np.array(heights, np.float32) * np.float32(recipe.terrain.peak_height)
    ground = {"height": height, "level": height.clip(0), "water": (height < 0).astype(np.float32)}
    at = Samples(direction(latitude, np.linspace(0, 6, len(height))).astype(np.float32), 0.01)
    fields = evaluate([Given(**ground), *paint_layers(recipe)], at)
    return {name: values.T for name, values in fields.items()}


def test_a_glowing_liquid_lights_its_shores_but_not_the_peaks():
    def glow(**liquid):
        return painted([-1e-6, 0.001, 0.05, 1], liquid=liquid)["emission"][:, 2]

    sea, shore, slope, peak = glow(glow=1)
    assert sea > 5 * shore > 5 * slope > 100 * peak
    assert not glow(glow=0).any()
    assert not glow(glow=1, enabled=False)[1:].any()


def test_the_four_colours_lie_at_the_four_extremes():
    expected = np.array([BLACK, BLUE, GREEN, RED])
    assert painted([-1, -1e-9, 0, 1])["color"] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("k", [1.0, 2.0, 8.0])
def test_land_blends_by_the_modified_smoothstep(k):
    x = np.linspace(0, 1, 101)
    a = np.clip(k * (x - (0.5 - 0.5 / k)), 0, 1)
    assert painted(x, steepness=k)["color"][:, 0] == pytest.approx(3 * a**2 - 2 * a**3, abs=1e-5)


def test_the_land_colours_meet_at_the_balance():
    assert painted([0.2], balance=0.2)["color"][0] == pytest.approx([0.5, 0.5, 0], abs=1e-5)


def test_mottle_perturbs_the_blend():
    red, green, _ = painted([0.5] * 200, mottle=0.5)["color"].T
    assert (red / (red + green)).std() > 0.05


def test_a_gradient_has_its_shore_at_the_middle_unless_the_planet_is_dry():
    stops = [(0, BLACK), (0.495, BLUE), (0.505, GREEN), (0.7525, RED), (1, WHITE)]
    colors = painted([-1, -1e-9, 0, 0.5, 1], scheme="gradient", gradient=stops)["color"]
    assert colors == pytest.approx(np.array([color for _, color in stops]), abs=0.02)
    dry = painted([0, 1], liquid={"enabled": False}, scheme="gradient", gradient=stops)
    assert dry["color"] == pytest.approx(np.array([BLACK, WHITE]))


def test_only_open_liquid_is_glossy_and_glows():
    assert not painted([-0.1, 0.5])["emission"].any()
    lava = painted([-1e-9, 0.5], liquid={"glow": 4, "roughness": 0.1})
    assert lava["emission"] == pytest.approx(np.array([BLUE, BLACK]), abs=1e-3)
    assert lava["roughness"] == pytest.approx([0.1, 0.9])
    open_sea, crusted = (painted([-0.2] * 300, liquid={"glow": 4, "crust": c}) for c in (0, 1))
    assert crusted["emission"].mean() < open_sea["emission"].mean()
    assert crusted["roughness"].mean() > open_sea["roughness"].mean()


def test_snow_lies_on_peaks_and_caps_on_poles_and_beaches_on_coasts():
    def is_white(*args, **colors):
        return list(
            painted(*args, snow_color=WHITE, shore_color=WHITE, **colors)["color"].min(1) > 0.99
        )

    assert is_white([-0.5, 0.1, 1], snow=0.5) == [False, False, True]
    assert is_white([-0.5, 0, 0.3], shore=1) == [False, True, False]
    assert is_white([-0.1, 0.1], -1.5, polar_caps=0.4) == [True, True]
    assert is_white([-0.1, 0.1], 0.3, polar_caps=0.4) == [False, False]
