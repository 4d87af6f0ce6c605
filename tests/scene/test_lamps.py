"""The air agrees with the lamps that really light the planet, wherever the planet came from.

The oracle is the engine's own light on a white ball: air and ball must brighten alike.
"""

import math

import bpy
import numpy as np
import pytest
from air_scenes import BLACK_BALL, seen, stage, sun_at
from blender_helpers import activate, census, part
from mathutils import Vector

OVER_THE_LIMB = (5, 1.01, 0), (-1, 0, 0)


@pytest.fixture
def planet(make_planet, scene):
    planet = make_planet(**BLACK_BALL | {"mesh.subdivisions": 4})
    stage(scene, *OVER_THE_LIMB, sun_at(90))
    return planet


def lamp(collection, kind="SUN", degrees=90, energy=1.0, distance=60):
    obj = bpy.data.objects.new(kind, bpy.data.lights.new(kind, kind))
    obj.data.energy, obj.location = energy, sun_at(degrees) * distance
    obj.rotation_euler = Vector(sun_at(degrees)).to_track_quat("Z", "Y").to_euler()
    collection.objects.link(obj)
    return obj


def collection_in(parent):
    collection = bpy.data.collections.new("More")
    parent.children.link(collection)
    return collection


def light_on_a_card(planet, scene, folder):
    """What the engine itself gives a white card at the planet's top."""
    bpy.ops.mesh.primitive_plane_add(size=0.1, location=(0, 1.2, 0), rotation=(-math.pi / 2, 0, 0))
    card, camera = bpy.context.object, scene.camera
    pose = camera.matrix_world.copy()
    camera.location, camera.rotation_euler = (0, 1.3, 0), (-math.pi / 2, 0, 0)
    light = seen(folder, samples=16)
    camera.matrix_world = pose
    bpy.data.objects.remove(card)
    return light


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("SUN", {"color": (1, 0.5, 0.2), "energy": 2}),
        ("POINT", {"energy": 50_000}),
        ("SPOT", {"energy": 50_000}),
        ("AREA", {"energy": 10_000}),
        ("SUN", {"exposure": 2, "use_temperature": True, "temperature": 3000}),
        ("POINT", {"energy": 5000, "shadow_soft_size": 1, "normalize": False}),
    ],
)
def test_the_air_gets_what_the_engine_gives(planet, scene, tmp_path, kind, settings):
    per_unit = seen(tmp_path) / light_on_a_card(planet, scene, tmp_path)
    bpy.data.objects.remove(scene.objects["Sun"])
    light = lamp(scene.collection, kind).data
    for name, value in settings.items():
        if hasattr(light, name):  # older Blenders have no exposure
            setattr(light, name, value)
    assert seen(tmp_path) == pytest.approx(
        per_unit * light_on_a_card(planet, scene, tmp_path), rel=0.06
    )


@pytest.mark.parametrize(
    "way", ["hidden", "collection", "excluded", "unlinked", "others", "turned"]
)
def test_a_lamp_that_does_not_reach_it_does_nothing(planet, scene, tmp_path, way):
    before, collection = seen(tmp_path), collection_in(scene.collection)
    other = lamp(collection, "SPOT", 70, energy=1e6)
    assert seen(tmp_path).min() > 5 * before.min()
    if way in ("unlinked", "others"):
        receivers = other.light_linking.receiver_collection = bpy.data.collections.new("Receivers")
        receivers.objects.link(planet if way == "unlinked" else scene.camera)
        receivers.collection_objects[0].light_linking.link_state = (
            "EXCLUDE" if way == "unlinked" else "INCLUDE"
        )
    other.hide_render, collection.hide_render = way == "hidden", way == "collection"
    other.rotation_euler.x += way == "turned"
    bpy.context.view_layer.layer_collection.children[0].exclude = way == "excluded"
    assert seen(tmp_path) == pytest.approx(before, rel=0.01)


@pytest.mark.parametrize("miss", [0.7, 1.01])
def test_two_stars_add_up(planet, scene, tmp_path, miss):
    stage(scene, (5, miss, 0), (-1, 0, 0), sun_at(130))
    first, sun = seen(tmp_path), scene.objects["Sun"]
    lamp(scene.collection, degrees=20).data.color = (1, 0.4, 0.1)
    both = seen(tmp_path)
    sun.hide_render = True
    assert both == pytest.approx(first + seen(tmp_path), rel=0.03)


