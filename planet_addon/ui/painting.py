"""Lending Blender's texture painting to a guide, and giving it back as it was."""

from typing import Any

import bpy

from ..scene.canvases import CANVAS, canvas_of, take_strokes
from . import live
from .work import note_problem

LENT = "_planet_paint_settings"
"""On a scene, while a guide is painted: the artist's own settings."""

_lent_modes: dict[int, str] = {}


def painted_guide(planet: Any, scene: Any) -> str:
    """The name of the guide that is being painted on this planet, if one is."""
    image, name = canvas_of(planet)
    paint = scene.tool_settings.image_paint
    is_painting = planet.mode == "TEXTURE_PAINT" and paint.mode == "IMAGE"
    return name if is_painting and image and paint.canvas == image else ""


def begin(context: Any, planet: Any, image: Any) -> None:
    scene, shading = context.scene, getattr(context.space_data, "shading", None)
    paint = scene.tool_settings.image_paint
    own = {"planet": planet, "mode": paint.mode, "canvas": paint.canvas}
    if shading:  # only Solid shows a canvas
        shading.type = "SOLID"
    paint.mode, paint.canvas = "IMAGE", image
    context.view_layer.objects.active = planet
    planet.select_set(True)
    bpy.ops.object.mode_set(mode="TEXTURE_PAINT")
    if paint.brush is None and not bpy.app.background:
        _provide_brush()
    colors = {name: [*each.color, *each.secondary_color] for name, each in _inks(paint).items()}
    # Only now, or `notice_leaving` would find it still in Object Mode.
    scene[LENT] = own | {"colors": colors}
    _lent_modes[scene.session_uid] = own["mode"]
    set_grey(paint, 1.0)


def set_grey(paint: Any, grey: float) -> None:
    for ink in _inks(paint).values():
        ink.color, ink.secondary_color = (grey,) * 3, (1.0 - grey,) * 3


def _inks(paint: Any) -> dict[str, Any]:
    """Whatever holds the colours that the brush may paint with."""
    holders = {"brush": paint.brush, "unified": unified_settings(paint)}
    return {name: each for name, each in holders.items() if hasattr(each, "color")}


def unified_settings(paint: Any) -> Any:
    """Each mode has its own from Blender 5."""
    own = getattr(paint, "unified_paint_settings", None)
    return own or paint.id_data.tool_settings.unified_paint_settings


def notice_leaving(scene: Any) -> None:
    """However the artist leaves Texture Paint, the world is rebuilt."""
    lent = scene.get(LENT)
    planet = lent.get("planet") if lent else None
    if lent is None or (planet and planet.mode == "TEXTURE_PAINT"):
        return
    paint = scene.tool_settings.image_paint
    mode, canvas, colors = lent["mode"], lent.get("canvas"), lent["colors"].to_dict()
    del scene[LENT]
    _lent_modes.pop(scene.session_uid, None)
    paint.mode, paint.canvas = mode, canvas
    for name, ink in _inks(paint).items():
        if name in colors:
            ink.color, ink.secondary_color = colors[name][:3], colors[name][3:]
    if planet:
        gather_strokes([planet])


def after_undo() -> None:
    """Undo may enter or leave the painting, and does not restore the tool's settings."""
    scene: Any
    for scene in bpy.data.scenes:
        paint, lent = scene.tool_settings.image_paint, scene.get(LENT)
        planet = lent.get("planet") if lent else None
        if planet and (image := canvas_of(planet)[0]):
            paint.mode, paint.canvas = "IMAGE", image
            _lent_modes[scene.session_uid] = lent["mode"]
        elif mode := _lent_modes.pop(scene.session_uid, None):
            paint.mode = mode
    gather_strokes(obj for obj in bpy.data.objects if obj.mode == "OBJECT")


def gather_strokes(objects: Any) -> None:
    for planet in (obj for obj in objects if CANVAS in obj):
        try:
            if take_strokes(planet):
                live.request(planet)
        except ValueError as error:
            note_problem(planet.session_uid, error)


def _provide_brush() -> None:
    """From 4.3 brushes are assets, which some Linux distributions leave out."""
    brush: Any = bpy.data.brushes.get("Planet Guide") or bpy.data.brushes.new(
        "Planet Guide", mode="TEXTURE_PAINT"
    )
    brush.asset_mark()
    bpy.ops.brush.asset_activate(
        asset_library_type="LOCAL", relative_asset_identifier=f"Brush/{brush.name}"
    )
