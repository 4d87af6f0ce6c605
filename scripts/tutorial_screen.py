"""A reader's view of Blender's window: finds controls by reading their labels, and marks them."""

import os
import re
import subprocess
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

PATIENCE = 1800
"""Seconds for a render or a build, with software OpenGL on a busy machine."""
ZOOM = 3
"""Tesseract misreads letters as small as Blender's."""
MARK, BADGE_RADIUS = "#ffd21f", 13

HURRY = """
addon('ui.live').settle()
for job in (addon('ui.browser').page, *addon('ui.jobs').running.values()):
    if job and job.work:
        job.work.advance(float('inf'))"""
"""Finishes the add-on's work without drawing its progress."""


class Box(NamedTuple):
    """In pixels from the screen's top left."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def middle(self) -> tuple[int, int]:
        return (self.left + self.right) // 2, (self.top + self.bottom) // 2

    @property
    def geometry(self) -> str:
        return f"{self.right - self.left}x{self.bottom - self.top}+{self.left}+{self.top}"


class Screen:
    def __init__(self, window: Any, pictures: Path) -> None:
        self.window, self.pictures = window, pictures
        self.ask = window.ask
        self.grabbed = window.folder / "screen.png"

    def do(self, statements: str) -> None:
        """For what the pages do not ask of a reader, or what has no label."""
        self.ask(f"{statements}\nNone", PATIENCE)

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.ask(condition, PATIENCE):
            if time.monotonic() > deadline:
                raise TimeoutError(f"never true: {condition}")
            time.sleep(1)

    def wait_until_sharp(self) -> None:
        self.do(HURRY)
        self.wait_for("not (addon('ui.live').is_busy() or addon('ui.jobs').running)")

    def box_of(self, part: str) -> Box:
        """Of an area or a region of the main window."""
        x, y, width, height, full = self.ask(
            f"part = {part}\npart.x, part.y, part.width, part.height, "
            "bpy.context.window_manager.windows[0].height"
        )
        return Box(x, full - y - height, x + width, full - y)

    def close_window(self) -> None:
        self.do(
            "with bpy.context.temp_override(window=bpy.context.window_manager.windows[-1]):\n"
            "    bpy.ops.wm.window_close()"
        )

    def place_window(self, box: Box, count: int = 2) -> None:
        """The one that is opening, as a window manager would."""
        self.wait_for(f"len(bpy.context.window_manager.windows) == {count}")
        names = self._output("xdotool", "search", "--onlyvisible", "--class", "Blender").split()
        newest, size = max(names, key=int), (box.right - box.left, box.bottom - box.top)
        self.window.xdotool("windowmove", newest, box.left, box.top, "windowsize", newest, *size)
        self.point(*box.middle)

    def find(self, label: str, within: Box | None = None) -> Box:
        """The topmost such words in the sidebar, or in another part of the screen."""
        within, wanted = within or self.box_of("sidebar()"), _letters(label).split()
        for white in (50, 75, 35, 50):  # for plain, highlighted and dim controls
            words = self._read(within, white)
            for start in range(len(words)):
                run = words[start : start + len(wanted)]
                if [text for text, _ in run] == wanted:
                    first, last = run[0][1], run[-1][1]
                    middle = first.middle[1]
                    return Box(first.left - 8, middle - 12, last.right + 8, middle + 12)
        raise LookupError(f"{label!r} is not on the screen, which has {[w for w, _ in words]}")

    def row(self, label: str) -> Box:
        """The sidebar's whole width at a label."""
        sidebar = self.box_of("sidebar()")
        return self.find(label)._replace(left=sidebar.left + 10, right=sidebar.right - 34)

    def point(self, x: int, y: int) -> None:
        for nudge in (2, 0):
            self.window.xdotool("mousemove", x + nudge, y)

    def click(self, control: str | Box) -> Box:
        box = self.find(control) if isinstance(control, str) else control
        self.point(*box.middle)
        self.window.xdotool("click", 1, "sleep", 0.6)  # panels slide into place
        return box

    def type_into(self, control: str | Box, text: object) -> None:
        self.click(control)
        self.window.xdotool("key", "ctrl+a", "type", "--", text)
        self.window.xdotool("key", "Return")

    def photograph(self, name: str, crop: Box, steps: Mapping[int, Box] | None = None) -> None:
        """With each control outlined, beside the number of its step."""
        self.do("bpy.context.preferences.system.viewport_aa = '5'\nview().tag_redraw()")
        self._grab()
        self.do("bpy.context.preferences.system.viewport_aa = 'OFF'")
        marks = [word for step in (steps or {}).items() for word in _mark(*step, crop)]
        self._output(
            *("convert", self.grabbed, *marks, "-crop", crop.geometry, "+repage", "-strip"),
            *("-sampling-factor", "1x1", "-quality", "82", self.pictures / f"{name}.jpg"),
        )

    def _grab(self) -> None:
        for _ in range(3):  # each answer is a turn of Blender's event loop
            self.do("")
        self.window.screenshot(self.grabbed)

    def _read(self, within: Box, white: int) -> list[tuple[str, Box]]:
        self._grab()
        page = self.grabbed.with_name("page.pgm")
        self._output(
            *("convert", self.grabbed, "-crop", within.geometry, "+repage", "-colorspace", "gray"),
            *("-resize", f"{ZOOM}00%", "-negate", "-level", f"0,{white}%", page),
        )
        words = []
        for line in self._output("tesseract", page, "-", "--psm", "11", "tsv").splitlines()[1:]:
            *_, left, top, width, height, _, text = line.split("\t")
            x, y = within.left + int(left) // ZOOM, within.top + int(top) // ZOOM
            if text := _letters(text):
                words.append((text, Box(x, y, x + int(width) // ZOOM, y + int(height) // ZOOM)))
        return words

    def _output(self, *command: str | os.PathLike[str]) -> str:
        env = self.window.env | {"OMP_THREAD_LIMIT": "1"}
        done = subprocess.run(
            command, env=env, check=True, capture_output=True, text=True, timeout=120
        )
        return done.stdout


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9 ]", "", text.lower())


def _mark(step: int, box: Box, crop: Box) -> list[str]:
    """As arguments of ImageMagick's."""
    has_room = box.left - crop.left > 2 * BADGE_RADIUS
    x = box.left - BADGE_RADIUS if has_room else box.right + BADGE_RADIUS
    y, digits = box.middle[1], str(step)
    outline = f"roundrectangle {box.left},{box.top} {box.right},{box.bottom} 5,5"
    return [
        *("-fill", "none", "-stroke", MARK, "-strokewidth", "2.5", "-draw", outline),
        *("-fill", MARK, "-stroke", "none", "-draw", f"circle {x},{y} {x + BADGE_RADIUS},{y}"),
        *("-fill", "black", "-font", "DejaVu-Sans-Bold", "-pointsize", "15"),
        *("-annotate", f"+{x - 5 * len(digits)}+{y + 6}", digits),
    ]
