"""Sub-panels for the globe's size and mesh, and for close-ups."""

from typing import Any

from ...core.rocky.world import is_tiled
from ...scene.parts import parts_of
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


@subpanel("Close-up")
def closeup(layout: Any, settings: Any) -> None:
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


MESH_PANELS = (mesh, true_scale, closeup)
