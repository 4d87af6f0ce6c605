"""Write the reference page from the parameters' declarations: `parameter_page.py OUTPUT`."""

import sys
from pathlib import Path

import numpy as np

from planet_addon.core import Recipe
from planet_addon.core.numerics.color import to_srgb
from planet_addon.core.recipe.parameters import Parameter
from planet_addon.core.recipe.recipe import all_parameters

INTRODUCTION = """\
# Parameters

Each key works in a recipe file, in `--set KEY=VALUE`, and as `planet.planet.KEY` in Blender.
Presets override the defaults. A colour is `"#rrggbb"` in sRGB, or three linear numbers; a gradient
is a list of `[position, colour]` stops. `make docs` writes this page.
"""


def page() -> str:
    lines, heading = [INTRODUCTION], None
    for key, parameter in all_parameters().items():
        section = key.rpartition(".")[0] or "planet"
        if section != heading:
            lines += [""] * bool(heading) + [f"## {section}", ""]
            lines += ["| Key | In the sidebar | Default | Range | Meaning |", "| --- " * 5 + "|"]
            heading = section
        cells = f"`{key}`", parameter.label, _default(key, parameter), _range(parameter)
        lines.append(f"| {' | '.join(cells)} | {parameter.tooltip} |")
    return "\n".join(lines) + "\n"


def _default(key: str, parameter: Parameter) -> str:
    value = Recipe().value(key)
    if parameter.kind == "color":
        return "`#" + bytes((to_srgb(np.array(value)) * 255).round().astype(np.uint8)).hex() + "`"
    if parameter.kind == "features":
        return "none; see [Directing](directing.md)"
    if parameter.kind == "gradient":
        return f"{len(value)} stops"
    return f"{value:g}" if parameter.kind == "float" else str(value).lower()


def _range(parameter: Parameter) -> str:
    if parameter.kind in ("float", "int"):
        unit = {"length": "", "share": "", "deg": "degrees"}.get(parameter.unit, parameter.unit)
        low, high = parameter.limits
        return f"{low:.10g} to {high:.10g} {unit}".strip()
    return ", ".join(name for name, _ in parameter.choices)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
