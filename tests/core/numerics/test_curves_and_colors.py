import numpy as np
import pytest

from planet_addon.core.numerics.color import Stop, from_hex, gradient_colors, to_linear, to_srgb
from planet_addon.core.numerics.curves import mix, ramp, smoothstep, soft_limit, steep_smoothstep

X = np.linspace(-0.5, 1.5, 401)


@pytest.mark.parametrize("k", [1.0, 1.5, 4.0, 50.0])
def test_the_modified_smoothstep_follows_its_formula(k):
    a = np.clip(k * (X - (1 / 2 - 1 / (2 * k))), 0, 1)
    assert steep_smoothstep(X, k) == pytest.approx(3 * a**2 - 2 * a**3)


def test_ramps_run_either_way_and_are_flat_beyond_their_ends():
    x = np.array([0.0, 2.0, 3.0, 6.0, 9.0])
    assert list(ramp(2, 6, x)) == [0, 0, 0.25, 1, 1]
    assert list(smoothstep(6, 2, x)) == [1, 1, 0.84375, 0, 0]
    assert list(mix(10.0, 20.0, x[:2])) == [10, 30]


def test_soft_limit_leaves_low_values_and_bends_smoothly_under_one():
    limited = soft_limit(X)
    assert np.array_equal(limited[X <= 0.8], X[X <= 0.8])
    assert np.all(np.diff(limited) > 0)
    assert np.abs(np.diff(limited, 2)).max() < 2e-4
    assert soft_limit(np.array([1e9])) == 1


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_curves_keep_their_inputs_precision(dtype):
    x = X.astype(dtype)
    results = smoothstep(0.1, 0.7, x), steep_smoothstep(x, 2.0), mix(0.0, x, 0.3), soft_limit(x)
    assert {result.dtype for result in (*results, to_srgb(x), to_linear(x))} == {np.dtype(dtype)}


def test_srgb_matches_the_standard_and_round_trips():
    assert from_hex("#0a80ff") == pytest.approx((0.0030353, 0.2158605, 1.0), abs=1e-7)
    codes = np.arange(256) / 255
    assert to_srgb(to_linear(codes)) == pytest.approx(codes)
    assert to_srgb(np.array([-1.0, 2.0])) == pytest.approx([0, 1])


def test_gradients_blend_in_linear_light_and_do_not_extrapolate():
    stops = (Stop(0.2, (0.2, 0.0, 1.0)), Stop(0.6, (1.0, 0.0, 0.0)))
    colors = gradient_colors(stops, np.array([-3, 0.1, 0.4, 0.9, 7]))
    expected = [[0.2, 0.2, 0.6, 1, 1], [0] * 5, [1, 1, 0.5, 0, 0]]
    assert colors == pytest.approx(np.array(expected), abs=1e-3)
    assert np.ptp(gradient_colors(stops[:1], X), axis=1).max() == 0
