"""`planetgen maps --region`, `atlas` and `print`, none of which needs Blender."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..core import InputError, Planet, Recipe
from ..core.errors import brief
from ..core.output.printing import Print
from ..core.output.region import REGION_MAPS, Region
from ..core.recipe.parameters import Section
from ..files.atlas import Atlas, check_atlas, write_atlas
from ..files.atomic import check_writable
from ..files.maps import DESCRIPTION_FILE
from ..files.pictures import load_planet
from ..files.prints import check_print_file, write_print
from ..files.regions import RegionOptions, write_region
from ..files.values import parse_value
from .options import Parser, add_planet_options, planet_recipe
from .outputs import check_pictures
from .terminal import with_progress


def add_commands(commands: Any) -> None:
    for name, about, written, section, run in (
        ("atlas", "draw an atlas, with GeoJSON", "a folder", Atlas, _atlas),
        ("print", "write a globe for a 3D printer", "an .stl file", Print, _print),
    ):
        command = commands.add_parser(name, help=about)
        add_planet_options(command)
        command.add_argument("-o", "--output", type=Path, required=True, help=written)
        for flag, parameter in section.parameters().items():
            if parameter.kind == "bool":
                command.add_argument(
                    f"--{flag}", action="store_const", const="true", help=parameter.tooltip
                )
            else:
                note = f"{parameter.tooltip}; {parameter.expected}".replace("%", "%%")
                command.add_argument(f"--{flag}", metavar=parameter.unit.upper() or None, help=note)
        command.set_defaults(run=run)


def add_region_options(command: Parser) -> None:
    group = command.add_argument_group("a square of ground, for a game engine")
    group.add_argument(
        "--region",
        metavar="LAT,LON,KM",
        help="--width samples a side; --format may be r16, raw or tif",
    )
    group.add_argument("--tiles", metavar="N", help="cut it into N by N tiles, each --width wide")


def region_maps(given: Namespace) -> None:
    if given.region is None:
        raise InputError("--tiles needs --region")
    if given.region.count(",") != 2:
        raise InputError(f"--region needs LAT,LON,KM, not {brief(given.region)}")
    if given.projection != "equirect":
        raise InputError("a --region has a projection of its own")
    typed = dict(zip(("latitude", "longitude", "size"), given.region.split(","), strict=True))
    values = {
        name: parse_value(f"--region's {name}", Region.parameters()[name], text)
        for name, text in typed.items()
    }
    values |= _values(Region, Namespace(width=str(given.width), tiles=given.tiles))
    names = REGION_MAPS if given.maps is None else filter(None, given.maps.lower().split(","))
    maps = tuple(dict.fromkeys(name.strip() for name in names))
    options = RegionOptions(Region(**values), given.format, given.normals, maps)
    recipe = planet_recipe(given)
    options.region.check(recipe)
    check_writable(given.output / DESCRIPTION_FILE)
    with_progress(write_region(_built(recipe), given.output, options))


def _atlas(given: Namespace) -> None:
    atlas, recipe = Atlas(**_values(Atlas, given)), planet_recipe(given)
    check_atlas(recipe)
    check_writable(given.output / "relief.png")
    with_progress(write_atlas(_built(recipe), given.output, atlas))


def _print(given: Namespace) -> None:
    size = Print(**_values(Print, given))
    check_print_file(given.output)
    with_progress(write_print(_built(planet_recipe(given)), given.output, size))


def _values(section: type[Section], given: Namespace) -> dict[str, Any]:
    return {
        name: parse_value(f"--{name}", parameter, text)
        for name, parameter in section.parameters().items()
        if (text := getattr(given, name, None)) is not None
    }


def _built(recipe: Recipe) -> Planet:
    check_pictures(recipe)
    return with_progress(load_planet(recipe))
