"""Painting, loading and removing guides."""

from typing import Any

import bpy

from ...core import InputError
from ...core.build import build_steps
from ...core.engine.steps import Steps, span
from ...core.numerics.arrays import Array
from ...core.output.canvas import canvas_for
from ...core.recipe.sections.guides import GUIDES
from ...core.steering.suitability import guide_needs
from ...files.guides import is_on_paper
from ...scene import planets
from ...scene.canvases import is_painted, new_canvas
from ...scene.parts import find_planet, parts_of
from ...scene.pictures import find_pictures, reload_picture
from ...scene.settings import read_recipe
from .. import painting
from .base import ChoosesFile, LongWork, file_filter
from .editing import ChangesValues


def which_guide() -> Any:
    items = [(name, name.title(), "", number) for number, name in enumerate(GUIDES)]
    return bpy.props.EnumProperty(name="Guide", items=items, options={"HIDDEN"})


class PLANET_OT_paint_guide(LongWork):
    """Paint on the globe, beginning from the world as it is. White is more, and black is less"""

    bl_idname = "planet.paint_guide"
    bl_label = "Paint"
    bl_options = {"UNDO"}

    guide: which_guide()

    def begin(self, context: Any, planet: Any) -> Steps[Array]:
        planets.refuse_linked(planet)
        painting.gather_strokes([planet])
        recipe, name = read_recipe(planet), self.guide
        if needs := guide_needs(recipe, name):
            raise InputError(f"the {name} guide needs {needs}")
        if "closeup" in parts_of(planet):
            raise InputError("a close-up cannot be painted on; click Ordinary Mesh first")
        building = build_steps(recipe, find_pictures(planet, recipe))

        def drawing() -> Steps[Array]:
            built = yield from span(building, 0.0, 0.5)
            return (yield from span(canvas_for(built, name), 0.5, 1.0))

        return drawing()

    def conclude(self, planet: Any, result: Array) -> None:
        painting.begin(bpy.context, planet, new_canvas(planet, self.guide, result))


class PLANET_OT_paint_with(bpy.types.Operator):
    """Paint more, or less. Ctrl paints the other while it is held"""

    bl_idname = "planet.paint_with"
    bl_label = "Paint With"
    bl_options = {"INTERNAL"}

    grey: bpy.props.FloatProperty(min=0.0, max=1.0)

    def execute(self, context: Any) -> Any:
        painting.set_grey(context.tool_settings.image_paint, self.grey)
        return {"FINISHED"}


class PLANET_OT_load_guide(ChoosesFile, ChangesValues):
    """Steer the planet with a picture of the whole globe, twice as wide as tall"""

    bl_idname = "planet.load_guide"
    bl_label = "Load Guide"

    guide: which_guide()
    filter_glob: file_filter("*.png;*.jpg;*.jpeg;*.tif;*.tiff;*.exr;*.webp;*.bmp;*.tga;*.npy")

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        key = f"guides.{self.guide}"
        changes: dict[str, Any] = {key: self.filepath if self.path.is_file() else str(self.path)}
        if self.guide == "land" and changes[key] != planet.planet.guides.land:
            changes["guides.dark_land"] = is_on_paper(self.path)
        recipe = read_recipe(planet).with_values(changes)
        if needs := guide_needs(recipe, self.guide):
            raise InputError(f"the {self.guide} guide needs {needs}")
        reload_picture(planet, recipe, key)
        return changes


class PLANET_OT_remove_guide(ChangesValues):
    """Leave this to the simulation again"""

    bl_idname = "planet.remove_guide"
    bl_label = "Remove Guide"

    guide: which_guide()

    def invoke(self, context: Any, event: Any) -> Any:
        if is_painted(getattr(find_planet(context.object).planet.guides, self.guide)):
            return context.window_manager.invoke_confirm(self, event, title="Discard your strokes?")
        return self.execute(context)

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        return {f"guides.{self.guide}": ""}
