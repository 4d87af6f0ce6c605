"""The commands, and how their errors become an exit status."""

import os
import sys
from argparse import Namespace
from pathlib import Path

from ..core import InputError
from ..core.recipe.presets import presets
from ..files.recipes import recipe_json, write_recipe
from . import cartography, outputs
from .batch import WORKER_COMMAND, add_batch_options, run_batch, serve
from .interrupts import report_interruption, take_ctrl_c_from_blender
from .options import (
    Parser,
    add_export_options,
    add_map_options,
    add_planet_options,
    add_render_options,
    export_options,
    map_options,
    planet_recipe,
    render_options,
)
from .systems import add_system_options, run_system
from .terminal import printable_json

BAD_INPUT, FAILURE = 2, 1
TRACEBACK_VARIABLE = "PLANETGEN_TRACEBACK"


def execute(arguments: list[str]) -> int:
    try:
        take_ctrl_c_from_blender()
        given = parser().parse_args(arguments)
        return given.run(given) or 0
    except SystemExit as stop:  # from --help
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return report_interruption()
    except Exception as error:
        if os.environ.get(TRACEBACK_VARIABLE):
            raise
        print(f"planetgen: {one_line(error)}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILURE


def one_line(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; try a lower level, width or size"
    return " ".join(str(error).split()) or type(error).__name__


def parser() -> Parser:
    program = Parser(prog="planetgen", description="Make procedural planets without a window.")
    commands = program.add_subparsers(required=True, metavar="COMMAND")

    listing = commands.add_parser("presets", help="list the presets")
    listing.set_defaults(run=_presets)

    recipe = commands.add_parser("recipe", help="write every parameter of a planet")
    add_planet_options(recipe)
    recipe.add_argument("-o", "--output", type=Path, help=".json or .toml; printed if left out")
    recipe.add_argument(
        "--upgrade", action="store_true", help="give an old recipe its preset's present look"
    )
    recipe.set_defaults(run=_recipe)

    render = commands.add_parser("render", help="render a picture or a turntable")
    add_planet_options(render)
    _add_output(render, ".png, .jpg, .webp, .tif, .exr, or with --frames .mp4")
    add_render_options(render)
    render.set_defaults(run=_render)

    export = commands.add_parser("export", help="write a scene or a model")
    add_planet_options(export)
    _add_output(export, ".blend, .glb, .usdz, .fbx, .obj, .ply, .stl, or .json for the cells")
    add_export_options(export)
    export.set_defaults(run=_export)

    maps = commands.add_parser("maps", help="write texture maps")
    add_planet_options(maps)
    _add_output(maps, "a folder")
    add_map_options(maps)
    cartography.add_region_options(maps)
    maps.set_defaults(run=_maps)
    cartography.add_commands(commands)

    system = commands.add_parser("system", help="make a star with planets, moons and a camera")
    add_system_options(system)
    system.set_defaults(run=run_system)

    batch = commands.add_parser("batch", help="make many planets, with a gallery")
    add_batch_options(batch)
    batch.set_defaults(run=run_batch)

    # Without a `help` it is left out of the list, as only `batch` starts it.
    commands.add_parser(WORKER_COMMAND).set_defaults(run=lambda _: serve(one_line))
    return program


def _add_output(command: Parser, kinds: str) -> None:
    command.add_argument("-o", "--output", type=Path, required=True, help=kinds)


def _presets(given: Namespace) -> None:
    for preset in presets().values():
        print(f"{preset.name:<12} {preset.family:<10} {preset.description}")


def _recipe(given: Namespace) -> None:
    recipe = planet_recipe(given, given.upgrade)
    if given.output:
        write_recipe(recipe, given.output)
    else:
        print(printable_json(recipe_json(recipe)), end="")


def _render(given: Namespace) -> None:
    outputs.render(planet_recipe(given), given.output, render_options(given))


def _export(given: Namespace) -> None:
    outputs.export(planet_recipe(given), given.output, export_options(given))


def _maps(given: Namespace) -> None:
    if given.region is None and given.tiles is None:
        outputs.maps(planet_recipe(given), given.output, map_options(given))
    else:
        cartography.region_maps(given)
