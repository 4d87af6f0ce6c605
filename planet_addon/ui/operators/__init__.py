"""Every operator, as `bpy.ops.planet.*`."""

from typing import Any

from . import adding, editing, features, guides, output, recipes, staging

OPERATORS: tuple[Any, ...] = (
    adding.PLANET_OT_add,
    adding.PLANET_OT_surprise,
    adding.PLANET_OT_add_moon,
    editing.PLANET_OT_regenerate,
    editing.PLANET_OT_upgrade,
    editing.PLANET_OT_follow_edits,
    editing.PLANET_OT_use_quality,
    editing.PLANET_OT_new_seed,
    editing.PLANET_OT_use_seed,
    editing.PLANET_OT_browse_seeds,
    editing.PLANET_OT_randomize,
    editing.PLANET_OT_edit_stops,
    editing.PLANET_OT_toggle_ring_radii,
    editing.PLANET_OT_palette_from_picture,
    editing.PLANET_OT_reload_heightmap,
    features.PLANET_OT_add_feature,
    features.PLANET_OT_remove_feature,
    features.PLANET_OT_drag_feature,
    guides.PLANET_OT_paint_guide,
    guides.PLANET_OT_paint_with,
    guides.PLANET_OT_load_guide,
    guides.PLANET_OT_remove_guide,
    recipes.PLANET_OT_apply_preset,
    recipes.PLANET_OT_save_preset,
    recipes.PLANET_OT_remove_preset,
    recipes.PLANET_OT_save_recipe,
    recipes.PLANET_OT_load_recipe,
    output.PLANET_OT_bake,
    output.PLANET_OT_export_maps,
    output.PLANET_OT_export,
    staging.PLANET_OT_set_up_studio,
    staging.PLANET_OT_use_studio_sky,
    staging.PLANET_OT_veil,
    staging.PLANET_OT_refine,
    staging.PLANET_OT_unrefine,
)
