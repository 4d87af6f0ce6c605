"""Follow the tutorials in a real window, and photograph it: `tutorial_pictures.py ZIP [PAGE...]`.

BLENDER names the executable. The numbers of the marks are those of the pages' steps.
"""

import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from gallery_sketch import sketch
from tutorial_screen import Box, Screen

from planet_addon.files.images import write_image

ROOT = Path(__file__).resolve().parents[1]
TUTORIALS = ROOT / "docs" / "tutorials"
ZIP = "planet_addon.zip"
SCENE = "bpy.context.scene"

# Where things are in the harness's window, or are put.
MENUS = Box(0, 0, 400, 30)
PREFERENCES, PREFERENCES_MENU = Box(100, 100, 900, 420), Box(868, 106, 894, 130)
BROWSER, BROWSER_PATH = Box(100, 100, 1100, 480), Box(520, 110, 760, 130)
BROWSER_FILES, BROWSER_BUTTON = Box(350, 170, 850, 430), Box(962, 446, 1092, 472)
BROWSER_CROP = Box(316, 142, 1100, 480)
"""Without the folder's path."""
PLANET_TAB, PRESET_PICTURE = Box(1214, 222, 1238, 276), Box(962, 116, 1202, 210)
PRESETS = Box(320, 212, 1240, 730)
RENDER, RENDERED = Box(100, 100, 1060, 690), Box(150, 148, 1010, 676)
OUTPUT_TAB, PERCENTAGE = Box(1244, 468, 1270, 494), Box(1367, 505, 1485, 529)
FOLDER, FILE_FORMAT = Box(1284, 851, 1486, 876), Box(1284, 926, 1486, 950)
ENCODING, FLY = Box(1284, 1008, 1486, 1032), Box(958, 757, 1116, 782)
OPEN_SEA, HILLS = Box(435, 462, 535, 568), Box(628, 618, 658, 648)

SMALLER_MAPS = "active().planet.quality.width = 2048"
"""Quicker, and as much as the pictures can show."""
PLAIN_VIEW = """
overlay = view().spaces.active.overlay
overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = overlay.show_cursor = False
overlay.show_text = overlay.show_extras = overlay.show_relationship_lines = False
bpy.context.preferences.view.show_tooltips = False"""


def open_tab(screen: Screen) -> None:
    screen.do(PLAIN_VIEW)
    screen.window.press("n")
    screen.wait_for("sidebar().width > 100 and sidebar().active_panel_category != 'UNSUPPORTED'")
    screen.do("sidebar().active_panel_category = 'Planet'\nsidebar().tag_redraw()")


def add_planet(screen: Screen, preset: str = "") -> None:
    open_tab(screen)
    if preset:
        screen.click(PRESET_PICTURE)
        screen.click(screen.find(preset, PRESETS))
    screen.click("Add Planet")
    screen.do(SMALLER_MAPS)


def add_planet_in_studio(screen: Screen) -> None:
    """With the panels folded that would push the rest out of the window."""
    add_planet(screen)
    screen.click("Set Up Studio")
    screen.click("Presets")
    screen.click(screen.find("Studio", Box(955, 540, 1240, 995)))


def browse_to(screen: Screen, folder: Path, windows: int = 2) -> None:
    screen.place_window(BROWSER, windows)
    screen.type_into(BROWSER_PATH, folder)


def photograph_render(screen: Screen, name: str) -> None:
    screen.do(
        f"{SCENE}.render.resolution_percentage, {SCENE}.cycles.samples = 50, 8\n"
        "done = []\nbpy.app.handlers.render_complete.append(lambda *_: done.append(1))"
    )
    screen.window.press("F12")
    screen.place_window(RENDER)
    screen.wait_for("bool(done)")
    screen.window.xdotool("key", "KP_1")
    screen.photograph(name, RENDERED)
    screen.close_window()


def installing(screen: Screen, downloads: Path) -> None:
    screen.do(PLAIN_VIEW)
    screen.click(screen.find("Edit", MENUS))
    screen.click(screen.find("Preferences", Box(0, 30, 400, 450)))
    screen.place_window(PREFERENCES)
    steps = {2: screen.click(screen.find("Add-ons", PREFERENCES))}
    steps[3] = screen.click(PREFERENCES_MENU)
    steps[4] = screen.find("Install from Disk", PREFERENCES)
    screen.photograph("installing-menu", PREFERENCES, steps)
    screen.click(steps[4])
    browse_to(screen, downloads, windows=3)
    steps = {5: screen.click(screen.find(ZIP, BROWSER_FILES)), 6: BROWSER_BUTTON}
    screen.photograph("installing-file", BROWSER_CROP, steps)
    screen.click(BROWSER_BUTTON)
    screen.wait_for("hasattr(bpy.types, 'PLANET_PT_add')")
    screen.close_window()
    open_tab(screen)
    screen.photograph("installing-tab", Box(440, 28, 1240, 340), {9: PLANET_TAB})


def first_planet(screen: Screen, downloads: Path) -> None:
    open_tab(screen)
    steps = {1: screen.click(PRESET_PICTURE), 2: screen.find("Terra", PRESETS)}
    screen.photograph("first-presets", PRESETS._replace(top=84), steps)
    screen.click(steps[2])
    screen.click("Add Planet")
    screen.do(SMALLER_MAPS)
    screen.wait_until_sharp()
    steps = {3: screen.row("Add Planet"), 4: screen.click(screen.row("Browse Seeds"))}
    screen.wait_until_sharp()
    steps |= {6: screen.find("Close"), 7: screen.row("Sea Level")}
    screen.photograph("first-seeds", Box(300, 230, 1240, 860), steps)
    screen.click(steps[6])
    screen.click("Set Up Studio")
    photograph_render(screen, "first-render")