def test_a_sunset_does_not_tint_another_lamps_light(make_planet, scene, tmp_path):
    white = {"colors.low_land": "#ffffff", "colors.high_land": "#ffffff", "atmosphere.fill": 0}
    make_planet(**BLACK_BALL | white)
    stage(scene, (5, 0, 0), (-1, 0, 0), sun_at(86))
    lamp(scene.collection, degrees=0, energy=0.8)
    both = seen(tmp_path)
    scene.objects["Sun"].hide_render = True
    assert (both > 0.98 * seen(tmp_path)).all()


def test_each_scene_and_view_layer_lights_a_shared_planet(planet, scene, tmp_path):
    day, night = seen(tmp_path), bpy.data.scenes.new("Night")
    for obj in (planet, *planet.children, scene.camera):
        night.collection.objects.link(obj)
    night.camera = scene.camera
    lamp(night.collection, degrees=-90)
    lamp(collection_in(night.collection), energy=2)
    dark = night.view_layers.new("Dark")
    dark.layer_collection.children[0].exclude = True
    for layer, expected in ((night.view_layers[0], 2 * day), (dark, 0 * day)):
        for each in night.view_layers:
            each.use = each == layer
        with bpy.context.temp_override(scene=night, view_layer=layer):
            assert seen(tmp_path) == pytest.approx(expected, rel=0.02, abs=1e-4)
    assert seen(tmp_path) == pytest.approx(day)


@pytest.mark.parametrize("verb", ["append", "link"])
@pytest.mark.parametrize("what", ["Object", "Collection"])
def test_it_arrives_whole_and_takes_the_shots_light(planet, scene, tmp_path, verb, what):
    expected, asset = seen(tmp_path), collection_in(scene.collection)
    stage(scene, *OVER_THE_LIMB, sun_at(-90))
    for obj in (planet, *planet.children):
        asset.objects.link(obj)
    name = planet.name if what == "Object" else asset.name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "asset.blend"), copy=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    getattr(bpy.ops.wm, verb)(directory=f"{tmp_path}/asset.blend/{what}/", filename=name)
    assert not bpy.data.lights
    stage(bpy.context.scene, *OVER_THE_LIMB, sun_at(90))
    assert seen(tmp_path) == pytest.approx(expected, rel=0.01)


def test_a_deleted_shell_or_planet_leaves_nothing(planet, scene):
    shell = part(planet, "atmosphere")
    shell.hide_select = False
    for obj, left in ((shell, 3), (planet, 2)):
        activate(obj)
        bpy.ops.object.delete()
        bpy.context.view_layer.update()
        assert census()["objects"] == left
    assert not scene.animation_data.drivers


def test_hiding_the_shell_takes_all_the_air_away(planet, scene, tmp_path):
    stage(scene, (5, 0.7, 0), (-1, 0, 0), sun_at(20))
    assert seen(tmp_path).min() > 1e-3
    part(planet, "atmosphere").hide_render = True
    assert seen(tmp_path).max() < 1e-4


def test_the_artists_own_ground_is_still_veiled(make_planet, scene, tmp_path):
    planet = make_planet(**BLACK_BALL)
    stage(scene, (5, 0.7, 0), (-1, 0, 0), sun_at(20))
    before = seen(tmp_path)
    planet.active_material = black = bpy.data.materials.new("Black")
    black.use_nodes = True
    black.node_tree.links.clear()
    assert seen(tmp_path) == pytest.approx(before, rel=0.05)


def test_a_moons_shadow_has_a_penumbra_in_the_air(planet, make_planet, scene, tmp_path):
    """It just covers the sun's disc, so half of that is hidden 0.81 radii aside."""
    stage(scene, (5, 0, 0), (-1, 0, 0), sun_at(45))
    scene.objects["Sun"].data.angle = 0.02
    clear = seen(tmp_path)[2]
    moon = make_planet(
        **BLACK_BALL | {"mesh.subdivisions": 2, "atmosphere.enabled": False, "body.radius": 0.2}
    )
    shares = []
    for aside in (0.0, 0.81, 2.1):
        moon.location = np.array([1, 0, aside * 0.2]) + 20 * sun_at(45)
        shares.append(seen(tmp_path)[2] / clear)
    assert shares == pytest.approx([0, 0.5, 1], abs=0.16)
