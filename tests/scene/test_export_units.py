"""Exports under another Unit Scale."""

import bpy
import pytest


@pytest.mark.parametrize("suffix", [".glb", ".fbx", ".obj", ".ply", ".stl", ".usdz"])
def test_the_scenes_unit_scale_changes_no_export(make_planet, scene, tmp_path, suffix):
    make_planet(**{"clouds.enabled": False, "terrain.amplitude": 0})
    scene.unit_settings.scale_length = 0.001
    bpy.ops.planet.export(filepath=str(tmp_path / f"a{suffix}"))
    assert scene.unit_settings.scale_length == pytest.approx(0.001)
    bpy.ops.wm.read_homefile(use_empty=True)
    scene_formats = {".glb": bpy.ops.import_scene.gltf, ".fbx": bpy.ops.import_scene.fbx}
    load = scene_formats.get(suffix) or getattr(bpy.ops.wm, f"{suffix[1:4]}_import")
    load(filepath=str(tmp_path / f"a{suffix}"))
    bpy.context.view_layer.update()
    assert max(max(obj.dimensions) for obj in bpy.data.objects) == pytest.approx(2, rel=0.02)
