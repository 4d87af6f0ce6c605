"""Add Planet and Set Up Studio by clicks, from Blender's start-up file and in an artist's scene."""

import numpy as np
import pytest
from desktop_blender import ROOT, Blender

from planet_addon.files.images import read_image

pytestmark = pytest.mark.desktop

ADD_BUTTON, SURPRISE_BUTTON, SEA_LEVEL, STUDIO_BUTTON, LATITUDE = 165, 195, 355, 605, 724
GO_TO_ROW, FLY_DOWN, BAKE_ANIMATION = 635, 660, 712
"""Pixels below the top of the sidebar, for a planet with seven key controls."""

NAMES = "sorted(obj.name for obj in bpy.data.objects if not obj.parent)"
SCENE = "bpy.context.scene"
ALBEDO = "active().active_material.node_tree.nodes['Albedo Map'].image"
VIEW = "view().spaces.active.region_3d"
IS_IN_VIEW = "addon('ui.viewport').Viewport(view()).shows(active().location, {radius}, {least})"


@pytest.fixture(scope="module")
def shared_window(tmp_path_factory):
    blender = Blender(tmp_path_factory.mktemp("blender"), ROOT / "dist" / "planet_addon.zip")
    with blender.window() as window:
        # Software OpenGL draws the grid slowly.
        window.ask("view().spaces.active.overlay.show_overlays = False\nNone")
        window.open_sidebar(keep_cube=True)
        yield window


@pytest.fixture
def window(shared_window):
    shared_window.ask("bpy.ops.wm.read_homefile(load_ui=False)\nNone")
    shared_window.ask("with in_view(): bpy.ops.ed.undo_push()\nNone")
    yield shared_window
    assert "Traceback" not in shared_window.log


def add(window, preset):
    window.ask(
        f"bpy.context.window_manager.planet_sidebar.preset = {preset!r}\nview().tag_redraw()"
    )
    window.click(ADD_BUTTON)
    window.wait_for(f"active().name == {preset.title()!r}")


def type_into(window, field, number):
    window.click(field)
    window.xdotool("key", *str(number), "Return")


def adjust_last_operation(window, change):
    window.ask(
        f"bpy.context.window_manager.operators[-1].properties.{change}\n"
        "with in_view(): bpy.ops.ed.undo_redo('EXEC_DEFAULT', True)\nNone"
    )


def test_from_the_startup_file(window):
    add(window, "earthlike")
    assert window.ask(NAMES) == ["Camera", "Earthlike", "Light"]
    assert window.ask(IS_IN_VIEW.format(radius=1, least=0.4))
    adjust_last_operation(window, "subdivisions = 4")
    assert window.ask(NAMES) == ["Camera", "Earthlike", "Light"]
    window.press("ctrl+z")
    assert window.ask(NAMES) == ["Camera", "Cube", "Light"]
    assert window.ask("len(active().data.vertices), active().active_material.name") == [
        8,
        "Material",
    ]
    window.press("ctrl+shift+z")
    assert window.ask(NAMES) == ["Camera", "Earthlike", "Light"]

    type_into(window, SEA_LEVEL, 25)
    assert window.ask("active().planet.liquid.cover") == 0.25

    window.click(STUDIO_BUTTON)
    assert window.ask(f"{VIEW}.view_perspective, {SCENE}.camera.name") == [
        "CAMERA",
        "Planet Camera",
    ]
    render = f"{SCENE}.render.engine, {SCENE}.cycles.samples, {SCENE}.cycles.use_denoising"
    assert window.ask(render) == ["CYCLES", 16, False]

    height = f"{SCENE}.camera.location.z"
    low = window.ask(height)
    type_into(window, LATITUDE, 60)
    high = window.ask(height)
    assert high > low + 2
    window.click(STUDIO_BUTTON)
    assert window.ask(height) == pytest.approx(high)
    assert window.ask("len(bpy.data.cameras), len(bpy.data.lights)") == [2, 2]
    for _ in range(2):
        window.press("ctrl+z")
    assert window.ask(f"{SCENE}.planet_studio.latitude, {height}") == [15, low]


def test_three_actions_give_the_gallerys_picture(window, tmp_path):
    expected = read_image(ROOT / "docs" / "gallery" / "terra.jpg")
    window.ask(
        f"{SCENE}.render.resolution_x = {SCENE}.render.resolution_y = {len(expected)}\n"
        "bpy.context.preferences.view.render_display_type = 'NONE'\n"
        "done = []\nbpy.app.handlers.render_complete.append(lambda *_: done.append(1))"
    )
    add(window, "terra")
    window.click(STUDIO_BUTTON)
    window.press("F12")
    assert window.ask("addon('ui.live').is_busy()"), "F12 should come before the maps are sharp"
    window.wait_for("bool(done)", seconds=600)
    window.ask(f"bpy.data.images['Render Result'].save_render({str(tmp_path / 'f12.png')!r})")
    seen = read_image(tmp_path / "f12.png")[..., :3]
    assert np.abs(seen - expected).mean() < 0.02
    assert np.abs(np.diff(seen, axis=0)).mean() > 0.85 * np.abs(np.diff(expected, axis=0)).mean()


