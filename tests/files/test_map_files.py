import contextlib
import dataclasses
import json
import os
import signal
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
from given_fields import Given

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.engine.workers import here
from planet_addon.files.images import image_info, read_image
from planet_addon.files.maps import MapOptions, write_maps


@pytest.fixture(scope="module")
def planet():
    return build(Recipe().with_values({"seed": 3, "clouds.enabled": True}))


def written(planet, folder, width=64, maps=None, format="npy", **options):
    files = finish(write_maps(planet, folder, MapOptions(width, maps, format, **options)))
    return {name: np.concatenate([read_image(p) for p in paths]) for name, paths in files.items()}


def metadata(folder):
    return json.loads((folder / "planet.json").read_text())["maps"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def texel_directions(width):
    rows, columns = np.mgrid[: width // 2, :width] + 0.5
    lat, lon = np.radians(90 - rows * 360 / width), np.radians(columns * 360 / width - 180)
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)


def test_maps_show_the_planet_unmirrored(planet, tmp_path):
    maps = written(planet, tmp_path, 400)
    assert " ".join(maps) == "albedo height normal roughness metallic emission clouds water orm"
    surface = planet.sample(texel_directions(400).reshape(-1, 3), 2 * np.pi / 400)
    for name, expected in [
        ("albedo", surface.color),
        ("height", surface.height),
        ("water", surface.water),
        ("clouds", surface.cloud),
        ("roughness", surface.roughness),
    ]:
        error = np.abs(maps[name].reshape(expected.shape) - expected)
        assert error.mean() < 0.01 * expected.std(), name
    packed = np.dstack([np.ones((200, 400)), maps["roughness"], maps["metallic"]])
    np.testing.assert_array_equal(maps["orm"], packed)


def test_a_small_map_is_the_large_one_scaled_down(planet, tmp_path):
    small, large = (written(planet, tmp_path, width, "height")["height"] for width in (128, 512))
    reduced = large.reshape(64, 4, 128, 4).mean(axis=(1, 3))
    assert np.corrcoef(small.ravel(), reduced.ravel())[0, 1] > 0.98


def test_normals_are_those_of_the_displaced_surface(tmp_path):
    values = {"octaves": 2, "type": "fbm", "amplitude": 0.3, "frequency": 1}
    planet = build(Recipe().with_values({"terrain": values, "liquid.enabled": False}))
    normals = written(planet, tmp_path, 400, "normal")["normal"].reshape(-1, 3) * 2 - 1
    up = texel_directions(400).reshape(-1, 3)
    east = np.cross([0, 0, 1], up)
    east /= np.linalg.norm(east, axis=1, keepdims=True)
    north = np.cross(up, east)

    def place(directions):
        directions = directions / np.linalg.norm(directions, axis=1, keepdims=True)
        return directions * planet.sample(directions).radius[:, None]

    true = np.cross(*(place(up + 0.003 * to) - place(up - 0.003 * to) for to in (east, north)))
    true /= np.linalg.norm(true, axis=1, keepdims=True)
    error = np.abs(normals[:, :1] * east + normals[:, 1:2] * north + normals[:, 2:] * up - true)
    assert normals[:, :2].std() > 0.1
    assert error.mean() < 0.003
    assert max(error[:400].max(), error[-400:].max(), np.median(error[::400])) < 0.06
    np.testing.assert_allclose(np.linalg.norm(normals, axis=1), 1, atol=1e-5)


@pytest.mark.parametrize("projection", ["equirect", "cube"])
def test_liquid_is_flat_and_directx_flips_green(planet, tmp_path, projection):
    maps = written(planet, tmp_path, maps="normal,water", projection=projection)
    wet = maps["water"][..., 0] > 0.5
    assert wet.any()
    assert (maps["normal"][wet] == [0.5, 0.5, 1]).all()
    flipped = written(planet, tmp_path, maps="normal", projection=projection, normals="directx")
    np.testing.assert_allclose(
        flipped["normal"] * [1, -1, 1] + [0, 1, 0], maps["normal"], atol=1e-6
    )


@pytest.mark.parametrize("projection", ["equirect", "cube"])
def test_every_format_gives_back_metres(planet, tmp_path, projection):
    exact, exr, png = (
        written(planet, tmp_path, 64, "height", format, projection=projection)["height"]
        for format in ("npy", "exr", "png")
    )
    np.testing.assert_array_equal(exr, exact)
    low, high = metadata(tmp_path)["ranges"]["height"]
    np.testing.assert_allclose(low + png * (high - low), exact, atol=(high - low) / 120_000)
    assert image_info(tmp_path / metadata(tmp_path)["files"]["height"][0]).depth == "16-bit"


def test_planet_json_holds_the_recipe(planet, tmp_path):
    written(planet, tmp_path, maps="water")
    data = json.loads((tmp_path / "planet.json").read_text())
    del data["maps"]
    assert Recipe.from_dict(data) == planet.recipe


def test_data_maps_keep_labels_whole_and_record_ranges(planet, tmp_path):
    data = Given(
        biome=lambda at: (at.points[2] > 0).astype(np.uint8) * 7,
        temperature=lambda at: at.points[0] * 30,
    )
    world = dataclasses.replace(planet, paint=(*planet.paint, data))
    maps = written(world, tmp_path, maps="biome,temperature", format="png")
    assert set(np.unique(maps["biome"] * 255).round()) == {0, 7}
    assert metadata(tmp_path)["ranges"]["temperature"] == pytest.approx([-30, 30], abs=0.1)
    written(world, tmp_path, maps="biome")
    assert np.load(tmp_path / "biome.npy").dtype.kind == "i"


def test_the_ring_and_clouds_carry_opacity(planet, tmp_path):
    class Ring:
        inner, outer = 1.2, 2.0

        def strip(self, width):
            return np.full((3, width), 0.5), np.linspace(0, np.log(4), width)

    ringed = dataclasses.replace(planet, ring=Ring())
    ring = written(ringed, tmp_path)["ring"]
    np.testing.assert_allclose(ring[0, [0, -1]], [[0.5, 0.5, 0.5, 0], [0.5, 0.5, 0.5, 0.75]])
    assert metadata(tmp_path)["ring_radii"] == [1.2, 2.0]
    maps = written(planet, tmp_path, maps="clouds,clouds_rgba")
    np.testing.assert_array_equal(maps["clouds_rgba"][..., 3:], maps["clouds"])


def test_only_the_needed_layers_are_sampled(planet, tmp_path):
    spy = Given(color=lambda at: 1 / 0, cloud=lambda at: 1 / 0)
    watched = dataclasses.replace(planet, paint=(*planet.paint, spy), sky=(*planet.sky, spy))
    written(watched, tmp_path, maps="height,normal,roughness")
    with pytest.raises(ZeroDivisionError):
        written(watched, tmp_path, maps="albedo")


def test_threads_change_no_byte(planet, tmp_path, monkeypatch):
    for threads in "13":
        monkeypatch.setenv("PLANETGEN_THREADS", threads)
        written(planet, tmp_path / threads, 400, format="png")
    assert contents(tmp_path / "1") == contents(tmp_path / "3")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"width": 10**6}, "16 to 32768"),
        ({"width": 0}, "width"),
        ({"maps": ["albdo"]}, "did you mean 'albedo'"),
        ({"maps": []}, "at least one"),
        ({"format": "gif"}, "png, exr, npy"),
        ({"projection": "mercator"}, "equirect, cube"),
        ({"normals": "up"}, "opengl, directx"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        MapOptions(**options)


@pytest.mark.parametrize("name", ["ring", "koppen"])
def test_a_map_that_the_planet_lacks_is_refused(planet, tmp_path, name):
    with pytest.raises(InputError, match=f"no {name} map"):
        written(planet, tmp_path / "new", maps=[name])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", ["png", "exr", "npy"])
def test_cancelling_at_any_step_leaves_nothing(planet, tmp_path, format, capfd):
    options = MapOptions(32, format=format)

    def working(folder):
        """How often it waits for a worker varies from run to run."""
        return here(write_maps(planet, tmp_path / folder, options))

    fractions = [step.fraction for step in working("whole")]
    assert fractions == sorted(fractions)
    for taken in range(1, len(fractions) + 1):
        steps = working("cut")
        for _ in range(taken):
            next(steps)
        steps.close()
        assert not (tmp_path / "cut").exists()
    assert capfd.readouterr().err == ""


@contextlib.contextmanager
def files_limited_to(size):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("format", ["png", "exr", "npy"])
@pytest.mark.parametrize("missing", [3, 20_000])
def test_running_out_of_room_keeps_the_earlier_files(planet, tmp_path, format, missing):
    written(planet, tmp_path, 256, "normal", format)
    before = contents(tmp_path)
    with (
        files_limited_to(len(before[f"normal.{format}"]) - missing),
        pytest.raises(OSError, match=r"cannot write to .*"),
    ):
        written(planet, tmp_path, 256, "normal", format)
    assert contents(tmp_path) == before


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX permissions")
def test_a_read_only_folder_is_named(planet):
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o555)
        user = os.geteuid()
        os.seteuid(user or 65534)  # root may write anywhere
        try:
            for folder in Path(name), Path(name, "new"):
                with pytest.raises(OSError, match="Permission denied"):
                    written(planet, folder)
        finally:
            os.seteuid(user)
