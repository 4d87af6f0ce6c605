"""The studio's angles, as live controls."""

from typing import Any

from ...scene.parts import FAMILY, find_planet
from ...scene.studio import CAMERA_ANGLES, SUN_ANGLES, has_studio, has_studio_sky
from .drawing import InSidebar, fields


class PLANET_PT_studio(InSidebar):
    bl_label = "Studio"
    bl_parent_id = "PLANET_PT_planet"

    @classmethod
    def poll(cls, context: Any) -> bool:
        planet, scene = find_planet(context.object), context.scene
        is_subject = planet is not None and planet.get(FAMILY) == scene.planet_studio.subject
        return is_subject and has_studio(scene)

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        scene = context.scene
        fields(layout, scene.planet_studio, *CAMERA_ANGLES)
        fields(layout, scene.planet_studio, *SUN_ANGLES)
        if has_studio_sky(scene):
            layout.prop(scene.planet_studio, "stars")
        else:
            layout.operator("planet.use_studio_sky", icon="WORLD")
        layout.prop(scene.render, "film_transparent")
        row = layout.row(align=True)
        row.operator("planet.set_up_studio", text="Best Side").best_side = True
        row.operator("planet.set_up_studio", text="Reframe").reframe = True
