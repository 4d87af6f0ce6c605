"""What the operators share: finding their planet, reporting errors, and running long work."""

from pathlib import Path
from typing import Any

import bpy

from ...core import InputError, Recipe
from ...core.steps import Steps, finish
from ...scene import planets
from ...scene.heightmaps import find_heightmap
from ...scene.parts import find_planet
from ...scene.settings import PATH_OPTIONS, read_recipe, write_recipe
from .. import live
from ..work import Work, activity, planet_by_id, redraw_sidebars

USER_ERRORS = (InputError, OSError)


class Reporting(bpy.types.Operator):
    """Subclasses write `run`. A user's mistake becomes a message rather than a traceback."""

    bl_options = {"REGISTER", "UNDO"}

    def execute(self, context: Any) -> Any:
        try:
            return self.run(context) or {"FINISHED"}
        except USER_ERRORS as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}

    def run(self, context: Any) -> set[str] | None:
        raise NotImplementedError

    @property
    def is_interactive(self) -> bool:
        """Scripts and Adjust Last Operation expect the work to be done on return."""
        return self.options.is_invoke and not self.options.is_repeat and not bpy.app.background

    def change_recipe(self, context: Any, recipe: Recipe) -> None:
        planet = find_planet(context.object)
        planets.refuse_linked(planet)
        heightmap = find_heightmap(planet, recipe)
        if self.is_interactive:
            write_recipe(planet, recipe)
            live.on_edit(planet)
            return
        bake = planets.needs_baking(planet, recipe)
        prepared = finish(planets.prepare(recipe, heightmap, planet.planet.view, bake=bake))
        planets.apply(planet, prepared, context.scene)
        write_recipe(planet, recipe)
        live.cancel(planet.session_uid)


class OnPlanet(Reporting):
    @classmethod
    def poll(cls, context: Any) -> bool:
        planet = find_planet(context.object)
        if planet is None or not planet.is_editable or planet.override_library:
            cls.poll_message_set("Select a planet that belongs to this file")
            return False
        if context.mode != "OBJECT":
            cls.poll_message_set("Works in Object Mode")
            return False
        return True


class LongWork(OnPlanet):
    """From the window it shows progress and Esc cancels it. Only `conclude` changes the scene."""

    def begin(self, context: Any, planet: Any) -> Steps[Any]:
        raise NotImplementedError

    def conclude(self, context: Any, planet: Any, result: Any) -> None:
        live.cancel(planet.session_uid)
        planets.apply(planet, result, context.scene)

    def run(self, context: Any) -> set[str] | None:
        planet = find_planet(context.object)
        steps = self.begin(context, planet)
        if not self.is_interactive:
            self.conclude(context, planet, finish(steps))
            return None
        self._work, self._planet_id = Work(steps), planet.session_uid
        self._recipe = read_recipe(planet)
        self._timer = context.window_manager.event_timer_add(0.01, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Any:
        if event.type == "ESC":
            return self._stop(context, "INFO", f"{self.bl_label} cancelled")
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        planet = planet_by_id(self._planet_id)
        try:
            if planet is None or read_recipe(planet) != self._recipe:
                return self._stop(
                    context, "WARNING", f"{self.bl_label} stopped: the planet changed"
                )
            if not self._work.advance():
                label, fraction = activity[self._planet_id] = self._work.progress
                context.workspace.status_text_set(f"{label}: {fraction:.0%}. Esc cancels")
                redraw_sidebars()
                return {"PASS_THROUGH"}
            self.conclude(context, planet, self._work.result)
        except USER_ERRORS as error:
            return self._stop(context, "ERROR", str(error))
        except BaseException:
            self.cancel(context)
            raise
        self.cancel(context)
        return {"FINISHED"}

    def cancel(self, context: Any) -> None:
        self._work.steps.close()
        context.window_manager.event_timer_remove(self._timer)
        if context.workspace:
            context.workspace.status_text_set(None)
        activity.pop(self._planet_id, None)
        redraw_sidebars()

    def _stop(self, context: Any, level: Any, message: str) -> set[str]:
        self.cancel(context)
        self.report({level}, message)
        return {"CANCELLED"}


class ChoosesFile:
    filepath: bpy.props.StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE", *PATH_OPTIONS})

    @property
    def path(self) -> Path:
        if not self.filepath:
            raise InputError("no file was chosen")
        return Path(bpy.path.abspath(self.filepath)).absolute()

    def suggested_name(self, planet: Any) -> str:
        return ""

    def invoke(self, context: Any, event: Any) -> Any:
        self.filepath = self.filepath or self.suggested_name(find_planet(context.object))
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


def file_filter(patterns: str) -> Any:
    return bpy.props.StringProperty(default=patterns, options={"HIDDEN"})


def overwrite_warning() -> Any:
    """The file browser looks for this property to mark a name that is taken."""
    return bpy.props.BoolProperty(default=True, options={"HIDDEN"})
