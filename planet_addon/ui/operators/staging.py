"""The studio, and close-ups for a camera."""

from typing import Any

import bpy

from ...core.engine.steps import Steps
from ...core.output.shot import Shot
from ...scene import planets
from ...scene.closeups import BUDGET, prepare_closeup
from ...scene.parts import find_planet
from ...scene.settings import blender_property
from ...scene.studio import set_up_studio
from .. import live
from .base import LongWork, OnPlanet


class PLANET_OT_set_up_studio(OnPlanet):
    """Add a camera that frames this planet, a sun and a star field, and set the view transform"""

    bl_idname = "planet.set_up_studio"
    bl_label = "Set Up Studio"

    __annotations__ = {
        **{n: blender_property(p, getattr(Shot, n)) for n, p in Shot.parameters().items()},
        "transparent": bpy.props.BoolProperty(
            name="Transparent", description="Render no stars, keeping the atmosphere's glow"
        ),
        "hide_other_lamps": bpy.props.BoolProperty(
            name="Hide Other Lamps", description="So that the night side is dark", default=True
        ),
    }

    def run(self, context: Any) -> None:
        live.settle()
        given: Any = self.properties
        shot = Shot(**{name: getattr(given, name) for name in Shot.parameters()})
        set_up_studio(context.scene, find_planet(context.object), shot, given.hide_other_lamps)
        context.scene.render.film_transparent = given.transparent


class PLANET_OT_refine(LongWork):
    """Rebuild the ground finely where the scene's camera looks, and coarsely elsewhere"""

    bl_idname = "planet.refine"
    bl_label = "Refine for Camera"
    bl_options = {"UNDO"}

    vertices: blender_property(BUDGET, 1_500_000)
    whole_animation: bpy.props.BoolProperty(
        name="Whole Animation", description="Cover the camera's path over the frame range"
    )

    def invoke(self, context: Any, event: Any) -> Any:
        return context.window_manager.invoke_props_dialog(self, confirm_text="Refine")

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        return prepare_closeup(planet, context.scene, self.vertices, self.whole_animation)


class PLANET_OT_unrefine(LongWork):
    """Return from the close-up to the planet's ordinary mesh"""

    bl_idname = "planet.unrefine"
    bl_label = "Ordinary Mesh"
    bl_options = {"UNDO"}

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        return planets.prepare_object(planet)
