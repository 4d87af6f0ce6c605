"""The built-in presets: a TOML recipe each, whose first line is a comment that describes it."""

import functools
import tomllib
import unicodedata
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, brief, unknown

FOLDER = Path(__file__).parents[2] / "presets"
DEFAULT_PRESET = "terra"


class Preset(NamedTuple):
    name: str
    family: str
    """Its folder: realistic or stylised."""
    description: str
    source: str

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").title()

    @property
    def values(self) -> dict[str, Any]:
        return tomllib.loads(self.source)


@functools.cache
def presets() -> dict[str, Preset]:
    found = {}
    for file in sorted(FOLDER.glob("*/*.toml")):
        source = file.read_text(encoding="utf-8")
        description = source.partition("\n")[0].removeprefix("# ")
        found[file.stem] = Preset(file.stem, file.parent.name, description, source)
    return found


def find_preset(name: object) -> Preset:
    if not isinstance(name, str):
        raise InputError(f"preset must be a name such as {DEFAULT_PRESET!r}, not {brief(name)}")
    key = unicodedata.normalize("NFKC", name).strip().lower()  # for full-width letters
    if key not in presets():
        raise unknown("preset", name, presets())
    return presets()[key]
