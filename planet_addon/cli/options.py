"""Flags that several commands share, and the checked options that they become."""

import argparse
import re
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, cast

from ..core import InputError, Recipe
from ..core.errors import brief, unknown
from ..core.output.shot import Shot
from ..core.recipe.parameters import Parameter
from ..core.recipe.presets import DEFAULT_PRESET
from ..core.recipe.recipe import find_parameter
from ..core.recipe.sections.body import Quality
from ..core.recipe.surprise import surprise
from ..core.recipe.upgrade import upgraded
from ..files.maps import MapOptions
from ..files.palettes import read_palette
from ..files.pictures import HEIGHTMAP
from ..files.recipes import read_recipe
from ..files.values import parse_value

SIZE = Parameter("int", "", "", (16, 16_384))
SAMPLES = Parameter("int", "", "", (1, 65_536))
FRAMES = Parameter("int", "", "", (1, 9999))
ALTITUDE = Parameter("float", "", "", (0.05, 1e6))


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # Abbreviations would stop working whenever a later release added a similar flag.
        super().__init__(allow_abbrev=False, **settings)
        # Lets a value such as -33,151 follow its flag without an equals sign.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError(message)


@dataclass(frozen=True)
class RenderOptions:
    size: tuple[int, int]
    samples: int
    engine: str
    quality: str
    angles: dict[str, float]
    """Those of a `Shot` that were given."""
    altitude: float | None
    frames: int
    transparent: bool
    stars: bool = False
    fly_down: bool = False


@dataclass(frozen=True)
class ExportOptions:
    texture_width: int | None
    """None leaves it to the recipe's `quality.width`."""


def add_planet_options(command: Parser) -> None:
    source = command.add_mutually_exclusive_group()
    source.add_argument("--preset", help=f"see `planetgen presets`; default {DEFAULT_PRESET}")
    source.add_argument("--recipe", type=Path, metavar="FILE", help="a JSON or TOML recipe")
    source.add_argument("--surprise", action="store_true", help="a world of any kind, by its seed")
    command.add_argument("--seed", metavar="N")
    add_change_options(command)


def add_set_option(command: Parser, about: str) -> None:
    command.add_argument(
        "--set", action="extend", nargs="+", default=[], metavar="KEY=VALUE", help=about
    )


def add_change_options(command: Parser) -> None:
    add_set_option(command, "change parameters, as in terrain.amplitude=0.1")
    command.add_argument("--heightmap", type=Path, metavar="FILE", help="your own terrain")
    command.add_argument("--height-range", metavar="MIN,MAX", help="its lowest and highest metres")
    command.add_argument("--palette", type=Path, metavar="PICTURE", help="a giant's colours")


def planet_recipe(given: Namespace, upgrade: bool = False) -> Recipe:
    seed = {} if given.seed is None else dict([_setting("seed", given.seed)])
    if given.recipe:
        recipe = read_recipe(given.recipe)
    elif given.surprise:
        recipe = surprise(cast(int, seed.get("seed", 0)))
    else:
        recipe = Recipe.preset(DEFAULT_PRESET if given.preset is None else given.preset)
    return (upgraded(recipe) if upgrade else recipe).with_values(changes(given) | seed)


def changes(given: Namespace) -> dict[str, object]:
    """What --set, --heightmap, --height-range and --palette ask for, by dotted key."""
    values: dict[str, object] = {}
    if given.heightmap:
        if not given.heightmap.is_file():
            raise InputError(f"the height map {given.heightmap} does not exist")
        values = {**HEIGHTMAP.turns_on, HEIGHTMAP.key: str(given.heightmap.absolute())}
    if given.height_range:
        lowest, highest = _pair("--height-range", "MIN,MAX", given.height_range)
        values |= [_setting("world.lowest", lowest), _setting("world.highest", highest)]
    if given.palette:
        values |= {"bands.palette": read_palette(given.palette), "bands.palette_source": "gradient"}
    return values | assignments(given)


def assignments(given: Namespace) -> dict[str, object]:
    """What --set asks for."""
    values: dict[str, object] = {}
    for assignment in given.set:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f"--set needs KEY=VALUE, not {brief(assignment)}")
        values |= [_setting(key.strip().lower(), text)]
    return values


