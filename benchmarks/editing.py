"""Add Planet, and live edits from the property's change to the updated scene."""

from collections.abc import Iterator
from typing import Any

import bpy  # isort: skip - bmesh exists only once this is imported
import bmesh
import psutil

from planet_addon.core.engine.stages import forget_stages
from planet_addon.ui import live

from .yardsticks import Row, best_of, in_turn, peak_memory, start_afresh

ops: Any = bpy.ops

EDITS = (  # preset, level, parameter, milliseconds allowed
    ("earthlike", 7, "terrain.frequency", 50),
    ("earthlike", 7, "colors.balance", 20),
    ("jupiter", 8, "flow.turbulence", 300),
    ("terra", 8, "biomes.shallows", 0),
    ("terra", 8, "climate.warmth", 0),
)


def run() -> Iterator[Row]:
    def bare_sphere() -> None:
        mesh = bmesh.new()
        bmesh.ops.create_icosphere(mesh, subdivisions=9, radius=1)
        mesh.free()

    def add() -> None:
        ops.planet.add(preset="earthlike", subdivisions=9)

    peer, ours, again = in_turn(
        6,
        lambda: best_of(1, bare_sphere),
        lambda: best_of(1, add, start_afresh),
        lambda: best_of(1, add, forget_stages),
    )
    measured = f"{peer / ours:.1f}x as fast ({ours:.2f} s)"
    yield "Add `earthlike` at level 9, beside bmesh's bare sphere", measured, "3x", peer / ours >= 3
    measured = f"{peer / again:.1f}x as fast ({again:.2f} s)"
    yield "The same for a file's next planet", measured, "", True

    for preset, level, key, limit in EDITS:
        taken = _edit(preset, level, key) * 1000
        what = f"Edit `{key}` on `{preset}` at level {level}"
        yield what, f"{taken:.0f} ms", f"{limit} ms" if limit else "", not limit or taken <= limit

    yield _growth()
    code = "import bpy, planet_addon as p; p.register(); "
    code += "bpy.ops.planet.add(preset='earthlike', subdivisions=10)"
    yield peak_memory("Add `earthlike` at level 10, Blender included", code, 1.5)


def _growth() -> Row:
    start_afresh()
    ops.planet.add(preset="earthlike", subdivisions=6)
    context: Any = bpy.context
    context.object.planet.clouds.subdivisions = 6
    megabytes = []
    for seeds in (range(20), range(20, 220)):
        for seed in seeds:
            context.object.planet.seed = seed
            ops.planet.regenerate()
        megabytes.append(psutil.Process().memory_info().rss / 1e6)
    growth = megabytes[1] - megabytes[0]
    return "Memory over 200 regenerations", f"{growth:+.0f} MB", "flat, within 30 MB", growth < 30


def _edit(preset: str, level: int, key: str) -> float:
    start_afresh()
    ops.planet.add(preset=preset, subdivisions=level)
    context: Any = bpy.context
    section, name = key.split(".")
    group = getattr(context.object.planet, section)

    def edit() -> None:
        setattr(group, name, getattr(group, name) + 0.01)
        live.settle()
        context.view_layer.update()

    return best_of(7, edit)
