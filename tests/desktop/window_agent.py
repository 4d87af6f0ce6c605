"""Runs inside Blender's window, answering the expressions that a test leaves in a folder."""

import json
import os
import sys
import traceback
from pathlib import Path

import bpy

FOLDER = Path(os.environ["PLANET_MAILBOX"])


def view():
    areas = bpy.context.window_manager.windows[0].screen.areas
    return next(area for area in areas if area.type == "VIEW_3D")


def sidebar():
    return next(region for region in view().regions if region.type == "UI")


def active():
    return bpy.context.view_layer.objects.active


def addon(module):
    return sys.modules[f"bl_ext.user_default.planet_addon.{module}"]


def in_view():
    window = bpy.context.window_manager.windows[0]
    region = next(region for region in view().regions if region.type == "WINDOW")
    return bpy.context.temp_override(window=window, area=view(), region=region)


def answer():
    question = FOLDER / "question"
    if question.exists():
        *statements, expression = question.read_text().split("\n")
        question.unlink()
        try:
            exec("\n".join(statements), globals())
            reply = {"value": eval(expression, globals())}
        except Exception:
            reply = {"error": traceback.format_exc()}
        (FOLDER / "reply.part").write_text(json.dumps(reply, default=repr))
        (FOLDER / "reply.part").rename(FOLDER / "reply")
    return 0.05


bpy.app.timers.register(answer, persistent=True)
