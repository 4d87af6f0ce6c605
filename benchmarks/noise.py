"""Eight octaves of noise on 655,362 points."""

from collections.abc import Iterator

import bpy  # noqa: F401 - mathutils exists only once this is imported
import mathutils.noise
import noise

from planet_addon.core.engine.parallel import parallel_map
from planet_addon.core.numerics.chunks import chunks
from planet_addon.core.numerics.meshes.icosphere import icosphere
from planet_addon.core.numerics.noise import Fractal
from planet_addon.core.numerics.randomness import Rng
from planet_addon.core.numerics.samples import Samples

from .yardsticks import POINTS, Row, beside_noise, best_of


def run() -> Iterator[Row]:
    points = icosphere(9).points
    fractal = Fractal(Rng.of(1, "bench"), frequency=2.0, octaves=8)
    parts = [Samples(points[:, part], spacing=1e-6) for part in chunks(POINTS)]
    ours, peer = beside_noise(3, lambda: best_of(5, lambda: parallel_map(fractal, parts)))
    yield "Geometry Nodes noise, G", f"{peer:.2f} s", "", True
    measured = f"{peer / ours:.1f}x as fast ({ours:.2f} s)"
    yield "Noise, beside Geometry Nodes", measured, "2x", peer / ours >= 2

    rows = (points.T * 2).tolist()
    for name, work in {
        "mathutils.noise": lambda: [mathutils.noise.fractal(row, 1, 2, 8) for row in rows],
        "noise.pnoise3": lambda: [noise.pnoise3(*row, 8) for row in rows],
    }.items():
        yield f"Noise, beside `{name}`", f"{best_of(2, work) / ours:.1f}x as fast", "", True
