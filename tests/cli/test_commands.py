import io
import json
import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np
import pytest
from interrupting import interrupted

from planet_addon.cli import main
from planet_addon.core import Recipe
from planet_addon.core.recipe.presets import presets
from planet_addon.files.images import read_image
from planet_addon.scene.settings import read_recipe

SMALL = ["--preset", "earthlike", "--set", "mesh.subdivisions=4", "clouds.subdivisions=3"]
QUICK = [*SMALL, "--samples", "2"]

pytestmark = pytest.mark.usefixtures("scene")


def planetgen(*arguments):
    return main([str(each) for each in arguments])


def test_presets_are_listed_one_a_line_name_first(capsys):
    assert planetgen("presets") == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(presets())


def test_a_recipe_holds_every_value_and_later_flags_win(tmp_path, capsys):
    changes = ["terrain.amplitude=0.1", "Clouds.Enabled=no", "colors.low_land=#ff0000", "seed=3"]
    assert planetgen("recipe", "--preset", "icy", "--set", *changes, "-o", tmp_path / "a.json") == 0
    assert planetgen("recipe", "--recipe", tmp_path / "a.json", "--seed", 9) == 0
    values = {"terrain.amplitude": 0.1, "clouds.enabled": False, "colors.low_land": (1, 0, 0)}
    expected = Recipe.preset("icy", seed=9).with_values(values)
    assert json.loads(capsys.readouterr().out) == json.loads(json.dumps(expected.to_dict()))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_printed_recipe_is_utf_8_whatever_the_code_page(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", output := io.TextIOWrapper(io.BytesIO(), encoding))
    assert planetgen("recipe", "--set", "guides.land=é地🌍.png") == 0
    output.flush()
    assert json.loads(output.buffer.getvalue())["guides"]["land"].endswith("é地🌍.png")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("render --fly-down --frames 7", "8 frames or more"),
        ("render --preset fiary", "did you mean 'fiery'"),
        ("render --set terrain.amplitud=1", "did you mean 'terrain.amplitude'"),
        ("render --set terrain.amplitude=nan", "terrain.amplitude must be a number from 0 to 1"),
        ("render --set terrain.octaves=2.5", "terrain.octaves must be a whole number from 1 to 24"),
        ("render --set terrain.amplitude", "KEY=VALUE"),
        ("render --seed 2147483648", "seed must be a whole number from 0 to 2147483647"),
        ("render --size 99999", "--size must be a whole number from 16 to 16384"),
        ("render --engine cylces", "did you mean 'cycles'"),
        ("render --at 91,0", "latitude must be a number from -90 to 90"),
        ("render --preset jovian --distance 0.5", "under the ground"),
        ("render --recipe missing.json", "cannot read missing.json"),
        ("render --heightmap missing.png", "does not exist"),
        ("render --sample 3", "unrecognized arguments"),
        ("export", "unknown file type '.png'"),
        ("maps --width 100000", "width must be a whole number from 16 to 32768"),
        ("maps --preset icy --maps koppen", "needs a simulated world"),
    ],
)
def test_bad_input_gets_one_line_status_2_and_no_files(tmp_path, capsys, arguments, message):
    assert planetgen(*arguments.split(), "-o", tmp_path / "new" / "out.png") == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


def test_render_takes_a_shape_a_sun_and_a_transparent_background(tmp_path):
    path = tmp_path / "a #1 {b}.png"
    options = ["--size", "64x40", "--sun-angle", 110, "--sun-bearing", 90, "--transparent"]
    options += ["--set", "atmosphere.fill=0"]
    assert planetgen("render", *QUICK, *options, "-o", path) == 0
    pixels = read_image(path)
    assert pixels.shape == (40, 64, 4)
    assert (pixels[0, 0, 3], pixels[20, 32, 3]) == (0, 1)
    assert pixels[15:25, 42:47, :3].mean() > 0.1 > 10 * pixels[15:25, 18:24, :3].mean()
    assert list(tmp_path.iterdir()) == [path]


