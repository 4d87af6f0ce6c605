"""The default set of maps, written to disk."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from planet_addon.core import Recipe, build
from planet_addon.core.steps import finish
from planet_addon.files.maps import MapOptions, write_maps

from .yardsticks import Row, at_most, best_of, peak_memory, texel_yardstick


def run() -> Iterator[Row]:
    yield "R at 4096 x 2048", f"{texel_yardstick(4096):.1f} s", "", True
    for preset, limit in (("earthlike", 2), ("jupiter", 4), ("terra", 5)):
        seconds = _write(preset, 4096)
        yield at_most(f"`{preset}` maps at 4096", seconds, texel_yardstick(4096), "R", limit)
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["maps", "--preset", "earthlike", "--width", "16384", "-o", folder]
        code = f"from planet_addon.cli import main; assert main({arguments!r}) == 0"
        rows: list[Row] = []
        what = "`earthlike` maps at 16,384"
        seconds = best_of(1, lambda: rows.append(peak_memory(what, code, 1.5)))
    yield at_most(what, seconds, texel_yardstick(16_384), "R", 2)
    yield from rows


def _write(preset: str, width: int) -> float:
    planet = build(Recipe.preset(preset))
    with tempfile.TemporaryDirectory() as folder:
        return best_of(1, lambda: finish(write_maps(planet, Path(folder), MapOptions(width))))
