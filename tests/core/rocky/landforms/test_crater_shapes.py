import numpy as np
import pytest

from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.scatter import Grid, Hits, Scatter, Site, samples_near
from planet_addon.core.numerics.sphere import direction, even_directions
from planet_addon.core.recipe.sections.craters import Craters
from planet_addon.core.rocky.landforms.impacts import Impacts
from planet_addon.core.rocky.landforms.profile import REACH, crater

STREAM = Rng.of(1, "test")
DISTANCES = np.linspace(0, REACH, 1901)


def section(radius, wear=0.0):
    """A crater's relief from its centre outward, in its radii, on perfectly smooth ground."""
    count = len(DISTANCES)
    hits = Hits(
        np.arange(count), DISTANCES, 0 * DISTANCES, np.full(1, radius), np.full((2, 1), 0.5)
    )
    return crater(hits, radius, wear, 0.006, {"rubble": np.zeros((1, count))}, 1e-7).relief / radius


def test_small_craters_are_rimmed_bowls_a_fifth_as_deep_as_wide():
    relief = section(0.001)
    assert np.ptp(relief) / 2 == pytest.approx(0.2, abs=0.02)
    assert relief.argmin() == 0
    assert DISTANCES[relief.argmax()] == pytest.approx(1, abs=0.03)
    assert relief.max() > 0.05
    assert relief[-1] == 0


def test_large_craters_are_shallow_with_a_peak_a_flat_floor_and_terraces():
    relief = section(0.04)
    assert 0.01 < np.ptp(relief) / 2 < 0.1
    floor = relief[300:500]
    assert np.ptp(floor) < 1e-9
    assert floor[0] + 0.2 * np.ptp(relief) < relief[0] < relief.max()
    wall = np.diff(relief[560:980])
    assert np.sum((wall[1:-1] < wall[:-2]) & (wall[1:-1] < wall[2:])) >= 2


def test_wear_fills_a_crater_and_rounds_its_rim():
    fresh, worn = section(0.001), section(0.001, 0.8)
    assert np.ptp(worn) < 0.4 * np.ptp(fresh)
    assert np.abs(np.diff(worn, 2)).max() < 0.05 * np.abs(np.diff(fresh, 2)).max()


def test_counts_fall_as_the_square_of_size():
    points = even_directions(100_000)
    scatter = Scatter(STREAM, Samples(points, 0.001), frames=5)
    # A point falls in a crater with a chance of its share of the globe, radius squared over four.
    radii = np.concatenate(
        [scatter.hits(grid, REACH, 0.8).within(1.0).radius for grid in scatter.grids(0.09, 4)]
    )
    sizes = np.geomspace(0.002, 0.03, 8)
    counts = [np.sum(4 / radii[radii > size] ** 2) for size in sizes]
    assert np.polyfit(np.log(sizes), np.log(counts), 1)[0] == pytest.approx(-2, abs=0.15)


@pytest.mark.parametrize("chance", [0.3, 1.0])
def test_hashed_features_are_round_and_never_cut_by_a_cell(chance):
    step = 2 * np.pi / 200_000
    for latitude in 0.0, 0.6, 1.1:
        points = direction(latitude, np.arange(200_000) * step)
        hits = Scatter(STREAM, Samples(points, step)).hits(Grid(0, 0.01), REACH, chance)
        mound = np.zeros(points.shape[1])
        mound[hits.indices] = REACH - hits.distance
        assert mound.max() > 1.5
        assert np.abs(np.diff(mound)).max() < 0.01
        same = np.diff(hits.indices) == 1
        stride = np.hypot(np.diff(hits.x), np.diff(hits.y)) * hits.radius[1:]
        np.testing.assert_allclose(stride[same], step * np.cos(latitude), rtol=0.15)


def test_a_site_reaches_exactly_the_samples_near_it():
    points = even_directions(20_000)
    site = Site.at(np.array([0.1, 0.0, -1.0]), 0.1, STREAM)
    ((_, hits),) = samples_near([site], Samples(points, 0.01), 3.0)
    chords = np.linalg.norm(points.T - site.centre, axis=1)
    np.testing.assert_array_equal(hits.indices, np.flatnonzero(chords < 0.3))
    np.testing.assert_allclose(hits.distance * 0.1, chords[hits.indices], atol=1e-5)


def test_young_ground_holds_fewer_craters():
    points = even_directions(20_000)
    blank = np.zeros(20_000, np.float32)
    fields = {"relief": blank, "young_craters": blank, "speckle": blank, "rubble": blank[None]}
    impacts = Impacts(STREAM, Craters(density=1))
    old, young = (
        impacts(Samples(points, 0.004), fields | {"resurfaced": blank + date})["old_craters"]
        for date in (0.0, 0.95)
    )
    assert np.abs(young).mean() < 0.5 * np.abs(old).mean()
