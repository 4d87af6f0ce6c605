import time

import numpy as np
import pytest

from planet_addon.cli.batch.stamps import clear_stamps
from planet_addon.files.images import read_image
from planet_addon.scene import rendering


@pytest.mark.parametrize("suffix", [".png", ".jpg", ".tif", ".exr"])
def test_a_render_loses_its_date_and_times_but_not_its_pixels(scene, tmp_path, suffix):
    import bpy

    bpy.ops.object.camera_add()
    scene.camera = bpy.context.object
    scene.render.resolution_x = scene.render.resolution_y = 16
    rendering.use_engine(scene, "cycles", 1)
    paths = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for path in paths:
        rendering.render(scene, path)
        pixels = read_image(path)
        clear_stamps(path)
        assert np.array_equal(read_image(path), pixels)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert time.strftime("%Y/%m/%d").encode() not in paths[0].read_bytes().replace(b":", b"/")
