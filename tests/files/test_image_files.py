import sys

import numpy as np
import OpenImageIO as oiio
import pytest

from planet_addon.core import InputError
from planet_addon.files.images import ImageWriter, image_info, read_image, write_image

PIXELS = np.random.default_rng(0).random((20, 30, 4), np.float32)


def test_png_colour_is_srgb_with_straight_alpha(tmp_path):
    write_image(tmp_path / "a.png", np.full((8, 8, 4), [0.2159, 1, 0, 0.2], np.float32))
    mean = read_image(tmp_path / "a.png").mean(axis=(0, 1)) * 255
    np.testing.assert_allclose(mean, [128, 255, 0, 51], atol=0.1)


def test_png_data_stays_linear_and_untagged(tmp_path):
    write_image(tmp_path / "a.png", PIXELS[..., :3], "share")
    np.testing.assert_allclose(read_image(tmp_path / "a.png"), PIXELS[..., :3], atol=0.501 / 255)
    assert b"gAMA" not in (tmp_path / "a.png").read_bytes()


def test_dither_keeps_a_ramp_finer_than_eight_bits(tmp_path):
    codes = np.repeat(np.linspace(20, 22, 16), 4)
    linear = ((codes / 255 + 0.055) / 1.055) ** 2.4
    write_image(tmp_path / "a.png", np.tile(linear[:, None], (4, 1, 3)))
    blocks = read_image(tmp_path / "a.png").reshape(4, 16, 4, 3).mean(axis=(0, 2, 3)) * 255
    np.testing.assert_allclose(blocks, codes[::4], atol=0.05)


def test_exr_is_linear_and_premultiplied(tmp_path):
    write_image(tmp_path / "a.exr", PIXELS)
    stored = read_image(tmp_path / "a.exr")
    np.testing.assert_allclose(stored[..., :3], PIXELS[..., :3] * PIXELS[..., 3:], atol=1e-3)


@pytest.mark.parametrize("suffix", ["png", "exr", "npy"])
def test_bands_give_the_same_file_as_one_write(tmp_path, suffix):
    whole, banded = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    write_image(whole, PIXELS)
    with ImageWriter(banded, 30, 20, 4, "color") as writer:
        for band in np.split(PIXELS, [3, 10]):
            writer.write(band)
    assert whole.read_bytes() == banded.read_bytes()


@pytest.mark.parametrize(
    ("name", "dtype", "depth"),
    [
        ("a.png", "uint8", "8-bit"),
        ("a.png", "uint16", "16-bit"),
        ("a.jpg", "uint8", "8-bit"),
        ("a.tif", "uint16", "16-bit"),
        ("a.tif", "int16", "float"),
        ("a.exr", "float32", "float"),
        ("a.npy", "uint16", "16-bit"),
        ("a.npy", "int16", "float"),
        ("a.npy", "float64", "float"),
    ],
)
def test_reading_reports_the_depth(tmp_path, name, dtype, depth):
    path, pixels = tmp_path / name, np.full((4, 6, 1), 51, dtype)
    if name.endswith("npy"):
        np.save(path, pixels[..., 0])
    else:
        output = oiio.ImageOutput.create(str(path))
        output.open(str(path), oiio.ImageSpec(6, 4, 1, dtype.replace("float32", "float")))
        output.write_image(pixels)
        output.close()
    assert image_info(path) == (6, 4, 1, depth)
    scale = {"8-bit": 255, "16-bit": 65535, "float": 1}[depth]
    assert read_image(path).dtype == np.float32
    np.testing.assert_allclose(read_image(path), pixels / scale, rtol=1e-5)


@pytest.mark.parametrize("suffix", ["png", "exr", "npy"])
def test_bad_files_name_their_fault(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    with pytest.raises(InputError, match="does not exist"):
        read_image(path)
    write_image(path, PIXELS)
    whole = path.read_bytes()
    for content, fault in (b"", "empty"), (b"text", "corrupt"), (whole[:-900], "corrupt"):
        path.write_bytes(content)
        with pytest.raises(InputError, match=fault):
            read_image(path)


def test_a_missing_library_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "OpenImageIO", None)
    with pytest.raises(InputError, match="OpenImageIO"):
        write_image(tmp_path / "a.png", PIXELS)
    assert not list(tmp_path.iterdir())