def test_frames_make_numbered_pictures_or_a_film(tmp_path):
    for name in ("turn.png", "turn.mp4"):
        assert planetgen("render", *QUICK, "--size", 32, "--frames", 2, "-o", tmp_path / name) == 0
    first, second = (read_image(tmp_path / f"turn_000{frame}.png") for frame in (1, 2))
    assert np.abs(first - second).mean() > 0.02
    assert bpy.data.movieclips.load(str(tmp_path / "turn.mp4")).frame_duration == 2


def test_a_close_up_shows_the_place_that_it_is_aimed_at(tmp_path):
    from planet_addon.core import build
    from planet_addon.core.numerics.sphere import even_directions, latitude, longitude

    points = even_directions(300)
    height = build(Recipe.preset("earthlike")).sample(points.T).height
    height[np.abs(points[2]) > 0.7] = 0
    blueness = []
    for index in (height.argmin(), np.abs(height - 500).argmin()):
        at = ",".join(f"{np.degrees(angle(points))[index]:.3f}" for angle in (latitude, longitude))
        bare = ["--set", "clouds.enabled=0", "--sun-angle", 60]
        options = ["--at", at, "--altitude", 20, "--size", 16]
        assert planetgen("render", *QUICK, *bare, *options, "-o", tmp_path / "near.png") == 0
        _, green, blue = read_image(tmp_path / "near.png").mean(axis=(0, 1))
        blueness.append(blue / green)
    assert blueness[0] > 1.3 > 0.9 > blueness[1]


def test_an_exported_blend_is_ready_to_edit_and_render(tmp_path):
    assert planetgen("export", *SMALL, "--seed", 5, "-o", tmp_path / "planet.blend") == 0
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "planet.blend"))
    assert read_recipe(bpy.context.object).seed == 5
    assert bpy.context.scene.camera


def test_the_process_ends_promptly_with_its_true_status(tmp_path):
    def status(output):
        command = [sys.executable, "-m", "planet_addon", "export", *SMALL, "-o", output]
        return subprocess.run(command, timeout=120, capture_output=True).returncode

    (tmp_path / "file").touch()
    assert status(tmp_path / "a.stl") == 0
    assert status(tmp_path / "file" / "a.stl") == 2


def test_maps_need_no_blender(tmp_path):
    script = (
        "import sys; from planet_addon.cli import main\n"
        "assert main(sys.argv[1:]) == 0 and 'bpy' not in sys.modules"
    )
    arguments = ["maps", "--preset", "icy", "--width", "32", "-o", tmp_path]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True, timeout=120)
    assert read_image(tmp_path / "albedo.png").shape == (16, 32, 3)


@pytest.mark.parametrize("name", ["a{b}/f.png", "{blend_name}#/{{x}}#.png", "}{/f.mp4"])
def test_braces_and_hashes_in_an_animations_path_stay_text(tmp_path, name):
    path = tmp_path / name
    assert (
        planetgen("render", *QUICK, "--size", 16, "--quality", "draft", "--frames", 2, "-o", path)
        == 0
    )
    frames = [path.with_stem(f"{path.stem}_000{frame}") for frame in (1, 2)]
    written = sorted(each for each in tmp_path.rglob("*") if each.is_file())
    assert written == ([path] if path.suffix == ".mp4" else frames)


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")
def test_ctrl_c_ends_a_render_at_once_and_leaves_nothing(tmp_path):
    endless = [*SMALL, "--quality", "draft", "--samples", "60000", "--frames", "2"]
    command = [sys.executable, "-m", "planet_addon", "render", *endless, "-o", tmp_path / "a.png"]
    assert interrupted(command, tmp_path) == 130
    assert list(tmp_path.iterdir()) == []


def test_blenders_own_openimageio_is_preferred_even_before_bpy_is_imported():
    code = "from planet_addon.files.images.library import *; print(openimageio().__file__)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert ("bpy" in Path(done.stdout).parts) == (bpy.app.version >= (4, 5, 0))
