"""NumPy 1's default integer has 32 bits on Windows. That must change no planet."""

import functools

import numpy as np
import pytest

from planet_addon.core import Recipe, build
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.numerics.meshes.grids import cube_sphere, uv_sphere
from planet_addon.core.numerics.meshes.icosphere import icosphere
from planet_addon.core.numerics.sphere import even_directions
from planet_addon.core.output.closeup import Viewpoint, closeup_models
from planet_addon.core.rocky.cells.delaunay import _twins
from planet_addon.core.rocky.cells.voronoi import make_cells
from planet_addon.core.steps import finish

DEFAULT_INTEGERS = ("arange", "array", "full", "indices", "cumsum")


def narrowed(function):
    @functools.wraps(function)
    def call(*args, **options):
        result = function(*args, **options)
        is_chosen = "dtype" in options or any(isinstance(each, type) for each in args)
        is_default = result.dtype == np.int64 and getattr(args[0], "dtype", None) != np.int64
        return result.astype(np.int32) if is_default and not is_chosen else result

    return call


def many_cells():
    cells = finish(make_cells(1, 100_000, 0.7))
    return cells.triangles, cells.neighbours


def world():
    recipe = Recipe.preset("terra").with_values({"lights.enabled": True})
    surface = build(recipe).sample(even_directions(2000).T)
    return surface.height, surface.color, surface.emission, surface.cloud


def deep_closeup():
    planet = build(Recipe.preset("moon").with_values({"mesh.subdivisions": 2}))
    eye = np.array([0, 0, float(planet.sample([[0, 0, 1]], 1e-6).radius[0]) + 1e-4])
    view = Viewpoint(eye, np.eye(3), 0.5, (200, 200))
    ground = finish(closeup_models(planet, [view], 100_000)).parts["closeup"]
    return ground.positions, ground.mesh.corners


def fine_spheres():
    return [sphere(9).corners for sphere in (icosphere, cube_sphere, uv_sphere)]


@pytest.mark.parametrize("make", [many_cells, world, deep_closeup, fine_spheres])
def test_32_bit_defaults_change_nothing(make, monkeypatch):
    monkeypatch.setenv("PLANETGEN_THREADS", "1")
    forget_stages()
    wide = make()
    forget_stages()
    for name in DEFAULT_INTEGERS:
        monkeypatch.setattr(np, name, narrowed(getattr(np, name)))
    assert np.arange(2).dtype == np.int32
    narrow = make()
    forget_stages()
    for one, other in zip(wide, narrow, strict=True):
        assert np.allclose(one, other, rtol=1e-4, atol=1e-3)


def test_edges_whose_keys_collide_in_32_bits_find_their_own_twins():
    a, b, c, d = 0, 2**15, 2**16, 2**16 + 1
    tetrahedron = np.array([[a, b, c], [a, c, d], [a, d, b], [b, d, c]], np.int32)
    starts, ends = tetrahedron.ravel(), np.roll(tetrahedron, -1, axis=1).ravel()
    twins = _twins(tetrahedron, 2**17)
    assert np.array_equal(starts[twins], ends)
    assert np.array_equal(ends[twins], starts)
