"""Sub-panels for export."""

from typing import Any

import bpy

from ..game_engines import figures
from ..region_square import PLACE
from .drawing import fields, subpanel


@subpanel("Export")
def export(layout: Any, settings: Any) -> None:
    layout.operator("planet.export_maps", text="Export Maps...", icon="TEXTURE")
    layout.operator("planet.export", text="Export Model...", icon="EXPORT")
    layout.operator("planet.export_print", text="Globe to Print...", icon="MESH_UVSPHERE")
    if settings.kind == "rocky":
        layout.operator("planet.export_atlas", text="Atlas...", icon="WORLD")


@subpanel("Ground for Games", when=lambda settings: settings.kind == "rocky", under=export)
def ground(layout: Any, settings: Any) -> None:
    context: Any = bpy.context
    square = context.scene.planet_region
    layout.row().prop(square, "engine", expand=True)
    row = layout.row(align=True)
    row.operator("planet.pick_region", icon="EYEDROPPER")
    row.prop(square, "is_shown", text="", icon="HIDE_OFF")
    fields(layout, square, *PLACE)
    layout.operator("planet.export_region", text="Export Ground...", icon="MESH_GRID")
    if square.exported:
        column = layout.box().column(align=True)
        column.label(text="To import the last export:")
        for label, figure in figures(square.engine, square.exported).items():
            row = column.split(factor=0.55, align=True)
            row.label(text=label)
            row.operator("planet.copy_figure", text=figure, translate=False).figure = figure


EXPORT_PANELS = (export, ground)
