"""Picking a place on the planet with the pointer."""

import math
from typing import Any

from bpy_extras import view3d_utils

from ...core.numerics.arrays import Floats
from ...core.numerics.sphere import latitude, longitude
from ...scene.globe import Globe
from ...scene.parts import find_planet
from .base import OnPlanet

NAVIGATION = ("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NUMPAD", "NDOF", "TIMER")


class PicksPlace(OnPlanet):
    """Waits for a click on the planet."""

    def globe(self, planet: Any) -> Globe:
        return Globe.of(planet)

    def picked(self, context: Any, north: float, east: float) -> Any:
        raise NotImplementedError

    def invoke(self, context: Any, event: Any) -> Any:
        context.window.cursor_modal_set("CROSSHAIR")
        context.workspace.status_text_set("Click on the planet. Esc or a right click cancels")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Any:
        if event.type.startswith(NAVIGATION) or event.value != "PRESS":
            return {"PASS_THROUGH"}
        if event.type not in ("LEFTMOUSE", "RIGHTMOUSE", "ESC"):
            return {"RUNNING_MODAL"}
        hit = None
        if event.type == "LEFTMOUSE" and self.poll(context):
            hit = under_pointer(context, event, self.globe(find_planet(context.object)))
        if hit and not hit[1]:
            return {"RUNNING_MODAL"}
        self.cancel(context)
        if hit is None:  # another button of the sidebar still gets its click
            return {"CANCELLED", "PASS_THROUGH"} if event.type == "LEFTMOUSE" else {"CANCELLED"}
        return self.picked(context, *in_degrees(hit[0]))

    def cancel(self, context: Any) -> None:
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)


def under_pointer(context: Any, event: Any, globe: Globe) -> tuple[Floats, bool] | None:
    """None outside the 3D viewports, and over their sidebars and toolbars."""

    def holds(box: Any) -> bool:
        return 0 <= event.mouse_x - box.x < box.width and 0 <= event.mouse_y - box.y < box.height

    views = (area for area in context.screen.areas if area.type == "VIEW_3D")
    regions = [each for area in views for each in area.regions if holds(each)]
    region = next((each for each in regions if each.type == "WINDOW"), None)
    if region is None or any(each.type in ("UI", "HEADER") for each in regions):
        return None
    view = region, region.data, (event.mouse_x - region.x, event.mouse_y - region.y)
    return globe.hit(
        view3d_utils.region_2d_to_origin_3d(*view), view3d_utils.region_2d_to_vector_3d(*view)
    )


def in_degrees(place: Floats) -> tuple[float, float]:
    return round(math.degrees(latitude(place)), 3), round(math.degrees(longitude(place)), 3)
