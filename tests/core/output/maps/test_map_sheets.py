import numpy as np
import pytest

from planet_addon.core.output.maps import sheets


def slopes_of(field, sheet):
    rows = np.arange(-1, sheet.height + 1)
    columns = np.arange(-sheet.side_margin, sheet.width + sheet.side_margin)
    values = field(sheet.directions(rows, columns).astype(np.float64)).astype(np.float32)
    points = sheet.directions(rows[1:-1], np.arange(sheet.width)).astype(np.float64)
    return points, *sheet.slopes(values, rows[1:-1])


@pytest.mark.parametrize("projection", ["equirect", "cube"])
@pytest.mark.parametrize("width", [512, 301])
def test_slopes_match_calculus_everywhere_including_poles_and_edges(projection, width):
    wave = np.array([2.0, -3.0, 1.5])

    def phase(points):
        return np.einsum("i,i...", wave, points) + 0.4

    for sheet in sheets(projection, width):
        points, east, north = slopes_of(lambda points: np.sin(phase(points)), sheet)
        lon = np.arctan2(points[1], points[0])
        eastward = np.stack([-np.sin(lon), np.cos(lon), 0 * lon])
        northward = np.cross(points, eastward, axis=0)
        for found, axis in (east, eastward), (north, northward):
            expected = np.cos(phase(points)) * np.einsum("i,i...", wave, axis)
            error = np.abs(found - expected)
            # Even at a pole, no more than the slope changes over half a texel.
            assert error.max() < 0.5 * sheet.spacing * (wave @ wave)
            assert error.mean() < 0.01


def test_fine_detail_is_equally_steep_both_ways_near_a_pole():
    waves = np.random.default_rng(1).normal(size=(60, 3))
    waves *= 130 / np.linalg.norm(waves[:, :2], axis=1, keepdims=True)
    waves[:, 2] = 0

    def ripples(points):
        return sum(np.sin(np.einsum("i,i...", wave, points) + i) for i, wave in enumerate(waves))

    _, east, north = slopes_of(ripples, sheets("equirect", 512)[0])
    assert east[3:20].std() / north[3:20].std() == pytest.approx(1, abs=0.15)


def test_cube_faces_follow_the_opengl_lookup_table():
    for index, sheet in enumerate(sheets("cube", 32)):
        points = sheet.directions(np.arange(8), np.arange(8))
        x, y, z = points[0], points[2], -points[1]  # glTF's axes
        table = [(x, -z, -y), (-x, z, -y), (y, x, z), (-y, x, -z), (z, x, -y), (-z, -x, -y)]
        major, s, t = table[index]
        rows, columns = (np.mgrid[:8, :8] + 0.5) / 8
        assert major.min() > 0
        np.testing.assert_allclose((s / major + 1) / 2, columns, atol=1e-6)
        np.testing.assert_allclose((t / major + 1) / 2, rows, atol=1e-6)
