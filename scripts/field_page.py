"""Write the page of fields from their table: `field_page.py OUTPUT`."""

import sys
from pathlib import Path

from planet_addon.core.engine.fields import GROUPS

INTRODUCTION = """\
# Fields

What the layers of a planet read and write: see [Design](design.md). The attributes and maps are
public, and the fields' own names are not. `make docs` writes this page.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for group, fields in GROUPS.items():
        lines += [
            f"## {group}\n",
            "| Field | Unit | Meaning | Attribute | Map |",
            "| --- " * 5 + "|",
        ]
        for field in fields:
            cells = _code(field.name), field.unit, field.meaning, _code(*field.attributes)
            lines.append(f"| {' | '.join(cells)} | {_code(field.map)} |")
        lines.append("")
    return "\n".join(lines)


def _code(*names: str) -> str:
    return ", ".join(f"`{name}`" for name in names if name)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
