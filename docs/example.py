"""Render a few seeds of one preset with the installed extension.

blender -b --python-exit-code 1 --python example.py -- FOLDER [SEEDS [SIZE]]
"""

import sys
from pathlib import Path

import bpy

folder, *numbers = sys.argv[sys.argv.index("--") + 1 :]
seeds, size = map(int, [*numbers, *["3", "1024"][len(numbers) :]])

bpy.ops.wm.read_homefile(use_empty=True)
scene = bpy.context.scene
scene.render.engine = "CYCLES"
scene.cycles.samples = 24
scene.render.resolution_x = scene.render.resolution_y = size

bpy.ops.planet.add(preset="earthlike")
bpy.ops.planet.set_up_studio(sun_angle=50)
settings = bpy.context.object.planet
settings.liquid.cover = 0.65
settings.quality.mode = "final"
settings.quality.width = 4 * size

for seed in range(1, seeds + 1):
    settings.seed = seed
    bpy.ops.planet.regenerate()
    scene.render.filepath = str(Path(folder).absolute() / f"earthlike-{seed}.png")
    bpy.ops.render.render(write_still=True)
