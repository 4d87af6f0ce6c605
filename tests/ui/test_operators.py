import json

import bpy
import numpy as np
import pytest
from blender_helpers import census, orphans, part, picture, positions, save_and_reopen, studio

from planet_addon.core.numerics.color import to_linear
from planet_addon.files.images import read_image, write_image
from planet_addon.scene.baking import has_fresh_maps
from planet_addon.scene.settings import read_recipe


def uses_maps(planet):
    return planet.active_material.node_tree.nodes["Albedo Map"].outputs["Color"].is_linked


def test_final_maps_are_packed_and_survive_reopening(make_planet, tmp_path):
    make_planet(**{"ring.enabled": True})
    bpy.ops.planet.bake()
    studio()
    before = picture(tmp_path)
    save_and_reopen(tmp_path)
    maps = [image for image in bpy.data.images if "planet_map" in image]
    assert len(maps) == 6
    assert all(image.packed_file and image.size[0] == 128 for image in maps)
    assert uses_maps(bpy.context.object)
    assert np.allclose(picture(tmp_path), before, atol=1e-3)


def test_an_edit_makes_maps_stale_and_shows_in_draft(make_planet):
    from planet_addon.ui import live

    planet = make_planet(**{"quality.mode": "final"})
    baked = census()
    planet.planet.atmosphere.density = 2
    live.settle()
    assert uses_maps(planet)
    planet.planet.liquid.cover = 0.2
    live.settle()
    assert not has_fresh_maps(planet, read_recipe(planet))
    assert not uses_maps(planet)
    bpy.ops.planet.regenerate()
    assert uses_maps(planet)
    assert census() == baked
    assert not orphans()


def test_draft_and_final_look_alike(make_planet, tmp_path):
    make_planet(**{"mesh.subdivisions": 6, "clouds.subdivisions": 6, "quality.width": 256})
    studio()
    draft = picture(tmp_path, samples=16)
    bpy.ops.planet.bake()
    final = picture(tmp_path, samples=16)
    assert np.abs(final - draft).mean() < 0.15 * draft.mean()
    assert np.abs(final[:, ::-1] - draft).mean() > 0.4 * draft.mean()


def test_a_recipe_file_gives_the_same_planet_back(make_planet, tmp_path):
    planet = make_planet("gaia", seed=21)
    bpy.ops.planet.save_recipe(filepath=str(tmp_path / "世界.toml"))
    other = make_planet("jovian")
    bpy.ops.planet.load_recipe(filepath=str(tmp_path / "世界.toml"))
    assert read_recipe(other) == read_recipe(planet)
    assert np.array_equal(positions(other), positions(planet))
    assert part(other, "ring") is None

    bpy.ops.object.select_all(action="DESELECT")
    bpy.ops.planet.load_recipe(filepath=str(tmp_path / "世界.toml"))
    assert bpy.context.object not in (planet, other)


def test_a_bad_recipe_file_changes_nothing(make_planet, tmp_path):
    planet = make_planet()
    before = read_recipe(planet)
    (tmp_path / "bad.json").write_text('{"seed": 5, "terrain": {"amplitude": 9}}')
    with pytest.raises(RuntimeError, match=r"terrain\.amplitude must be a number from 0 to 1"):
        bpy.ops.planet.load_recipe(filepath=str(tmp_path / "bad.json"))
    assert read_recipe(planet) == before


def test_own_presets_are_saved_offered_and_removed(make_planet):
    recipe = read_recipe(make_planet("fiery", seed=9))
    bpy.ops.planet.save_preset(name="My Ember")
    assert bpy.context.window_manager.planet_sidebar.preset == "My Ember"
    with pytest.raises(RuntimeError, match="tick Replace"):
        bpy.ops.planet.save_preset(name="My Ember")
    for name in ("../escape", "a/b", "", "Icy"):
        with pytest.raises(RuntimeError, match="preset"):
            bpy.ops.planet.save_preset(name=name)
    bpy.ops.planet.add(preset="My Ember")
    assert read_recipe(bpy.context.object) == recipe
    bpy.ops.planet.remove_preset(name="My Ember")
    with pytest.raises(RuntimeError, match="unknown preset"):
        bpy.ops.planet.add(preset="My Ember")


def test_randomise_respects_its_locks(make_planet):
    planet = make_planet()
    before = read_recipe(planet)
    bpy.context.window_manager.planet_sidebar.locks = {"terrain"}
    bpy.ops.planet.randomize()
    assert read_recipe(planet).terrain == before.terrain
    assert read_recipe(planet).colors != before.colors


