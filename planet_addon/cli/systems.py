"""`planetgen system`: a star with planets, moons and a belt, as a scene or a picture."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..core import InputError
from ..core.errors import unknown
from ..core.systems.layout import SystemOptions
from ..core.systems.plan import bodies_of, plan_system
from ..files.atomic import check_writable
from ..files.formats import FILM, PICTURE_FORMATS
from ..files.pictures import load_pictures
from ..files.values import parse_value
from .options import SAMPLES, Parser, add_set_option, assignments, picture_size
from .outputs import require_blender
from .terminal import quiet_blender

SUFFIXES = (".blend", *(suffix for suffix in PICTURE_FORMATS if suffix != FILM))


def add_system_options(command: Parser) -> None:
    for name, parameter in SystemOptions.parameters().items():
        if parameter.kind == "bool":
            command.add_argument(
                f"--{name}", action="store_const", const="true", help=parameter.tooltip
            )
        else:
            note = f"{parameter.tooltip}; default {getattr(SystemOptions, name):g}"
            command.add_argument(f"--{name}", metavar="N", help=note)
    add_set_option(command, "change parameters of every planet and moon")
    command.add_argument("--size", default="1920x1080", help="pixels, which the maps are sized for")
    command.add_argument("--samples", default="24", metavar="N")
    command.add_argument("-o", "--output", type=Path, required=True, help=".blend, or a picture")


def run_system(given: Namespace) -> None:
    """Input is checked before Blender is started."""
    values: dict[str, Any] = {
        name: parse_value(f"--{name}", parameter, text)
        for name, parameter in SystemOptions.parameters().items()
        if (text := getattr(given, name)) is not None
    }
    size, samples = picture_size(given.size), parse_value("--samples", SAMPLES, given.samples)
    path, options = given.output, SystemOptions(**values)
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path.name}: {unknown('file type', path.suffix, SUFFIXES)}")
    plan = plan_system(options, size, assignments(given))
    for body in bodies_of(plan.layout):
        load_pictures(body.recipe)
    require_blender()
    check_writable(path)
    with quiet_blender():
        from .staged_system import write_system

        write_system(plan, options, size, samples, path.absolute())
