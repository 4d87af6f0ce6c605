"""An export, whether it works or fails, leaves the scene and earlier files as they were."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from exported_models import export, make_example, reimport

from planet_addon.core import InputError
from planet_addon.files.formats import MODEL_FORMATS


def snapshot():
    layer = bpy.context.view_layer
    kinds = (p.identifier for p in bpy.data.bl_rna.properties if p.type == "COLLECTION")
    return {
        "data": {k: [(each.name, each.users) for each in getattr(bpy.data, k)] for k in kinds},
        "objects": [
            (o.name, o.select_get(), np.array(o.matrix_world).tolist()) for o in layer.objects
        ],
        "meshes": [sorted(mesh.attributes.keys()) for mesh in bpy.data.meshes],
        "context": (layer.objects.active, layer.active_layer_collection.name, bpy.context.mode),
        "scene": (bpy.context.scene.frame_current, sorted(bpy.context.scene.keys())),
        "folder": Path.cwd(),
    }


@pytest.fixture
def busy_scene(scene, make_planet):
    """A planet, with something else selected and posed away from its keyframes."""
    obj = make_example(make_planet, "ringed")
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.object
    cube.name = "p_surface"
    cube.keyframe_insert("location", frame=1)
    scene.frame_set(7)
    cube.location.x = 9.0
    bpy.context.view_layer.update()
    return obj


@pytest.mark.parametrize("suffix", MODEL_FORMATS)
def test_the_scene_is_left_as_it_was(busy_scene, tmp_path, suffix):
    before = snapshot()
    export(busy_scene, tmp_path / f"p{suffix}")
    assert snapshot() == before
    assert all(len(o.data.vertices) > 24 for o in reimport(tmp_path / f"p{suffix}").values())


@pytest.mark.parametrize("suffix", MODEL_FORMATS)
def test_running_out_of_room_harms_neither_scene_nor_old_file(busy_scene, tmp_path, suffix):
    resource = pytest.importorskip("resource")
    path = tmp_path / f"p{suffix}"
    path.write_bytes(b"earlier")
    before, limits = snapshot(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, limits[1]))
    try:
        with pytest.raises(OSError, match=r"^cannot write to [^\n]+$"):
            export(busy_scene, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert snapshot() == before
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"earlier")]


def test_refusals_name_their_cause_and_leave_nothing(make_planet, tmp_path):
    obj = make_example(make_planet, "flat")
    with pytest.raises(InputError, match=r"p\.3ds must end in one of \.glb"):
        export(obj, tmp_path / "p.3ds")
    bpy.context.view_layer.objects.active = obj
    bpy.ops.object.mode_set(mode="EDIT")
    with pytest.raises(InputError, match="Object Mode"):
        export(obj, tmp_path / "p.glb")
    bpy.ops.object.mode_set(mode="OBJECT")
    obj.modifiers.new("Nothing yet", "BUILD").frame_start = 100
    before = snapshot()
    with pytest.raises(InputError, match="no faces"):
        export(obj, tmp_path / "new" / "p.glb")
    assert snapshot() == before
    assert not list(tmp_path.iterdir())
