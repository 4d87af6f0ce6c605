"""Sub-panels for the globe's size and mesh, close-ups and export."""

from typing import Any

import bpy

from ...core import InputError
from ...core.output.sights import SIGHTS, sights_of
from ...core.rocky.world import is_tiled
from ...scene.parts import find_planet, parts_of
from ...scene.settings import read_recipe
from .drawing import fields, subpanel


@subpanel("Size and Mesh")
def mesh(layout: Any, settings: Any) -> None:
    layout.row().prop(settings, "kind", expand=True)
    fields(layout, settings.body, "radius", "flattening")
    fields(layout, settings.mesh, "base")
    fields(layout, settings.mesh, "bevel" if is_tiled(settings) else "subdivisions")
    fields(layout, settings.mesh, "flat")


@subpanel("True Scale", under=mesh)
def true_scale(layout: Any, settings: Any) -> None:
    layout.label(text="For close-ups, maps, craters, rivers")
    fields(layout, settings.body, "radius_km")
    if settings.kind == "rocky":
        fields(layout, settings.terrain, "peak_height")


class PLANET_MT_sights(bpy.types.Menu):
    """Go to one of this world's own sights"""

    bl_label = "Sights"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        try:
            names = sights_of(read_recipe(find_planet(context.object)))
        except InputError:  # which the panel is showing
            names = []
        for name in names:
            layout.operator("planet.go_to", text=SIGHTS[name]).sight = name


@subpanel("Close-up")
def closeup(layout: Any, settings: Any) -> None:
    row = layout.row(align=True)
    row.operator("planet.go_to", text="Go To...", icon="TRACKER")
    row.operator("planet.pick_place", text="", icon="EYEDROPPER")
    layout.menu("PLANET_MT_sights")
    layout.operator("planet.refine", text="Refine for Camera...", icon="VIEW_CAMERA")
    parts = parts_of(settings.id_data)
    if part := parts.get("closeup"):
        layout.label(text=f"{len(part.data.vertices):,} vertices of ground")
        trees = parts.get("trees")
        # The specimens' vertices are one to a corner, and the rest are instances.
        count = len(trees.data.vertices) - len(trees.data.loops) if trees else 0
        if count and trees and not trees.hide_render:
            layout.label(text=f"{count:,} trees, groves and rocks")
        layout.operator("planet.unrefine", icon="LOOP_BACK")


@subpanel("Export")
def export(layout: Any, settings: Any) -> None:
    layout.operator("planet.export_maps", text="Export Maps...", icon="TEXTURE")
    layout.operator("planet.export", text="Export Model...", icon="EXPORT")


OUTPUT_PANELS = (mesh, true_scale, closeup, export)
