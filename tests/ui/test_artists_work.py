"""Nothing that the add-on does may cost an artist their work."""

import bpy
import numpy as np
import pytest
from blender_helpers import activate, attribute, census, orphans, part, positions, save_and_reopen

from planet_addon.scene.settings import read_recipe
from planet_addon.ui import live


def change(planet, **values):
    for key, value in values.items():
        *section, name = key.split("__")
        setattr(getattr(planet.planet, section[0]) if section else planet.planet, name, value)
    activate(planet)
    bpy.ops.planet.regenerate()


def test_regenerating_keeps_everything_about_the_object(make_planet, scene):
    planet = make_planet()
    parent = bpy.data.objects.new("Rig", None)
    scene.collection.objects.link(parent)
    planet.name, planet.parent = "Home", parent
    planet.location, planet.rotation_euler, planet.scale = (1, 2, 3), (0.5, 0.25, 1), (1, 2, 4)
    planet.keyframe_insert("location", frame=1)
    planet.modifiers.new("Smooth", "SMOOTH")
    paint = planet.active_material = bpy.data.materials.new("Paint")
    part(planet, "clouds").name = "Veil"
    before = positions(planet)

    change(planet, seed=99, mesh__subdivisions=3)

    assert not np.array_equal(positions(planet), before[:162])
    assert (planet.name, planet.parent, planet.active_material) == ("Home", parent, paint)
    assert (planet.location[:], planet.scale[:]) == ((1, 2, 3), (1, 2, 4))
    assert planet.rotation_euler[:] == (0.5, 0.25, 1)
    assert planet.animation_data.action
    assert [modifier.name for modifier in planet.modifiers] == ["Smooth"]
    assert part(planet, "clouds").name == "Veil"


def test_many_regenerations_leave_no_data_behind(make_planet):
    planet = make_planet()
    before = census()
    for seed in range(40):
        on = seed % 8 < 4
        change(planet, seed=seed, clouds__enabled=not on, ring__enabled=on)
    assert census() == before
    assert not orphans()


def sculpt(planet):
    planet.data.vertices[5].co *= 1.5


def model(planet):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.mesh.subdivide()
    bpy.ops.object.mode_set(mode="OBJECT")


def paint(planet):
    planet.data.attributes["Color"].data[3].color = (1, 0, 1, 1)


def add_shape_key(planet):
    planet.shape_key_add()


def weigh(planet):
    planet.vertex_groups.new().add([1, 2], 0.5, "REPLACE")


def unwrap(planet):
    planet.data.uv_layers[0].data[0].uv = (7, 7)


def add_attribute(planet):
    planet.data.attributes.new("mask", "FLOAT", "POINT")


@pytest.mark.parametrize(
    ("edit", "values"),
    [
        *((edit, {"seed": 50}) for edit in (sculpt, model, paint, add_shape_key)),
        *((edit, {"mesh__subdivisions": 2}) for edit in (sculpt, weigh, unwrap, add_attribute)),
    ],
)
def test_hand_edits_are_overwritten_only_with_the_artists_say(make_planet, edit, values):
    planet = make_planet()
    edit(planet)
    edited, clouds = positions(planet), attribute(part(planet, "clouds"), "alpha")
    with pytest.raises(RuntimeError, match="edited by hand"):
        change(planet, **values)
    assert np.array_equal(positions(planet), edited)
    assert np.array_equal(attribute(part(planet, "clouds"), "alpha"), clouds)

    bpy.ops.planet.regenerate(overwrite=True)
    fresh = make_planet(**{key.replace("__", "."): value for key, value in values.items()})
    assert np.array_equal(positions(planet), positions(fresh))


def test_a_sculpted_planet_can_still_be_recoloured(make_planet):
    planet = make_planet()
    sculpt(planet)
    add_attribute(planet)
    sculpted, colors = positions(planet), attribute(planet, "Color")
    change(planet, colors__low_land=(1, 0, 0))
    assert np.array_equal(positions(planet), sculpted)
    assert not np.array_equal(attribute(planet, "Color"), colors)
    assert "mask" in planet.data.attributes


def test_a_visit_to_edit_mode_is_not_an_edit(make_planet):
    planet = make_planet()
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.object.mode_set(mode="OBJECT")
    change(planet, mesh__subdivisions=2)
    assert len(planet.data.vertices) == 42


