import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.clouds import cloud_layers
from planet_addon.core.clouds.cyclones import Cyclone, StormFields
from planet_addon.core.clouds.puffs import MEAN_DOME, domes
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction, normalize
from planet_addon.core.recipe.sections.clouds import Clouds

STYLES = [name for name, _ in Clouds.parameters()["style"].choices]
POINTS = Rng(5).directions(30_000).astype(np.float32)


def sky(points=POINTS, spacing=0.002, **values):
    recipe = Recipe(seed=3).with_values({"body.tilt": 23, "clouds": {"enabled": True, **values}})
    return evaluate(finish(cloud_layers(recipe, None)), Samples(points, spacing))


@pytest.mark.parametrize("style", STYLES)
def test_cover_is_the_mean_opacity_at_any_resolution(style):
    for cover, spacing in ((0.05, 0.002), (0.3, 0.0004), (0.3, 0.012), (0.85, 0.002)):
        cloud = sky(spacing=spacing, style=style, cover=cover)["cloud"]
        assert cloud.dtype == np.float32
        assert cloud.mean() == pytest.approx(cover, abs=0.025)
    assert sky(style=style, cover=0)["cloud"].max() == 0
    assert sky(style=style, cover=1)["cloud"].min() == 1


@pytest.mark.parametrize("style", STYLES)
def test_every_control_changes_the_clouds_and_its_limits_are_safe(style):
    few = POINTS[:, :3000]
    usual = sky(few, style=style)["cloud"]
    for values in (
        {"softness": 0.01},
        {"swirl": 0},
        {"frequency": 32, "swirl": 2, "softness": 1},
        {"frequency": 0.1, "swirl": 2},
    ):
        cloud = sky(few, style=style, **values)["cloud"]
        assert 0 <= cloud.min() <= cloud.max() <= 1
        assert np.abs(cloud - usual).mean() > 0.01
        assert cloud.mean() == pytest.approx(0.3, abs=0.06)


@pytest.mark.parametrize("style", ["weather", "deck", "layered", "dusty"])
@pytest.mark.parametrize("place", [(0, 0, 1), (0, 0, -1), (-1, 0, 0.3), (-1, 0, -1)])
def test_no_seam_at_the_poles_or_date_line(style, place):
    points = normalize(np.array(place)[:, None] + 1e-6 * Rng(2).directions(50))
    density = "cloud_density" if style == "deck" else "cloud_densities"
    assert np.ptp(sky(points, style=style)[density], axis=-1).max() < 0.01


@pytest.mark.parametrize("style", ["weather", "layered"])
def test_weather_has_clear_subtropics_between_cloudy_belts(style):
    cloud = sky(style=style, cover=0.2)["cloud"]
    poleward = np.degrees(np.arcsin(np.abs(POINTS[2])))
    equator, subtropics, storms = (cloud[np.abs(poleward - at) < 5].mean() for at in (0, 22, 52))
    assert min(equator, storms) > (1.6 if style == "weather" else 1.3) * subtropics


@pytest.mark.parametrize("hemisphere", [1, -1])
def test_fronts_spiral_inward_anticlockwise_in_the_north_only(hemisphere):
    north = 0.8 * hemisphere
    turns = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    bearings = []
    for radius in np.linspace(0.3, 0.04, 20):
        ring = direction(north + radius * np.sin(turns), radius * np.cos(turns) / np.cos(north))
        storm = StormFields.calm(ring)
        Cyclone(north, 0.0, 0.1, 7.0, 5.0, -2.5).draw(ring, storm)
        bearings.append(np.angle((storm.fronts * np.exp(1j * turns)).sum()))
    assert np.cos(bearings[0]) < 0, "the tail trails west"
    assert np.sin(bearings[0]) * hemisphere < 0, "and toward the equator"
    assert (np.unwrap(bearings)[-1] - bearings[0]) * hemisphere > np.pi


def test_only_the_deck_has_colours_and_they_shade_the_chosen_one():
    assert "cloud_color" not in sky(style="weather")
    colors = sky(style="deck", color=(0.9, 0.6, 0.3))["cloud_color"]
    assert (colors <= np.array([[0.9], [0.6], [0.3]]) + 1e-6).all()
    assert colors[0].std() > 0.03


def test_puffs_have_the_mean_of_their_volume_integral():
    assert domes(Rng(1), 0, 300.0, POINTS).mean() == pytest.approx(MEAN_DOME, rel=0.04)
