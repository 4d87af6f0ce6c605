import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.numerics.color import to_oklab
from planet_addon.core.numerics.sphere import even_directions

POINTS = even_directions(500).T


def colours(preset, **grade):
    """Of the ground, its glow, the air, the clouds and the ring."""
    planet = build(Recipe.preset(preset).with_values({"grade": grade, "ring.enabled": True}))
    seen = planet.sample(POINTS)
    own = np.array([planet.air.color, planet.air.haze_color, planet.cloud_color])
    return np.vstack([seen.color, seen.emission, own, planet.ring.strip(16)[0].T]).T


@pytest.mark.parametrize("preset", ["earthlike", "fiery", "saturn", "venusian"])
def test_no_saturation_greys_everything_and_keeps_its_lightness(preset):
    usual, grey = colours(preset), colours(preset, saturation=0)
    assert np.ptp(usual, axis=0).max() > 0.2
    assert np.ptp(grey, axis=0).max() < 1e-3
    assert np.allclose(to_oklab(grey)[0], to_oklab(usual)[0], atol=0.01)


def test_hue_turns_colours_by_so_many_degrees():
    before, after = (to_oklab(colours("saturn", hue=hue)[:, :500]) for hue in (0, 120))
    turn = np.angle((after[1] + 1j * after[2]) / (before[1] + 1j * before[2]), deg=True)
    assert np.median(turn) == pytest.approx(120, abs=1)
