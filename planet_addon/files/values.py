"""Parameter values as people type them, on a command line or in a spreadsheet."""

import json
from typing import Any

from ..core.recipe.parameters import Parameter

TRUTHS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


def parse_value(name: str, parameter: Parameter, text: str) -> Any:
    """The checked value that the text spells, or an `InputError` that gives the range."""
    return parameter.check(name, _spelled(parameter.kind, text.strip()))


def _spelled(kind: str, text: str) -> object:
    try:
        match kind:
            case "int" if text.lstrip("+-").isdecimal():
                return int(text)
            case "float" | "int":
                return float(text.replace("\N{MINUS SIGN}", "-"))
            case "bool":
                return TRUTHS.get(text.lower(), text)
            case "gradient" | "features":
                return json.loads(text)
            case "color" if "," in text:
                return [float(part) for part in text.strip("[]()").split(",")]
    except (ValueError, RecursionError):
        pass
    return text
