"""What the atmosphere adds to a Cycles render."""

import functools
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
    bounces = scene.cycles.max_bounces
    rendering.use_engine(scene, "cycles", 12)
    settings = context.object.planet
    settings.quality.mode, settings.quality.width = "final", 1024
    for what, most in (("Blender's default", bounces), ("no", 0)):
        scene.cycles.max_bounces = most
        seconds: dict[bool, list[float]] = {True: [], False: []}
        with tempfile.TemporaryDirectory() as folder, quiet_blender():
            for air in (True, False) * 3:
                settings.atmosphere.enabled = air
                ops.planet.regenerate()
                render = functools.partial(rendering.render, scene, Path(folder, "terra.png"))
                seconds[air].append(best_of(1, render))
        label = f"Cycles with air, beside without, with {what} bounces"
        yield at_most(label, min(seconds[True]), min(seconds[False]), "times", 1.6)
