"""Auto quality, driven by hand where a window would have a timer."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from blender_helpers import activate, census, orphans, part, picture, save_and_reopen, studio
from coarse_worlds import coarse_worlds  # noqa: F401

from planet_addon.cli import main
from planet_addon.scene import sharpening
from planet_addon.scene.baking import has_fresh_maps
from planet_addon.scene.meshes import STAMPS
from planet_addon.scene.parts import parts_of
from planet_addon.scene.planets import HandEditedError
from planet_addon.scene.settings import read_recipe
from planet_addon.scene.working_maps import map_slots, painted_maps
from planet_addon.ui import auto, live
from planet_addon.ui.work import problems

pytestmark = pytest.mark.usefixtures("coarse_worlds")

WIDTH = 128
GROUND = {"albedo", "roughness", "emission"}


@pytest.fixture
def make_auto(make_planet, monkeypatch):
    monkeypatch.setattr(sharpening, "FIRST_WIDTHS", (16,))
    monkeypatch.setattr(sharpening, "WIDTHS", (32, 64))
    monkeypatch.setattr(live, "SETTLE_SECONDS", 0.0)

    def make(preset="earthlike", **changes):
        planet = make_planet(preset, **{"quality.mode": "auto", **changes})
        bpy.ops.planet.regenerate()
        return planet

    return make


def images(planet):
    slots = map_slots(parts_of(planet))
    return {
        f"{role} {name}" if role == "ring" else name: n.image for role, name, n in slots if n.image
    }


def pixels(image):
    return np.array(image.pixels[:]).reshape(image.size[1], image.size[0], 4)


def files(planet):
    return {name: image.get("_planet_shows") for name, image in images(planet).items()}


def watch(planet):
    """The widths that the albedo goes through as the timer runs."""
    widths = [images(planet)["albedo"].size[0]]
    while live.tick(0.0) is not None:
        widths += {images(planet)["albedo"].size[0]} - {widths[-1]}
    return widths[1:]


def edit_until_first_look(planet):
    planet.planet.seed += 1
    while images(planet)["albedo"].size[0] == WIDTH:
        live.tick(0.0)


def paint(image):
    image.pixels[:4] = (1, 0, 1, 1)
    image.update()


@pytest.mark.parametrize("preset", ["earthlike", "saturn", "terra"])
def test_a_script_gets_the_maps_that_final_would_bake(make_auto, make_planet, preset):
    automatic, final = make_auto(preset), make_planet(preset, **{"quality.mode": "final"})
    assert automatic.active_material.node_tree.nodes["Albedo Map"].outputs[0].is_linked
    for name, baked in images(final).items():
        ours = pixels(images(automatic)[name])
        assert np.array_equal(ours, pixels(baked)[: len(ours), : ours.shape[1]]), name
    assert has_fresh_maps(automatic, read_recipe(automatic))


@pytest.mark.parametrize("preset", ["earthlike", "terra"])
def test_an_edit_sharpens_from_coarse_to_fine(make_auto, preset):
    planet = make_auto(preset)
    planet.planet.seed = 40
    assert watch(planet) == [16, 32, 64, WIDTH]
    assert np.array_equal(
        *(pixels(images(p)["solid"]) for p in (planet, make_auto(preset, seed=40)))
    )


@pytest.mark.parametrize(
    ("key", "value", "touched"),
    [
        ("clouds.cover", 0.5, {"clouds_rgba", "solid"}),
        ("colors.snow", 0.8, {*GROUND, "solid"}),
        (
            "grade.hue",
            90,
            {"albedo", "emission", "clouds_rgba", "solid", "ring ring", "ring solid"},
        ),
        ("terrain.amplitude", 0.05, {"normal", "solid", "ring ring", "ring solid"}),
        ("atmosphere.density", 2, {"solid"}),
        ("ring.gaps", 9, {"ring ring", "ring solid"}),
        ("motion.spin", 1, set()),
    ],
)
def test_only_the_maps_that_an_edit_touches_are_remade(make_auto, key, value, touched):
    planet = make_auto(**{"ring.enabled": True, "clouds.color": "#ffc0c0"})
    before, (section, name) = files(planet), key.split(".")
    setattr(getattr(planet.planet, section), name, value)
    watch(planet)
    assert {name for name, file in files(planet).items() if file != before[name]} == touched
    assert has_fresh_maps(planet, read_recipe(planet))


def test_a_new_edit_cancels_what_it_outdates(make_auto):
    planet = make_auto()
    edit_until_first_look(planet)
    while images(planet)["albedo"].size[0] < 64:
        live.tick(0.0)
    planet.planet.seed = 50
    assert watch(planet) == [16, 32, 64, WIDTH]
    assert np.array_equal(*(pixels(images(p)["albedo"]) for p in (planet, make_auto(seed=50))))


def test_nothing_is_packed_until_it_is_saved_and_no_file_is_left_over(make_auto):
    planet = make_auto()
    before = census()
    for seed in range(3):
        planet.planet.seed = seed
        watch(planet)
    assert census() == before
    assert not any(image.packed_file for image in bpy.data.images)
    in_use = {Path(image.filepath_raw) for image in images(planet).values()}
    assert set(next(iter(in_use)).parent.iterdir()) == in_use


def test_saving_half_way_packs_finished_maps(make_auto, tmp_path):
    expected = {name: pixels(image) for name, image in images(make_auto(seed=8)).items()}
    bpy.ops.object.delete()
    edit_until_first_look(make_auto(seed=7))
    save_and_reopen(tmp_path)
    assert not live.is_busy()
    for name, image in images(bpy.context.object).items():
        assert image.packed_file.data.startswith(b"\x89PNG")
        assert np.array_equal(pixels(image), expected[name]), name


def test_a_render_half_way_shows_the_finished_planet(make_auto, tmp_path):
    planet = make_auto()
    studio()
    edit_until_first_look(planet)
    hurried = picture(tmp_path)
    bpy.ops.planet.regenerate()
    assert np.array_equal(hurried, picture(tmp_path))


def test_saving_in_edit_mode_still_finishes_the_maps(make_auto, tmp_path):
    planet = make_auto()
    edit_until_first_look(planet)
    bpy.ops.object.mode_set(mode="EDIT")
    save_and_reopen(tmp_path)
    assert images(bpy.context.object)["albedo"].size[0] == WIDTH


def test_a_reopened_planet_keeps_its_maps_through_an_edit_that_spares_them(make_auto, tmp_path):
    make_auto("terra")
    save_and_reopen(tmp_path)
    planet = bpy.context.object
    planet.planet.atmosphere.density = 2
    assert watch(planet) == []
    assert images(planet)["albedo"].packed_file


def test_maps_whose_files_have_gone_are_remade(make_auto, tmp_path):
    """As after a crash, since an autosave calls no handler and so packs nothing."""
    planet = make_auto()
    expected = pixels(images(planet)["albedo"])
    bpy.data.libraries.write(str(tmp_path / "autosave.blend"), {bpy.context.scene})
    for image in images(planet).values():
        Path(image.filepath_raw).unlink()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "autosave.blend"))
    planet = bpy.data.objects["Earthlike"]
    assert live.is_busy()
    watch(planet)
    assert np.array_equal(pixels(images(planet)["albedo"]), expected)


@pytest.mark.parametrize("is_saved_over", [False, True])
def test_a_painted_map_is_never_overwritten(make_auto, tmp_path, is_saved_over):
    planet = make_auto()
    paint(images(planet)["albedo"])
    if is_saved_over:
        images(planet)["albedo"].save()
    painted, normal = pixels(images(planet)["albedo"]), files(planet)["normal"]
    planet.planet.seed += 1
    watch(planet)
    assert files(planet)["normal"] != normal
    assert painted_maps(parts_of(planet)) == ["albedo"]
    save_and_reopen(tmp_path)
    planet = bpy.context.object
    assert np.array_equal(pixels(images(planet)["albedo"]), painted)

    bpy.ops.planet.follow_edits()
    assert np.array_equal(pixels(bpy.data.images["Earthlike albedo (yours)"]), painted)
    assert not np.array_equal(pixels(images(planet)["albedo"]), painted)
    assert has_fresh_maps(planet, read_recipe(planet))


@pytest.mark.parametrize(("height", "is_left_alone"), [(1.0, True), (5.0, False)])
def test_a_first_look_redoes_only_decks_that_stand_out(make_auto, height, is_left_alone):
    planet = make_auto("terra", **{"clouds.height": height})
    before = part(planet, "clouds").data[STAMPS]["position"]
    edit_until_first_look(planet)
    assert (part(planet, "clouds").data[STAMPS]["position"] == before) == is_left_alone
    watch(planet)
    assert part(planet, "clouds").data[STAMPS]["position"] != before


def test_a_refused_edit_leaves_the_maps_as_the_mesh_is(make_auto):
    planet = make_auto()
    planet.data.vertices[0].co *= 2
    before = files(planet)
    planet.planet.seed += 1
    watch(planet)
    assert isinstance(problems[planet.session_uid], HandEditedError)
    assert files(planet) == before


def test_a_duplicate_gets_maps_of_its_own_when_it_is_edited(make_auto):
    original = make_auto()
    before = pixels(images(original)["albedo"])
    bpy.ops.object.duplicate()
    bpy.context.view_layer.update()
    copy = bpy.context.object
    copy.planet.seed += 1
    watch(copy)
    images(original)["albedo"].reload()
    assert np.array_equal(pixels(images(original)["albedo"]), before)
    assert not np.array_equal(pixels(images(copy)["albedo"]), before)
    assert orphans() == []


def test_draft_and_final_still_work_on_an_auto_planet(make_auto, tmp_path):
    planet = make_auto()
    albedo = planet.active_material.node_tree.nodes["Albedo Map"]
    edit_until_first_look(planet)
    bpy.ops.planet.use_quality(mode="draft")
    assert (albedo.outputs[0].is_linked, auto.jobs) == (False, {})
    bpy.ops.planet.bake()
    assert (albedo.outputs[0].is_linked, albedo.image.size[0]) == (True, WIDTH)
    baked = albedo.image.packed_file.data
    bpy.ops.planet.use_quality(mode="auto")
    assert albedo.image.packed_file.data == baked
    assert (images(planet)["solid"].size[0], orphans()) == (WIDTH, [])


def test_another_preset_keeps_auto(make_auto):
    planet = make_auto()
    bpy.ops.planet.save_preset(name="Small", replace=True)
    bpy.ops.planet.add(preset="Small")
    assert bpy.context.object.planet.quality.mode == "draft"
    activate(planet)
    bpy.ops.planet.apply_preset(preset="Small")
    bpy.ops.planet.remove_preset(name="Small")
    assert planet.planet.quality.mode == "auto"


def test_solid_shading_has_the_clouds_and_the_rings_gaps(make_auto):
    planet = make_auto(**{"clouds.cover": 0.3, "ring.enabled": True, "ring.style": "saturn"})
    for each in (planet, part(planet, "ring")):
        assert each.active_material.node_tree.nodes.active.name == "Solid Shading"
    seen = {name: pixels(image) for name, image in images(planet).items()}
    clouded, clear = seen["clouds_rgba"][..., 3] > 0.95, seen["clouds_rgba"][..., 3] == 0
    assert seen["solid"][clouded][:, :3].min() > 0.9
    assert np.median((seen["solid"] - seen["albedo"])[clear][:, :3]) > 0.05
    opacity, is_drawn = seen["ring ring"][0, :, 3], seen["ring solid"][0, :, 3]
    assert is_drawn[opacity > 0.2].all()
    assert not is_drawn[opacity < 0.05].any()
    assert (opacity < 0.05).any()


@pytest.mark.parametrize(("preset", "view"), [("tiles", "surface"), ("terra", "koppen")])
def test_solid_shading_has_flat_tiles_and_false_colours(make_auto, preset, view):
    planet = make_auto(preset, **{"world.cells": 384, "clouds.enabled": False})
    planet.planet.view = view
    watch(planet)
    colors = np.unique(pixels(images(planet)["solid"])[::4, ::4].reshape(-1, 4), axis=0)
    assert 3 < len(colors) <= (300 if preset == "tiles" else 6)  # at one place in the dither
    assert sharpening.is_sharp(planet, read_recipe(planet))


def test_the_command_line_exports_an_auto_planet_whole(scene, tmp_path):
    small = [
        "quality.mode=auto",
        "quality.width=64",
        "mesh.subdivisions=3",
        "clouds.subdivisions=2",
    ]
    assert (
        main(["export", "--preset", "earthlike", "--set", *small, "-o", f"{tmp_path}/a.blend"]) == 0
    )
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert all(image.packed_file for image in images(bpy.context.object).values())
    assert images(bpy.context.object)["albedo"].size[0] == 64
