import importlib.util
import os
import re
import sys
import tempfile

import pytest

HAS_BLENDER = importlib.util.find_spec("bpy") is not None
collect_ignore = [] if HAS_BLENDER else ["scene", "ui", "cli", "desktop", "project"]

SMALL = {
    "mesh.subdivisions": 4,
    "clouds.subdivisions": 3,
    "world.cells": 6144,
    "quality.width": 128,
}

SLOW = (
    "test_every_parameter.py",
    "test_no_active_control_is_dead",
    "test_a_pages_commands_run",
    "test_maps_are_the_same_to_the_byte",
    r"test_32_bit_defaults_change_nothing\[world",
    "test_released_files_outlast|test_the_later_release",
    r"test_a_recipe_gives_the_same_world\[.*-1\]",
    "test_a_cluster_that_loses|test_failed_crashed_and_hung|test_a_render_and_a_model_do_not",
    "test_lights_shine_on_mild|test_a_process_can_be|test_trees_that_the_artist",
    "test_a_sketch_gives_a_whole_world|test_a_mask_given_as",
    r"test_cities_glow_by_night_and_lava_by_day_as_asked\[terra",
    r"test_any_recipe_gives_a_sound_planet\[(plates|heightmap)|test_more_variety_strays",
    "test_new_detail_appears_at_every_scale|test_low_cloud_stops|test_towers_rise_through",
    "test_bars_and_reefs_only|test_ice_sand_and_salt|test_a_rugged_shore|test_extremes_stay_in",
    "test_a_farm_renders_its_keyframes_and|test_an_atlas_shows_the_planet|test_a_saved_system_plays",
    "test_a_system_joins_the_artists|test_a_far_ring_does_not|test_a_descent_has_no_jump",
    "test_smog_hides_the_ground|test_many_regenerations_leave|test_from_the_unlit_side_thin",
    r"(test_an_edit_sharpens_from_coarse_to_fine|test_a_script_gets_the_maps_that\w+)\[terra",
    "test_a_close_up_shows_the_place|test_after_an_edit_it_ends|test_another_flight_replaces",
    "test_an_edit_makes_no_parts_later|test_it_stays_over_the_ground|test_tiles_share_their",
    r"(test_a_recipe_gives_the_same_world|test_a_pin_holds)\[.*-v2|test_a_script_of_the_names",
    "test_valleys_drain_where|test_a_far_view_is_the_near|test_rivers_widen_with",
    "test_the_sidebar_and_the_command_line_write",
    "test_a_low_lake_has_no|test_the_highest_summit_is",
    "test_strokes_steer_only|test_trees_are_saved|test_a_repainted_height_map",
    r"test_the_gallery_works_away|test_a_recipe_foretells_the_planets_extent\[terra",
)
"""Long tests that owe little to Blender's version. They are listed, since a release's own tests
may not be edited to mark them."""

# Keeps the tests away from the developer's own preferences and presets.
_resources = tempfile.TemporaryDirectory(prefix="planet-tests-")
os.environ["BLENDER_USER_RESOURCES"] = _resources.name


@pytest.fixture(scope="session")
def addon():
    import planet_addon

    planet_addon.register()
    return planet_addon


@pytest.fixture
def scene(addon):
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    return bpy.context.scene


@pytest.fixture
def make_planet(scene):
    """A small, selected planet, with changes given by dotted key."""
    import bpy

    from planet_addon.core import Recipe
    from planet_addon.core.engine.steps import finish
    from planet_addon.scene import planets

    def make(preset="earthlike", **changes):
        recipe = Recipe.preset(preset).with_values(SMALL | changes)
        now = bpy.context.scene
        planet = planets.add_planet(finish(planets.prepare_new(recipe)), now.collection, now)
        bpy.context.view_layer.update()
        bpy.ops.object.select_all(action="DESELECT")
        planet.select_set(True)
        bpy.context.view_layer.objects.active = planet
        return planet

    return make


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if re.search("|".join(SLOW), item.nodeid):
            item.add_marker(pytest.mark.slow)


def pytest_sessionfinish(session, exitstatus):
    session.config.exit_status = int(exitstatus)


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    # The bpy wheels hang or crash while the interpreter shuts down.
    if "bpy" in sys.modules:
        sys.stdout.flush()
        sys.stderr.flush()
        _resources.cleanup()
        os._exit(getattr(config, "exit_status", 1))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI installs every tool, so there a skipped test is a broken install."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr[2]}"
    return report
