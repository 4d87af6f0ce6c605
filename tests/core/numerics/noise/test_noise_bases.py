import itertools

import numpy as np
import pytest

from planet_addon.core.numerics.noise import perlin, simplex, worley
from planet_addon.core.numerics.noise.lattice import (
    DEVIATION,
    MEAN_MAGNITUDE,
    draw,
    scramble,
    split,
)
from planet_addon.core.numerics.noise.perlin import blend_gradients
from planet_addon.core.numerics.noise.worley import JITTER, MEAN_DISTANCE, SCALE, shards
from planet_addon.core.numerics.randomness import Rng

each_basis = pytest.mark.parametrize("basis", [perlin, simplex, worley])
KEY = 12345


def scattered(count, reach=300.0):
    return Rng.of(1, "points").uniform(3 * count, -reach, reach).reshape(3, count)


def correlation(a, b):
    return np.corrcoef(a, b)[0, 1]


def test_perlin_blends_gradients_exactly_as_the_noise_package_does():
    pnoise3 = np.vectorize(pytest.importorskip("noise").pnoise3)
    points = scattered(300, 4.0) + 5.0
    cells = np.floor(points)
    corners = cells[:, None, None, None] + np.indices((2, 2, 2))[..., None]
    nudges = np.eye(3).reshape(3, 3, 1, 1, 1, 1) / 256
    gradients = np.array([(pnoise3(*corners + h) - pnoise3(*corners - h)) * 128 for h in nudges])
    assert gradients == pytest.approx(gradients.round(), abs=0.01)
    ours = blend_gradients(gradients.round(), points - cells)
    assert ours == pytest.approx(pnoise3(*points), abs=1e-5)


def test_perlin_is_distributed_and_correlated_like_the_noise_package():
    pnoise3 = np.vectorize(pytest.importorskip("noise").pnoise3)
    points, ways = scattered(20_000, 100.0), Rng.of(1, "ways").directions(20_000)
    ours, theirs = perlin(points, KEY), pnoise3(*points)
    shares = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98]
    assert np.quantile(ours, shares) == pytest.approx(np.quantile(theirs, shares), abs=0.03)
    for distance in (0.2, 0.5, 1.0):
        moved = points + ways * distance
        expected = correlation(theirs, pnoise3(*moved))
        assert correlation(ours, perlin(moved, KEY)) == pytest.approx(expected, abs=0.04)


def test_perlin_is_zero_on_the_lattice():
    assert not perlin(np.floor(scattered(100)), KEY).any()


def test_cellular_noise_finds_the_nearest_points_that_a_wider_search_does():
    points = scattered(5000, 3.0)
    distances, owners = [], []
    for step in itertools.product(range(-2, 3), repeat=3):
        centres = np.floor(points) + np.array(step)[:, None] + 0.5
        hashes = scramble(np.bitwise_xor.reduce(split(centres, KEY)[0]))
        sites = centres + np.array([draw(hashes) for _ in range(3)]) / 2**32 * JITTER
        distances.append(np.linalg.norm(sites - points, axis=0))
        owners.append(np.dot([400, 20, 1], centres))
    nearest, second = np.sort(distances, axis=0)[:2]
    assert worley(points, KEY) / SCALE + MEAN_DISTANCE == pytest.approx(nearest, abs=1e-5)

    gap, draws = shards(points, KEY)
    assert gap == pytest.approx(second - nearest, abs=1e-5)
    owner = np.take_along_axis(np.array(owners), np.argmin(distances, axis=0)[None], 0)[0]
    assert len(set(zip(owner, draws, strict=True))) == len(set(owner)) < 1.3 * len(set(draws))


@each_basis
def test_every_basis_has_the_same_moments(basis):
    values = basis(scattered(50_000), KEY)
    assert values.dtype == np.float32
    assert values.mean() == pytest.approx(0, abs=0.006)
    assert values.std() == pytest.approx(DEVIATION, rel=0.03)
    assert np.abs(values).mean() == pytest.approx(MEAN_MAGNITUDE, rel=0.05)


@each_basis
def test_there_are_no_jumps_between_cells(basis):
    line = np.array([[0.53], [0.71], [-0.46]]) * np.arange(-15, 15, 0.001)
    assert np.abs(np.diff(basis(line, KEY))).max() < 0.004


@each_basis
def test_nothing_repeats_along_the_lattice_or_between_keys(basis):
    points = scattered(5000)
    values = basis(points, KEY)
    # Worley's points keep off their cells' walls, so any two cells are a little alike.
    likeness = pytest.approx(0.13 if basis is worley else 0.0, abs=0.06)
    for period, way in itertools.product((16, 256, 289, 1024, 65_536), [*np.eye(3), np.ones(3)]):
        assert correlation(values, basis(points + period * way[:, None], KEY)) == likeness
    for key in (KEY + 1, KEY + 256, Rng.of(1, "key").key):
        assert correlation(values, basis(points, key)) == likeness


@each_basis
def test_slopes_favour_no_direction(basis):
    points = scattered(30_000)
    values = basis(points, KEY)
    ways = np.array([*np.eye(3), [1, 1, 0], [0, 1, -1], [1, 1, 1], [1, -1, 1]])
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    rises = [(basis(points + 0.1 * way[:, None], KEY) - values).std() for way in ways]
    assert max(rises) / min(rises) < 1.06


@pytest.mark.parametrize(
    ("basis", "expected"),
    [
        (perlin, [0.207206, 0.529630]),
        (simplex, [-0.249966, -0.208168]),
        (worley, [-0.104002, 0.525287]),
    ],
)
def test_values_are_pinned_so_that_saved_planets_never_change(basis, expected):
    points = np.array([[0.3, -7.6], [1.7, 20.2], [-2.4, 0.9]])
    assert basis(points, KEY) == pytest.approx(expected, abs=2e-6)
