import numpy as np
import pytest

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.output.shot import Shot
from planet_addon.core.output.sights import find_sight, sights_of
from planet_addon.core.output.visit import Visit, clear_view, tilt_at


@pytest.fixture(scope="module")
def terra():
    return build(Recipe.preset("terra", seed=42))


def place_of(visit):
    return direction(*np.radians([visit.latitude, visit.longitude]))


def ring_round(visit, radians):
    """Sixteen directions, from straight ahead round to the right."""
    right, ahead, up = Shot(visit.latitude, visit.longitude, heading=visit.heading).frame()
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)[:, None]
    return up + radians * (np.cos(turns) * ahead + np.sin(turns) * right)


@pytest.mark.parametrize("preset", ["earthlike", "rubble"])
def test_no_random_place_is_higher_than_the_peak(preset):
    planet = build(Recipe.preset(preset, seed=5))
    peak = finish(find_sight(planet, "peak"))
    anywhere = np.random.default_rng(0).normal(size=(20_000, 3))
    assert planet.sample([place_of(peak)]).height[0] >= planet.sample(anywhere).height.max()


def test_a_delta_is_seen_from_the_sea_looking_up_its_river(terra):
    delta = finish(find_sight(terra, "delta"))
    assert abs(terra.sample([place_of(delta)], 1e-4).height[0]) < 20
    water = terra.sample(ring_round(delta, 0.02), 1e-3).water
    assert water[[-1, 0, 1]].mean() < 0.5 < water[7:10].mean()


def test_a_fjord_is_sea_with_high_land_round_it(terra):
    fjord = finish(find_sight(terra, "fjord"))
    assert terra.sample([place_of(fjord)], 3e-4).height[0] < 0
    shores = terra.sample(ring_round(fjord, 0.002), 3e-4)
    assert shores.water.mean() < 0.5
    assert shores.height.max() > 200


def test_a_hurricane_is_found_where_it_has_drifted_to():
    storm = {"kind": "hurricane", "latitude": 20, "longitude": 170, "size": 1500}
    planet = build(Recipe.preset("earthlike").with_values({"features": [storm]}))
    visit = finish(find_sight(planet, "storm", cloud_turn=30))
    assert (visit.latitude, visit.longitude) == pytest.approx((20, -160), abs=1e-3)


def test_a_giants_storm_has_the_storms_colour():
    recipe = Recipe.preset("jupiter", seed=6).with_values({"storms.color": "#00ff00"})
    planet = build(recipe)
    red, green, blue = planet.sample([place_of(finish(find_sight(planet, "storm")))]).color[0]
    assert green > 1.5 * max(red, blue)


def test_a_sight_that_a_world_lacks_is_not_offered_and_is_refused_by_name():
    moon = Recipe.preset("moon")
    assert sights_of(moon) == ["globe", "peak"]
    for name in ("delta", "fjord", "storm"):
        with pytest.raises(InputError, match=f"no {name}"):
            finish(find_sight(build(moon), name))


def test_a_tilted_camera_is_never_in_the_ground():
    planet = build(Recipe.preset("asteroid"))
    for north, east, heading in np.random.default_rng(1).uniform(-80, 80, (12, 3)).tolist():
        looking = Shot(north, east, pitch=tilt_at(0.002), heading=4 * heading)
        shot, ground = clear_view(planet, looking, 0.002)
        assert shot.distance > planet.sample([shot.eye(ground)], 2e-5).radius[0]


@pytest.mark.parametrize("altitude", [0.01, 1e7])
def test_an_altitude_past_the_limits_is_refused(altitude):
    with pytest.raises(InputError, match=r"from 0\.0319 to"):
        Visit(altitude=altitude).height(Recipe.preset("terra"))
