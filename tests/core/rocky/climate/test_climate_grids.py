import numpy as np
import pytest
from scipy.integrate import quad

from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.lat_lon import LatLonGrid, blur
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.rocky.climate.globe import slopes, texel_directions
from planet_addon.core.rocky.climate.state import koppen
from planet_addon.core.rocky.climate.sunlight import daily_sunlight
from planet_addon.core.rocky.climate.transport import advect_diffuse

ROWS = 90
XYZ = texel_directions(ROWS).reshape(3, ROWS, -1)


def test_atlas_returns_a_smooth_field_even_at_the_poles_and_date_line():
    edges = np.array([[0, 0, 1], [0, 0, -1], [-1, 0, 0], [-1, -1e-9, 0], [-1, -0.0, 0]]).T
    points = np.hstack([Rng(1).directions(5000), edges])
    for dtype in (np.float32, np.float64):
        np.testing.assert_allclose(LatLonGrid(*XYZ)(points.astype(dtype)), points, atol=5e-4)


def test_blur_damps_a_meridional_wave_as_a_gaussian_does():
    damping = np.exp(-0.5 * np.radians(20) ** 2)
    np.testing.assert_allclose(blur(XYZ[2], 20.0), XYZ[2] * damping, atol=1e-5)


def test_slopes_point_east_and_north():
    east, north = slopes(XYZ[1] + 2 * XYZ[2])[:, ROWS // 2, ROWS] * 180 / np.pi
    assert (east, north) == pytest.approx((1, 2), abs=0.01)


@pytest.mark.parametrize(("latitude", "sun"), [(0, 0), (50, 23), (80, 23), (-80, 23), (30, 85)])
def test_daily_sunlight_is_the_integral_of_the_suns_height(latitude, sun):
    a, b = np.radians([latitude, sun])
    height, _ = quad(
        lambda hour: max(np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(hour), 0), 0, np.pi
    )
    assert daily_sunlight(np.array(latitude), sun) == pytest.approx(4 * height / np.pi, abs=1e-6)


def test_carried_moisture_decays_downwind_at_the_analytic_rate():
    shape = (1, ROWS, 2 * ROWS)
    wind = np.stack([np.ones(shape), np.zeros(shape)])
    source = np.zeros(shape)
    source[..., :10] = 1
    mixing, loss = 1.0, 0.02
    field = finish(advect_diffuse(wind, mixing, source, source + loss, source[0] * 0, source))[
        0, ROWS // 2
    ]
    rate = (np.sqrt(1 + 4 * mixing * loss) - 1) / (2 * mixing)
    assert np.log(field[20] / field[40]) / 40 == pytest.approx(rate, rel=0.04)


@pytest.mark.parametrize(
    ("mean", "warmest", "coldest", "rain", "summer_share", "expected"),
    [
        pytest.param(27, 28, 26, 2300, 0.5, "A", id="Singapore"),
        pytest.param(22, 28, 14, 25, 0.1, "B", id="Cairo"),
        pytest.param(29, 34, 24, 540, 0.95, "B", id="Niamey"),
        pytest.param(11, 19, 5, 600, 0.5, "C", id="London"),
        pytest.param(17, 23, 11, 450, 0.2, "C", id="winter rain goes further"),
        pytest.param(6, 19, -7, 700, 0.6, "D", id="Moscow"),
        pytest.param(-11, 5, -26, 115, 0.7, "E", id="Utqiagvik"),
    ],
)
def test_koppen_classes_of_known_places(mean, warmest, coldest, rain, summer_share, expected):
    values = np.array([[mean], [warmest], [coldest], [rain], [summer_share]], np.float32)
    assert " ABCDE"[koppen(*values)[0]] == expected