def from_a_sketch(screen: Screen, downloads: Path) -> None:
    write_image(downloads / "sketch.png", 1.0 - 0.85 * sketch())
    shutil.copy(downloads / "sketch.png", TUTORIALS)
    add_planet_in_studio(screen)
    screen.click("Paint Guides")
    steps = {5: screen.row("Load a Sketch")}
    steps[4] = screen.row("Paint Guides")
    screen.photograph("sketch-button", Box(900, 535, 1240, 850), steps)
    screen.click(steps[5])
    browse_to(screen, downloads)
    screen.click(screen.find("sketch.png", BROWSER_FILES))
    screen.click(BROWSER_BUTTON)
    screen.wait_for("active().planet.guides.dark_land")
    screen.type_into("Clouds", 8)
    steps = {8: screen.row("Clouds"), 9: screen.click(screen.row("Place Features"))}
    steps[10] = screen.click("Hurricane")
    steps[11] = screen.click(OPEN_SEA)
    screen.wait_until_sharp()
    screen.photograph("sketch-world", Box(280, 175, 1240, 850), steps)


def own_scene(screen: Screen, downloads: Path) -> None:
    scene, maker = downloads / "desert.blend", ROOT / "scripts" / "tutorial_desert.py"
    command = [os.environ.get("BLENDER", "blender"), "-b", "--python-exit-code", "1", "-P"]
    subprocess.run([*command, maker, "--", scene], check=True, timeout=300)
    shutil.copy(scene, TUTORIALS)
    screen.do(f"bpy.ops.wm.open_mainfile(filepath={str(scene)!r})")
    add_planet(screen, "Saturn")
    screen.wait_until_sharp()
    screen.click("Presets")
    steps = {6: screen.click(screen.row("In Your Sky")), 7: screen.row("Put in Sky")}
    screen.photograph("scene-button", Box(900, 480, 1240, 720), steps)
    screen.click(steps[7])
    steps = {8: screen.row("Size"), 9: screen.row("Lean")}
    screen.type_into(steps[8], 12)
    screen.type_into(steps[9], 20)
    screen.photograph("scene-placed", Box(60, 250, 1240, 860), steps)
    photograph_render(screen, "scene-render")


def flight(screen: Screen, downloads: Path) -> None:
    add_planet_in_studio(screen)
    screen.wait_until_sharp()
    steps = {3: screen.click(OUTPUT_TAB), 4: PERCENTAGE}
    screen.type_into(PERCENTAGE, 50)
    screen.do(f"{SCENE}.render.image_settings.file_format = 'FFMPEG'")
    screen.photograph(
        "flight-movie", Box(1200, 815, 1500, 1075), {9: FOLDER, 10: FILE_FORMAT, 11: ENCODING}
    )
    screen.do(f"{SCENE}.render.image_settings.file_format = 'PNG'")
    screen.click(screen.row("Fly Down"))
    screen.photograph("flight-dialog", Box(280, 170, 1500, 850), steps | {6: FLY})
    screen.click(FLY)
    screen.do("view().spaces.active.show_object_viewport_mesh = False")  # slow to draw
    screen.wait_until_sharp()
    screen.do(f"{SCENE}.frame_set({SCENE}.frame_end)")
    photograph_render(screen, "flight-render")


def game_engine(screen: Screen, downloads: Path) -> None:
    add_planet_in_studio(screen)
    screen.wait_until_sharp()
    screen.do("view().spaces.active.region_3d.view_perspective = 'PERSP'")
    screen.click("Export")
    screen.click("Ground for Games")
    screen.window.xdotool("click", "--repeat", 7, 5)  # the wheel
    steps = {4: screen.find("Ground for Games"), 6: screen.click(screen.row("Pick the Square"))}
    steps[5] = steps[6]._replace(top=steps[6].top - 26, bottom=steps[6].bottom - 26)
    steps[7] = screen.click(HILLS)
    steps[8] = screen.row("Size")
    screen.type_into(steps[8], 30)
    steps[9] = screen.row("Export Ground")
    screen.click(steps[9])
    browse_to(screen, downloads)
    screen.click(BROWSER_BUTTON)
    screen.wait_until_sharp()
    screen.wait_for(f"bool({SCENE}.planet_region.exported)")
    screen.point(*HILLS.middle)
    screen.photograph("game-square", Box(340, 260, 1240, 900), steps)
    tiles = [
        word
        for name in ("height", "albedo", "normal", "rock")
        for word in ("-label", f"{name}.png", downloads / f"{name}.png")
    ]
    layout = ["-font", "DejaVu-Sans", "-pointsize", "14", "-tile", "x1", "-geometry", "220x220+3+3"]
    sheet = screen.pictures / "game-files.jpg"
    subprocess.run(["montage", *tiles, *layout, "-quality", "82", sheet], check=True, timeout=120)


PAGES = {
    "installing": installing,
    "first-planet": first_planet,
    "sketch": from_a_sketch,
    "own-scene": own_scene,
    "flight": flight,
    "game-engine": game_engine,
}


def main(archive: Path, pages: list[str]) -> None:
    if strangers := set(pages) - PAGES.keys():
        raise SystemExit(f"no page {', '.join(strangers)}; there are {', '.join(PAGES)}")
    harness = runpy.run_path(str(ROOT / "tests" / "desktop_blender.py"))
    for page in pages or PAGES:
        with tempfile.TemporaryDirectory() as name:
            downloads = Path(name, "Downloads")
            downloads.mkdir()
            shutil.copy(archive, downloads / ZIP)
            blender = harness["Blender"](Path(name), None if page == "installing" else archive)
            with blender.window() as window:
                PAGES[page](Screen(window, TUTORIALS / "pictures"), downloads)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), sys.argv[2:])
