"""Pointing the 3D viewport at what a click has made."""

from dataclasses import dataclass
from typing import Any

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

SENSOR_WIDTH = 72.0
"""Millimetres across the viewport's longer side, for its focal length."""

FRAMED = 0.7
"""The share of the free space that a framed planet spans."""


@dataclass(frozen=True)
class Viewport:
    area: Any

    @classmethod
    def of(cls, context: Any) -> "Viewport | None":
        """The one that was clicked in, or else the largest."""
        views = [area for area in context.screen.areas if area.type == "VIEW_3D"]
        area = max(views, key=lambda a: (a == context.area, a.width * a.height), default=None)
        return cls(area) if area else None

    @property
    def space(self) -> Any:
        return self.area.spaces.active

    @property
    def view(self) -> Any:
        return self.space.region_3d

    @property
    def region(self) -> Any:
        """Of a quad view's four, the last is the one that turns freely."""
        return [region for region in self.area.regions if region.type == "WINDOW"][-1]

    @property
    def eye(self) -> Vector:
        return self.view.view_matrix.inverted().translation

    @property
    def right(self) -> Vector:
        return self.view.view_matrix[0].xyz.normalized()

    def shows(self, centre: Vector, radius: float, least: float) -> bool:
        """Whether a ball is wholly in view, and spans at least this share of the free space."""
        middle, edge = (
            location_3d_to_region_2d(self.region, self.view, point)
            for point in (centre, centre + self.right * radius)
        )
        if middle is None or edge is None or (centre - self.eye).length > self.space.clip_end:
            return False
        pixels, (width, height) = (edge - middle).length, self._free_size()
        fits = pixels <= min(middle.x, width - middle.x, middle.y, height - middle.y)
        return fits and 2 * pixels >= least * min(width, height)

    def frame(self, centre: Vector, radius: float) -> None:
        """Leaves a camera's view first, since the camera is not ours to move."""
        space, view, region = self.space, self.view, self.region
        if view.view_perspective == "CAMERA":
            view.view_perspective = "PERSP"
        width, height = self._free_size()
        room = max(min(width - region.width / 2, height / 2), height / 8)
        focal_pixels = space.lens / SENSOR_WIDTH * max(region.width, region.height)
        view.view_location = centre
        view.view_distance = radius * max(focal_pixels / (FRAMED * room), 2.0)
        space.clip_start = min(space.clip_start, radius / 10)
        space.clip_end = max(space.clip_end, 2 * view.view_distance)

    def look_through(self, camera: Any) -> None:
        if self.space.use_local_camera:
            self.space.camera = camera
        if self.view.view_perspective != "CAMERA":
            self.view.view_perspective = "CAMERA"
            context: Any = bpy.context
            with context.temp_override(area=self.area, region=self.region):
                bpy.ops.view3d.view_center_camera()

    def clear_for_the_ground(self) -> None:
        """From near, the floor's lines are grey walls, and the clouds' outlines are scribbles."""
        overlay = self.space.overlay
        overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = False
        self.space.shading.show_object_outline = False

    def _free_size(self) -> tuple[int, int]:
        """In pixels, without what the sidebar covers."""
        region = self.region
        sidebar = next(each for each in self.area.regions if each.type == "UI")
        covered = sidebar.width if region.x < sidebar.x < region.x + region.width else 0
        return region.width - covered, region.height
