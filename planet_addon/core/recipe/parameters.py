"""How a parameter is declared, and how a user's value for it is checked.

Blender's properties, `--set`, validation and the reference page all come from these declarations.
"""

import dataclasses
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, ClassVar, Self, cast

import numpy as np

from ..errors import InputError, brief
from ..numerics.color import Color, Gradient, Stop, from_hex

MOST_STOPS = 256
LONGEST_TEXT = 4096


@dataclass(frozen=True)
class Parameter:
    kind: str
    """One of float, int, bool, choice, color, gradient, text, path and features."""
    label: str
    tooltip: str
    limits: tuple[float, float] = (0.0, 1.0)
    slider: tuple[float, float] = (0.0, 1.0)
    unit: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    """Names with their labels. Blender saves the index, so only ever append."""

    @property
    def expected(self) -> str:
        low, high = (f"{limit:.10g}" for limit in self.limits)
        return {
            "float": f"a number from {low} to {high}",
            "int": f"a whole number from {low} to {high}",
            "bool": "true or false",
            "choice": "one of " + ", ".join(name for name, _ in self.choices),
            "color": 'a colour: "#rrggbb", or three linear numbers from 0 to 1',
            "gradient": f"a list of 1 to {MOST_STOPS} [position from 0 to 1, colour] stops",
            "text": "text",
            "path": "a file's path",
        }[self.kind]

    def check(self, name: str, value: object) -> object:
        """The value in its one canonical form, or an `InputError`."""
        try:
            return self._canonical(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{name} must be {self.expected}, not {brief(value)}") from None

    def _canonical(self, value: Any) -> object:
        match self.kind:
            case "float":
                return _real(value, *self.limits)
            case "int" if _is_number(value, *self.limits) and value == int(value):
                return int(value)
            case "bool" if isinstance(value, bool | np.bool_):
                return bool(value)
            case "choice" if isinstance(value, str) and value.lower() in dict(self.choices):
                return value.lower()
            case "color":
                return _color(value)
            case "gradient" if isinstance(value, list | tuple) and 0 < len(value) <= MOST_STOPS:
                stops = (Stop(_real(position, 0, 1), _color(rgb)) for position, rgb in value)
                return tuple(sorted(stops, key=lambda stop: stop.position))
            case "text" | "path" if isinstance(value, str) and _is_storable(value):
                return value
        raise ValueError


def _is_number(value: Any, low: float, high: float) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and low <= value <= high  # type: ignore[operator]


def _is_storable(value: str) -> bool:
    return len(value.encode()) <= LONGEST_TEXT and "\0" not in value


def _real(value: Any, low: float, high: float) -> float:
    """Rounded to float32, as Blender stores it, so that a saved planet is the same planet."""
    if not _is_number(value, -1e30, 1e30):
        raise ValueError
    rounded = float(str(np.float32(value)))
    if not low <= rounded <= high:
        raise ValueError
    return rounded


def _color(value: Any) -> Color:
    if isinstance(value, str):
        if not re.fullmatch(r"#?[0-9a-fA-F]{6}", value):
            raise ValueError
        value = from_hex(value)
    red, green, blue = (_real(part, 0, 1) for part in value)
    return red, green, blue


class Section:
    """A frozen dataclass of parameters, checked whenever one is made."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __post_init__(self) -> None:
        for name, parameter in self.parameters().items():
            object.__setattr__(self, name, parameter.check(name, getattr(self, name)))

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        return {f.name: f.metadata["parameter"] for f in dataclasses.fields(cls) if f.metadata}

    def only(self, *names: str) -> Self:
        """These parameters alone, as the key for a stage. Reading any other is an error."""
        return cast(Self, _Subset(**{name: getattr(self, name) for name in names}))


class _Subset(SimpleNamespace):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(vars(self).values()))


def declare(default: object, parameter: Parameter) -> Any:
    default = parameter.check(parameter.label, default)
    return dataclasses.field(default=default, metadata={"parameter": parameter})


Range = tuple[float, float]


def number(
    default: float,
    label: str,
    tooltip: str,
    limits: Range = (0.0, 1.0),
    slider: Range | None = None,
    unit: str = "",
) -> Any:
    return declare(default, Parameter("float", label, tooltip, limits, slider or limits, unit))


def count(
    default: int, label: str, tooltip: str, limits: Range, slider: Range | None = None
) -> Any:
    return declare(default, Parameter("int", label, tooltip, limits, slider or limits))


def switch(default: bool, label: str, tooltip: str) -> Any:
    return declare(default, Parameter("bool", label, tooltip))


def choice(default: str, label: str, tooltip: str, choices: Mapping[str, str]) -> Any:
    return declare(default, Parameter("choice", label, tooltip, choices=tuple(choices.items())))


def color(default: str | Color, label: str, tooltip: str) -> Any:
    return declare(default, Parameter("color", label, tooltip))


def gradient(default: list[tuple[float, str]] | Gradient, label: str, tooltip: str) -> Any:
    return declare(default, Parameter("gradient", label, tooltip))


def text(default: str, label: str, tooltip: str) -> Any:
    return declare(default, Parameter("text", label, tooltip))


def path(label: str, tooltip: str) -> Any:
    return declare("", Parameter("path", label, tooltip))
