"""The choice of Auto, Draft or Final, and the state of the maps."""

from typing import Any

from ...core import Recipe
from ...scene.baking import has_fresh_maps


def draw_quality(layout: Any, planet: Any, recipe: Recipe) -> None:
    quality = planet.planet.quality
    final = quality.mode == "final"
    column = layout.column(align=True)
    row = column.row(align=True)
    row.prop_enum(quality, "mode", "draft")
    row.operator("planet.bake", text="Final", depress=final)
    column.prop(quality, "width")
    if final:
        if has_fresh_maps(planet, recipe):
            column.label(text="Maps are up to date", icon="CHECKMARK")
        else:
            column.operator("planet.bake", text="Maps Are Stale: Bake", icon="ERROR")
