"""Exports from the window, through Blender's file browser."""

import pytest
from desktop_blender import ROOT, Blender

pytestmark = pytest.mark.desktop

WINDOWS = "len(bpy.context.window_manager.windows)"
ACCEPT = """
browser = bpy.context.window_manager.windows[-1]
with bpy.context.temp_override(window=browser, area=browser.screen.areas[0]):
    bpy.ops.file.execute()
None"""


@pytest.fixture(scope="module")
def window(tmp_path_factory):
    blender = Blender(tmp_path_factory.mktemp("blender"), ROOT / "dist" / "planet_addon.zip")
    with blender.window() as window:
        window.ask("view().spaces.active.overlay.show_overlays = False\nNone")
        window.ask("with in_view(): bpy.ops.planet.add(preset='earthlike', subdivisions=3)\nNone")
        yield window
        assert "Traceback" not in window.log


@pytest.mark.parametrize(
    ("call", "taken"),
    [
        ("export_maps('INVOKE_DEFAULT', directory='{}/', width=64)", "albedo.png"),
        ("export_region('INVOKE_DEFAULT', directory='{}/', width=33, tiles=2)", "rock_x1_y0.png"),
        ("export_atlas('INVOKE_DEFAULT', directory='{}/', width=400)", "coasts.geojson"),
        ("export_print('INVOKE_DEFAULT', filepath='{}/a.stl', hemispheres=True)", "a_south.stl"),
    ],
    ids=["maps", "region", "atlas", "print"],
)
def test_the_artists_file_is_replaced_only_if_they_agree(window, tmp_path, call, taken):
    own = tmp_path / taken
    own.write_bytes(b"painted")
    for answer in ("Escape", "Return"):
        assert [*tmp_path.iterdir(), own.read_bytes()] == [own, b"painted"]
        window.press("shift")
        window.ask(f"with in_view(): bpy.ops.planet.{call.format(tmp_path)}\nNone")
        window.wait_for(f"{WINDOWS} == 2")
        window.ask(ACCEPT)
        window.wait_for(f"{WINDOWS} == 1")
        assert not window.ask("addon('ui.jobs').running")
        window.xdotool("key", answer)
        window.wait_for("not addon('ui.jobs').running")
    assert own.stat().st_size > len(b"painted")
