import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.output.closeup import Viewpoint, closeup_models
from planet_addon.core.output.shot import Shot

EARTH_KM = 6371
SMALL = {"mesh.subdivisions": 2, "clouds.enabled": False, "terrain.octaves": 22}


@pytest.fixture(scope="module")
def planet():
    values = SMALL | {"terrain.amplitude": 0.002, "liquid.enabled": False}
    return build(Recipe.preset("earthlike").with_values(values))


def view(planet, altitude_km, latitude=10.0, longitude=20.0, pitch=0.0, pixels=64):
    shot = Shot(latitude=latitude, longitude=longitude, pitch=pitch)
    up = shot.frame()[2]
    eye = up * (planet.sample([up], 1e-6).radius[0] + altitude_km / EARTH_KM)
    return Viewpoint(eye, shot.camera_axes(), 0.45, (pixels, pixels))


def ground(planet, views, vertices=2_000_000):
    return finish(closeup_models(planet, views, vertices)).parts["closeup"]


def edge_lengths_near(model, eye):
    points = model.mesh.points.T
    triangles = points[model.mesh.corners.reshape(-1, 3)]
    nearest = np.argsort(np.linalg.norm(triangles[:, 0] - eye / np.linalg.norm(eye), axis=1))[:50]
    return np.linalg.norm(triangles[nearest, 0] - triangles[nearest, 1], axis=1)


@pytest.mark.parametrize(("latitude", "longitude"), [(10, 20), (35.264, 45), (0, 45), (90, 0)])
def test_the_mesh_is_closed_and_outward_even_at_a_cube_corner(planet, latitude, longitude):
    mesh = ground(planet, [view(planet, 30, latitude, longitude, pitch=50)]).mesh
    faces = mesh.corners.reshape(-1, 3).astype(np.int64)
    count = mesh.points.shape[1]
    walks = faces * count + np.roll(faces, -1, axis=1)
    backward = np.roll(faces, -1, axis=1) * count + faces
    assert len(np.unique(walks)) == walks.size
    assert np.array_equal(np.sort(walks, axis=None), np.sort(backward, axis=None))
    assert count - walks.size // 2 + len(faces) == 2
    a, b, c = mesh.points.T[faces].transpose(1, 0, 2)
    assert (np.einsum("ij,ij->i", np.cross(b - a, c - a), a) > 0).all()


def test_quads_are_a_pixel_under_the_camera_and_coarse_behind_the_planet(planet):
    camera = view(planet, 100)
    model = ground(planet, [camera])
    pixel = 100 / EARTH_KM * 0.9 / 64
    assert 0.25 * pixel < np.median(edge_lengths_near(model, camera.eye)) < 1.5 * pixel
    assert np.median(edge_lengths_near(model, -camera.eye)) > 50 * pixel


@pytest.mark.parametrize("budget", [100_000, 250_000])
def test_the_budget_is_kept_and_mostly_used(planet, budget):
    model = ground(planet, [view(planet, 10, pitch=70, pixels=2000)], budget)
    assert 0.7 * budget < len(model.positions) <= budget


def test_halving_the_altitude_adds_about_the_same_number_of_vertices(planet):
    counts = [len(ground(planet, [view(planet, km)]).positions) for km in (256, 32, 4)]
    first, second = np.diff(counts)
    assert 0.6 < second / first < 1.6


def test_every_camera_on_a_path_is_covered(planet):
    path = [view(planet, 50, longitude=longitude) for longitude in (0, 100)]
    model = ground(planet, path)
    for camera in path:
        assert np.median(edge_lengths_near(model, camera.eye)) < 1.5 * 50 / EARTH_KM * 0.9 / 64


def test_the_nearest_ground_is_the_planet_to_centimetres_despite_float32(planet):
    model = ground(planet, [view(planet, 0.15)])
    nearest = np.argsort(np.linalg.norm(model.positions, axis=1))[:2000]
    places = model.positions[nearest].astype(np.float64) + model.origin
    spacing = np.pi / 2 / 2**22
    errors = np.linalg.norm(places, axis=1) - planet.sample(places, spacing).radius
    assert np.median(np.abs(errors)) * EARTH_KM * 1000 < 0.02
    assert len(np.unique(np.linalg.norm(places, axis=1))) > 500  # float32 would leave a few


def test_clouds_are_refined_within_the_same_budget():
    planet = build(Recipe.preset("earthlike").with_values({"mesh.subdivisions": 2}))
    parts = finish(closeup_models(planet, [view(planet, 2000, pixels=1000)], 150_000)).parts
    assert len(parts["closeup"].positions) + len(parts["clouds"].positions) <= 150_000
    assert parts["clouds"].topology.startswith("closeup")
