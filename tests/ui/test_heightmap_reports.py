"""What was understood of a height map reaches the terminal, the reports and the panel."""

import bpy
import pytest
from blender_helpers import save_and_reopen
from coarse_worlds import coarse_worlds  # noqa: F401
from known_ground import METRES, save

from planet_addon.cli import main
from planet_addon.ui.panels.heightmap import draw_heightmap

pytestmark = pytest.mark.usefixtures("coarse_worlds")

SMALL = {"world.cells": 384, "clouds.enabled": False, "lights.enabled": False}


class Labels(list):
    """Stands for a panel's layout, and keeps its text."""

    def __getattr__(self, name):
        return lambda *_, **__: self

    def label(self, text, **_):
        self.append(text)


def panel_text():
    draw_heightmap(labels := Labels(), bpy.context.object.planet)
    return " ".join(labels)


@pytest.mark.parametrize(
    "command", ["maps --width 16", "batch --seeds 1 --thumbnail-size 16 --shard 2/2"]
)
def test_a_warning_is_printed_once(tmp_path, capfd, command):
    path = save(tmp_path / "km.npy", METRES / 1000)
    small = ["--set", "world.cells=384", "clouds.enabled=false", "lights.enabled=false"]
    assert (
        main([*command.split(), *small, "--heightmap", str(path), "-o", str(tmp_path / "o")]) == 0
    )
    assert capfd.readouterr().err.count("planetgen: warning: km.npy: its heights") == 1


def test_the_panel_and_the_reports_follow_the_settings(make_planet, tmp_path, capfd):
    path = save(tmp_path / "km.npy", METRES / 1000)
    planet = make_planet(
        "terra", **{"terrain.source": "heightmap", "world.heightmap": str(path)} | SMALL
    )
    capfd.readouterr()
    bpy.ops.planet.regenerate()
    assert "look like kilometres" in "".join(capfd.readouterr())
    assert "set Unit to km" in panel_text()

    planet.planet.heightmap.unit = "km"
    bpy.ops.planet.regenerate()
    assert f"to {METRES.max():,.0f} m" in panel_text()
    assert "look like" not in panel_text()

    path.unlink()
    save_and_reopen(tmp_path)
    bpy.context.object.planet.heightmap.longitude = -40
    bpy.ops.planet.regenerate()
    assert "180 x 90" in panel_text()
    assert "centred on 40°W" in panel_text()
