"""Photograph the sidebar in the Blender that BLENDER names: `sidebar_picture.py ZIP OUTPUT`."""

import runpy
import sys
import tempfile
from pathlib import Path

DRIVER = Path(__file__).resolve().parents[1] / "tests" / "desktop_blender.py"

STAGE = """
with in_view(): bpy.ops.planet.add('INVOKE_DEFAULT')
space = view().spaces.active
space.region_3d.view_distance, space.region_3d.view_location = 4.4, (0.1, 0.25, 0)
space.overlay.show_floor = space.overlay.show_axis_x = space.overlay.show_axis_y = False
None"""
SMOOTH = "bpy.context.preferences.system.viewport_aa = '5'\nview().tag_redraw()"


def main(archive: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        blender = runpy.run_path(str(DRIVER))["Blender"](Path(folder), archive)
        with blender.window() as window:
            window.open_sidebar()
            window.ask(STAGE)
            window.wait_for("not addon('ui.live').is_busy()", seconds=300)
            window.ask(SMOOTH)
            window.press("Escape")
            window.screenshot(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), Path(sys.argv[2]))