def test_gradient_stops_are_added_in_the_widest_gap_and_removed(make_planet):
    stops = [(0, "#000000"), (0.2, "#000000"), (1, "#ffffff")]
    planet = make_planet("gaia", **{"colors.gradient": stops})
    bpy.ops.planet.edit_stops(key="colors.gradient")
    bpy.ops.planet.edit_stops(key="colors.gradient", remove=0)
    positions_now, colors = zip(*read_recipe(planet).colors.gradient, strict=True)
    assert positions_now == pytest.approx((0.2, 0.6, 1))
    assert colors[1] == pytest.approx((0.5, 0.5, 0.5), abs=0.01)


def test_taking_over_the_rings_radii_does_not_move_it(make_planet):
    planet = make_planet("saturn")
    before = positions(part(planet, "ring"))
    bpy.ops.planet.toggle_ring_radii()
    assert (planet.planet.ring.inner, planet.planet.ring.outer) == pytest.approx((1.236, 2.269))
    assert np.allclose(positions(part(planet, "ring")), before, atol=1e-6)
    bpy.ops.planet.toggle_ring_radii()
    assert planet.planet.ring.inner == planet.planet.ring.outer == 0


def test_a_giant_takes_its_palette_from_a_picture(make_planet, tmp_path):
    pixels = np.zeros((8, 8, 3), np.float32)
    pixels[:4], pixels[4:] = (0.02, 0.2, 0.05), (0.5, 0.9, 0.6)
    write_image(tmp_path / "moss.png", pixels)
    planet = make_planet("jovian")
    bpy.ops.planet.palette_from_picture(filepath=str(tmp_path / "moss.png"))
    palette = read_recipe(planet).bands.palette
    assert palette[0].color == pytest.approx((0.02, 0.2, 0.05), abs=0.02)
    assert palette[-1].color == pytest.approx((0.5, 0.9, 0.6), abs=0.02)


def test_the_file_carries_its_height_map(make_planet, tmp_path):
    heights = np.linspace(3000, -3000, 32, dtype=np.float32)[:, None] * np.ones(64, np.float32)
    np.save(tmp_path / "north.npy", heights)
    source = {"terrain.source": "heightmap", "world.heightmap": str(tmp_path / "north.npy")}
    make_planet("terra", **source)
    (tmp_path / "north.npy").unlink()
    save_and_reopen(tmp_path)
    with pytest.raises(RuntimeError, match=r"north\.npy"):
        bpy.ops.planet.reload_heightmap()
    bpy.ops.planet.new_seed()
    points = positions(bpy.context.object)
    radii = np.linalg.norm(points, axis=1)
    assert np.median(radii[points[:, 2] > 0.5]) > 1.0003
    assert np.allclose(radii[points[:, 2] < -0.2], 1, atol=1e-6)


def test_maps_are_exported_beside_the_blend_file(make_planet, tmp_path):
    make_planet("terra")
    save_and_reopen(tmp_path)
    bpy.ops.planet.export_maps(directory="//my maps", width=64, world_data=True)
    files = json.loads((tmp_path / "my maps" / "planet.json").read_text())["maps"]["files"]
    assert {"albedo", "normal", "koppen"} <= files.keys()
    albedo = to_linear(read_image(tmp_path / "my maps" / "albedo.png"))
    assert albedo.shape == (32, 64, 3)
    assert albedo.std() > 0.05


def test_the_export_button_writes_models_and_cells(make_planet, tmp_path):
    make_planet("tiles")
    bpy.ops.planet.export(filepath=str(tmp_path / "a.glb"))
    bpy.ops.planet.export(filepath=str(tmp_path / "a.json"))
    assert (tmp_path / "a.glb").read_bytes()[:4] == b"glTF"
    assert len(json.loads((tmp_path / "a.json").read_text())["cells"]) == 6144
    with pytest.raises(RuntimeError, match="must end in"):
        bpy.ops.planet.export(filepath=str(tmp_path / "a.doc"))


def test_a_close_up_replaces_the_ground_and_one_click_returns(make_planet, scene, tmp_path):
    planet = make_planet(**{"mesh.subdivisions": 6, "clouds.enabled": False})
    ordinary, before = positions(planet), census()
    with pytest.raises(RuntimeError, match="no camera"):
        bpy.ops.planet.refine()
    studio(distance=1.8)
    coarse = picture(tmp_path)
    bpy.ops.planet.refine(vertices=100_000)
    assert 20_000 < len(part(planet, "closeup").data.vertices) <= 100_000
    assert not part(planet, "closeup").data.validate()
    assert np.abs(picture(tmp_path) - coarse).mean() < 0.3 * coarse.mean()
    bpy.ops.planet.unrefine()
    assert np.array_equal(positions(planet), ordinary)
    assert census()["meshes"] == before["meshes"]
