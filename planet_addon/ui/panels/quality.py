"""The choice of Auto, Draft or Final, and the state of the maps."""

from typing import Any

from ...core import Recipe
from ...scene.baking import has_fresh_maps
from ...scene.parts import parts_of
from ...scene.working_maps import painted_maps


def draw_quality(layout: Any, planet: Any, recipe: Recipe) -> None:
    quality = planet.planet.quality
    column = layout.column(align=True)
    row = column.row(align=True)
    for mode in ("auto", "draft"):
        row.operator(
            "planet.use_quality", text=mode.title(), depress=quality.mode == mode
        ).mode = mode
    row.operator("planet.bake", text="Final", depress=quality.mode == "final")
    column.prop(quality, "width")
    if quality.mode == "final":
        if has_fresh_maps(planet, recipe):
            column.label(text="Maps are up to date", icon="CHECKMARK")
        else:
            column.operator("planet.bake", text="Maps Are Stale: Bake", icon="ERROR")


def draw_painted_maps(layout: Any, planet: Any) -> None:
    if planet.planet.quality.mode == "auto" and (names := painted_maps(parts_of(planet))):
        box = layout.box().column(align=True)
        box.label(text=f"Painted: {', '.join(names)}", icon="BRUSH_DATA")
        box.label(text="Edits leave that as it is")
        box.operator("planet.follow_edits")
