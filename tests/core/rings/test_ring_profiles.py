import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.signal import find_peaks

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.rings import build_ring

STYLES = ["banded", "ringlets", "saturn"]


def ring(top=1.0, seed=0, others=(), **values):
    recipe = Recipe(seed=seed).with_values({"ring": {"enabled": True, **values}, **dict(others)})
    return build_ring(recipe, top)


def test_there_is_no_ring_unless_asked_for():
    assert build_ring(Recipe(), 1.0) is None


def test_radii_come_from_the_seed_unless_given():
    assert len({(each.inner, each.outer) for each in (ring(seed=s) for s in range(5))}) == 5
    given = ring(inner=1.5, outer=3)
    assert (given.inner, given.outer) == (1.5, 3)
    assert ring(inner=4).inner == 4
    assert ring(outer=1.1).outer == 1.1


@pytest.mark.parametrize("style", STYLES)
def test_a_ring_always_clears_the_planet(style):
    radii = [0, 0.3, 1, 1.02, 1.03, 1.3, 2.04, 50]
    for top, inner, outer in itertools.product([1.0, 1.25, 2.0], radii, radii):
        if outer and inner >= outer:
            with pytest.raises(InputError, match=r"ring\.inner .* less than ring\.outer"):
                ring(top, style=style, inner=inner, outer=outer)
        else:
            found = ring(top, style=style, inner=inner, outer=outer)
            assert top < found.inner < found.outer


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("width", [1, 37, 1000, 20_000])
def test_a_narrow_strip_passes_and_reflects_as_much_light_as_a_wide_one(style, width):
    profile = ring(style=style)
    (color, depth), (fine_color, fine_depth) = profile.strip(width), profile.strip(7 * width)
    clear = np.exp(-fine_depth)
    np.testing.assert_allclose(np.exp(-depth), clear.reshape(-1, 7).mean(1), atol=1e-5)
    reflected = (fine_color * (1 - clear)).reshape(3, -1, 7).mean(2)
    np.testing.assert_allclose(color * (1 - np.exp(-depth)), reflected, atol=1e-3)


@pytest.mark.parametrize("density", [0.001, 20])
def test_extreme_densities_stay_finite(density):
    color, depth = ring(density=density, gaps=32).strip(512)
    assert ((color >= 0) & (color <= 1)).all()
    assert ((depth >= 0) & (depth < 30)).all()


@pytest.mark.parametrize("seed", range(3))
def test_there_are_hundreds_of_ringlets_and_the_gaps_asked_for(seed):
    depth = ring(seed=seed, gaps=4).strip(8192)[1]
    assert len(find_peaks(np.log(depth + 1e-3), prominence=0.1)[0]) > 200
    assert np.count_nonzero(np.diff(depth < 1e-6)) == 2 * 4


@pytest.mark.parametrize(
    ("inner", "outer", "thinnest", "densest"),
    [
        (1.236, 1.526, 0.05, 0.35),
        (1.526, 1.951, 0.4, 5),
        (1.951, 2.025, 0, 0.2),
        (2.025, 2.269, 0.4, 1),
        (2.215, 2.218, 0, 0.001),
    ],
)
def test_saturn_has_the_measured_radii_and_depths(inner, outer, thinnest, densest):
    profile = build(Recipe.preset("saturn").with_values({"variety": 0})).ring
    assert (profile.inner, profile.outer) == pytest.approx((1.236, 2.269))
    radii = np.linspace(profile.inner, profile.outer, 4096)
    depth = profile.strip(4096)[1][(radii > inner) & (radii < outer)]
    low, high = np.percentile(depth, [12, 88])
    assert thinnest <= low <= high <= densest


@pytest.mark.parametrize(
    "others",
    [
        {"colors": {"low_land": "#800000", "high_land": "#ff0000"}},
        {"colors": {"scheme": "gradient", "gradient": [(0.4, "#0000ff"), (0.6, "#ff0000")]}},
        {"kind": "gas", "bands.palette": [(0, "#ff0000")]},
        {"ring.palette_source": "own", "ring.palette": [(0, "#ff0000")]},
    ],
)
def test_the_ring_takes_the_colours_of_the_land_the_bands_or_its_own(others):
    color = ring(style="banded", others=others).strip(64)[0]
    assert (color[0] > 0.2).all()
    assert not color[1:].any()


@pytest.mark.parametrize("steps", [2, 9])
def test_the_torus_is_closed_outward_wound_and_thin(steps):
    mesh = ring(inner=1.5, outer=2.5).torus(steps)
    faces = mesh.corners.reshape(-1, 4)
    edges = Counter(zip(faces.flat, np.roll(faces, -1, 1).flat, strict=True))
    assert all(count == 1 and (b, a) in edges for (a, b), count in edges.items())
    a, b, c, d = mesh.points.T.astype(float)[faces.T]
    volume = (np.sum(a * np.cross(b, c)) + np.sum(a * np.cross(c, d))) / 6
    thickness = np.ptp(mesh.points[2])
    assert thickness < 1e-3
    assert mesh.points[2].min() == -mesh.points[2].max()
    assert volume == pytest.approx(np.pi * (2.5**2 - 1.5**2) * thickness, rel=1e-4)
