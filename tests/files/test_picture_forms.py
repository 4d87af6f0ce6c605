"""Pictures as cameras, renderers and GIS tools save them."""

import numpy as np
import pytest

from planet_addon.core import Recipe
from planet_addon.files.guides import read_guide
from planet_addon.files.images import read_image, reading
from planet_addon.files.images.library import openimageio
from planet_addon.files.pictures import load_pictures, picture_warnings

GREYS = np.random.default_rng(0).integers(0, 256, (50, 100)).astype(np.uint8)
AS_STORED = {  # by Exif's table of where the first row and column belong
    1: GREYS,
    2: np.fliplr(GREYS),
    3: np.rot90(GREYS, 2),
    4: np.flipud(GREYS),
    5: GREYS.T,
    6: np.rot90(GREYS),
    7: np.rot90(GREYS, 2).T,
    8: np.rot90(GREYS, -1),
}


def saved(path, pixels, held=1, **layout):
    oiio, pixels = openimageio(), np.ascontiguousarray(np.atleast_3d(pixels))
    spec = oiio.ImageSpec(*pixels.shape[1::-1], pixels.shape[2], pixels.dtype.name.rstrip("32"))
    spec.attribute("Orientation", held)
    for name, value in layout.items():
        setattr(spec, name, value)
    output = oiio.ImageOutput.create(str(path))
    assert output.open(str(path), spec)
    assert output.write_image(pixels)
    output.close()
    return path


@pytest.mark.parametrize("held", AS_STORED)
def test_a_photographed_guide_is_turned_upright(tmp_path, held):
    guide = read_guide(saved(tmp_path / "a.tif", AS_STORED[held], held))
    assert np.array_equal(guide.texels[0], GREYS)


@pytest.mark.parametrize("held", [1, 3])
def test_a_height_map_is_not_turned_but_says_so(tmp_path, held):
    path = saved(tmp_path / "a.jpg", GREYS, held)
    values = {"terrain.source": "heightmap", "world.heightmap": str(path)}
    recipe = Recipe.preset("terra").with_values(values)
    assert ("Exif" in str(picture_warnings(recipe, load_pictures(recipe)))) == (held == 3)


@pytest.mark.parametrize("stray", [40.0, np.inf, -np.inf, np.nan])
def test_a_stray_pixel_does_not_dim_a_guide(tmp_path, stray):
    pixels = GREYS / np.float32(255)
    pixels[0, 0] = stray
    guide = read_guide(saved(tmp_path / "a.exr", pixels))
    assert np.array_equal(guide.texels[0, 1:], GREYS[1:])


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_a_mask_of_ones_is_white(tmp_path, dtype):
    guide = read_guide(saved(tmp_path / "a.tif", (GREYS > 99).astype(dtype)))
    assert np.array_equal(guide.texels[0], 255 * (GREYS > 99))


def test_depth_is_not_opacity(tmp_path):
    pixels = np.dstack([GREYS, GREYS, GREYS, 0 * GREYS]) / np.float32(255)
    path = saved(tmp_path / "a.exr", pixels, channelnames=tuple("RGBZ"), alpha_channel=-1)
    assert read_guide(path).is_whole


@pytest.mark.parametrize("suffix", [".tif", ".exr"])
@pytest.mark.parametrize("layout", [{}, {"tile_width": 16, "tile_height": 16}, {"x": 3, "y": 7}])
def test_bands_join_up(tmp_path, monkeypatch, suffix, layout):
    monkeypatch.setattr(reading, "BAND_PIXELS", 3300)
    pixels = np.dstack([GREYS, GREYS[::-1], 255 - GREYS]).astype(np.float32)
    assert np.array_equal(read_image(saved(tmp_path / f"a{suffix}", pixels, **layout)), pixels)
