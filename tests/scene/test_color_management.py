"""The same planet under other colour configurations and working spaces."""

import json
import os
import subprocess
import sys

import bpy
import pytest

ACES = "ocio://studio-config-v1.0.0_aces-v1.3_ocio-v2.1"
RENDER = """
import json, os, sys, bpy, planet_addon
from pathlib import Path
from mathutils import Color
from planet_addon.files.images import read_image
from planet_addon.scene import rendering
planet_addon.register()
bpy.ops.wm.read_homefile(use_empty=True)
if sys.argv[2]:
    bpy.ops.wm.set_working_color_space(working_space=sys.argv[2])
bpy.ops.planet.add(preset="earthlike", subdivisions=6)
scene, settings, means = bpy.context.scene, bpy.context.object.planet, []
scene.render.resolution_x = scene.render.resolution_y = 32
settings.quality.width, settings.clouds.enabled = 256, False
bpy.ops.planet.set_up_studio(sun_angle=20)
rendering.use_engine(scene, "cycles", 4)
for settings.quality.mode in ("draft", "final", "auto"):
    bpy.ops.planet.regenerate()
    rendering.render(scene, Path(sys.argv[1], "a.exr"))
    mean = read_image(Path(sys.argv[1], "a.exr")).mean(axis=(0, 1))
    means.append(Color(mean).from_scene_linear_to_rec709_linear()[:])
Path(sys.argv[1], "means.json").write_text(json.dumps(means))
os._exit(0)
"""


def mean_colors(folder, working_space="", **environment):
    """In linear sRGB, for Draft, Final and Auto."""
    command = [sys.executable, "-c", RENDER, folder, working_space]
    subprocess.run(command, env=os.environ | environment, check=True, timeout=120)
    return json.loads((folder / "means.json").read_text())


def test_every_quality_has_the_same_colours_under_aces(tmp_path):
    expected = mean_colors(tmp_path)[0]
    found = mean_colors(tmp_path, OCIO=ACES)
    if bpy.app.version >= (5, 0, 0):
        found += mean_colors(tmp_path, "ACEScg")
    for color in found:
        assert color == pytest.approx(expected, rel=0.06)
