"""The square of ground to export: its place, kept with the scene, and its outline on the globe."""

from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from ..core.output.region import Region
from ..scene.globe import Globe
from ..scene.parts import find_planet
from ..scene.settings import blender_property
from .game_engines import ENGINES
from .handles import ACTIVE, PLANET_GT_rim, eye_of

PLACE = ("latitude", "longitude", "size")
STEPS = 16
"""Along a side."""


def _moved(square: Any, context: Any) -> None:
    square.is_shown = True


class PlanetRegion(bpy.types.PropertyGroup):
    __annotations__ = {
        "is_shown": bpy.props.BoolProperty(  # type: ignore[func-returns-value]
            name="Show on the Globe",
            description="Outline the square on the selected planet",
            options=set(),
        ),
        "engine": bpy.props.EnumProperty(  # type: ignore[func-returns-value]
            name="Engine",
            items=[
                (name, name.title(), f"Offer the size and formats that {name.title()} takes", index)
                for index, name in enumerate(ENGINES)
            ],
            options=set(),
        ),
        "exported": bpy.props.StringProperty(options={"HIDDEN"}),  # type: ignore[func-returns-value]
        **{
            name: blender_property(
                Region.parameters()[name], getattr(Region, name), update=_moved, precision=3
            )
            for name in PLACE
        },
    }


class PLANET_GGT_region(bpy.types.GizmoGroup):
    bl_label = "Planet Region"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"3D", "PERSISTENT", "SHOW_MODAL_ALL"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        planet = find_planet(context.object)
        is_ground = planet is not None and planet.planet.kind == "rocky" and planet.visible_get()
        return is_ground and context.scene.planet_region.is_shown

    def setup(self, context: Any) -> None:
        self.outline: Any = self.gizmos.new(PLANET_GT_rim.bl_idname)
        # From afar, a few kilometres are smaller than a pixel.
        dot: Any = self.gizmos.new("GIZMO_GT_move_3d")
        dot.draw_options, dot.color, dot.scale_basis = {"ALIGN_VIEW"}, ACTIVE, 0.1
        self.dot = dot
        self.outline.hide_select = self.dot.hide_select = True

    def draw_prepare(self, context: Any) -> None:
        planet, square = find_planet(context.object), context.scene.planet_region
        region, globe = Region(**{name: getattr(square, name) for name in PLACE}), Globe.of(planet)
        side = np.linspace(-0.5, 0.5, STEPS + 1) - 0.5j
        rim = np.append(0.0, np.concatenate([side * 1j**turn for turn in range(4)]))
        points = globe.points(region.directions(rim.real, rim.imag, planet.planet.body.radius_km))
        is_seen = globe.faces(points, *eye_of(context))
        starts = 1 + np.flatnonzero(is_seen[1:-1] & is_seen[2:])
        self.outline.lines = points[np.stack([starts, starts + 1], axis=1).ravel()].tolist()
        self.outline.hide, self.dot.hide = not len(starts), not is_seen[0]
        self.dot.matrix_basis = Matrix.Translation(points[0])


CLASSES: tuple[Any, ...] = (PlanetRegion, PLANET_GGT_region)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.planet_region = bpy.props.PointerProperty(type=PlanetRegion)  # type: ignore[attr-defined, func-returns-value]


def unregister() -> None:
    del bpy.types.Scene.planet_region  # type: ignore[attr-defined]
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
