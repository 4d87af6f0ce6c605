"""Clouds with volume, near a camera."""

import functools

import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.layers import evaluate
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.meshes.icosphere import icosphere
from planet_addon.core.numerics.meshes.triangles import Triangles, split_edges
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples
from planet_addon.core.numerics.sphere import cross, dot, normalize
from planet_addon.core.output.closeup import Viewpoint
from planet_addon.core.output.closeup.cloudscape import cloudscape
from planet_addon.core.output.shot import Shot

KM, VERTICES = 1 / 6371, 120_000


@functools.cache
def planet(cover=0.3):
    clouds = {"enabled": True, "style": "layered", "cover": cover}
    return build(Recipe(seed=3).with_values({"terrain.amplitude": 0, "clouds": clouds}))


@functools.cache
def among_cumulus(km, cover=0.3, vertices=VERTICES):
    points = Rng(1).directions(3000)
    low, *higher = evaluate(planet().sky, Samples(points, 0.003))["cloud_opacities"]
    x, y, z = points[:, (np.abs(low - 0.3) + sum(higher) + np.abs(points[2])).argmin()]
    shot = Shot(np.degrees(np.arcsin(z)), np.degrees(np.arctan2(y, x)), 1 + km * KM, pitch=80)
    view = Viewpoint(shot.eye(), shot.camera_axes(), 0.5, (300, 200))
    return finish(cloudscape(planet(cover), [view], vertices)), shot.eye()


def uprightness(model):
    positions = model.positions.T.astype(np.float64)
    normals = Triangles(model.mesh.corners.reshape(-1, 3), positions.shape[1]).normals(positions)
    return dot(normals, normalize(positions))


def test_near_clouds_overhang_and_stand_where_the_far_view_had_them():
    model, eye = among_cumulus(6)
    positions = model.positions.T.astype(np.float64)
    away = np.linalg.norm(positions - eye[:, None], axis=0)
    is_body = model.attributes["body"] > 0.9
    assert (uprightness(model)[is_body & (away < 60 * KM)] < 0).mean() > 0.01
    assert uprightness(model)[away > 2000 * KM].min() > 0.99

    def far_view(chosen):
        at = Samples(normalize(positions[:, chosen & (away < 100 * KM)]), 0.5 * KM)
        return evaluate(planet().sky, at)["cloud"].mean()

    assert far_view(is_body) > far_view(model.attributes["alpha"] < 0.02) + 0.2


def test_a_camera_under_them_sees_flat_bases_that_are_dark_under_deep_cloud():
    model, _ = among_cumulus(0.3, vertices=300_000)
    is_base = (uprightness(model) < -0.999) & (model.attributes["body"] == 0)
    assert is_base.sum() > 1000
    assert model.attributes["shade"][is_base].max() > 0.5


@pytest.mark.parametrize("cover", [0, 0.3, 1])
def test_the_budget_holds_under_any_sky(cover):
    model, _ = among_cumulus(0.3, cover)
    assert 0 < len(model.positions) <= VERTICES
    assert np.isfinite(model.positions).all()
    assert (model.attributes["alpha"].max() > 0) == (cover > 0)


def test_splitting_edges_keeps_a_surface_closed_and_in_place():
    sphere = icosphere(3)
    faces, points = sphere.corners.reshape(-1, 3), sphere.points.astype(np.float64)
    is_long = (faces + np.roll(faces, -1, axis=1)) % 3 > 0

    def volume(faces, points):
        a, b, c = (points[:, each] for each in faces.T)
        return dot(a, cross(b, c)).sum() / 6

    new_faces, new_points = split_edges(faces, points, is_long)
    assert new_points.shape[1] == points.shape[1] + is_long.sum() // 2
    assert volume(new_faces, new_points) == pytest.approx(volume(faces, points))
    edges = set(zip(new_faces.ravel(), np.roll(new_faces, -1, axis=1).ravel(), strict=True))
    assert len(edges) == new_faces.size
    assert edges == {(b, a) for a, b in edges}
