"""Timing, and the peers that our times are measured against."""

import functools
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import bpy

import planet_addon
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.numerics.meshes.icosphere import icosphere
from planet_addon.core.output.models import forget_meshes

Row = tuple[str, str, str, bool]
"""What, measured, target, met."""

POINTS = 655_362


def best_of(runs: int, work: Callable[[], object], before: Callable[[], object] = bool) -> float:
    times = []
    for _ in range(runs):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turn(rounds: int, *timings: Callable[[], float]) -> list[float]:
    """The best of each, taken in turn, so that a slow spell of the machine's falls on all alike."""
    times = [[timing() for timing in timings] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


@functools.cache
def _register() -> None:
    planet_addon.register()


def start_afresh() -> None:
    """An empty file, and nothing remembered."""
    _register()
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    forget_stages()
    forget_meshes()


def geometry_nodes_noise() -> float:
    """Seconds for Geometry Nodes' Noise Texture to store eight octaves on 655,362 points."""
    start_afresh()
    context: Any = bpy.context
    mesh: Any = bpy.data.meshes.new("Points")
    mesh.vertices.add(POINTS)
    mesh.vertices.foreach_set("co", icosphere(9).points.T.ravel())
    obj: Any = bpy.data.objects.new("Points", mesh)
    context.scene.collection.objects.link(obj)
    tree: Any = bpy.data.node_groups.new("Noise", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = "NodeGroupInput ShaderNodeTexNoise GeometryNodeStoreNamedAttribute NodeGroupOutput"
    given, noise, store, result = map(tree.nodes.new, kinds.split())
    noise.inputs["Detail"].default_value = 7
    store.inputs["Name"].default_value = "noise"
    tree.links.new(given.outputs[0], store.inputs["Geometry"])
    tree.links.new(noise.outputs["Fac"], store.inputs["Value"])
    tree.links.new(store.outputs[0], result.inputs[0])
    obj.modifiers.new("Noise", "NODES").node_group = tree
    return best_of(5, context.view_layer.update, obj.update_tag)


def beside_noise(rounds: int, timing: Callable[[], float]) -> tuple[float, float]:
    """Seconds, and G from just before and after them: of the round whose ratio is the median."""
    noises, pairs = [geometry_nodes_noise()], []
    for _ in range(rounds):
        seconds = timing()
        noises.append(geometry_nodes_noise())
        pairs.append((seconds, statistics.mean(noises[-2:])))
    return sorted(pairs, key=lambda pair: pair[0] / pair[1])[rounds // 2]


def at_most(what: str, seconds: float, yardstick: float, unit: str, limit: float) -> Row:
    ratio = seconds / yardstick
    return (
        what,
        f"{ratio:.2f} {unit} ({seconds:.2f} s)",
        f"at most {limit:g} {unit}",
        ratio <= limit,
    )


def peak_memory(what: str, code: str, most_gigabytes: float) -> Row:
    """Of a fresh Python process that runs the code."""
    report = "\nimport os; print(open('/proc/self/status').read(), flush=True); os._exit(0)"
    command = [sys.executable, "-c", code + report]
    status = subprocess.run(command, capture_output=True, text=True, check=True, timeout=900).stdout
    gigabytes = int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e9
    return what, f"{gigabytes:.2f} GB", f"under {most_gigabytes} GB", gigabytes < most_gigabytes
