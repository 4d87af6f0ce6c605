"""Dust, seeded zones, and the blurred strips that keep a ring from aliasing."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from planet_addon.core import Recipe
from planet_addon.core.output.maps.baking import (
    FINEST_RING_BLUR,
    RING_BLURS,
    ring_levels,
    ring_strip,
)
from planet_addon.core.rings import build_ring


def ring(seed=None, **values):
    return build_ring(Recipe.preset("saturn", seed).with_values(values), 1.0)


def test_each_row_is_a_gaussian_blur_and_the_middle_is_sharp():
    levels, sharp = ring_levels(ring(), 2048), ring_strip(ring(), 2048)[0]
    np.testing.assert_allclose(
        levels[RING_BLURS:], np.broadcast_to(sharp, (20, 2048, 4)), atol=1e-6
    )
    for row in range(6):
        deviation = FINEST_RING_BLUR * 2 ** (RING_BLURS - row) * 2048
        expected = gaussian_filter1d(sharp[:, 3], deviation, truncate=6)
        np.testing.assert_allclose(levels[row, :, 3], expected, atol=1e-3)


def test_dust_varies_the_colour_apart_from_the_depth():
    grey = {"palette": [(0, "#c0c0c0")]}
    (clean, depth), (dusty, same) = (ring(ring=grey | {"dust": n}).strip(256) for n in (0, 1))
    assert np.array_equal(depth, same)
    assert np.ptp(clean[0] / clean[2]) < 1e-4 < 0.15 < np.ptp(dusty[0] / dusty[2])
    assert np.all(dusty <= clean + 1e-6)


def test_variety_lets_the_seed_move_saturns_zones():
    def likeness(variety):
        opacities = [np.exp(-ring(seed, variety=variety).strip(128)[1]) for seed in range(8)]
        return np.corrcoef(opacities)[np.triu_indices(8, 1)].mean()

    assert likeness(1) < 0.6 < 0.95 < likeness(0)