def add_render_options(command: Parser) -> None:
    group = command.add_argument_group("rendering")
    group.add_argument("--size", default="1024", help="pixels: 1024 or 1920x1080")
    group.add_argument("--samples", default="24", metavar="N")
    group.add_argument("--engine", default="cycles", type=one_of("engine", "cycles", "eevee"))
    group.add_argument("--quality", default="final", type=one_of("quality", "final", "draft"))
    group.add_argument("--transparent", action="store_true", help="no stars; keeps the air's glow")
    group.add_argument("--stars", action="store_true", help="also beside a sunlit planet")
    group.add_argument("--frames", metavar="N", help="a looping turntable of this many frames")
    group.add_argument(
        "--fly-down", action="store_true", help="over --frames, from the full disc to the place"
    )
    group.add_argument("--at", metavar="LAT,LON", help="the place to look at")
    group.add_argument("--altitude", metavar="KM", help="a close-up from this far above it")
    for name, parameter in Shot.parameters().items():
        usual = "its best side" if name in ("latitude", "longitude") else f"{getattr(Shot, name):g}"
        note = f"{parameter.tooltip}; default {usual}"
        group.add_argument(_flag(name), metavar=parameter.unit.upper() or "RADII", help=note)


def render_options(given: Namespace) -> RenderOptions:
    typed = {name: getattr(given, name) for name in Shot.parameters()}
    if given.at:
        typed["latitude"], typed["longitude"] = _pair("--at", "LAT,LON", given.at)
    if given.altitude and given.distance:
        raise InputError("give --altitude or --distance, not both")
    if given.fly_down and (given.distance or given.pitch or not given.frames):
        raise InputError("--fly-down needs --frames, and chooses its own --distance and --pitch")
    angles = {
        name: parse_value(_flag(name), parameter, typed[name])
        for name, parameter in Shot.parameters().items()
        if typed[name] is not None
    }
    return RenderOptions(
        size=picture_size(given.size),
        samples=parse_value("--samples", SAMPLES, given.samples),
        engine=given.engine,
        quality=given.quality,
        angles=angles,
        altitude=given.altitude and parse_value("--altitude", ALTITUDE, given.altitude),
        frames=parse_value("--frames", FRAMES, given.frames) if given.frames else 0,
        transparent=given.transparent,
        stars=given.stars,
        fly_down=given.fly_down,
    )


def picture_size(text: str) -> tuple[int, int]:
    sides = [parse_value("--size", SIZE, side) for side in text.lower().split("x", 1)]
    return sides[0], sides[-1]


def add_export_options(command: Parser) -> None:
    command.add_argument(
        "--texture-width", metavar="N", help="default: the recipe's quality.width, 4096"
    )


def export_options(given: Namespace) -> ExportOptions:
    width = given.texture_width
    return ExportOptions(
        width and parse_value("--texture-width", Quality.parameters()["width"], width)
    )


def add_map_options(command: Parser) -> None:
    group = command.add_argument_group("maps")
    group.add_argument(
        "--width", type=int, default=MapOptions.width, help="texels round the equator"
    )
    group.add_argument("--maps", metavar="A,B", help="default: the usual set for a material")
    group.add_argument("--format", default="png", help="png, exr or npy")
    group.add_argument("--projection", default="equirect", help="equirect or cube")
    group.add_argument("--normals", default="opengl", help="opengl or directx")


def map_options(given: Namespace) -> MapOptions:
    return MapOptions(given.width, given.maps, given.format, given.projection, given.normals)


def one_of(what: str, *names: str) -> Callable[[str], str]:
    def check(text: str) -> str:
        if text.lower() not in names:
            raise argparse.ArgumentTypeError(str(unknown(what, text, names)))
        return text.lower()

    return check


def _setting(key: str, text: str) -> tuple[str, object]:
    return key, parse_value(key, find_parameter(key), text)


def _pair(flag: str, form: str, text: str) -> list[str]:
    if text.count(",") != 1:
        raise InputError(f"{flag} needs {form}, not {brief(text)}")
    return text.split(",")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
