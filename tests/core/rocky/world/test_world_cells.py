import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import ConvexHull, SphericalVoronoi, cKDTree

from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.sphere import dot, normalize
from planet_addon.core.rocky.cells.interpolation import make_locator, smooth_field
from planet_addon.core.rocky.cells.regions import connected, nearest_of
from planet_addon.core.rocky.cells.voronoi import make_cells


def cells_of(count=6144, jitter=0.7, seed=1):
    return finish(make_cells(seed, count, jitter))


def borders(cells):
    own = np.broadcast_to(np.arange(cells.count), cells.neighbours.shape)
    real = cells.rings >= 0
    return own[real], cells.neighbours[real]


@pytest.mark.parametrize("jitter", [0.0, 1e-6, 0.3, 1.0])
@pytest.mark.parametrize("count", [384, 6144])
def test_corners_and_areas_match_scipy(count, jitter):
    cells = cells_of(count, jitter)
    oracle = SphericalVoronoi(cells.sites.T)
    corners = cells.corners()
    assert cells.count == count
    assert cKDTree(oracle.vertices).query(corners.T)[0].max() < 1e-7
    assert cKDTree(corners.T).query(oracle.vertices)[0].max() < 1e-7

    mesh = cells.mesh()
    faces = np.arange(count).repeat(mesh.sizes)
    following = np.arange(len(faces)) + 1
    following[mesh.starts + mesh.sizes - 1] = mesh.starts
    a, b, c = cells.sites[:, faces], corners[:, mesh.corners], corners[:, mesh.corners[following]]
    volumes = dot(a, np.cross(b, c, axis=0))
    areas = 2 * np.arctan2(volumes, 1 + dot(a, b) + dot(b, c) + dot(c, a))
    assert np.bincount(faces, areas) == pytest.approx(oracle.calculate_areas(), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_triangles_are_the_convex_hull_at_full_jitter(seed):
    cells = cells_of(600, 1.0, seed)
    hull = ConvexHull(cells.sites.T).simplices
    assert set(map(frozenset, cells.triangles.T.tolist())) == set(map(frozenset, hull.tolist()))


def test_each_neighbour_lies_across_the_border_before_its_corner():
    cells = cells_of(600)
    corners = cells.corners()
    for cell in range(cells.count):
        ring = cells.rings[:, cell][cells.rings[:, cell] >= 0]
        gaps = cells.sites[:, cells.neighbours[: len(ring), cell]] - cells.sites[:, [cell]]
        for ends in (ring, np.roll(ring, 1)):
            assert np.abs(dot(corners[:, ends], gaps)).max() < 1e-10


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("jitter", [0.0, 1.0])
def test_located_weights_give_back_the_point(dtype, jitter):
    cells = cells_of(jitter=jitter)
    awkward = [np.eye(3), -np.eye(3), cells.sites, cells.corners()]
    points = np.hstack([Rng(3).directions(20_000), *awkward]).astype(dtype)
    places = finish(make_locator(cells))(points)
    assert places.weights.min() >= 0
    assert np.abs(normalize(places.blend(cells.sites.T)) - points).max() < 1e-5


def test_interpolation_is_exact_at_the_sites():
    cells = cells_of()
    locate = finish(make_locator(cells))
    values = Rng(4).uniform(cells.count, -1, 1)
    assert finish(smooth_field(locate, values))(locate(cells.sites)) == pytest.approx(
        values, abs=1e-4
    )


def test_interpolation_is_closer_and_smoother_than_linear():
    def wave(points):
        return 3 + np.sin(7 * points[0] + 4 * points[2])

    cells = cells_of()
    locate = finish(make_locator(cells))
    turn = np.linspace(0, 2, 2000)
    path = normalize(np.stack([np.cos(turn), np.sin(turn), 0.3 + 0 * turn]))
    places = locate(path)
    smooth = finish(smooth_field(locate, wave(cells.sites)))(places) - wave(path)
    linear = places.blend(wave(cells.sites)) - wave(path)
    assert np.abs(smooth).max() < np.abs(linear).max() / 2
    assert np.abs(np.diff(smooth, 2)).max() < np.abs(np.diff(linear, 2)).max() / 4


def test_connected_regions_match_scipy():
    cells = cells_of()
    members = Rng(5).uniform(cells.count) < 0.5
    a, b = borders(cells)
    joined = members[a] & members[b]
    graph = coo_matrix((np.ones(joined.sum()), (a[joined], b[joined])), (cells.count,) * 2)
    count, oracle = connected_components(graph)
    labels = finish(connected(cells, members))
    assert len(set(labels)) == len(set(zip(labels, oracle, strict=True))) == count


def test_distances_match_a_tree():
    cells = cells_of()
    sources = Rng(6).uniform(cells.count) < 0.01
    _, distances = finish(nearest_of(cells, sources, 1.9))
    oracle, _ = cKDTree(cells.sites.T[sources]).query(cells.sites.T)
    assert np.abs(distances - oracle).max() < 0.3 * cells.spacing
    assert np.abs(distances - oracle).mean() < 0.01 * cells.spacing