def test_nodes_that_the_artist_adds_survive_edits_and_baking(make_planet):
    planet = make_planet()
    tree = planet.active_material.node_tree
    invert = tree.nodes.new("ShaderNodeInvert")
    tree.links.new(tree.nodes["Albedo Attribute"].outputs["Color"], invert.inputs["Color"])
    tree.nodes["Planet Surface"].inputs["Glow"].default_value = 9
    change(planet, seed=3, quality__mode="final", atmosphere__density=2)
    assert invert.inputs["Color"].links[0].from_node.type == "TEX_IMAGE"
    assert tree.nodes["Planet Surface"].inputs["Glow"].default_value == 9


def map_node(obj, name="Albedo Map"):
    return obj.active_material.node_tree.nodes[name]


def paint_on(image):
    image.pixels[:4] = (1, 0, 1, 1)


@pytest.mark.parametrize("saved", [False, True])
def test_baking_again_keeps_a_map_that_was_painted_on(make_planet, tmp_path, saved):
    planet = make_planet(**{"quality.mode": "final"})
    images = len(bpy.data.images)
    paint_on(map_node(planet).image)
    if saved:
        map_node(planet).image.pack()
    change(planet, seed=3)
    save_and_reopen(tmp_path)
    assert bpy.data.images["Earthlike albedo (yours)"].pixels[:4] == (1, 0, 1, 1)
    assert map_node(bpy.context.object).image.pixels[:4] != (1, 0, 1, 1)
    assert len(bpy.data.images) == images + 1


def test_baking_again_leaves_the_artists_own_picture_in_its_node(make_planet):
    planet = make_planet(**{"quality.mode": "final"})
    own = map_node(planet).image = bpy.data.images.new("Own", 4, 2)
    change(planet, seed=3)
    assert map_node(planet).image == own


def tweak_a_value(clouds):
    map_node(clouds, "Planet Clouds").inputs["Relief"].default_value = 1


def cut_a_link(clouds):
    link = map_node(clouds, "Planet Clouds").inputs["Color"].links[0]
    clouds.active_material.node_tree.links.remove(link)


CUSTOMISATIONS = {
    "modifier": lambda clouds: clouds.modifiers.new("Puff", "DISPLACE"),
    "moved": lambda clouds: setattr(clouds, "location", (0, 0, 0.01)),
    "turned": lambda clouds: setattr(clouds, "rotation_euler", (0, 0, 1)),
    "scaled": lambda clouds: setattr(clouds, "scale", (1.1, 1.1, 1.1)),
    "node": lambda clouds: clouds.active_material.node_tree.nodes.new("ShaderNodeInvert"),
    "value": tweak_a_value,
    "link": cut_a_link,
    "paint": lambda clouds: paint_on(map_node(clouds, "Clouds Map").image),
    "second material": lambda clouds: clouds.data.materials.append(bpy.data.materials.new("Ash")),
}


def test_what_the_recipe_and_the_scene_change_is_no_customisation(make_planet, scene, tmp_path):
    planet = make_planet(**{"ring.enabled": True})
    change(planet, quality__mode="final", motion__cloud_drift=1, motion__cloud_change=1)
    change(planet, atmosphere__density=2, body__radius=3)
    bpy.ops.planet.set_up_studio(transparent=True)
    scene.frame_set(30)
    save_and_reopen(tmp_path)
    planet = bpy.context.object
    change(planet, clouds__enabled=False, atmosphere__enabled=False, ring__enabled=False)
    assert not planet.children


@pytest.mark.parametrize("customise", CUSTOMISATIONS.values(), ids=CUSTOMISATIONS)
def test_a_customised_shell_is_hidden_rather_than_deleted(make_planet, customise):
    planet = make_planet(**{"quality.mode": "final", "quality.width": 16})
    clouds = part(planet, "clouds")
    customise(clouds)
    change(planet, atmosphere__density=2)
    change(planet, clouds__enabled=False)
    assert clouds.hide_render
    change(planet, clouds__enabled=True)
    assert part(planet, "clouds") == clouds
    assert not clouds.hide_render


@pytest.mark.parametrize("linked", [False, True])
def test_a_duplicate_is_whole_and_independent(make_planet, linked):
    original = make_planet(**{"ring.enabled": True})

    def state(planet):
        air = part(planet, "atmosphere").active_material.node_tree.nodes["Planet Air"]
        arrays = positions(planet), attribute(part(planet, "clouds"), "alpha")
        return [*(each.tobytes() for each in arrays), air.inputs["Density"].default_value]

    before = state(original)
    bpy.ops.object.duplicate(linked=linked)
    copy = bpy.context.object
    assert len(copy.children) == len(original.children) == 3
    assert state(copy) == before
    change(copy, seed=123, atmosphere__density=3)
    assert state(original) == before
    assert all(a != b for a, b in zip(state(copy), before, strict=True))


