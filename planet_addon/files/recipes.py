"""Recipe files: JSON or TOML in, JSON or TOML out."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any, TypeGuard

from ..core import InputError, Recipe
from ..core.recipe.pictures import NO_PICTURES, Pictures, with_paths
from .atomic import replacing
from .guides import with_guide_files
from .text import read_text

LARGEST_RECIPE = 1_000_000
SUFFIXES = (".json", ".toml")

DEEP_KEY = re.compile(r"""(\.[ \t]*+([\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")
"""A dotted TOML key far longer than any of ours. Parsing one takes quadratic time and memory."""


def read_recipe(path: Path) -> Recipe:
    """A picture that the file names is looked for beside the file."""
    text = read_text(path, LARGEST_RECIPE)
    is_json = text.lstrip().startswith("{") or path.suffix.lower() == ".json"
    if not text.strip():
        raise InputError(f"{path} is empty")
    too_deep = InputError(f"{path} is nested too deeply to be a recipe")
    if not is_json and DEEP_KEY.search(text):
        raise too_deep
    try:
        data = (
            json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
        )
        if isinstance(data, dict):
            data.pop("maps", None)  # what `planetgen maps` adds about its own output
        recipe = Recipe.from_dict(data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(f"{path} is not valid {'JSON' if is_json else 'TOML'}: {error}") from None
    return with_paths(recipe, path.absolute().parent.joinpath)


def write_recipe(recipe: Recipe, path: Path, pictures: Pictures = NO_PICTURES) -> None:
    """A guide among the `pictures` that has no file, as a painted one, is written beside it."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"a recipe's name must end in .json or .toml, not {path.name!r}")
    recipe = with_guide_files(recipe, pictures, path)
    text = recipe_json(recipe) if path.suffix.lower() == ".json" else _recipe_toml(recipe)
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def recipe_json(recipe: Recipe) -> str:
    """JSON with one parameter or feature to a line."""

    def spelled(value: object, indent: str) -> str:
        if isinstance(value, dict):
            lines = (f'{indent}  "{key}": {spelled(v, indent + "  ")}' for key, v in value.items())
            return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
        if _is_tables(value):
            return "[\n" + ",\n".join(f"    {_literal(each)}" for each in value) + "\n  ]"
        return _literal(value)

    return spelled(recipe.to_dict(), "") + "\n"


def _recipe_toml(recipe: Recipe) -> str:
    lines, tables = [], []
    for key, value in recipe.to_dict().items():
        if isinstance(value, dict):
            tables.append((f"[{key}]", value))
        elif _is_tables(value):
            tables += [(f"[[{key}]]", each) for each in value]
        else:
            lines.append(f"{key} = {_literal(value)}")
    for heading, table in tables:
        lines += ["", heading, *(f"{key} = {_literal(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"


def _is_tables(value: object) -> TypeGuard[list[dict[str, Any]]]:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _literal(value: object) -> str:
    """JSON and TOML spell these numbers, strings and lists alike, but TOML must escape DEL."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"{key} is given twice")
        table[key] = value
    return table
