import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction, even_directions, normalize
from planet_addon.core.recipe.sections.craters import Craters
from planet_addon.core.recipe.sections.landforms import Landforms

PRESETS = ["moon", "martian", "volcanic", "europan", "asteroid", "plutonian", "rubble"]
MODELS = ["sculpted", "aged"]
POINTS = even_directions(6000)
PARAMETERS = {
    f"{prefix}.{name}": parameter
    for prefix, section in (("craters", Craters), ("landforms", Landforms))
    for name, parameter in section.parameters().items()
}
NUMBERS = {key: each.limits for key, each in PARAMETERS.items() if each.kind in ("int", "float")}
EVERYTHING = {key: min(high, 4) if high > 3 else 0.3 * high for key, (_, high) in NUMBERS.items()}


def fields_of(recipe, points=POINTS, spacing=0.004):
    planet = build(recipe)
    return evaluate(planet.shape + planet.paint, Samples(points, spacing))


def test_a_planet_without_scars_gains_no_layer():
    assert "relief" not in fields_of(Recipe())


@pytest.mark.parametrize("name", PRESETS)
def test_a_point_does_not_depend_on_its_company(name):
    whole = fields_of(Recipe.preset(name))
    for part in slice(0, 40), slice(3000, 3001), slice(None, None, 7):
        some = fields_of(Recipe.preset(name), POINTS[:, part].copy())
        for field in "height", "color", "emission":
            assert some[field].dtype == np.float32
            expected = whole[field][..., part]
            np.testing.assert_allclose(some[field], expected, atol=1e-3 * whole[field].std())
    assert build(Recipe.preset(name)).sample(np.zeros((0, 3))).radius.shape == (0,)


@pytest.mark.parametrize("name", PRESETS)
def test_finer_sampling_adds_detail_and_moves_nothing(name):
    coarse, fine, finest = (
        fields_of(Recipe.preset(name), spacing=spacing)["height"] for spacing in (4e-3, 5e-4, 6e-5)
    )
    # Ice is crowded with ridges a few kilometres wide, which only the finest of these resolves.
    falling = 0.65 if Recipe.preset(name).landforms.fractures else 0.5
    assert 0 < (finest - fine).std() < falling * (fine - coarse).std()
    assert (fine - coarse).std() < 0.5 * fine.std()


@pytest.mark.parametrize("name", PRESETS)
def test_close_ups_have_neither_stairs_nor_cliffs(name):
    recipe = Recipe.preset(name)
    fields = fields_of(recipe, direction(0.3, 0.2 + 3e-7 * np.arange(4000)), 3e-7)
    assert fields["level"].dtype == fields["height"].dtype == np.float64
    assert fields["color"].dtype == np.float32
    slopes = np.diff(fields["radius"]) / 3e-7
    assert np.all(slopes != 0)
    assert np.abs(slopes).max() < (12 if recipe.landforms.boulders > 0.5 else 5)


@pytest.mark.parametrize(("seed", "model"), list(enumerate(2 * MODELS)))
def test_liquid_stays_flat_and_the_peak_holds(seed, model):
    battered = {"craters.density": 1, "craters.depth": 3, "landforms.model": model}
    recipe = Recipe(seed=seed).with_values(EVERYTHING | battered)
    fields = fields_of(recipe, even_directions(30_001))
    wet = fields["water"] == 1
    assert 0.1 < wet.mean() < 0.9
    assert np.all(fields["level"][wet] == 0)
    assert np.all(fields["level"] >= fields["height"])
    assert fields["radius"].max() <= build(recipe).top


@pytest.mark.parametrize("share", [0.03, 0.2, 0.6])
@pytest.mark.parametrize("model", MODELS)
def test_maria_flood_their_share_and_are_dark_smooth_and_low(share, model):
    recipe = Recipe.preset("moon").with_values({"craters.maria": share, "landforms.model": model})
    fields = fields_of(recipe)
    steps = np.abs(fields_of(recipe, normalize(POINTS + 0.003))["height"] - fields["height"])
    mare = fields["mare_depth"] > 0
    assert mare.mean() == pytest.approx(share, abs=0.02)
    assert fields["color"][:, mare].mean() < 0.7 * fields["color"][:, ~mare].mean()
    assert np.median(steps[mare]) < 0.5 * np.median(steps[~mare])
    assert fields["height"][mare].mean() < fields["height"][~mare].mean()


def test_only_lava_glows():
    volcanic = Recipe.preset("volcanic")
    assert fields_of(volcanic)["emission"].max() > 0.2
    assert not fields_of(volcanic.with_values({"landforms.lava": 0}))["emission"].any()


def test_an_asteroid_is_far_from_round():
    for seed in range(3):
        radius = fields_of(Recipe.preset("asteroid", seed))["radius"]
        assert radius.max() > 1.5 * radius.min() > 0.6


@pytest.mark.parametrize(("seed", "model"), list(enumerate(4 * MODELS)))
def test_any_values_within_the_limits_give_a_sound_surface(seed, model):
    random = np.random.default_rng(seed)
    limits = NUMBERS | {
        "body.radius_km": (0.1, 2e5),
        "terrain.amplitude": (0, 1),
        "terrain.peak_height": (10, 1e5),
        "liquid.cover": (0, 1),
    }
    values = {"landforms.model": model}
    for key, (low, high) in limits.items():
        barely = low + (1 if key in PARAMETERS and PARAMETERS[key].kind == "int" else 1e-30)
        values[key] = [low, barely, high, high][random.integers(4)]
    planet = build(Recipe(seed=seed).with_values(values))
    for spacing in 3.0, 0.01, 1e-6:
        surface = planet.sample(POINTS.T[::20], spacing)
        assert np.isfinite(surface.height).all()
        assert surface.radius.max() <= planet.top * (1 + 1e-6)
        for share in surface.color, surface.emission, surface.roughness, surface.water:
            assert 0 <= share.min() <= share.max() <= 1
