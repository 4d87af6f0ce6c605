import struct
import zlib

import numpy as np
import OpenImageIO
import pytest

from planet_addon.core.errors import InputError
from planet_addon.core.rocky.guides.heightmap import HeightMap
from planet_addon.files.heightmaps import read_heightmap

GREYS = (np.sin(np.arange(40) / 5) * np.cos(np.arange(24) / 7)[:, None] + 1) / 2


def write(path, pixels):
    if path.suffix == ".npy":
        np.save(path, pixels)
    else:
        image = OpenImageIO.ImageBuf(np.ascontiguousarray(np.atleast_3d(pixels)))
        image.specmod().attribute("oiio:UnassociatedAlpha", 1)
        assert image.write(str(path))
    return path


def png(path, width, height, color_type, *chunks):
    header = (b"IHDR", struct.pack(">IIBBBBB", width, height, 8, color_type, 0, 0, 0))
    body = b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in (header, *chunks, (b"IEND", b""))
    )
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + body)
    return path


@pytest.mark.parametrize(
    ("name", "dtype", "channels", "tolerance"),
    [
        ("a.png", np.uint8, 1, 4),
        ("a.png", np.uint8, 4, 4),
        ("a.png", np.uint16, 1, 0.05),
        ("a.png", np.uint16, 3, 0.05),
        ("a.jpg", np.uint8, 3, 20),
        ("a.tif", np.uint16, 1, 0.05),
        ("a.exr", np.float32, 3, 0.5),
        ("a.npy", np.float64, 1, 0.05),
    ],
)
def test_every_format_gives_the_same_heights(tmp_path, name, dtype, channels, tolerance):
    pixels = np.dstack([GREYS] * min(channels, 3) + [np.full_like(GREYS, 0.5)] * (channels == 4))
    if np.issubdtype(dtype, np.integer):
        pixels = np.rint(pixels * np.iinfo(dtype).max)
    heightmap = read_heightmap(write(tmp_path / name, pixels.astype(dtype)), (-400.0, 600.0))
    assert heightmap.metres() == pytest.approx(GREYS * 1000 - 400, abs=tolerance)
    assert heightmap.step == (257 if dtype == np.uint8 else 1)


def test_a_palette_is_looked_up(tmp_path):
    palette, rows = bytes([255] * 3 + [0] * 3 + [51] * 3), zlib.compress(bytes([0, 0, 1, 2]))
    path = png(tmp_path / "a.png", 3, 1, 3, (b"PLTE", palette), (b"IDAT", rows))
    assert read_heightmap(path, (0.0, 10.0)).metres()[0] == pytest.approx([10, 0, 2])


def test_metres_stay_metres_and_on_their_side_of_the_sea(tmp_path):
    metres = (GREYS * 15_000 - 9000).astype(np.float32)
    metres[0, :3] = 0.0, 1e-3, -1e-3
    read = read_heightmap(write(tmp_path / "a.npy", metres)).metres()
    assert read == pytest.approx(metres, abs=0.2)
    assert np.array_equal(read > 0, metres > 0)


def test_without_a_range_the_sea_is_a_flat_black_or_below_mid_grey(tmp_path):
    assert np.array_equal(
        read_heightmap(write(tmp_path / "a.npy", GREYS)).metres() > 0, GREYS >= 0.5
    )
    flat = np.rint(np.maximum(GREYS - 0.4, 0) * 255).astype(np.uint8)
    assert np.array_equal(read_heightmap(write(tmp_path / "b.png", flat)).metres() > 0, flat > 0)


def test_a_very_wide_picture_is_averaged_down(tmp_path):
    ramp = np.linspace(-1000, 1000, 16_384)[None].repeat(2, axis=0)
    metres = read_heightmap(write(tmp_path / "a.npy", ramp)).metres()
    assert metres == pytest.approx(ramp.reshape(2, -1, 2).mean(axis=2), abs=0.05)


def test_bad_files_are_refused_by_cause(tmp_path):
    whole = write(tmp_path / "whole.png", (GREYS * 65_535).astype(np.uint16)).read_bytes()
    (tmp_path / "cut.png").write_bytes(whole[: len(whole) // 2])
    causes = {
        tmp_path / "missing.png": "does not exist",
        tmp_path / "cut.png": "corrupt",
        write(tmp_path / "flat.png", np.full((4, 8), 90, np.uint8)): "flat",
        write(tmp_path / "nan.npy", np.where(GREYS > 0.9, np.nan, GREYS)): "not finite",
        write(tmp_path / "vast.npy", GREYS * 1e30): "cannot be metres",
        png(tmp_path / "huge.png", 30_000, 15_000, 0, (b"IDAT", zlib.compress(b"0"))): "at most",
    }
    for path, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            read_heightmap(path)
    with pytest.raises(InputError, match="must rise"):
        read_heightmap(tmp_path / "whole.png", (5.0, 5.0))


def test_bytes_carry_a_height_map_exactly():
    heightmap = HeightMap.of_greys(GREYS, 257.0)
    data = heightmap.to_bytes()
    copy = HeightMap.from_bytes(data)
    assert np.array_equal(copy.metres(), heightmap.metres())
    assert len({heightmap, copy, HeightMap.of_greys(GREYS[::-1], 257.0)}) == 2
    for damaged in (b"", data[:-5], b"x" + data[1:], data[:60] + b"xx" + data[62:]):
        with pytest.raises(InputError, match="damaged"):
            HeightMap.from_bytes(damaged)


def test_a_new_range_reuses_the_picture_and_a_new_picture_is_read(tmp_path):
    path, slope = tmp_path / "slope.npy", np.linspace(0, 1, 32).reshape(4, 8)
    np.save(path, slope)
    first, second = read_heightmap(path, (0, 100)), read_heightmap(path, (-50, 200))
    assert second.levels is first.levels
    assert (second.metres().min(), second.metres().max()) == pytest.approx((-50, 200))
    np.save(path, np.vstack([slope, slope]))
    assert read_heightmap(path, (0, 100)).levels.shape == (8, 8)
