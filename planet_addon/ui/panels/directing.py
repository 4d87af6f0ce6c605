"""Sub-panels for placed features and guides."""

from pathlib import PureWindowsPath
from typing import Any

import bpy

from ...core import InputError, Recipe
from ...core.recipe.features import KINDS
from ...core.recipe.sections.guides import GUIDES
from ...core.steering.offers import offered_kinds
from ...core.steering.suitability import feature_needs, guide_needs
from ...scene.canvases import is_painted
from ...scene.pictures import carried_description
from ...scene.settings import read_recipe
from .. import painting
from .drawing import fields, paragraph, subpanel

ICONS = {
    "land": "WORLD",
    "sea": "MOD_OCEAN",
    "mountains": "RNDCURVE",
    "volcano": "SHARPCURVE",
    "crater": "PROP_ON",
    "lake": "MOD_FLUIDSIM",
    "desert": "LIGHT_SUN",
    "forest": "OUTLINER_OB_CURVES",
    "city": "HOME",
    "hurricane": "FORCE_VORTEX",
    "clear_sky": "HIDE_OFF",
    "storm": "FORCE_VORTEX",
}
BRUSHES = {
    "land": ("Land", "Sea"),
    "mountains": ("Peaks", "Plains"),
    "rain": ("Wet", "Dry"),
    "clouds": ("Cloud", "Clear"),
    "lights": ("Cities", "Dark"),
}


class PLANET_UL_features(bpy.types.UIList):
    def draw_item(  # type: ignore[override]
        self,
        context: Any,
        layout: Any,
        data: Any,
        item: Any,
        icon: int,
        owner: Any,
        name: str,
        index: int,
    ) -> None:
        north, east = item.latitude, (item.longitude + 180) % 360 - 180
        place = f"{abs(north):.0f}°{'NS'[north < 0]} {abs(east):.0f}°{'EW'[east < 0]}"
        row = layout.row(align=True)
        about = row.row()
        about.active = not item.muted
        about.label(text=f"{KINDS[item.kind]} {place}", icon=ICONS[item.kind])
        row.prop(item, "muted", text="", icon="HIDE_ON" if item.muted else "HIDE_OFF", emboss=False)
        row.operator("planet.remove_feature", text="", icon="X", emboss=False).index = index


def _recipe(settings: Any) -> Recipe | None:
    try:
        return read_recipe(settings.id_data)
    except InputError:  # the main panel says why
        return None


@subpanel("Place Features")
def features(layout: Any, settings: Any) -> None:
    if (recipe := _recipe(settings)) is None:
        return
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    for kind in offered_kinds(recipe):
        grid.operator("planet.add_feature", text=KINDS[kind], icon=ICONS[kind]).kind = kind
    if not settings.features:
        return
    layout.template_list(
        "PLANET_UL_features", "", settings, "features", settings, "active_feature", rows=3
    )
    if 0 <= settings.active_feature < len(settings.features):
        feature = settings.features[settings.active_feature]
        if needs := feature_needs(recipe, feature.kind):
            layout.label(text=f"Needs {needs}", icon="ERROR")
        fields(layout, feature, "latitude", "longitude", "size", "heading", "strength", "shape")
    layout.prop(bpy.context.window_manager.planet_sidebar, "handles")  # type: ignore[union-attr]


@subpanel("Paint Guides", lambda settings: settings.kind == "rocky" or settings.clouds.enabled)
def guides(layout: Any, settings: Any) -> None:
    if (recipe := _recipe(settings)) is None:
        return
    for name in GUIDES:
        path, needs = getattr(settings.guides, name), guide_needs(recipe, name)
        if needs and not path:
            continue
        column = layout.column(align=True)
        row = column.row(align=True)
        row.operator(
            "planet.paint_guide", text=f"Paint {name.title()}", icon="BRUSH_DATA"
        ).guide = name
        row.operator("planet.load_guide", text="", icon="FILEBROWSER").guide = name
        if not path:
            continue
        row.operator("planet.remove_guide", text="", icon="X").guide = name
        about = column.box()
        about.label(
            text="Painted" if is_painted(path) else PureWindowsPath(path).name, translate=False
        )
        described = carried_description(settings.id_data, recipe, f"guides.{name}")
        for warning in (f"needs {needs}",) if needs else described.warnings:
            paragraph(about, warning[0].upper() + warning[1:], alert=True)
        if name == "land":
            fields(about, settings.guides, "roughen", *["dark_land"] * (not is_painted(path)))
    if not (settings.guides.land or guide_needs(recipe, "land")):
        layout.operator("planet.load_guide", text="Load a Sketch...", icon="IMAGE").guide = "land"


def draw_brush(layout: Any, context: Any, guide: str) -> None:
    """In place of the planet's controls, while a guide is painted."""
    paint = context.tool_settings.image_paint
    unified = painting.unified_settings(paint)
    layout.label(text=f"Painting {guide.title()}", icon="BRUSH_DATA")
    if brush := paint.brush:
        color = (unified if getattr(unified, "use_unified_color", False) else brush).color
        row = layout.row(align=True)
        for label, grey in zip(BRUSHES[guide], (1.0, 0.0), strict=True):
            row.operator("planet.paint_with", text=label, depress=color[0] == grey).grey = grey
        column = layout.column(align=True)
        column.prop(unified if unified.use_unified_size else brush, "size", slider=True)
        column.prop(unified if unified.use_unified_strength else brush, "strength", slider=True)
    row = layout.row()
    row.scale_y = 1.4
    row.operator("object.mode_set", text="Done", icon="CHECKMARK").mode = "OBJECT"


DIRECTING_PANELS = (features, guides)