def test_a_copied_scene_has_a_planet_of_its_own(make_planet, scene):
    original = make_planet()
    clouds = attribute(part(original, "clouds"), "alpha")
    bpy.ops.scene.new(type="FULL_COPY")
    (other,) = (each for each in bpy.data.scenes if each != scene)
    (copy,) = (obj for obj in other.objects if obj.parent is None)
    copy.planet.seed, copy.planet.ring.enabled = 3, True
    live.settle()
    assert (len(scene.objects), len(other.objects)) == (3, 4)
    assert np.array_equal(attribute(part(original, "clouds"), "alpha"), clouds)
    assert not np.array_equal(attribute(part(copy, "clouds"), "alpha"), clouds)


def test_deleting_a_planet_takes_its_parts_but_not_customised_ones(make_planet, scene):
    planet = make_planet(**{"ring.enabled": True})
    ring = part(planet, "ring")
    ring.modifiers.new("Warp", "DISPLACE")
    bpy.ops.object.delete()
    assert list(scene.objects) == [ring]


def test_an_unparented_shell_is_left_alone(make_planet, scene):
    clouds = part(make_planet(), "clouds")
    clouds.parent = None
    bpy.ops.mesh.primitive_cube_add()
    assert clouds.name in scene.objects


def test_a_deleted_shell_or_material_comes_back_on_regenerating(make_planet):
    planet = make_planet()
    bpy.data.objects.remove(part(planet, "clouds"))
    bpy.data.materials.remove(planet.active_material)
    bpy.ops.planet.regenerate()
    assert attribute(part(planet, "clouds"), "alpha").max() > 0
    assert "Albedo Attribute" in planet.active_material.node_tree.nodes


def test_a_reopened_planet_is_edited_through_any_of_its_parts(make_planet, tmp_path):
    recipe = read_recipe(make_planet("gaia"))
    save_and_reopen(tmp_path)
    planet = bpy.context.object
    assert read_recipe(planet) == recipe
    before = positions(planet)
    bpy.context.view_layer.objects.active = part(planet, "clouds")
    bpy.ops.planet.new_seed()
    assert planet.planet.seed != recipe.seed
    assert not np.array_equal(positions(planet), before)


def test_undo_and_redo_bring_the_mesh_back_in_step(make_planet):
    first = positions(make_planet())
    bpy.ops.ed.undo_push()
    bpy.context.object.planet.seed = 40
    bpy.context.object.planet.ring.enabled = True
    bpy.ops.ed.undo_push()  # as in the window, before the update has run
    live.settle()
    second = positions(bpy.context.object)
    for step, expected, parts in ((bpy.ops.ed.undo, first, 2), (bpy.ops.ed.redo, second, 3)):
        step()
        live.settle()
        assert np.array_equal(positions(bpy.context.object), expected)
        assert len(bpy.context.object.children) == parts
        assert all(child.data.vertices for child in bpy.context.object.children)
    assert not np.array_equal(first, second)


@pytest.mark.parametrize("link", [False, True])
def test_an_appended_planet_is_editable_and_a_linked_one_is_not(make_planet, tmp_path, link):
    name = make_planet().name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "библиотека 1.blend"))
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    with bpy.data.libraries.load(str(tmp_path / "библиотека 1.blend"), link=link) as (_, wanted):
        wanted.objects = [name]
    (planet,) = wanted.objects
    bpy.context.scene.collection.objects.link(planet)
    activate(planet)
    assert bpy.ops.planet.regenerate.poll() != link
    if not link:
        change(planet, seed=2)
        assert len(planet.children) == 2


def test_a_planet_outlives_disabling_the_add_on(make_planet, addon):
    planet = make_planet()
    planet.planet.seed = 77
    addon.unregister()
    addon.register()
    assert planet.planet.seed == 77
    assert np.array_equal(positions(planet), positions(make_planet(seed=77)))


def test_a_planet_from_a_newer_release_is_refused_by_name(make_planet):
    make_planet().planet.version = 99
    with pytest.raises(RuntimeError, match="newer release"):
        bpy.ops.planet.regenerate()
