"""A planet in the sky of the artist's own landscape."""

from typing import Any

import bpy

from ...scene.backdrop.controls import CONTROLS, SKY, is_in_sky, key, path
from ...scene.backdrop.world_copy import HAS_SUN
from .drawing import offer_rendered_view, paragraph, subpanel

SHARP_DEPTHS = 2000
"""Times Clip Start. Farther off, a depth buffer cannot tell the planet's shells apart."""


@subpanel("In Your Sky")
def backdrop(layout: Any, settings: Any) -> None:
    planet = settings.id_data
    if not is_in_sky(planet):
        layout.operator("planet.put_in_sky", icon="WORLD")
        return
    _controls(layout, planet, "bearing", "elevation", "size", "lean")
    _controls(layout, planet, "brightness", "haze", "airlight")
    has_sun = _has_sun(planet)
    if has_sun:
        _controls(layout, planet, "own_sun")
    else:
        paragraph(layout, "The scene has no sun, so:")
    if planet.get(key("own_sun")) or not has_sun:
        _controls(layout, planet, "sun_bearing", "sun_elevation")
    _controls(layout, planet, "distance")
    _offer_clipping(layout, planet)
    offer_rendered_view(layout)
    layout.operator("planet.take_from_sky", icon="LOOP_BACK")


def _controls(layout: Any, planet: Any, *names: str) -> None:
    column = layout.column(align=True)
    for name in (name for name in names if key(name) in planet):
        column.prop(planet, path(name), text=CONTROLS[name].label, slider=name == "airlight")


def _offer_clipping(layout: Any, planet: Any) -> None:
    context: Any = bpy.context
    camera = context.scene.camera
    if camera is None or camera.type != "CAMERA":
        return
    away = (planet.matrix_world.translation - camera.matrix_world.translation).length
    if away < 0.99 * planet.get(key("distance"), 0.0):
        paragraph(layout, "The camera's clipping holds it nearer:")
        layout.prop(camera.data, "clip_end")
    if away > SHARP_DEPTHS * camera.data.clip_start:
        paragraph(layout, "If the viewport speckles it, raise:")
        layout.prop(camera.data, "clip_start")


def _has_sun(planet: Any) -> bool:
    context: Any = bpy.context
    lamps = (obj for obj in context.view_layer.objects if obj.type == "LIGHT")
    world = planet[SKY].get("world")
    has_lamp = any(obj.data.type == "SUN" and not obj.hide_render for obj in lamps)
    return has_lamp or bool(world and world.get(HAS_SUN))


BACKDROP_PANELS: tuple[Any, ...] = (backdrop,)
