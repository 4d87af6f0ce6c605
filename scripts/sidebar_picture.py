"""Photograph the sidebar in the Blender that BLENDER names: `sidebar_picture.py ZIP OUTPUT`."""

import runpy
import sys
import tempfile
from pathlib import Path

DRIVER = Path(__file__).resolve().parents[1] / "tests" / "desktop_blender.py"

STAGE = """
panels = addon('ui.panels')
panels.unregister()
next(each for each in panels.PANELS if each.bl_label == 'Terrain').bl_options = set()
panels.register()
bpy.context.window_manager.planet_sidebar.preset = 'earthlike'
with in_view(): bpy.ops.planet.add(preset='earthlike', subdivisions=9)
with in_view(): bpy.ops.planet.browse_seeds()
space = view().spaces.active
space.region_3d.view_distance, space.region_3d.view_location = 4.4, (0.1, 0.25, 0)
space.overlay.show_floor = space.overlay.show_axis_x = space.overlay.show_axis_y = False
None"""


def main(archive: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        blender = runpy.run_path(str(DRIVER))["Blender"](Path(folder), archive)
        with blender.window() as window:
            window.ask(STAGE)
            window.open_sidebar()
            window.wait_for("addon('ui.browser').page.work is None", seconds=300)
            window.press("Escape")
            window.screenshot(output)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), Path(sys.argv[2]))
