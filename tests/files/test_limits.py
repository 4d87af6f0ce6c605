"""Input past a documented limit is refused by name, before any memory is spent on it."""

import json
import os
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

from planet_addon.files.images.reading import PNG_END
from planet_addon.files.recipes import LARGEST_RECIPE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs an address-space cap")

READER = """
import json, resource, sys
from pathlib import Path

resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from planet_addon.core import InputError
from planet_addon.files.heightmaps import read_heightmap
from planet_addon.files.maps import MapOptions
from planet_addon.files.palettes import read_palette
from planet_addon.files.recipes import read_recipe

def refusal(path):
    readers = {".json": read_recipe, ".toml": read_recipe, ".width": lambda _: MapOptions(32_769)}
    try:
        (read_palette if "palette" in path.name else readers.get(path.suffix, read_heightmap))(path)
    except InputError as error:
        return str(error)
    return "accepted"

print(json.dumps({path.name: refusal(path) for path in Path(sys.argv[1]).iterdir()}))
"""


def png(width, height, rows=0):
    """A 1-bit picture with only so many of its rows."""

    def chunk(content):
        return (
            struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))
        )

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", width, height, 1, 3, 0, 0, 0))
    palette = chunk(b"PLTE" + bytes([0, 0, 0, 255, 0, 0]))
    pixels = chunk(b"IDAT" + zlib.compress(bytes(rows * (1 + width // 8))))
    return b"\x89PNG\r\n\x1a\n" + header + palette + pixels + bytes(4) + PNG_END


def npy(*shape):
    header = repr({"descr": "<f4", "fortran_order": False, "shape": shape}).encode()
    return np.lib.format.magic(1, 0) + struct.pack("<H", len(header)) + header + bytes(64)


def jpeg(width, height):
    """Three channels, of which only the first few blocks are there."""

    def segment(marker, content):
        return bytes([0xFF, marker]) + struct.pack(">H", len(content) + 2) + content

    frame = struct.pack(">BHHB", 8, height, width, 3) + bytes([1, 17, 0, 2, 17, 0, 3, 17, 0])
    codes = b"".join(segment(0xC4, bytes([table, 1]) + bytes(16)) for table in (0, 16))
    scan = segment(0xDA, bytes([3, 1, 0, 2, 0, 3, 0, 0, 63, 0])) + bytes(64)
    steps = segment(0xDB, b"\0" + b"\1" * 64)
    return b"\xff\xd8" + steps + segment(0xC0, frame) + codes + scan + b"\xff\xd9"


CASES = {
    "level.toml": (b"mesh.subdivisions = 11", "from 1 to 10"),
    "cloud_level.toml": (b"clouds.subdivisions = 1000000", "from 1 to 10"),
    "final_width.toml": (b"quality.width = 16385", "from 16 to 16384"),
    "maps.width": (b"", "from 16 to 32768"),
    "cells.toml": (b"world.cells = 1000001", "from 384 to 1000000"),
    "stops.json": (json.dumps({"ring.palette": [[0, "#000000"]] * 257}).encode(), "1 to 256"),
    "newer.toml": (b"version = 3", "format version 3"),
    "large.json": (b"{}" + b" " * LARGEST_RECIPE, "limit of 1,000,000 bytes"),
    "digits.json": (b'{"seed": ' + b"9" * 900_000 + b"}", "not valid JSON"),
    "long_name.json": (b'{"' + b"terrain" * 100_000 + b'": 1}', "unknown parameter"),
    "nested.json": (b'{"seed": ' + b"[" * 400_000 + b"]" * 400_000 + b"}", "nested too deeply"),
    "nested.toml": (b"seed = " + b"{a = " * 100_000, "nested too deeply"),
    "dotted.toml": (b"a." * 400_000 + b"a = 1", "nested too deeply"),
    "quoted.toml": (b"[" + b'\'=\' . "\\"".' * 50_000 + b"a]", "nested too deeply"),
    "enormous.png": (png(30_000, 30_000), "30000 x 30000"),
    "hollow.png": (png(16_384, 16_384), "corrupt"),
    "packed.png": (png(16_384, 16_384, rows=16_384), "not enough memory"),
    "hollow_palette.jpg": (jpeg(16_000, 16_000), "corrupt: JPEG"),
    "palette.png": (png(30_000, 30_000), "30000 x 30000"),
    "cut_short.png": (png(64, 64, rows=64)[:-20], "cut short"),
    "cut_header.png": (png(64, 64)[:20], "cut short"),
    "enormous.npy": (npy(10**6, 10**6), "corrupt"),
    "overflowing.npy": (npy(2**62, 2**62), "corrupt"),
}


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (content, _) in CASES.items():
        (folder / name).write_bytes(content)
    return subprocess.run(
        [sys.executable, "-c", READER, folder],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OPENIMAGEIO_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=60,
    )


def test_nothing_else_is_printed(reader):
    assert reader.stderr == ""


@pytest.mark.parametrize("name", CASES)
def test_the_refusal_is_one_short_line_that_names_the_cause(reader, name):
    message = json.loads(reader.stdout)[name]
    assert CASES[name][1] in message
    assert "\n" not in message
    assert len(message) < 400
