"""Go To: by typing a place, clicking it, or choosing a sight."""

from typing import Any

import bpy

from ...core.engine.steps import Steps
from ...core.output.sights import SIGHTS
from ...core.output.visit import Visit
from ...core.recipe.parameters import Parameter
from ...scene import planets, studio, visits
from ...scene.closeups import BUDGET, USUAL_BUDGET
from ...scene.parts import find_planet
from ...scene.settings import blender_property, read_recipe
from ..viewport import Viewport
from .pointing import PicksPlace
from .staging import ONCE, Remeshing, suit_new_studio

SIGHT = Parameter(
    "choice",
    "Sight",
    "One of the world's own sights, in place of a latitude and longitude",
    choices=(("none", "None"), *SIGHTS.items()),
)
SIGHT_TIPS = {
    "globe": "Back out to the whole planet, from its best side",
    "peak": "Find the highest peak, and go there",
    "delta": "Go to the largest delta, and look up its river",
    "fjord": "Find a deep fjord, and look along it",
    "storm": "Go to the hurricane or the great storm",
}


class PLANET_OT_go_to(Remeshing):
    """Put the scene's camera over a place, and refine the ground for it"""

    bl_idname = "planet.go_to"
    bl_label = "Go To"
    bl_options = {"UNDO"}

    __annotations__ = {
        **{
            name: blender_property(parameter, getattr(Visit, name), options={"SKIP_SAVE"})
            for name, parameter in Visit.parameters().items()
        },
        "tilt": bpy.props.BoolProperty(
            name="Toward the Horizon",
            description="Look at the place from the side, and more so from lower down",
            options={"SKIP_SAVE"},
        ),
        "sight": blender_property(SIGHT, "none", options=ONCE),
        "vertices": blender_property(BUDGET, USUAL_BUDGET),
    }

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return SIGHT_TIPS.get(properties.sight, "")

    def invoke(self, context: Any, event: Any) -> Any:
        chosen: Any = self.properties
        planet = find_planet(context.object)
        offered: dict[str, Any] = {"tilt": True}
        if chosen.sight == "none":
            offered |= visits.last_visit(context.scene, planet, read_recipe(planet))
        for name, value in offered.items():
            if not chosen.is_property_set(name):
                setattr(chosen, name, value)
        if chosen.sight != "none":
            return self.execute(context)
        return context.window_manager.invoke_props_dialog(self, confirm_text="Go")

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        chosen: Any = self.properties
        place = {n: getattr(chosen, n) for n in Visit.parameters() if chosen.is_property_set(n)}
        sight = "" if chosen.sight == "none" else chosen.sight
        trip = visits.Trip(place, sight, chosen.tilt, chosen.vertices)
        return visits.prepare_trip(planet, read_recipe(planet), context.scene, trip)

    def conclude(self, planet: Any, result: visits.Arrived) -> None:
        scene: Any = bpy.context.scene
        is_first = visits.uses_studio(scene) and not studio.has_studio(scene)
        super().conclude(planet, result)
        visits.arrive(scene, planet, result)
        if is_first:
            studio.hide_other_lamps(scene)
            suit_new_studio(scene, self.is_interactive)
        if self.is_interactive and (viewport := Viewport.of(bpy.context)):
            viewport.look_through(scene.camera)


class PLANET_OT_pick_place(PicksPlace):
    """Click a place on the planet to go to"""

    bl_idname = "planet.pick_place"
    bl_label = "Pick a Place"
    bl_options = {"INTERNAL"}

    def picked(self, context: Any, north: float, east: float) -> Any:
        operators: Any = bpy.ops
        operators.planet.go_to("INVOKE_DEFAULT", True, latitude=north, longitude=east)
        return {"FINISHED"}
