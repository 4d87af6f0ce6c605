"""CSV files with a row per planet and a column per parameter, however a spreadsheet saved them."""

import csv
import functools
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..core import InputError, Recipe
from ..core.errors import brief, unknown
from ..core.recipe.pictures import with_paths
from ..core.recipe.recipe import all_parameters
from .pictures import INPUTS
from .text import read_text
from .values import parse_value

LARGEST_TABLE = 64_000_000
DELIMITERS = ";\t|,"
"""On a tie the first wins, so that a single column may hold decimal commas."""

HEADER_WITHIN = 30
PROBLEMS_SHOWN = 3
NOTES = ""
"""The key of a column that is only for people."""

NOTE_HEADINGS = ("note", "notes", "comment", "comments", "remarks", "description")
TOTALS = ("total", "totals", "sum", "grand total", "average")

LOCAL_TRUTHS = dict.fromkeys(("wahr", "vrai", "verdadero", "vero", "verdadeiro", "waar"), "true")
LOCAL_TRUTHS |= dict.fromkeys(("falsch", "faux", "falso", "onwaar"), "false")

EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
"""A number such as 6,371, whose mark may be a decimal point or part the thousands."""

GROUPING_SPACE = re.compile(r"(?<=\d)[\s'\N{RIGHT SINGLE QUOTATION MARK}](?=\d{3}(?!\d))")


class Row(NamedTuple):
    line: int
    name: str
    """Empty if the row gives none."""
    recipe: Recipe


class _Record(NamedTuple):
    line: int
    cells: list[str]


def read_table(path: Path, default_preset: str) -> list[Row]:
    """Every row's planet. An empty cell keeps its preset's value; a bad row refuses them all."""
    text = read_text(path, LARGEST_TABLE)
    try:
        delimiter, header = _find_header(text)
        keys = _column_keys(header)
        records = [
            record
            for record in _records(text, delimiter)
            if record.line > header.line and record.cells != header.cells
        ]
    except InputError as error:
        raise InputError(f"{path}, {error}") from None
    if not records:
        raise InputError(f"{path} has no rows under its header")
    marks = _decimal_marks(keys, records)
    # A file that shows no preference follows its delimiter, as spreadsheets do.
    usual = "," if delimiter == ";" and len(keys) > 1 else "."
    rows, problems = [], []
    for record in records:
        try:
            cells = _cells(keys, record, marks, usual)
            rows.append(_row(record.line, cells, default_preset, path.absolute().parent))
        except InputError as error:
            problems.append(f"line {record.line}: {error}")
    if problems:
        more = len(problems) - PROBLEMS_SHOWN
        shown = problems[:PROBLEMS_SHOWN] + ([f"and {more} more"] if more > 0 else [])
        raise InputError(f"{path}, " + "; ".join(shown))
    return rows


def _records(text: str, delimiter: str, strict: bool = True) -> Iterator[_Record]:
    """The rows that hold anything, apart from comments, without their trailing empty cells."""
    unpadded = re.sub(rf'" +(?=[{delimiter}\n]|\Z)', '"', text)
    reader = csv.reader(
        io.StringIO(unpadded), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for row in reader:
            cells = [re.sub(r'^="(.*)"$', r"\1", cell.strip().strip("\ufeff")) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not (len(cells) == 1 and cells[0].startswith(("# ", "```"))):
                yield _Record(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: not valid CSV ({error}); check its quotes") from None


def _find_header(text: str) -> tuple[str, _Record]:
    """The delimiter and early row that name the most columns, which passes over any title."""
    candidates = [
        (delimiter, record)
        for delimiter in DELIMITERS
        for record in itertools.islice(_records(text, delimiter, strict=False), HEADER_WITHIN)
    ]
    if not candidates:
        raise InputError("line 1: the file is empty")

    def rank(candidate: tuple[str, _Record]) -> tuple[int, int, int]:
        line, cells = candidate[1]
        return len({_columns().get(_plain(cell)) for cell in cells} - {None}), -line, len(cells)

    return max(candidates, key=rank)


def _column_keys(header: _Record) -> list[str | None]:
    """None stands for a column without a heading."""
    keys: list[str | None] = []
    for cell in header.cells:
        key = NOTES if cell.startswith("#") else _columns().get(_plain(cell))
        if cell and key is None:
            error = unknown("column", cell, filter(None, _columns().values()))
            raise InputError(f"line {header.line}: {error} A heading that begins with # is skipped")
        if key and key in keys:
            raise InputError(f"line {header.line}: the column {key} is given twice")
        keys.append(key)
    return keys


@functools.cache
def _columns() -> dict[str, str]:
    named = {_plain(key): key for key in ("name", "preset", *all_parameters())}
    return named | dict.fromkeys(NOTE_HEADINGS, NOTES)


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def _is_numeric(key: str | None) -> bool:
    return key in all_parameters() and all_parameters()[key].kind in ("int", "float")


def _decimal_marks(keys: list[str | None], records: list[_Record]) -> set[str]:
    """The marks that the file's numbers can only be using as a decimal point."""
    return {
        found[1]
        for record in records
        for key, cell in zip(keys, record.cells, strict=False)
        if _is_numeric(key) and not EITHER_WAY.fullmatch(cell)
        if (found := re.fullmatch(r"[^.,]*([.,])[^.,]+", cell))
    }


def _cells(keys: list[str | None], record: _Record, marks: set[str], usual: str) -> dict[str, str]:
    cells = {}
    for key, cell in itertools.zip_longest(keys, record.cells):
        if cell and key is None:
            raise InputError(f"{brief(cell)} is under no heading; quote cells that hold commas")
        if cell and key:
            cells[key] = _number(key, cell, marks, usual) if _is_numeric(key) else cell
    return cells


def _number(key: str, cell: str, marks: set[str], usual: str) -> str:
    """The cell as Python spells numbers. What is not a number is left for the parameter's check."""
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    text = GROUPING_SPACE.sub("", text)
    if text.endswith("%"):
        share = _number(key, text[:-1].strip(), marks, usual)
        return f"{share}e-2" if re.fullmatch(r"[+-]?[\d.]+", share) else cell
    if either := EITHER_WAY.fullmatch(text):
        mark = either[1]
        if len(marks) != 1 and mark != usual:
            whole = text.replace(mark, "")
            raise InputError(f"{key} {cell!r} could be read two ways; write {whole} or {text}0")
        return text.replace(mark, "." if mark in marks or len(marks) != 1 else "")
    for thousands, point in (",.", ".,"):
        if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([{point}]\d+)?", text):
            text = text.replace(thousands, "")
    return text.replace(",", ".")


def _row(line: int, cells: dict[str, str], default_preset: str, folder: Path) -> Row:
    name = cells.pop("name", "")
    if name.casefold() in TOTALS and "preset" not in cells:
        raise InputError(f"{name!r} looks like a row of totals; delete it, or give it a preset")
    recipe = Recipe.preset(cells.pop("preset", default_preset))
    values = {}
    for key, cell in cells.items():
        parameter = all_parameters()[key]
        text = LOCAL_TRUTHS.get(cell.lower(), cell) if parameter.kind == "bool" else cell
        values[key] = parse_value(key, parameter, text)
    for key in values.keys() & INPUTS.keys():
        values = {**INPUTS[key].turns_on, **values}
    return Row(line, name, with_paths(recipe.with_values(values), folder.joinpath))
