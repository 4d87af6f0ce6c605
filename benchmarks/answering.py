"""Auto quality: how soon an edit shows, how long the window pauses, and the memory that it takes.

The timer is run by hand, and Solid shading's picture is loaded as the viewport would load it.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import bpy
import psutil

from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.scene.planets import MADE_FROM
from planet_addon.scene.settings import owner
from planet_addon.ui import live

from .yardsticks import Row, at_most, beside_noise, geometry_nodes_noise, start_afresh

ops: Any = bpy.ops
context: Any = bpy.context

ROCKY = ("terrain", "liquid", "colors", "craters", "landforms")
WORLD = ("world", "plates", "rivers", "climate", "biomes", "lights")
GIANT = ("bands", "flow", "storms")
ANY = ("body", "clouds", "atmosphere", "ring", "grade")
EVERY_SLIDER = ("terra", "jupiter", "earthlike", "martian")
"""The other presets are tried with the sliders that were slowest on these."""
RETRIED = 4
QUICK = 0.12
"""Seconds. So quick an answer is not worth a second try."""


def run() -> Iterator[Row]:
    before = geometry_nodes_noise()
    seconds, preset, key = _slowest_slider()
    noise = (before + geometry_nodes_noise()) / 2
    yield at_most(
        f"First answer to the slowest slider: `{key}` on `{preset}`", seconds, noise, "G", 0.5
    )
    seconds, noise = beside_noise(5, _new_seed)
    yield at_most("First sight of a new `terra` seed", seconds, noise, "G", 2)

    pause, seconds = min(_sharpen() for _ in range(2))
    what = "Longest pause of the window from a new `terra` seed to its sharpest maps"
    yield what, f"{pause:.3f} s (of {seconds:.0f} s)", "0.1 s", pause <= 0.1
    gigabytes = _memory_while_editing()
    what = "Memory while editing `terra` in Auto, with workers and shared files"
    yield what, f"{gigabytes:.2f} GB", "under 2 GB", gigabytes < 2


def _add(preset: str, width: int = 4096) -> Any:
    start_afresh()
    ops.planet.add(preset=preset)
    planet = context.object
    planet.planet.quality.mode, planet.planet.quality.width = "auto", width
    return planet


def _turn() -> float:
    """Seconds that one turn of the timer and of the viewport takes."""
    start = time.perf_counter()
    rest = live.tick()
    context.view_layer.update()
    for image in bpy.data.images:
        if image.get("planet_map") == "solid":
            _ = image.size[0]
    seconds = time.perf_counter() - start
    time.sleep(rest or 0.0)
    return seconds


def _run_until(condition: Callable[[], object]) -> float:
    start = time.perf_counter()
    while live.is_busy() and not condition():
        _turn()
    return time.perf_counter() - start


def _first_answer(planet: Any, key: str, value: float) -> float:
    start = time.perf_counter()
    setattr(*owner(planet.planet, key), value)
    _run_until(lambda: planet[MADE_FROM] == "")
    return time.perf_counter() - start


def _sliders(planet: Any) -> list[str]:
    settings = planet.planet
    is_world = settings.terrain.source != "noise" or settings.colors.scheme == "biomes"
    sections = (*ANY, *(GIANT if settings.kind == "gas" else (*ROCKY, *WORLD * is_world)))
    numbers = (key for key, each in all_parameters().items() if each.kind in ("int", "float"))
    return [key for key in numbers if key.partition(".")[0] in sections]


def _nudge(planet: Any, key: str) -> float:
    """The quicker of two small moves, each from the planet as it was."""
    parameter, usual = all_parameters()[key], getattr(*owner(planet.planet, key))
    low, high = parameter.slider
    times = []
    for share in (0.05, 0.1):
        step = max(share * (high - low), (20 * share) * (parameter.kind == "int"))
        value = usual + step if usual + 2 * step <= high else usual - step
        times.append(_first_answer(planet, key, round(value) if parameter.kind == "int" else value))
        live.cancel(planet.session_uid)
        planet[MADE_FROM] = "moved"
        _first_answer(planet, key, usual)
        live.settle(maps=False)
        if times[0] < QUICK:
            break
    return min(times)


def _slowest_slider() -> tuple[float, str, str]:
    times: list[tuple[float, str, str]] = []
    retried: set[str] = set()
    for preset in dict.fromkeys((*EVERY_SLIDER, *presets())):
        planet = _add(preset, width=1024)
        _run_until(bool)
        keys = [key for key in _sliders(planet) if preset in EVERY_SLIDER or key in retried]
        own = sorted(((_nudge(planet, key), preset, key) for key in keys), reverse=True)
        retried |= {key for *_, key in own[:RETRIED]}
        times += own
    return max(times)


def _new_seed() -> float:
    planet = _add("terra", width=256)
    live.settle()
    return _first_answer(planet, "seed", planet.planet.seed + 1)


def _sharpen() -> tuple[float, float]:
    planet = _add("terra", width=256)
    live.settle()
    planet.planet.quality.width = 4096
    planet.planet.seed += 1
    start, pauses = time.perf_counter(), []
    while live.is_busy():
        pauses.append(_turn())
    return max(pauses), time.perf_counter() - start


def edit_terra() -> None:
    planet = _add("terra")
    for key, value in (("seed", 4), ("liquid.cover", 0.6), ("climate.warmth", 5), ("grade.hue", 9)):
        setattr(*owner(planet.planet, key), value)
        _run_until(bool)
        for image in bpy.data.images:  # as Material Preview would
            _ = image.size[0]


def _memory_while_editing() -> float:
    """The peak of a fresh Blender's and its workers' private memory, plus the files they share."""
    code = "import os, benchmarks.answering as a; a.edit_terra(); os._exit(0)"
    shared_before, peak = psutil.virtual_memory().shared, 0
    with psutil.Popen([sys.executable, "-c", code], stdout=subprocess.DEVNULL) as blender:
        while blender.poll() is None:
            try:
                family = [each.memory_info() for each in (blender, *blender.children())]
            except psutil.NoSuchProcess:
                continue
            private = sum(each.rss - each.shared for each in family)
            peak = max(peak, private + psutil.virtual_memory().shared - shared_before)
            time.sleep(0.05)
    assert blender.returncode == 0
    return peak / 1e9
