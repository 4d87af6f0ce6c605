"""A rough sketch, the map of its world, and that world's globe: `gallery_sketch.py OUTPUT`."""

import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from planet_addon.core.numerics.arrays import Floats
from planet_addon.files.images import read_image, write_image
from planet_addon.files.images.library import openimageio

ROWS = 360
STROKES = (  # the brush's radius, and its path in longitudes and latitudes
    (13, [(-18, 44), (8, 40), (30, 47), (48, 36), (22, 28), (6, 14), (18, -2)]),
    (7, [(-18, 44), (-38, 34), (-44, 20)]),
    (4, [(18, -2), (20, -20), (34, -30), (48, -24)]),
    (6, [(48, 36), (66, 22), (62, 8)]),
    (3, [(-30, 2), (-22, -8)]),
    (2, [(-12, -19), (-9, -21)]),
    (15, [(-140, 30), (-112, 18), (-108, -12), (-122, -30)]),
    (5, [(-140, 30), (-160, 50), (-135, 62)]),
    (12, [(115, -22), (140, -14), (150, -34)]),
    (5, [(110, 30), (130, 44), (150, 46)]),
)
FEATURES = [
    {"kind": "mountains", "latitude": 38, "longitude": 16, "size": 3400, "heading": 70},
    {"kind": "hurricane", "latitude": 17, "longitude": -23, "size": 1700, "heading": 30},
    {"kind": "clear_sky", "latitude": 30, "longitude": 20, "size": 3800, "strength": 0.8},
]


def sketch() -> Floats:
    steps = (np.arange(2 * ROWS) + 0.5) * 180 / ROWS
    places = (steps - 180) + 1j * (90 - steps[:ROWS, None])
    ink = np.zeros(places.shape)
    for radius, path in STROKES:
        for start, end in itertools.pairwise(complex(*point) for point in path):
            along = ((places - start) / (end - start)).real.clip(0, 1)
            ink = np.maximum(ink, radius - np.abs(places - start - along * (end - start)))
    return ink.clip(0, 1)[..., None]


def main(output: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_image(folder / "sketch.png", sketch())
        recipe = {"preset": "terra", "seed": 7, "guides": {"land": "sketch.png"}}
        (folder / "world.json").write_text(json.dumps(recipe | {"features": FEATURES}))
        for arguments in (
            f"maps --width {2 * ROWS} --maps albedo -o .",
            f"render --size {2 * ROWS} --samples 10 --at 20,5 --sun-angle 30 -o globe.png",
        ):
            command = [sys.executable, "-m", "planet_addon", *arguments.split()]
            subprocess.run(
                [*command, "--recipe", "world.json"], cwd=folder, check=True, timeout=900
            )
        flat, globe = (read_image(folder / f"{each}.png")[..., :3] for each in ("albedo", "globe"))
    picture = np.hstack([np.vstack([sketch().repeat(3, axis=2) * 0.85, flat]), globe])
    buffer = openimageio().ImageBuf(np.rint(picture * 255).astype(np.uint8))
    buffer.specmod().attribute("Compression", "jpeg:88")
    if not buffer.write(output):
        raise OSError(buffer.geterror())


if __name__ == "__main__":
    main(sys.argv[1])
