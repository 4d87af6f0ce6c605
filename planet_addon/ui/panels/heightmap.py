"""A height map's controls, and what was understood of its file."""

from typing import Any

from ...core import InputError
from ...core.recipe.pictures import Description
from ...core.recipe.recipe import all_parameters
from ...core.rocky.guides.placement import REGION
from ...files.heightmaps import RAW_SUFFIXES
from ...files.pictures import HEIGHTMAP
from ...scene.pictures import carried_description
from ...scene.settings import read_recipe
from .drawing import fields, paragraph


def draw_heightmap(layout: Any, settings: Any) -> None:
    row = layout.row(align=True)
    row.prop(settings.world, "heightmap", text="")
    row.operator("planet.reload_heightmap", text="", icon="FILE_REFRESH")
    _draw_description(layout, settings.id_data)
    options, is_ranged = settings.heightmap, settings.world.lowest or settings.world.highest
    if any("mask" in fact for fact in _description(settings.id_data).facts):
        fields(layout, settings.guides, "roughen")
    fields(layout, options, "sea_level")
    fields(layout, options, "unit", active=not is_ranged)
    fields(layout, settings.world, "lowest", "highest")
    fields(layout, options, "keep_heights", active=not is_regional(settings))
    fields(layout, options, "placement", "longitude")
    fields(layout, options, "latitude", "width", active=options.placement == "region")
    fields(layout, options, "blend", active=is_regional(settings))
    if is_regional(settings):
        fields(layout, settings.plates, "continents", "breakup", "mountains")


def is_regional(settings: Any) -> bool:
    """Whether a generated world lies around the map, by the settings or by the file."""
    facts = _description(settings.id_data).facts
    return settings.heightmap.placement == "region" or any(REGION in fact for fact in facts)


def draw_reading(layout: Any, settings: Any) -> None:
    fields(layout, settings.heightmap, "content", "voids")
    is_raw = settings.world.heightmap.lower().endswith(tuple(RAW_SUFFIXES))
    fields(layout, settings.heightmap, "sample_type", "columns", active=is_raw)


def _description(planet: Any) -> Description:
    try:
        return carried_description(planet, read_recipe(planet), HEIGHTMAP.key)
    except InputError:  # the main panel shows it
        return Description()


def _draw_description(layout: Any, planet: Any) -> None:
    facts, warnings = _description(planet)
    if facts:
        column = layout.box().column(align=True)
        for fact in facts:
            paragraph(column, fact)
    for warning in warnings:
        paragraph(layout.box(), _labelled(warning), alert=True)


def _labelled(warning: str) -> str:
    """With the controls' labels in place of the parameters' keys."""
    for key, parameter in all_parameters().items():
        if key.startswith(("heightmap.", "world.", "craters.", "landforms.")):
            warning = warning.replace(key, parameter.label)
    return warning[0].upper() + warning[1:]
