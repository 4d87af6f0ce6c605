import json

import bpy
import numpy as np
import pytest

from planet_addon.cli import main
from planet_addon.ui.game_engines import ENGINES, figures


def test_the_sidebar_and_the_command_line_write_the_same_files(make_planet, scene, tmp_path):
    make_planet()
    recipe, ours, theirs = (str(tmp_path / name) for name in ("a.json", "ours", "theirs"))
    bpy.ops.planet.save_recipe(filepath=recipe)
    square = scene.planet_region
    square.latitude, square.longitude, square.size = -12, 170, 40
    bpy.ops.planet.export_region(directory=ours, width=17, format="r16")
    bpy.ops.planet.export_atlas(directory=ours, width=400, projection="polar")
    bpy.ops.planet.export_print(filepath=f"{ours}/a.stl", diameter=6, hemispheres=True)
    for command in (
        f"maps --region -12,170,40 --width 17 --format r16 -o {theirs}",
        f"atlas --width 400 --projection polar -o {theirs}",
        f"print --diameter 6 --hemispheres -o {theirs}/a.stl",
    ):
        assert main([*command.split(), "--recipe", recipe]) == 0
    first, second = (
        {f.name: f.read_bytes() for f in (tmp_path / n).iterdir()} for n in (ours, theirs)
    )
    assert first == second
    assert {"height.r16", "forest.png", "relief.png", "a_south.stl"} < first.keys()
    assert json.loads(first["planet.json"])["maps"]["metres_per_sample"] == 2500
    assert main(["recipe", "--recipe", f"{ours}/planet.json", "-o", recipe]) == 0


def test_the_figures_in_the_sidebar_restore_the_heights(make_planet, scene, tmp_path):
    make_planet()
    for kind in ("npy", "raw"):
        bpy.ops.planet.export_region(directory=str(tmp_path), size=40, width=17, format=kind)
    metres = np.load(tmp_path / "height.npy").ravel()
    levels = np.fromfile(tmp_path / "height.raw", "<u2").astype(float)
    unreal, unity, godot = (
        {label: float(text) for label, text in figures(name, scene.planet_region.exported).items()}
        for name in ENGINES
    )
    centimetres = unreal["Location Z"] + (levels - 32_768) / 128 * unreal["Scale Z"]
    assert centimetres / 100 == pytest.approx(metres, abs=0.05)
    in_unity = unity["Position Y"] + levels / 65_535 * unity["Size Y"]
    assert in_unity == pytest.approx(metres, abs=0.05)
    assert godot["Lowest (m)"] == pytest.approx(metres.min(), abs=0.05)
    sides = unreal["Scale X and Y"] * 16 / 100, unity["Size X and Z"], godot["Spacing (m)"] * 16
    assert sides == (40_000,) * 3


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("maps --region 1,2", "LAT,LON,KM"),
        ("maps --region 91,0,8", "latitude"),
        ("maps --region 0,0,8 --format jpg", "format"),
        ("maps --region 0,0,8 --maps clouds", "clouds"),
        ("maps --tiles 2", "--region"),
        ("maps --region 0,0,8 --preset jupiter", "gas giant"),
        ("atlas --projection robinson", "equal_earth"),
        ("print --diameter 80", ".stl"),
        ("render --fly-down", "--frames"),
    ],
)
def test_bad_input_names_its_cause(command, cause, tmp_path, capsys):
    assert main([*command.split(), "-o", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
