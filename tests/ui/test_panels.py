"""The panels' layouts, recorded rather than shown; tests/desktop draws them for real."""

import bpy

from planet_addon.core import Recipe
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.recipe import all_parameters
from planet_addon.scene.settings import write_recipe
from planet_addon.ui.panels import PANELS


class Recorder:
    """Stands for a panel, its layout and anything that those return, noting what is shown."""

    def __init__(self):
        self.keys = set()

    def __getattr__(self, name):
        return self

    def __call__(self, *arguments, **options):
        return self

    def prop(self, group, name, *rest, **options):
        assert name in group.bl_rna.properties
        if isinstance(group.id_data, bpy.types.Object):
            self.keys.add(group.path_from_id(name).removeprefix("planet.").partition("[")[0])

    prop_enum = prop

    def operator(self, name, **options):
        assert getattr(bpy.ops.planet, name.removeprefix("planet.")).get_rna_type()
        return Recorder()


def test_every_parameter_is_in_a_panel(make_planet):
    planet, shown = make_planet(), Recorder()
    unusual = {"terrain.source": "heightmap", "ring.palette_source": "own"}
    for recipe in (*map(Recipe.preset, presets()), Recipe.preset("terra").with_values(unusual)):
        write_recipe(planet, recipe)
        for panel in PANELS[1:]:
            if panel.poll(bpy.context):
                panel.draw(shown, bpy.context)
                if "draw_header" in vars(panel):
                    panel.draw_header(shown, bpy.context)
    assert all_parameters().keys() - shown.keys == set()
