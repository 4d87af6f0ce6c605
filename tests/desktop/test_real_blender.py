"""The zip, installed in a real Blender: in the background, and in a window with a pointer."""

import time

import pytest
from desktop_blender import BLENDER, ROOT, Blender
from interrupting import interrupted

from planet_addon.files.images import read_image

pytestmark = pytest.mark.desktop

ADD_BUTTON, SEED_FIELD, QUALITY_ROW, UPGRADE_BUTTON = 165, 264, 554, 580
"""Pixels below the top of the sidebar."""

ADJUST_LAST_OPERATION = """
bpy.context.window_manager.operators[-1].properties.subdivisions = 5
with in_view(): bpy.ops.ed.undo_redo('EXEC_DEFAULT', True)
None"""
SHAPE = "round(sum(v.co.length for v in active().data.vertices[:500]), 5)"


@pytest.fixture(scope="module")
def blender(tmp_path_factory):
    return Blender(tmp_path_factory.mktemp("blender"), ROOT / "dist" / "planet_addon.zip")


def is_colourful(pixels):
    return (pixels[..., :3].max(axis=2) - pixels[..., :3].min(axis=2) > 0.1).mean()


def test_the_example_script_renders(blender, tmp_path):
    script = ROOT / "docs" / "example.py"
    blender.run("-b", "--python-exit-code", 1, "--python", script, "--", tmp_path, 1, 64)
    assert is_colourful(read_image(tmp_path / "earthlike-1.png")) > 0.2


def test_planetgen_is_a_blender_command(blender, tmp_path):
    small = ["--size", 48, "--samples", 2, "--set", "mesh.subdivisions=4"]
    blender.run(
        "--command", "planetgen", "render", "--preset", "jovian", *small, "-o", tmp_path / "a.png"
    )
    assert is_colourful(read_image(tmp_path / "a.png")) > 0.05
    refused = blender.run("--command", "planetgen", "recipe", "--preset", "jovain", status=2)
    assert "did you mean 'jovian'" in refused.stderr
    batch = ["batch", "--preset", "icy", "--seeds", "1-2", "--do", "render", "--jobs", 2]
    blender.run("--command", "planetgen", *batch, *small, "-o", tmp_path)
    assert len(list(tmp_path.glob("icy-*/*.png"))) >= 2


def test_a_translated_interface_changes_nothing(blender):
    script = """
import bpy
view = bpy.context.preferences.view
view.language, view.use_translate_new_dataname = "ja_JP", True
bpy.ops.planet.add(preset="jovian", subdivisions=3)
bpy.context.object.planet.quality.width = 64
bpy.ops.planet.bake()
bpy.ops.planet.set_up_studio()
assert bpy.context.object.active_material.node_tree.nodes["Albedo Map"].outputs[0].is_linked
"""
    blender.run("-b", "--python-exit-code", 1, "--python-expr", script)


def test_blenders_own_gltf_export_waits_for_the_maps(blender, tmp_path):
    script = f"""
import bpy
bpy.ops.planet.add(preset="icy", subdivisions=3)
bpy.context.object.planet.quality.width = 128
bpy.context.object.planet.quality.mode = "auto"
bpy.ops.export_scene.gltf(filepath={str(tmp_path / "a.gltf")!r}, export_format="GLTF_SEPARATE")
"""
    blender.run("-b", "--python-exit-code", 1, "--python-expr", script)
    assert (64, 128) in {read_image(path).shape[:2] for path in tmp_path.glob("*.png")}


def test_an_artists_first_minutes(blender, tmp_path):
    with blender.window() as window:
        window.open_sidebar()
        window.ask(
            "bpy.context.window_manager.planet_sidebar.preset = 'earthlike'\nview().tag_redraw()"
        )
        window.click(ADD_BUTTON)
        window.wait_for("active() and active().name == 'Earthlike'")
        window.ask(ADJUST_LAST_OPERATION)
        window.wait_for("len(active().data.vertices) == 2562")
        window.ask("active().planet.quality.width = 512\nNone")
        window.ask("with in_view(): bpy.ops.ed.undo_push()\nNone")
        window.wait_until_idle()
        assert window.ask("len(bpy.context.scene.objects)") == 5
        first = window.ask(SHAPE)

        window.press("KP_Decimal")
        time.sleep(2)
        window.screenshot(tmp_path / "solid.png")
        assert is_colourful(read_image(tmp_path / "solid.png")[400:600, 500:750]) > 0.5

        window.click(SEED_FIELD)
        window.xdotool("key", "4", "2", "Return")
        window.wait_for("active().planet.seed == 42")
        window.wait_until_idle()
        second = window.ask(SHAPE)
        assert second != first
        for keys, seed, shape in (("ctrl+z", 7, first), ("ctrl+shift+z", 42, second)):
            window.press(keys)
            window.wait_for(f"active().planet.seed == {seed}")
            window.wait_until_idle()
            assert window.ask(SHAPE) == shape

        window.click(QUALITY_ROW)
        window.wait_for("active().planet.quality.mode == 'draft'")
        window.ask("active().planet.quality.width = 16384\nNone")
        window.wait_until_idle()
        window.click(QUALITY_ROW, across=0.75)
        window.wait_for("bool(addon('ui.work').activity)")
        window.press("Escape")
        window.wait_until_idle()
        assert window.ask("active().planet.quality.mode") == "draft"
        assert window.ask("max(image.size[0] for image in bpy.data.images)") <= 512

        window.ask("active().planet.quality.width = 256\nNone")
        window.click(QUALITY_ROW, across=0.75)
        window.wait_for("active().planet.quality.mode == 'final'")

        window.press("shift+d")
        window.xdotool("key", "Return")
        window.wait_for("active().name == 'Earthlike.001' and len(active().children) == 2")
        window.press("Delete")
        window.wait_for("len(bpy.context.scene.objects) == 5")
        window.press("ctrl+z")
        window.wait_for("len(bpy.context.scene.objects) == 8")
        assert "Traceback" not in window.log


