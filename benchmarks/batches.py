"""Memory, throughput and start-up of `planetgen batch`, measured on the command itself."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil  # type: ignore[import-untyped,import-not-found,unused-ignore]

ROOT = Path(__file__).parents[1]
POLL_SECONDS = 0.1
MOST_GROWTH = 1.15
LEAST_SPEED_UP = 1.7

SMALL = "--preset earthlike --thumbnail-size 32 --set terrain.octaves=3 clouds.enabled=false"
MAPS = f"{SMALL} --do maps,thumbnail --width 128 --jobs 2"
MODELS = f"{SMALL} mesh.subdivisions=4 --do export,thumbnail --export-format ply --jobs 1"
PICTURES = "--preset moon,earthlike --seeds 1-14 --thumbnail-size 384"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The most that the command and its workers held together."""
    workers: int


def run() -> list[tuple[str, str, str, bool]]:
    """What was measured, the figure, its target, and whether that is met."""
    few, many = (_batch(f"{MAPS} --seeds 1-{count}") for count in (20, 200))
    alone, paired = (_batch(f"{PICTURES} --jobs {jobs}") for jobs in (1, 2))
    first, ten = (_batch(f"{MODELS} --seeds 1-{count}") for count in (1, 10))
    speed_up = alone.seconds / paired.seconds
    each = (ten.seconds - first.seconds) / 9
    return [
        (
            "Batch memory, maps of 20 and of 200 planets",
            f"{few.megabytes:.0f} MB and {many.megabytes:.0f} MB",
            f"at most {MOST_GROWTH - 1:.0%} more",
            many.megabytes <= MOST_GROWTH * few.megabytes,
        ),
        (
            "Batch throughput, two workers against one",
            f"{speed_up:.2f}x",
            f"at least {LEAST_SPEED_UP}x",
            speed_up >= LEAST_SPEED_UP,
        ),
        (
            "Blender start-ups for 10 exports on one worker",
            f"{ten.workers} (first planet {first.seconds:.2f} s, then {each:.2f} s each)",
            "1",
            ten.workers == 1,
        ),
    ]


def _batch(arguments: str) -> Run:
    """Every worker has a single thread."""
    environment = os.environ | {"PLANETGEN_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    peak, workers = 0, set()
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        command = [sys.executable, "-m", "planet_addon", "batch", "-o", folder, *arguments.split()]
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=log) as batch:
            parent = psutil.Process(batch.pid)
            while batch.returncode is None:
                with contextlib.suppress(psutil.Error):
                    children = parent.children()
                    workers |= {child.pid for child in children}
                    peak = max(peak, sum(each.memory_info().rss for each in (parent, *children)))
                with contextlib.suppress(subprocess.TimeoutExpired):
                    batch.wait(POLL_SECONDS)
        seconds = time.perf_counter() - start
        if batch.returncode:
            log.seek(0)
            raise RuntimeError(f"planetgen batch failed:\n{log.read().decode(errors='replace')}")
    return Run(seconds, peak / 1e6, len(workers))
