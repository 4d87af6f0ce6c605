import numpy as np
import pytest

from planet_addon.core.numerics.chunks import CHUNK
from planet_addon.core.numerics.meshes.grids import cube_sphere, uv_sphere
from planet_addon.core.numerics.meshes.icosphere import icosphere
from planet_addon.core.numerics.noise import Fractal
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.output.uvs import equirectangular_uvs

each_sphere = pytest.mark.parametrize("sphere", [icosphere, cube_sphere, uv_sphere])
each_level = pytest.mark.parametrize("level", range(1, 8))


def following(mesh):
    """For each corner, the next one round its face."""
    after = np.arange(1, len(mesh.corners) + 1)
    after[mesh.starts + mesh.sizes - 1] = mesh.starts
    return after


def areas(mesh):
    """Each face's area, negative if it faces inward."""
    places = mesh.points.T[mesh.corners].astype(np.float64)
    normals = np.add.reduceat(np.cross(places, places[following(mesh)]), mesh.starts) / 2
    return np.linalg.norm(normals, axis=1) * np.sign((normals * places[mesh.starts]).sum(axis=1))


@each_sphere
@each_level
def test_spheres_are_closed_welded_and_face_outward(sphere, level):
    mesh = sphere(level)
    count = mesh.points.shape[1]
    tails = mesh.corners.astype(np.int64)
    heads = tails[following(mesh)]
    walks = np.sort(tails * count + heads)
    assert np.all(np.diff(walks) > 0)
    assert np.array_equal(walks, np.sort(heads * count + tails))
    assert count - len(walks) // 2 + len(mesh.starts) == 2
    assert len(np.unique(mesh.points.round(5) + 0, axis=1).T) == len(np.unique(tails)) == count
    assert np.abs(np.linalg.norm(mesh.points, axis=0) - 1).max() < 1e-6
    assert areas(mesh).min() > 0
    assert areas(mesh).sum() == pytest.approx(4 * np.pi, rel=2.2 / 4**level)
    assert (mesh.points.dtype, mesh.corners.dtype) == (np.float32, np.int32)


@pytest.mark.parametrize("level", [*range(1, 7), 9])
def test_icospheres_count_as_blenders_do_and_list_their_edges(level):
    mesh, size = icosphere(level), 4 ** (level - 1)
    assert (mesh.points.shape[1], len(mesh.edges), len(mesh.starts)) == (
        10 * size + 2,
        30 * size,
        20 * size,
    )
    tails, heads = mesh.corners, np.roll(mesh.corners.reshape(-1, 3), -1, axis=1).ravel()
    first, second = mesh.edges.take(mesh.corner_edges, axis=0).T
    forward, backward = (first == tails) & (second == heads), (first == heads) & (second == tails)
    assert np.all(forward ^ backward)
    assert np.all(np.bincount(2 * mesh.corner_edges + backward) == 1)


@pytest.mark.parametrize("level", range(2, 9))
def test_icospheres_have_even_faces_where_they_show_and_no_large_ones(level):
    sizes = areas(icosphere(level))
    assert sizes.max() / sizes.mean() < 1.25
    assert sizes.max() / sizes.min() < (1.3 if level <= 6 else 2.1)


@pytest.mark.parametrize("level", [7, 8, 10])
def test_smooth_noise_is_interpolated_across_a_fine_icosphere(level):
    mesh, noise = icosphere(level), Fractal(Rng.of(1, "test"), 3.0, 1)
    pieces = Samples(mesh.points, mesh.spacing, mesh.grid).in_chunks()
    assert np.array_equal(np.hstack([piece.points for piece in pieces]), mesh.points)
    assert max(piece.points.shape[1] for piece in pieces) <= CHUNK
    for piece in (pieces[0], pieces[-1]):
        error = np.abs(noise(piece) - noise(Samples(piece.points, mesh.spacing)))
        assert 0 < error.max() < 0.02
    assert not error[-2:].any()  # the poles belong to no grid


def test_the_cube_sphere_is_all_quads_of_nearly_one_size():
    mesh = cube_sphere(6)
    assert set(mesh.sizes) == {4}
    assert areas(mesh).max() / areas(mesh).min() < 1.45  # 5.2 without the tangent adjustment


@each_sphere
def test_a_level_means_about_as_many_vertices_on_every_base(sphere):
    assert sphere(6).points.shape[1] == pytest.approx(10_242, rel=0.05)


@each_sphere
@each_level
def test_uvs_point_at_their_vertices_and_no_face_spans_the_map(sphere, level):
    mesh = sphere(level)
    u, v = equirectangular_uvs(mesh).T.astype(np.float64)
    pointed = direction((v - 0.5) * np.pi, (u - 0.5) * 2 * np.pi)
    assert np.abs(pointed - mesh.points[:, mesh.corners]).max() < 1e-5
    assert u.min() > -1e-6
    assert np.max(np.maximum.reduceat(u, mesh.starts) - np.minimum.reduceat(u, mesh.starts)) < 0.3
    after = following(mesh)
    covered = np.add.reduceat(u * v[after] - u[after] * v, mesh.starts) / 2
    assert covered.min() > 0
    assert 1 - 1.1 / 2**level < covered.sum() <= 1  # the fans round the poles leave gaps
