"""Exporting ground for a game, an atlas, and a globe to print."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy

from ...core import Planet
from ...core.engine.steps import Steps, span
from ...core.output.printing import HEMISPHERES, Print
from ...core.output.region import REGION_MAPS, Region
from ...core.recipe.parameters import Parameter, Section
from ...files.atlas import ATLAS_STEMS, Atlas, check_atlas, write_atlas
from ...files.maps import DESCRIPTION_FILE
from ...files.prints import check_print_file, write_print
from ...files.regions import RegionOptions, write_region
from ...scene.parts import find_planet
from ...scene.settings import PATH_OPTIONS, blender_property, read_recipe
from ..game_engines import ENGINES
from ..region_square import PLACE
from ..work import scene_of
from .base import ChoosesFile, file_filter, overwrite_warning
from .output import build_for_export
from .pointing import PicksPlace
from .staging import ONCE
from .writing import WritesFiles, WritesFolder, question

HEIGHTS = Parameter(
    "choice",
    "Heights",
    "Unreal takes PNG or R16, and Unity RAW",
    choices=(
        *(("png", "PNG, 16 bits"), ("r16", "R16"), ("exr", "OpenEXR")),
        *(("npy", "NumPy"), ("tif", "GeoTIFF"), ("raw", "RAW")),
    ),
)
NORMALS = Parameter(
    "choice",
    "Normals",
    "Unreal takes DirectX",
    choices=(("opengl", "OpenGL"), ("directx", "DirectX")),
)


def _properties(section: type[Section], hidden: tuple[str, ...] = ()) -> dict[str, Any]:
    return {
        name: blender_property(
            each, getattr(section, name), options=ONCE if name in hidden else set()
        )
        for name, each in section.parameters().items()
    }


def _written(planet: Any, write: Callable[[Planet], Steps[Any]]) -> Steps[Any]:
    building = build_for_export(planet)

    def steps() -> Steps[Any]:
        built = yield from span(building, 0.0, 0.1)
        return (yield from span(write(built), 0.1, 1.0))

    return steps()


class PLANET_OT_export_region(WritesFolder):
    """Write this square's heights, colour, normals and masks, for a game engine's terrain"""

    bl_idname = "planet.export_region"
    bl_label = "Export Ground"
    stems = (*REGION_MAPS, Path(DESCRIPTION_FILE).stem)

    __annotations__ = {
        "directory": bpy.props.StringProperty(subtype="DIR_PATH", options=PATH_OPTIONS),
        "question": question(),
        **_properties(Region, PLACE),
        "format": blender_property(HEIGHTS, "png"),
        "normals": blender_property(NORMALS, "opengl"),
        "offered_for": bpy.props.StringProperty(options={"HIDDEN"}),
    }

    def invoke(self, context: Any, event: Any) -> Any:
        chosen: Any = self.properties
        square = context.scene.planet_region
        # For the same engine again, Blender offers what was chosen last time.
        if square.engine != chosen.offered_for:
            chosen.offered_for = square.engine
            for name, value in ENGINES[square.engine].items():
                if not chosen.is_property_set(name):
                    setattr(chosen, name, value)
        return super().invoke(context, event)

    def begin(self, context: Any, planet: Any) -> Steps[None]:
        chosen: Any = self.properties
        square = context.scene.planet_region
        place = {n: getattr(chosen if chosen.is_property_set(n) else square, n) for n in PLACE}
        region = Region(**place, width=chosen.width, tiles=chosen.tiles)
        region.check(read_recipe(planet))
        folder, options = self.folder, RegionOptions(region, chosen.format, chosen.normals)
        return _written(planet, lambda built: write_region(built, folder, options))

    def conclude(self, planet: Any, result: None) -> None:
        description = json.loads((self.folder / DESCRIPTION_FILE).read_text(encoding="utf-8"))
        scene_of(planet).planet_region.exported = json.dumps(description["maps"])
        super().conclude(planet, result)


class PLANET_OT_copy_figure(bpy.types.Operator):
    """Copy this number, to paste into the game engine"""

    bl_idname = "planet.copy_figure"
    bl_label = "Copy"
    bl_options = {"INTERNAL"}

    figure: bpy.props.StringProperty()

    def execute(self, context: Any) -> Any:
        context.window_manager.clipboard = self.figure
        self.report({"INFO"}, f"Copied {self.figure}")
        return {"FINISHED"}


class PLANET_OT_pick_region(PicksPlace):
    """Click the middle of the square on the planet"""

    bl_idname = "planet.pick_region"
    bl_label = "Pick the Square"
    bl_options = {"UNDO", "INTERNAL"}

    def picked(self, context: Any, north: float, east: float) -> Any:
        context.scene.planet_region.latitude, context.scene.planet_region.longitude = north, east
        context.area.tag_redraw()
        return {"FINISHED"}


class PLANET_OT_export_atlas(WritesFolder):
    """Draw maps of relief, biomes, climate and plates, and write coasts and rivers as GeoJSON"""

    bl_idname = "planet.export_atlas"
    bl_label = "Export Atlas"
    stems = ATLAS_STEMS

    __annotations__ = {
        "directory": bpy.props.StringProperty(subtype="DIR_PATH", options=PATH_OPTIONS),
        "question": question(),
        **_properties(Atlas),
    }

    def begin(self, context: Any, planet: Any) -> Steps[None]:
        check_atlas(read_recipe(planet))
        folder, atlas = self.folder, Atlas(**{n: getattr(self, n) for n in Atlas.parameters()})
        return _written(planet, lambda built: write_atlas(built, folder, atlas))


class PLANET_OT_export_print(ChoosesFile, WritesFiles):
    """Write a watertight globe for a 3D printer, with relief that a finger can feel"""

    bl_idname = "planet.export_print"
    bl_label = "Export Globe"

    __annotations__ = {
        "filter_glob": file_filter("*.stl"),
        "check_existing": overwrite_warning(),
        "question": question(),
        **_properties(Print),
    }

    def suggested_name(self, planet: Any) -> str:
        return f"{bpy.path.clean_name(planet.name)}.stl"

    def invoke(self, context: Any, event: Any) -> Any:
        self.filepath = self.filepath or self.suggested_name(find_planet(context.object))
        return WritesFiles.invoke(self, context, event)

    def files_at_risk(self) -> list[str]:
        """The browser has warned of a whole globe's."""
        chosen: Any = self.properties
        halves = (self.path.with_stem(self.path.stem + half) for half in HEMISPHERES)
        return [file.name for file in halves if chosen.hemispheres and file.exists()]

    def begin(self, context: Any, planet: Any) -> Steps[list[str]]:
        path, size = self.path, Print(**{n: getattr(self, n) for n in Print.parameters()})
        check_print_file(path)
        return _written(planet, lambda built: write_print(built, path, size))

    def conclude(self, planet: Any, result: list[str]) -> None:
        self.report({"INFO"}, f"Wrote {' and '.join(result)}")


OPERATORS = (
    PLANET_OT_export_region,
    PLANET_OT_copy_figure,
    PLANET_OT_pick_region,
    PLANET_OT_export_atlas,
    PLANET_OT_export_print,
)
