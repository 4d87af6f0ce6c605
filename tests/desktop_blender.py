"""Drives a real Blender executable, and its window under Xvfb."""

import contextlib
import json
import os
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
BLENDER = os.environ.get("BLENDER", "blender")
WIDTH, HEIGHT = 1500, 1100
PATIENCE = 240
"""Seconds. The window is drawn in software, and shares its cores with other tests."""

SET_UP = """
import bpy
if archive := {zip!r}:
    bpy.ops.extensions.package_install_files(
        filepath=archive, repo="user_default", enable_on_install=True
    )
bpy.context.preferences.view.show_splash = False
# Software OpenGL would spend most of the tests' time on these.
bpy.context.preferences.system.viewport_aa = "OFF"
bpy.context.preferences.system.anisotropic_filter = "FILTER_0"
bpy.ops.wm.save_userpref()
"""


class Blender:
    """A Blender with preferences of its own, and the zip installed if one is given."""

    def __init__(self, folder, archive):
        self.folder = folder
        self.env = os.environ | {"BLENDER_USER_RESOURCES": str(folder / "resources")}
        (folder / "resources").mkdir()
        set_up = SET_UP.format(zip=str(archive or ""))
        self.run("-b", "--python-exit-code", "1", "--python-expr", set_up)

    def run(self, *arguments, status=0):
        command = [BLENDER, *map(str, arguments)]
        done = subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=600)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    @contextlib.contextmanager
    def window(self):
        screen = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
        with _running(screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            display = f":{int(server.stdout.readline())}"
            env = self.env | {"DISPLAY": display, "PLANET_MAILBOX": str(self.folder)}
            agent = ROOT / "tests" / "desktop" / "window_agent.py"
            command = [BLENDER, "-p", "0", "0", str(WIDTH), str(HEIGHT), "--python", str(agent)]
            with (
                (self.folder / "window.log").open("w") as log,
                _running(command, env=env, stdout=log, stderr=subprocess.STDOUT),
            ):
                yield Window(self.folder, env)


class Window:
    def __init__(self, folder, env):
        self.folder, self.env = folder, env

    def ask(self, code, seconds=PATIENCE):
        """Run the lines in Blender and return the value of the last."""
        (self.folder / "question.part").write_text(code)
        (self.folder / "question.part").rename(self.folder / "question")
        reply, deadline = self.folder / "reply", time.monotonic() + seconds
        while not reply.exists():
            assert time.monotonic() < deadline, f"no answer to {code}\n{self.log}"
            time.sleep(0.05)
        answer = json.loads(reply.read_text())
        reply.unlink()
        assert "error" not in answer, answer["error"]
        return answer["value"]

    def wait_for(self, condition, seconds=PATIENCE):
        deadline = time.monotonic() + seconds
        while not self.ask(condition):
            assert time.monotonic() < deadline, f"never true: {condition}\n{self.log}"

    def wait_until_idle(self):
        self.wait_for("not addon('ui.live').is_busy() and not addon('ui.work').activity")

    def xdotool(self, *arguments):
        subprocess.run(["xdotool", *map(str, arguments)], env=self.env, check=True, timeout=30)
        for _ in range(3):  # each answer is a turn of Blender's event loop
            self.ask("None")

    def point(self, down, across=0.45):
        """Move to so many pixels below the sidebar's top."""
        x, top, width = self.ask("s = sidebar()\ns.x, s.y + s.height, s.width")
        for nudge in (2, 0):
            self.xdotool("mousemove", int(x + width * across) + nudge, HEIGHT - top + down)

    def click(self, down, across=0.45):
        self.point(down, across)
        self.xdotool("click", 1)

    def press(self, keys):
        """Over the viewport."""
        for nudge in (2, 0):
            self.xdotool("mousemove", 300 + nudge, 500)
        self.xdotool("key", keys)

    def open_sidebar(self, keep_cube=False):
        if not keep_cube:
            self.ask("bpy.data.objects.remove(bpy.data.objects['Cube'])")
            self.ask("with in_view(): bpy.ops.ed.undo_push()\nNone")
        self.press("n")
        self.wait_for("sidebar().width > 100 and sidebar().active_panel_category != 'UNSUPPORTED'")
        self.ask("sidebar().active_panel_category = 'Planet'\nsidebar().tag_redraw()")

    def screenshot(self, path):
        subprocess.run(["import", "-window", "root", path], env=self.env, check=True, timeout=30)

    @property
    def log(self):
        return (self.folder / "window.log").read_text()


@contextlib.contextmanager
def _running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(5)
            process.kill()
