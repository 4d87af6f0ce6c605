"""Baking Final maps, and writing maps and models for other programs."""

from pathlib import Path
from typing import Any

import bpy

from ...core import InputError, Planet
from ...core.build import build_steps
from ...core.engine.fields import DATA_FIELDS
from ...core.engine.steps import Steps, span
from ...core.output.maps import MAPS, available_maps, default_maps
from ...core.recipe.sections.body import MAP_WIDTHS
from ...files.atomic import check_writable
from ...files.cells import write_cells
from ...files.formats import MODEL_FORMATS
from ...files.maps import DESCRIPTION_FILE, MapOptions, write_maps
from ...scene import exporting, planets
from ...scene.pictures import find_pictures, with_absolute_paths
from ...scene.settings import PATH_OPTIONS, read_recipe, shown_recipe
from .. import live
from ..solid_view import suit_solid_view
from .base import ChoosesFile, LongWork, file_filter, overwrite_warning
from .writing import WritesFolder, question

EXPORTS = {
    ".glb": "glTF Binary",
    ".usdz": "USDZ",
    ".fbx": "FBX",
    ".obj": "Wavefront OBJ",
    ".ply": "PLY",
    ".stl": "STL",
    ".json": "Cells as JSON",
}


class PLANET_OT_bake(LongWork):
    """Bake maps of the chosen width, pack them in the file and use them on the planet"""

    bl_idname = "planet.bake"
    bl_label = "Bake"
    bl_options = {"UNDO"}

    def begin(self, context: Any, planet: Any) -> Steps[planets.Prepared]:
        recipe = read_recipe(planet).with_values({"quality.mode": "final"})
        pictures, bake = find_pictures(planet, recipe), planets.needs_baking(planet, recipe)
        return planets.prepare(recipe, pictures, planet.planet.view, bake=bake)

    def conclude(self, planet: Any, result: planets.Prepared) -> None:
        super().conclude(planet, result)
        suit_solid_view(bpy.context)


def _choice(name: str, **labels: str) -> Any:
    return bpy.props.EnumProperty(name=name, items=[(k, v, "") for k, v in labels.items()])


class PLANET_OT_export_maps(WritesFolder):
    """Write the planet's texture maps to a folder"""

    bl_idname = "planet.export_maps"
    bl_label = "Export Maps"
    stems = (*MAPS, Path(DESCRIPTION_FILE).stem)

    directory: bpy.props.StringProperty(subtype="DIR_PATH", options=PATH_OPTIONS)
    question: question()
    width: bpy.props.IntProperty(
        name="Width", default=MapOptions.width, soft_min=256, soft_max=MAP_WIDTHS[1]
    )
    format: _choice("Format", png="PNG", exr="OpenEXR", npy="NumPy")
    projection: _choice("Projection", equirect="Equirectangular", cube="Cube Faces")
    normals: _choice("Normals", opengl="OpenGL", directx="DirectX")
    world_data: bpy.props.BoolProperty(
        name="World Data",
        description="Also temperature, rainfall, biomes, plates and rivers, if the planet has them",
    )

    def begin(self, context: Any, planet: Any) -> Steps[None]:
        choices = (self.format, self.projection, self.normals)
        MapOptions(self.width, None, *choices)  # refused now, rather than after the build
        folder, width, data = self.folder, self.width, self.world_data
        building = build_for_export(planet)

        def steps() -> Steps[None]:
            built = yield from span(building, 0.0, 0.1)
            extra = [name for name in available_maps(built) if data and name in DATA_FIELDS]
            options = MapOptions(width, [*default_maps(built), *extra], *choices)
            yield from span(write_maps(built, folder, options), 0.1, 1.0)

        return steps()


class PLANET_OT_export(ChoosesFile, LongWork):
    """Write the planet as a textured model for other programs"""

    bl_idname = "planet.export"
    bl_label = "Export Model"
    bl_options = set()

    filter_glob: file_filter(";".join(f"*{suffix}" for suffix in EXPORTS))
    check_existing: overwrite_warning()
    format: bpy.props.EnumProperty(
        name="Format",
        items=[(suffix[1:], f"{label} ({suffix})", "") for suffix, label in EXPORTS.items()],
    )
    shown_format: bpy.props.StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    def suggested_name(self, planet: Any) -> str:
        self.shown_format = self.format
        return f"{bpy.path.clean_name(planet.name)}.{self.format}"

    def check(self, context: Any) -> bool:
        """Keep the menu and the name's ending in step, whichever of them was changed."""
        path = Path(self.filepath)
        if self.format == self.shown_format and path.suffix.lower() in EXPORTS:
            self.format = path.suffix.lower()[1:]
        elif path.name:
            self.filepath = str(path.with_suffix(f".{self.format}"))
        self.shown_format = self.format
        return True

    def begin(self, context: Any, planet: Any) -> Steps[tuple[Planet, dict[str, bytes]]]:
        suffix = self.path.suffix.lower()
        if suffix not in EXPORTS:
            raise InputError(f"the file's name must end in one of {', '.join(EXPORTS)}")
        check_writable(self.path)
        building = build_for_export(planet)

        def steps() -> Steps[tuple[Planet, dict[str, bytes]]]:
            built = yield from span(building, 0.0, 0.1)
            return built, (yield from span(exporting.export_textures(built, suffix), 0.1, 1.0))

        return steps()

    def conclude(self, planet: Any, result: tuple[Planet, dict[str, bytes]]) -> None:
        built, textures = result
        if self.path.suffix.lower() in MODEL_FORMATS:
            live.settle(maps=False)  # it has textures of its own
            exporting.export_planet(planet, textures, built.glow, self.path)
        else:
            write_cells(built, self.path)
        self.report({"INFO"}, f"Wrote {self.path}")


def build_for_export(planet: Any) -> Steps[Planet]:
    recipe = shown_recipe(planet)
    return build_steps(with_absolute_paths(recipe), find_pictures(planet, recipe))
