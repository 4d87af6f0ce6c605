import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.core.rocky.guides.reshaping import GroundPlan
from planet_addon.core.rocky.terrain.fractal_ground import noise_ground

AT = Samples(Rng.of(0, "not the survey").directions(12_000).astype(np.float32), 0.003)
TYPES = [name for name, _ in all_parameters()["terrain.type"].choices]
PEAK = Recipe().terrain.peak_height


def ground(seed=0, cover=0.6, enabled=True, **terrain):
    values = {"seed": seed, "liquid": {"cover": cover, "enabled": enabled}, "terrain": terrain}
    return evaluate(finish(noise_ground(Recipe().with_values(values), GroundPlan())).layers, AT)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("seed", range(12))
def test_the_liquid_covers_its_share_on_every_seed(kind, seed):
    cover = (0.05, 0.3, 0.6, 0.95)[seed % 4]
    basis = ("perlin", "simplex", "worley")[seed % 3]
    fields = ground(seed, cover, type=kind, basis=basis, continents=0.6 * (seed > 5))
    assert (fields["height"] < 0).mean() == pytest.approx(cover, abs=0.015)
    assert fields["water"].mean() == pytest.approx(cover, abs=0.015)


def test_liquid_lies_flat_over_a_floor_that_keeps_its_shape():
    fields = ground()
    assert np.array_equal(fields["level"], np.maximum(fields["height"], 0))
    assert np.array_equal(fields["water"] > 0.5, fields["height"] < 0)
    assert -PEAK <= fields["height"].min() < -0.8 * PEAK
    assert 0.8 * PEAK < fields["height"].max() <= PEAK


def test_all_or_none_of_the_globe_can_be_liquid():
    assert ground(cover=1.0)["water"].min() == 1
    for dry in (ground(cover=0.0), ground(enabled=False)):
        assert dry["water"].max() == 0
        assert dry["height"].min() >= 0


def test_terraces_gather_the_land_on_their_steps():
    def share_on_steps(fields):
        steps = fields["level"][fields["level"] > 0] / PEAK * 5
        return (np.abs(steps - steps.round()) < 0.1).mean()

    assert share_on_steps(ground(terraces=5)) > 0.65 > 0.35 > share_on_steps(ground())


def test_plains_lower_the_lowlands_and_move_no_coast():
    rough, pressed = ground(), ground(plains=1.0)
    assert np.array_equal(rough["water"], pressed["water"])
    assert pressed["level"].mean() < 0.7 * rough["level"].mean()
    assert pressed["level"].max() == pytest.approx(rough["level"].max())