def test_a_bake_survives_whatever_happens_in_the_middle(blender, tmp_path):
    jobs, unchanged = "addon('ui.jobs').running", ["draft", 0]
    state = "active().planet.quality.mode, sum('planet_map' in each for each in bpy.data.images)"

    def do(call):
        window.ask(f"with in_view(): {call}\nNone")

    def start_baking(width=16384):
        do(f"active().planet.quality.width = {width}; bpy.ops.ed.undo_push()")
        window.wait_until_idle()
        do("bpy.ops.planet.bake('INVOKE_DEFAULT', True)")
        assert window.ask(f"len({jobs})") == 1

    with blender.window() as window:
        window.open_sidebar()
        do("bpy.ops.planet.add('EXEC_DEFAULT', True, preset='earthlike', subdivisions=4)")
        do(f"bpy.ops.wm.save_as_mainfile(filepath={str(tmp_path / 'saved.blend')!r})")

        start_baking()
        assert not window.ask("with in_view(): free = bpy.ops.planet.bake.poll()\nfree")
        window.press("ctrl+z")
        window.wait_for(f"not {jobs}")
        assert window.ask(state) == unchanged

        start_baking()
        window.press("Delete")
        window.wait_for(f"not {jobs}")
        window.press("ctrl+z")
        window.wait_for("active() and len(active().children) == 2")
        assert window.ask(state) == unchanged

        start_baking()
        do(f"bpy.ops.wm.open_mainfile(filepath={str(tmp_path / 'saved.blend')!r})")
        assert not window.ask(jobs)
        assert window.ask(state) == unchanged

        start_baking()
        window.ask(f"held = {jobs}\nNone")
        for verb in ("disable", "enable"):
            do(f"bpy.ops.preferences.addon_{verb}(module='bl_ext.user_default.planet_addon')")
            assert not window.ask("held")
            window.press("shift")  # Blender lets go of a dropped operator at the next event
        assert window.ask(state) == unchanged

        # Undoing something else, and a spell in Edit Mode, only delay it.
        start_baking(width=2048)
        do("active().location.x = 1; bpy.ops.ed.undo_push(); bpy.ops.ed.undo()")
        do("bpy.ops.object.mode_set('EXEC_DEFAULT', True, mode='EDIT')")
        window.wait_for(f"all(job.work.is_done for job in {jobs}.values())")
        assert window.ask(state) == unchanged
        window.press("Tab")
        window.wait_for(f"not {jobs}")
        assert window.ask(state) == ["final", 5]
        for keys, expected in (("ctrl+z", unchanged), ("ctrl+shift+z", ["final", 5])):
            window.press(keys)
            window.wait_until_idle()
            assert window.ask(state) == expected
        assert "Traceback" not in window.log


def test_every_panel_draws(blender):
    unfold = """
panels = addon('ui.panels')
panels.unregister()
for panel in panels.PANELS:
    panel.bl_options = set()
panels.register()
None"""
    with blender.window() as window:
        window.ask(unfold)
        window.open_sidebar()
        for preset in ("terra", "gaia", "moon", "saturn"):
            window.ask(
                f"with in_view(): bpy.ops.planet.add(preset='{preset}', subdivisions=3)\nNone"
            )
            window.point(500)
        assert window.ask("sidebar().active_panel_category") == "Planet"
        assert "Traceback" not in window.log
        assert "rna_uiItem" not in window.log


@pytest.mark.parametrize(
    "arguments",
    ["maps --width 32768 -o {}", "render --quality draft --samples 60000 --frames 2 -o {}/a.png"],
)
def test_ctrl_c_stops_any_command(blender, tmp_path, arguments):
    command = [BLENDER, "--command", "planetgen", *arguments.format(tmp_path).split()]
    assert interrupted([*command, "--preset", "icy"], tmp_path, env=blender.env) == 130
    assert list(tmp_path.iterdir()) == []


def test_closing_a_dialog_is_no_error(blender):
    with blender.window() as window:
        window.open_sidebar()
        window.ask("with in_view(): bpy.ops.planet.add(preset='icy', subdivisions=3)\nNone")
        window.press("shift")
        window.ask("with in_view(): bpy.ops.planet.refine('INVOKE_DEFAULT')\nNone")
        window.xdotool("key", "Escape")
        assert "Traceback" not in window.log


def test_upgrade_is_a_click_and_one_undo_step(blender):
    old = ROOT / "tests" / "released" / "version-1" / "earthlike.blend"
    with blender.window() as window:
        window.open_sidebar()
        window.ask(f"bpy.ops.wm.open_mainfile(filepath={str(old)!r}, load_ui=False)\nNone")
        window.click(UPGRADE_BUTTON)
        window.wait_for("active().planet.preset_version > 1")
        window.press("ctrl+z")
        window.wait_for("active().planet.preset_version == 1")
        assert window.ask("'_planet_revision' not in active().active_material")
        assert "Traceback" not in window.log
