"""Runs pytest on a copy of the package whose every default and preset has changed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

OTHER_DEFAULTS = """

def declare(default, parameter, declare=declare):
    match parameter.kind:
        case "float" | "int" if parameter.label != "Preset Version":
            far = max(parameter.slider, key=lambda end: abs(end - default))
            default = (round if parameter.kind == "int" else float)(0.7 * default + 0.3 * far)
        case "bool":
            default = not default
        case "choice":
            default = next(name for name, _ in parameter.choices if name != default)
        case "color":
            default = "#ff00ff"
        case "gradient":
            default = [(0.0, "#ff00ff")]
    return declare(default, parameter)
"""


def run_in_later_release(folder, *arguments):
    package = shutil.copytree(ROOT / "planet_addon", folder / "planet_addon")
    with (package / "core" / "recipe" / "parameters.py").open("a", encoding="utf-8") as file:
        file.write(OTHER_DEFAULTS)
    for preset in (package / "presets").glob("*/*.toml"):
        preset.write_text("# Nothing like what it was\n", encoding="utf-8")
    paths = f"pythonpath={folder.as_posix()} tests"
    command = [sys.executable, "-m", "pytest", "-q", "-pno:cacheprovider", "-o", paths, *arguments]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=300
    )
