import numpy as np
import pytest

from planet_addon.core.numerics.randomness import Rng

STREAM = Rng.of(7, "terrain")


def test_values_are_pinned_so_that_saved_planets_never_change():
    assert STREAM.key == 12101424449141275370
    assert STREAM.child(3).key == 16402274009963120508
    assert list(STREAM.uniform(3)) == [0.009254391781274407, 0.5539422903153012, 0.6622233048852694]


def test_asking_for_more_keeps_the_earlier_numbers():
    assert STREAM.number(2, 5) == STREAM.uniform(9, 2, 5)[0]
    assert np.array_equal(STREAM.directions(4), STREAM.directions(40)[:, :4])


def test_seeds_names_and_children_are_unrelated():
    streams = STREAM, Rng.of(8, "terrain"), Rng.of(7, "paint"), STREAM.child(0)
    numbers = [rng.uniform(5000) for rng in streams]
    assert np.corrcoef(numbers) == pytest.approx(np.eye(4), abs=0.05)


def test_numbers_and_directions_are_uniform():
    even = np.linspace(-1, 1, 20_000)
    directions = STREAM.directions(len(even))
    assert np.linalg.norm(directions, axis=0) == pytest.approx(1)
    # By Archimedes' theorem, each coordinate of a uniform direction is itself uniform.
    for values in (STREAM.uniform(len(even), -1, 1), *directions):
        assert np.abs(np.sort(values) - even).max() < 0.03


def test_rotations_are_proper_and_favour_no_axis():
    rotations = np.array([STREAM.child(i).rotation() for i in range(600)])
    assert np.abs(rotations @ rotations.swapaxes(1, 2) - np.eye(3)).max() < 1e-12
    assert np.linalg.det(rotations) == pytest.approx(1)
    assert np.abs(rotations.mean(axis=0)).max() < 0.09
    assert np.abs((rotations**2).mean(axis=0) - 1 / 3).max() < 0.05
