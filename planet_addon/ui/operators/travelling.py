"""Go To and Fly Down: by typing a place, clicking it, or choosing a sight."""

from typing import Any

import bpy

from ...core.engine.steps import Steps
from ...core.output.landing import landing_altitude
from ...core.output.sights import SIGHTS
from ...core.output.visit import Visit
from ...core.recipe.parameters import Parameter
from ...scene import flights, planets, studio, visits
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
FOUND_BY = {"find_place": ("latitude", "longitude"), "find_heading": ("heading",)}
SHAKE_PIXELS = 0.5


def _visit_properties() -> dict[str, Any]:
    return {
        name: blender_property(parameter, getattr(Visit, name), options={"SKIP_SAVE"}, precision=3)
        for name, parameter in Visit.parameters().items()
    }


class PLANET_OT_go_to(Remeshing):
    """Put the scene's camera over a place, and refine the ground for it"""

    bl_idname = "planet.go_to"
    bl_label = "Go To"
    bl_options = {"UNDO"}

    __annotations__ = {
        **_visit_properties(),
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


class PLANET_OT_fly_down(Remeshing):
    """Animate a camera from the full disc down to a place, over the frame range"""

    bl_idname = "planet.fly_down"
    bl_label = "Fly Down"
    bl_options = {"UNDO"}

    __annotations__ = {
        **_visit_properties(),
        "find_place": bpy.props.BoolProperty(
            name="Find a Place",
            description="Land among wooded hills near water, so far as the world has those",
            options={"SKIP_SAVE"},
        ),
        "find_heading": bpy.props.BoolProperty(
            name="Find a Heading",
            description="Come in by the clearest way, toward the best skyline",
            options={"SKIP_SAVE"},
        ),
        "vertices": blender_property(BUDGET, USUAL_BUDGET, options={"SKIP_SAVE"}),
    }

    def invoke(self, context: Any, event: Any) -> Any:
        chosen: Any = self.properties
        planet, scene = find_planet(context.object), context.scene
        recipe = read_recipe(planet)
        visited = visits.last_visit(scene, planet, recipe)
        offered: dict[str, Any] = visited | {"altitude": landing_altitude(recipe)}
        offered |= flights.last_flight(scene, planet)
        offered |= {
            "find_place": "latitude" not in offered and not chosen.is_property_set("latitude"),
            "find_heading": not offered.get("heading"),
            "vertices": flights.usual_vertices(scene),
        }
        for name, value in offered.items():
            if not chosen.is_property_set(name):
                setattr(chosen, name, value)
        return context.window_manager.invoke_props_dialog(self, confirm_text="Fly")

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        chosen: Any = self.properties
        layout.use_property_split, layout.use_property_decorate = True, False
        for switch, names in FOUND_BY.items():
            layout.prop(chosen, switch)
            column = layout.column(align=True)
            column.enabled = not getattr(chosen, switch)
            for name in names:
                column.prop(chosen, name)
        layout.prop(chosen, "altitude")
        layout.prop(chosen, "vertices")
        layout.label(text=f"Over frames {context.scene.frame_start} to {context.scene.frame_end}")

    def begin(self, context: Any, planet: Any) -> Steps[flights.Flown]:
        chosen: Any = self.properties
        found = [n for switch, names in FOUND_BY.items() if getattr(chosen, switch) for n in names]
        given = (n for n in Visit.parameters() if chosen.is_property_set(n) and n not in found)
        place, scene = {name: getattr(chosen, name) for name in given}, context.scene
        is_budgeted = chosen.is_property_set("vertices")
        vertices = chosen.vertices if is_budgeted else flights.usual_vertices(scene)
        return flights.prepare_flight(planet, read_recipe(planet), scene, place, vertices)

    def conclude(self, planet: Any, result: flights.Flown) -> None:
        scene: Any = bpy.context.scene
        is_first = visits.uses_studio(scene) and not studio.has_studio(scene)
        super().conclude(planet, result)
        if is_first:
            studio.hide_other_lamps(scene)
            suit_new_studio(scene, self.is_interactive)
        camera = flights.take_off(scene, planet, result)
        if (pixels := flights.shake(scene, planet, result)) > SHAKE_PIXELS:
            self.report(
                {"WARNING"},
                f"The last frames may shake by {pixels:.1f} pixels, since the planet cannot be "
                "moved to steady them. End higher, or parent the scene's other objects to it",
            )
        if self.is_interactive and (viewport := Viewport.of(bpy.context)):
            viewport.look_through(camera)
            viewport.clear_for_the_ground()


class PLANET_OT_pick_place(PicksPlace):
    """Click a place on the planet to go to"""

    bl_idname = "planet.pick_place"
    bl_label = "Pick a Place"
    bl_options = {"INTERNAL"}

    def picked(self, context: Any, north: float, east: float) -> Any:
        operators: Any = bpy.ops
        operators.planet.go_to("INVOKE_DEFAULT", True, latitude=north, longitude=east)
        return {"FINISHED"}
