import numpy as np

from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.rocky.geology.playas import salt_pans
from planet_addon.core.rocky.geology.scales import KM


def test_a_pan_of_even_depth_has_both_mud_and_salt_and_leaves_the_land_round_it_alone():
    across = np.linspace(-60, 60, 2400)
    at = Samples(direction(0 * across, across * KM), 0.05 * KM)
    pan = np.minimum(0.5 - np.abs(across) / 80, 0.06).astype(np.float32)
    gravel = np.sin(across).astype(np.float32)
    cover, tone = salt_pans(Rng(1), at, pan, 0 * pan, gravel)
    floor, land = np.abs(across) < 34, np.abs(across) > 44
    assert (cover[floor] == 1).all()
    assert not cover[land].any()
    np.testing.assert_array_equal(tone[land], gravel[land])
    assert tone[floor].min() < -0.3 < 0.3 < tone[floor].max()
