from dataclasses import replace

import numpy as np
import pytest

from planet_addon.core.numerics.noise import Fractal, Warp
from planet_addon.core.numerics.noise.fractal import RIDGE_GAIN, Octave
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import even_directions, normalize

STREAM = Rng.of(3, "fractal")
POINTS = even_directions(8000)
FINE = Samples(POINTS, 1e-4)
KINDS = ["fbm", "ridged", "ridged_multifractal", "multifractal"]


@pytest.mark.parametrize(
    ("octaves", "lacunarity", "h"), [(1, 2.0, 1.0), (6, 2.0, 1.0), (5, 2.7, 0.6)]
)
@pytest.mark.parametrize("kind", KINDS)
def test_formulas_match_blenders_given_its_own_basis(kind, octaves, lacunarity, h):
    pytest.importorskip("bpy")
    from mathutils import noise

    shape, offset = (h, lacunarity, octaves), 0.9 if kind.startswith("ridged") else 1.0
    roughness = lacunarity**-h

    def basis(place, index):
        return noise.noise(place * lacunarity**index, noise_basis="PERLIN_NEW")

    def blenders(place):
        options = {"noise_basis": "PERLIN_NEW"}
        if kind == "fbm":
            return noise.fractal(place, *shape, **options)
        if kind == "multifractal":
            return noise.multi_fractal(place, *shape, **options)
        if kind == "ridged_multifractal":
            return noise.ridged_multi_fractal(place, *shape, offset, RIDGE_GAIN, **options)
        # Blender has no ridged monofractal, but one octave of its multifractal is a ridge squared.
        ridges = (
            noise.ridged_multi_fractal(place * lacunarity**i, h, 2, 1, offset + 1, 1, **options)
            for i in range(octaves)
        )
        return sum((ridge**0.5 - 1) * roughness**i for i, ridge in enumerate(ridges))

    places = STREAM.uniform(300, -3, 3).reshape(-1, 3)
    layers = [Octave(np.array([basis(place, i) for place in places])) for i in range(octaves)]
    fractal = Fractal(STREAM, 1.0, octaves, roughness, lacunarity, kind, offset=offset)
    assert fractal.combine(layers) == pytest.approx([blenders(p) for p in places], abs=1e-4)


def test_each_octave_is_finer_by_the_lacunarity_and_unrelated_to_the_last():
    fractal = Fractal(STREAM, 8.0, 4, lacunarity=2.5)
    beside = Samples(normalize(POINTS + np.float32(2e-4)), FINE.spacing)
    here, there = (np.array([o.noise for o in fractal.each_octave(at)]) for at in (FINE, beside))
    slopes = (here - there).std(axis=1)
    assert slopes[1:] / slopes[:-1] == pytest.approx(2.5, rel=0.08)
    assert np.corrcoef(here) == pytest.approx(np.eye(4), abs=0.08)


def test_features_do_not_line_up_with_the_planets_axes():
    """On a sphere a lattice shows as great circles of weak noise, which turning it must move."""
    around = np.linspace(0, 2 * np.pi, 200, dtype=np.float32)
    equator = Samples(np.stack([np.cos(around), np.sin(around), 0 * around]), 1e-4)
    values = [Fractal(STREAM.child(seed), 8.0, 1)(equator) for seed in range(60)]
    assert np.std(values) == pytest.approx(0.27, rel=0.04)


@pytest.mark.parametrize("basis", ["perlin", "simplex", "worley"])
@pytest.mark.parametrize("kind", KINDS)
def test_coarse_samples_lose_detail_but_keep_the_level(kind, basis):
    fractal = Fractal(STREAM, 3.0, 8, kind=kind, basis=basis)
    fine, coarse = fractal(FINE), fractal(Samples(POINTS, 0.05))
    assert coarse.dtype == np.float32
    assert abs((fine - coarse).mean()) < 0.03 * fine.std()
    assert 0.8 < np.corrcoef(fine, coarse)[0, 1] < 0.999


def test_weighting_calms_low_ground_only():
    broad = Fractal(STREAM, 3.0, 1)(FINE)
    plain = Fractal(STREAM, 3.0, 2)(FINE) - broad
    weighted = Fractal(STREAM, 3.0, 2, weighting=1.0)(FINE) - broad
    assert weighted[broad < -0.3].std() < 0.25 * plain[broad < -0.3].std()
    assert weighted[broad > 0.5] == pytest.approx(plain[broad > 0.5], abs=1e-6)


def test_a_lower_offset_gives_a_multifractal_more_contrast():
    fractal = Fractal(STREAM, 3.0, 5, kind="multifractal")
    assert replace(fractal, offset=0.5)(FINE).std() > 1.8 * fractal(FINE).std()


def test_warp_pushes_as_far_as_it_says_and_each_axis_by_itself():
    assert np.array_equal(Warp(STREAM, 0.0, 6.0)(FINE), POINTS)
    pushes = Warp(STREAM, 0.2, 6.0)(FINE) - POINTS
    assert pushes.std(axis=1) == pytest.approx(0.27 * 0.2, rel=0.12)
    assert np.corrcoef(pushes) == pytest.approx(np.eye(3), abs=0.15)
