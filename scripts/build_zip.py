"""Build and validate the extension's zip with Blender's own builder: `build_zip.py OUTPUT`."""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def build_zip(output: Path) -> None:
    spec = importlib.util.find_spec("bpy")
    if spec is None or spec.origin is None:
        raise SystemExit("the builder comes with the bpy package, which is not installed")
    wheel = Path(spec.origin).parent
    builder = next(wheel.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    tags = next(wheel.glob("*/scripts/modules/_bpy_internal/extensions/tags.py"), None)
    output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        # The builder wants the manifest and the package's own files side by side.
        staged = Path(scratch, "extension")
        shutil.copytree(ROOT / "planet_addon", staged, ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("blender_manifest.toml", "LICENSE"):
            shutil.copy(ROOT / name, staged)
        checks = [f"--valid-tags={tags}"] if tags else []
        for arguments in (
            ["build", f"--source-dir={staged}", f"--output-filepath={output}"],
            ["validate", str(output)],
        ):
            subprocess.run([sys.executable, builder, *arguments, *checks], check=True, timeout=120)


if __name__ == "__main__":
    build_zip(Path(sys.argv[1]).absolute())
