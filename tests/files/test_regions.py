import json

import numpy as np
import pyproj
import pytest
import rasterio
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.numerics.sphere import direction
from planet_addon.core.output.region import MASKS, Region
from planet_addon.files.images import read_image
from planet_addon.files.regions import RegionOptions, write_region


@pytest.fixture(scope="module")
def planet():
    return build(Recipe.preset("earthlike"))


def write(planet, folder, *region, **options):
    finish(write_region(planet, folder, RegionOptions(Region(*region), **options)))
    return json.loads((folder / "planet.json").read_text())["maps"]


@pytest.mark.parametrize("place", [(31, -47), (90, 20), (-90, 0), (-10, 180)])
def test_gdal_finds_each_height_where_the_planet_has_it(planet, tmp_path, monkeypatch, place):
    monkeypatch.setattr("planet_addon.files.regions.BAND_SAMPLES", 200)  # several bands a tile
    about = write(planet, tmp_path, *place, 3000, 17, 2, format="tif", maps=["height"])
    assert about["metres_per_sample"] == 3e6 / 32
    for name in about["files"]["height"]:
        with rasterio.open(tmp_path / name) as tiff:
            heights, crs = tiff.read(1).ravel(), pyproj.CRS(tiff.crs.to_wkt())
            x, y = tiff.xy(*np.indices(tiff.shape).reshape(2, -1))
        assert crs.ellipsoid.semi_minor_metre == 6_371_000
        east, north = pyproj.Proj(crs)(x, y, inverse=True)
        places = direction(np.radians(north), np.radians(east)).T
        assert np.allclose(heights, planet.sample(places, 3e6 / 32 / 6.371e6).height, atol=5)


def test_every_format_and_engine_gives_the_same_metres(planet, tmp_path):
    for kind in ("npy", "exr", "png", "r16"):
        about = write(planet, tmp_path, 5, 5, 900, 37, format=kind, maps=["height"])
    metres = np.load(tmp_path / "height.npy")
    levels = np.fromfile(tmp_path / "height.r16", "<u2").reshape(37, 37).astype(float)
    assert (levels.min(), levels.max()) == (0, 65_535)
    assert np.array_equal(read_image(tmp_path / "height.exr")[..., 0], metres)
    assert np.allclose(read_image(tmp_path / "height.png")[..., 0] * 65_535, levels, atol=0.01)
    unreal, unity, godot = about["unreal"], about["unity"], about["godot"]
    shown = (
        # At a Z scale of 100, Unreal's levels span -256 to 255.992 m.
        (levels / 65_535 * 511.9921875 - 256) * unreal["scale"][2] / 100
        + unreal["location_z"] / 100,
        levels / 65_535 * unity["terrain_size"][1] + unity["position_y"],
        np.interp(levels, (0, 65_535), (godot["height_min"], godot["height_max"])) * godot["scale"],
    )
    assert all(np.allclose(each, metres, atol=np.ptp(metres) / 65_000) for each in shown)
    assert unreal["scale"][0] * 36 / 100 == unity["terrain_size"][0] == godot["scale"] * 36 == 9e5


@pytest.mark.usefixtures("coarse_worlds")
def test_tiles_share_their_edges_and_the_masks_add_up(tmp_path):
    about = write(build(Recipe.preset("terra")), tmp_path, 20, 30, 6000, 210, 2)
    tiles = {n: [read_image(tmp_path / f) for f in files] for n, files in about["files"].items()}
    for first, east, south, _ in tiles.values():
        assert np.array_equal(first[:, -1], east[:, 0])
        assert np.array_equal(first[-1], south[0])
    masks = np.array([tiles[name] for name in MASKS])
    assert np.allclose(masks.sum(axis=0), 1, atol=0.015)
    assert (masks.max(axis=(1, 2, 3, 4)) > 0.3).sum() >= 5


@pytest.mark.parametrize(("normals", "sign"), [("opengl", 1), ("directx", -1)])
def test_normals_lean_away_from_rising_ground(planet, tmp_path, normals, sign):
    about = write(planet, tmp_path, 5, 5, 900, 33, format="npy", normals=normals)
    x, y, z = np.moveaxis(2 * np.load(tmp_path / "normal.npy")[1:-1, 1:-1] - 1, 2, 0)
    h, run = np.load(tmp_path / "height.npy"), 2 * about["metres_per_sample"]
    assert np.allclose(-x / z, (h[1:-1, 2:] - h[1:-1, :-2]) / run, atol=1e-5)
    assert np.allclose(-y / z * sign, (h[:-2, 1:-1] - h[2:, 1:-1]) / run, atol=1e-5)


@pytest.mark.parametrize(
    ("region", "cause"),
    [((0, 0, 7000), "radius"), ((0, 0, 8, 8193, 3), "16,385"), ((0, 0, 0.01, 4033), "apart")],
)
def test_a_region_past_the_limits_writes_nothing(planet, tmp_path, region, cause):
    with pytest.raises(InputError, match=cause):
        write(planet, tmp_path / "new", *region)
    assert not list(tmp_path.iterdir())
