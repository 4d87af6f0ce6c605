"""What the atmosphere adds to a Cycles render."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from planet_addon.cli.terminal import quiet_blender
from planet_addon.scene import rendering

from .yardsticks import Row, at_most, best_of, start_afresh

ops: Any = bpy.ops


def run() -> Iterator[Row]:
    start_afresh()
    context: Any = bpy.context
    scene = context.scene
    scene.render.resolution_x = scene.render.resolution_y = 320
    ops.planet.add(preset="terra")
    ops.planet.set_up_studio()
    rendering.use_engine(scene, "cycles", 16)
    settings = context.object.planet
    settings.quality.mode, settings.quality.width = "final", 1024
    seconds = {}
    with tempfile.TemporaryDirectory() as folder, quiet_blender():
        for air in (True, False):
            settings.atmosphere.enabled = air
            ops.planet.regenerate()
            seconds[air] = best_of(2, lambda: rendering.render(scene, Path(folder, "terra.png")))
    yield at_most(
        "Render `terra` with air, beside without", seconds[True], seconds[False], "times", 1.5
    )