def test_auto_through_undo_copying_painting_and_saving(window, tmp_path):
    def albedo():
        window.wait_until_idle()
        return window.ask(f"image = {ALBEDO}\nimage.size[0], round(sum(image.pixels[:]))")

    def do(call):
        window.ask(f"with in_view(): {call}\nNone")

    add(window, "earthlike")
    adjust_last_operation(window, "subdivisions = 4")
    do("active().planet.quality.width = 1024; bpy.ops.ed.undo_push()")
    first = albedo()
    type_into(window, SEA_LEVEL, 10)
    second = albedo()
    assert first[0] == second[0] == 1024
    assert first != second
    for keys, expected in (("ctrl+z", first), ("ctrl+shift+z", second)):
        window.press(keys)
        assert albedo() == expected
    type_into(window, SEA_LEVEL, 90)
    window.press("ctrl+z")  # while it sharpens
    assert albedo() == second

    window.press("shift+d")
    window.xdotool("key", "Return")
    type_into(window, SEA_LEVEL, 90)
    assert albedo() != second
    do("bpy.context.view_layer.objects.active = bpy.data.objects['Earthlike']")
    assert albedo() == second

    do("bpy.ops.object.mode_set('EXEC_DEFAULT', True, mode='TEXTURE_PAINT')")
    # Debian's Blender comes with no brushes, so this paints where one would.
    canvas = "own = active().active_material; own.texture_paint_images[own.paint_active_slot]"
    do(f"{canvas}.pixels[:4000] = [1] * 4000")
    do("bpy.ops.object.mode_set('EXEC_DEFAULT', True, mode='OBJECT')")
    painted = albedo()
    assert painted != second
    type_into(window, SEA_LEVEL, 50)
    for operator in ("save_as_mainfile", "open_mainfile"):
        do(f"bpy.ops.wm.{operator}(filepath={str(tmp_path / 'auto.blend')!r})")
    assert albedo() == painted


def test_in_an_artists_scene(window):
    window.ask(
        "active().modifiers.new('Bevel', 'BEVEL')\n"
        f"{SCENE}.eevee.taa_render_samples = 8\n"
        f"{SCENE}.view_settings.view_transform = 'Filmic'\nNone"
    )
    add(window, "terra")
    window.click(STUDIO_BUTTON)
    assert window.ask(f"{SCENE}.camera.name") == "Planet Camera"
    assert "Cube" in window.ask(NAMES)
    assert window.ask("active().location.length") > 2.7
    assert "EEVEE" in window.ask(f"{SCENE}.render.engine")
    assert window.ask(f"{SCENE}.view_settings.view_transform") == "Filmic"
    assert window.ask("bpy.data.objects['Light'].hide_render")
    adjust_last_operation(window, "hide_other_lamps = False")
    assert not window.ask("bpy.data.objects['Light'].hide_render")

    # The studio was set up before the planet arrived, and is as it would have been afterward.
    pose = f"[*{SCENE}.camera.location, {SCENE}.camera.data.lens]"
    early = window.ask(pose)
    window.wait_for("'planet_extent' in active()")
    window.click(STUDIO_BUTTON)
    assert window.ask(pose) == pytest.approx(early, rel=0.01)


def test_surprise_me_replaces_only_a_surprise_that_is_untouched(window):
    planets = (
        "[obj.planet.seed for obj in bpy.data.objects if addon('scene.settings').is_planet(obj)]"
    )

    def click(count):
        before = window.ask(planets)
        window.click(SURPRISE_BUTTON)
        window.wait_for(f"{planets} != {before}")
        assert len(window.ask(planets)) == count

    click(1)
    first = window.ask(planets)
    click(1)
    window.press("ctrl+z")
    window.wait_for(f"{planets} == {first}")
    window.ask("active().planet.grade.hue = 20\nNone")
    click(2)


def test_go_to_takes_the_artists_camera_to_a_clicked_place_and_undo_brings_it_back(window):
    height, parts = f"{SCENE}.camera.location.length", "[each.name for each in active().children]"
    window.ask(
        f"{SCENE}.camera.location = 0, -9, 0\n"
        "bpy.context.window_manager.operator_properties_last('planet.go_to').vertices = 100_000\n"
        "None"
    )
    add(window, "earthlike")
    window.click(GO_TO_ROW, across=0.48)
    for x in (620, 622):
        window.xdotool("mousemove", x, 510)
    window.xdotool("click", 1)
    window.xdotool("key", "Return")
    window.wait_for(f"{height} < 1.2")
    assert window.ask(NAMES) == ["Camera", "Earthlike", "Light"]
    type_into(window, SEA_LEVEL, 25)
    assert "Earthlike Closeup" in window.ask(parts)
    for _ in range(2):
        window.press("ctrl+z")
    assert window.ask(height) == 9
    assert "Earthlike Closeup" not in window.ask(parts)


def test_a_keyed_sea_is_baked_and_flown_over_and_undo_takes_back_each(window):
    is_baked = "addon('scene.replaying').is_replaying(active())"
    window.ask(f"{SCENE}.frame_end, {SCENE}.render.resolution_percentage = 9, 5\nNone")
    add(window, "earthlike")
    window.ask("active().planet.quality.width = 128\nactive().planet.mesh.subdivisions = 4\nNone")
    for frame, cover in ((1, 0.1), (9, 0.7)):
        window.ask(f"{SCENE}.frame_set({frame})\nactive().planet.liquid.cover = {cover}\nNone")
        window.point(SEA_LEVEL)
        window.xdotool("key", "i")
    assert window.ask(f"{SCENE}.frame_set(5)\nactive().planet.liquid.cover") == pytest.approx(0.4)
    window.wait_until_idle()
    for button, done in (
        (BAKE_ANIMATION, is_baked),
        (FLY_DOWN, f"'Flight' in {SCENE}.camera.name"),
    ):
        window.click(button)
        window.xdotool("key", "Return")
        window.wait_for(done)
        window.wait_until_idle()
    assert not window.ask(is_baked)
    window.press("ctrl+z")
    assert window.ask(f"{SCENE}.camera.name, {is_baked}") == ["Camera", True]
    window.press("ctrl+z")
    assert not window.ask(is_baked)
