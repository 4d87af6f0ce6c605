"""Operators that change a planet's recipe or rebuild it."""

import random
from typing import Any

import bpy
import numpy as np

from ...core import InputError, build
from ...core.engine.steps import Steps
from ...core.numerics.color import Stop, gradient_colors
from ...core.recipe.recipe import LARGEST_SEED, find_parameter
from ...core.recipe.upgrade import upgraded
from ...core.recipe.variation import randomized
from ...files.palettes import read_palette
from ...files.pictures import HEIGHTMAP
from ...scene import planets, visits
from ...scene.parts import find_planet, parts_of
from ...scene.pictures import find_pictures, reload_picture
from ...scene.settings import read_recipe
from ...scene.working_maps import replace_painted
from .. import browser
from ..solid_view import suit_solid_view
from .base import ChoosesFile, LongWork, OnPlanet, file_filter

SHORT_SEEDS = 100_000
"""New seeds stay below this, to be easy to read and to pass on."""


class ChangesValues(OnPlanet):
    bl_options = {"UNDO"}

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        raise NotImplementedError

    def run(self, context: Any) -> None:
        planet = find_planet(context.object)
        self.change_recipe(context, read_recipe(planet).with_values(self.changes(context, planet)))


class PLANET_OT_regenerate(LongWork):
    """Rebuild the planet from its recipe"""

    bl_idname = "planet.regenerate"
    bl_label = "Regenerate"
    bl_options = {"UNDO"}

    overwrite: bpy.props.BoolProperty(
        name="Overwrite",
        description="Discard any sculpting, painting or modelling on the planet's meshes",
        options={"SKIP_SAVE"},
    )

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        recipe = read_recipe(planet)
        bake = planets.needs_baking(planet, recipe)
        return visits.prepare_again(planet, recipe, context.scene, bake)

    def conclude(self, planet: Any, result: planets.Prepared) -> None:
        self.place(planet, result, overwrite=self.overwrite)


class PLANET_OT_upgrade(LongWork):
    """Take this preset's new look. The coasts stay, and so does every value that you changed"""

    bl_idname = "planet.upgrade"
    bl_label = "Upgrade"
    bl_options = {"UNDO"}

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        recipe = upgraded(read_recipe(planet))
        pictures, bake = find_pictures(planet, recipe), planets.needs_baking(planet, recipe)
        return planets.prepare(recipe, pictures, planet.planet.view, bake=bake)

    def conclude(self, planet: Any, result: planets.Prepared) -> None:
        try:
            self.place(planet, result, renew_materials=True)
        except planets.HandEditedError:
            raise InputError(
                f"upgrading would discard your own edits to {planet.name}, so it is unchanged"
            ) from None


class PLANET_OT_follow_edits(ChangesValues):
    """Let the maps that you painted on follow the edits again. Yours are kept as other images"""

    bl_idname = "planet.follow_edits"
    bl_label = "Remake Painted Maps"
    bl_options = {"UNDO", "INTERNAL"}

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        replace_painted(parts_of(planet))
        return {}


class PLANET_OT_use_quality(ChangesValues):
    """Auto sharpens by itself after each edit. Draft only colours the vertices"""

    bl_idname = "planet.use_quality"
    bl_label = "Quality"
    bl_options = {"UNDO", "INTERNAL"}

    mode: bpy.props.StringProperty()

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        return {"quality.mode": self.mode}

    def run(self, context: Any) -> None:
        super().run(context)
        suit_solid_view(context)


class PLANET_OT_new_seed(ChangesValues):
    """Another planet of the same kind"""

    bl_idname = "planet.new_seed"
    bl_label = "New Seed"

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        return {"seed": (planet.planet.seed + random.randrange(1, SHORT_SEEDS)) % SHORT_SEEDS}


class PLANET_OT_use_seed(ChangesValues):
    """Make the planet this one"""

    bl_idname = "planet.use_seed"
    bl_label = "Use Seed"
    bl_options = {"UNDO", "INTERNAL"}

    seed: bpy.props.IntProperty()

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        return {"seed": self.seed}


class PLANET_OT_browse_seeds(OnPlanet):
    """Show this planet with other seeds"""

    bl_idname = "planet.browse_seeds"
    bl_label = "Browse Seeds"
    bl_options = {"INTERNAL"}

    close: bpy.props.BoolProperty(options={"SKIP_SAVE"})

    def run(self, context: Any) -> None:
        planet = find_planet(context.object)
        if self.close:
            browser.close()
        else:
            recipe = read_recipe(planet)
            browser.open_page(planet.session_uid, recipe, find_pictures(planet, recipe))


class PLANET_OT_randomize(OnPlanet):
    """Vary every parameter that is not locked, within tasteful ranges"""

    bl_idname = "planet.randomize"
    bl_label = "Randomise"
    bl_options = {"UNDO"}

    def run(self, context: Any) -> None:
        recipe = read_recipe(find_planet(context.object))
        locks = context.window_manager.planet_sidebar.locks
        self.change_recipe(context, randomized(recipe, random.randrange(LARGEST_SEED), locks))


class PLANET_OT_edit_stops(ChangesValues):
    """Add a stop in the gradient's widest gap, or remove this one"""

    bl_idname = "planet.edit_stops"
    bl_label = "Edit Gradient"
    bl_options = {"UNDO", "INTERNAL"}

    key: bpy.props.StringProperty()
    remove: bpy.props.IntProperty(default=-1, options={"SKIP_SAVE"})

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        if find_parameter(self.key).kind != "gradient":
            raise InputError(f"{self.key} is not a gradient")
        shown = planet.planet.path_resolve(self.key)
        stops = [Stop(s.position, s.color[:]) for i, s in enumerate(shown) if i != self.remove]
        if self.remove < 0:
            places = np.sort([0.0, *(stop.position for stop in stops), 1.0])
            middle = places[np.diff(places).argmax() :][:2].mean(keepdims=True)
            color = gradient_colors(read_recipe(planet).value(self.key), middle)[:, 0]
            stops.append(Stop(float(middle[0]), tuple(color.tolist())))
        return {self.key: stops}


class PLANET_OT_toggle_ring_radii(ChangesValues):
    """Take over the ring's radii from the seed, or give them back to it"""

    bl_idname = "planet.toggle_ring_radii"
    bl_label = "Ring Radii"
    bl_options = {"UNDO", "INTERNAL"}

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        recipe = read_recipe(planet)
        if recipe.ring.inner or recipe.ring.outer:
            return {"ring.inner": 0, "ring.outer": 0}
        ring = build(recipe, find_pictures(planet, recipe)).ring
        return {"ring.inner": ring.inner, "ring.outer": ring.outer} if ring else {}


class PLANET_OT_palette_from_picture(ChoosesFile, ChangesValues):
    """Take the bands' colours from any picture"""

    bl_idname = "planet.palette_from_picture"
    bl_label = "From Picture"

    filter_glob: file_filter("*.png;*.jpg;*.jpeg;*.tif;*.tiff;*.exr;*.webp;*.bmp;*.tga")

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        return {"bands.palette": read_palette(self.path), "bands.palette_source": "gradient"}


class PLANET_OT_reload_heightmap(ChangesValues):
    """Read the height map's file again"""

    bl_idname = "planet.reload_heightmap"
    bl_label = "Reload Height Map"

    def changes(self, context: Any, planet: Any) -> dict[str, Any]:
        reload_picture(planet, read_recipe(planet), HEIGHTMAP.key)
        return {}
