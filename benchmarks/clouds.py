"""What three decks of cloud cost in Cycles, beside release 1's single shell."""

import functools
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from planet_addon.cli.options import RenderOptions
from planet_addon.cli.staged import stage_planet
from planet_addon.cli.terminal import quiet_blender
from planet_addon.core import Recipe
from planet_addon.core.output.shot import Shot
from planet_addon.scene import rendering

from .yardsticks import Row, at_most, best_of, peak_memory, start_afresh

SINGLE_SHELL = {"clouds.style": "weather", "clouds.cover": 0.18, "clouds.softness": 0.2}
SAMPLES = 12
SHOTS = (  # what, shot, size, altitude, and the most that it may cost
    ("a full disc", Shot(5, 0, 100, sun_angle=8), (320, 320), None, 1.5),
    ("from 400 km", Shot(0, 170, pitch=68, sun_angle=80, sun_bearing=90), (400, 264), 400, 2.5),
    ("from 11 km", Shot(-8, 170, pitch=80, sun_angle=60, sun_bearing=-100), (400, 264), 11, 6),
)
FULL_SIZE = """
from planet_addon.cli import main
import tempfile
with tempfile.TemporaryDirectory() as folder:
    shot = "--preset terra --at=-8,170 --altitude 11 --pitch 80 --size 1000x660 --samples 1"
    assert not main(["render", *shot.split(), "-o", folder + "/near.png"])
"""


def run() -> Iterator[Row]:
    start_afresh()
    terra = Recipe.preset("terra")
    for what, shot, size, altitude, most in SHOTS:
        options = RenderOptions(size, SAMPLES, "cycles", "final", asdict(shot), altitude, 0, False)
        decks, shell = (
            _seconds(each, options) for each in (terra, terra.with_values(SINGLE_SHELL))
        )
        yield at_most(
            f"Cycles with three decks, beside one shell, {what}", decks, shell, "times", most
        )
    yield peak_memory("Memory of the shot from 11 km, at 1,000 by 660", FULL_SIZE, 4)


def _seconds(recipe: Recipe, options: RenderOptions) -> float:
    with tempfile.TemporaryDirectory() as folder, quiet_blender():
        scene = stage_planet(recipe, options)
        return best_of(2, functools.partial(rendering.render, scene, Path(folder, "terra.png")))
