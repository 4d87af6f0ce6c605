"""The default set of maps, written to disk."""

import functools
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.files.maps import MapOptions, write_maps

from .yardsticks import POINTS, Row, at_most, beside_noise, best_of, in_turn, peak_memory


def run() -> Iterator[Row]:
    for preset, limit in (("earthlike", 2), ("terra", 3.5)):
        yield maps_row(preset, limit, 3)
    one, two = in_turn(2, *(functools.partial(_whole_command, cores) for cores in (1, 2)))
    what = "Gain from a second core, `terra`'s maps at 4,096, whole command"
    yield what, f"{one / two:.2f}x ({two:.1f} s)", "at least 1.7x", one / two >= 1.7

    with tempfile.TemporaryDirectory() as folder:
        arguments = ["maps", "--preset", "earthlike", "--width", "16384", "-o", folder]
        code = f"from planet_addon.cli import main; assert main({arguments!r}) == 0"
        rows: list[Row] = []

        def write_apart() -> None:
            rows.append(peak_memory("Their memory", code, 1.5))

        yield _row("earthlike", 16_384, 2, 1, lambda: best_of(1, write_apart))
    yield from rows


def maps_row(preset: str, limit: float, rounds: int) -> Row:
    return _row(preset, 4096, limit, rounds, functools.partial(_write, preset, 4096))


def _row(preset: str, width: int, limit: float, rounds: int, timing: Callable[[], float]) -> Row:
    seconds, noise = beside_noise(rounds, timing)
    per_map = noise * width * width / 2 / POINTS
    return at_most(f"`{preset}` maps at {width:,}", seconds, per_map, "R", limit)


def _write(preset: str, width: int) -> float:
    planet = build(Recipe.preset(preset))
    with tempfile.TemporaryDirectory() as folder:
        return best_of(1, lambda: finish(write_maps(planet, Path(folder), MapOptions(width))))


def _whole_command(cores: int) -> float:
    environment = os.environ | {"PLANETGEN_THREADS": str(cores)}
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "planet_addon", "maps", "--preset", "terra", "-o", folder]
        return best_of(1, lambda: subprocess.run(command, env=environment, check=True, timeout=600))
