"""Which planets a batch holds: presets, recipes or rows, times seeds, times a sweep."""

import re
from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ...core import InputError, Recipe
from ...core.errors import brief
from ...core.recipe.parameters import Parameter
from ...core.recipe.presets import DEFAULT_PRESET, presets
from ...core.recipe.recipe import find_parameter
from ...core.recipe.surprise import surprise
from ...files.recipes import SUFFIXES, read_recipe
from ...files.tables import read_table
from ...files.values import parse_value
from ..options import changes
from .names import folder_name

MOST_PLANETS = 100_000
SWEEP_STEPS = Parameter("int", "", "", (2, 10_000))


class Entry(NamedTuple):
    name: str
    folder: str
    recipe: Recipe


class _Source(NamedTuple):
    name: str
    """Empty for a planet that goes by its preset and seed."""
    recipe: Recipe | None
    """None for a surprise, which its seed decides."""
    place: str


def batch_entries(given: Namespace) -> list[Entry]:
    sources, changed = _sources(given), changes(given)
    seeds = [None] if given.seeds is None else parse_seeds(given.seeds)
    steps = _sweep(given.sweep[0]) if given.sweep else {"": {}}
    if len(given.sweep) > 1:
        raise InputError("--sweep steps one parameter; use --csv to vary several")
    _refuse_too_many(len(sources) * len(seeds) * len(steps))

    entries = []
    places: dict[str, str] = {}
    unnamed: Counter[str] = Counter()
    for source in sources:
        for seed in seeds:
            recipe = source.recipe or surprise(seed or 0)
            recipe = recipe.with_values(changed | ({} if seed is None else {"seed": seed}))
            if source.name:
                stem = source.name if seed is None else f"{source.name}-{seed}"
            else:
                stem = f"{recipe.origin}-{recipe.seed}"
                unnamed[stem] += 1
                stem += f"-{unnamed[stem]}" if unnamed[stem] > 1 else ""
            for suffix, values in steps.items():
                folder = folder_name(stem + suffix)
                if folder.casefold() in places:  # as Windows and macOS compare them
                    both = f"{places[folder.casefold()]} and {source.place}"
                    raise InputError(f"{both} would share the folder {folder!r}; rename one")
                places[folder.casefold()] = source.place
                entries.append(Entry(stem + suffix, folder, recipe.with_values(values)))
    return entries


def parse_seeds(text: str) -> list[int]:
    """Seeds from a list of numbers and ranges, such as 1-100,250."""
    seeds: list[int] = []
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,20})\s*(?:[-\N{EN DASH}]\s*(\d{1,20})\s*)?", part)
        if not found:
            raise InputError(f"--seeds needs numbers and ranges like 1-100,250, not {brief(text)}")
        ends = found[1], found[2] or found[1]
        first, last = (parse_value("a seed", find_parameter("seed"), end) for end in ends)
        if first > last:
            raise InputError(f"--seeds {part.strip()} runs backward")
        _refuse_too_many(len(seeds) + last - first + 1)
        seeds += range(first, last + 1)
    return list(dict.fromkeys(seeds))


def _sources(given: Namespace) -> list[_Source]:
    if given.surprise:
        if given.preset is not None:
            raise InputError("give --preset or --surprise, not both")
        return [_Source("surprise", None, "--surprise")]
    listed = DEFAULT_PRESET if given.preset is None else given.preset
    names = list(presets()) if listed.lower() == "all" else listed.split(",")
    recipes = list(dict.fromkeys(Recipe.preset(name) for name in names))
    if given.csv:
        if len(recipes) > 1:
            raise InputError("with --csv, --preset names the one preset for rows that give none")
        rows = read_table(given.csv, recipes[0].origin)
        return [_Source(row.name, row.recipe, f"line {row.line}") for row in rows]
    if given.recipes:
        if given.preset is not None:
            raise InputError("give --preset or --recipes, not both")
        files = [file for path in given.recipes for file in _recipe_files(path)]
        return [_Source(_recipe_name(file), read_recipe(file), str(file)) for file in files]
    return [_Source("", recipe, recipe.origin) for recipe in recipes]


def _recipe_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.iterdir()
        if file.suffix.lower() in SUFFIXES and not file.name.startswith(".")
    )
    if not files:
        raise InputError(f"{path} holds no .json or .toml recipes")
    return files


def _recipe_name(file: Path) -> str:
    """The picks from an earlier batch keep their folders' names."""
    name = file.absolute().parent.name if file.name == "recipe.json" else file.stem
    return name.encode(errors="replace").decode()


def _sweep(text: str) -> dict[str, dict[str, object]]:
    """Each step's change, by the ending that it gives a planet's name."""
    key, equals, listed = (part.strip() for part in text.lower().partition("="))
    if not equals or listed.count(":") not in (0, 2):
        raise InputError(f"--sweep needs KEY=FROM:TO:STEPS or KEY=A,B,C, not {brief(text)}")
    parameter = find_parameter(key)
    if parameter.kind in ("gradient", "path"):
        raise InputError(f"{key} cannot be swept; give each value a row with --csv")
    texts = _evenly(key, parameter, *listed.split(":")) if ":" in listed else listed.split(",")
    name = key.rpartition(".")[2]
    return {
        f"-{name}={each.strip().removeprefix('#')}": {key: parse_value(key, parameter, each)}
        for each in texts
    }


def _evenly(key: str, parameter: Parameter, *texts: str) -> list[str]:
    if parameter.kind not in ("int", "float"):
        raise InputError(f"{key} is not a number, so list its values: --sweep {key}=A,B,C")
    first, last = (parse_value(key, parameter, end) for end in texts[:2])
    count = parse_value("the sweep's steps", SWEEP_STEPS, texts[2])
    values = ((first * (count - 1 - i) + last * i) / (count - 1) for i in range(count))
    return [str(round(v)) if parameter.kind == "int" else f"{round(v, 12):.6g}" for v in values]


def _refuse_too_many(count: int) -> None:
    if count > MOST_PLANETS:
        raise InputError(f"that is {count:,} planets; a batch holds at most {MOST_PLANETS:,}")
