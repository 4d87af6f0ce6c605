"""Runs `planetgen batch` as a user would, and watches its processes."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "PLANETGEN_THREADS": "1"}
QUICK = ["--preset", "earthlike", "--thumbnail-size", "32"]
PATIENCE = 120

# A shell's background jobs ignore Ctrl-C, and would pass that on to every process started here.
signal.signal(signal.SIGINT, signal.default_int_handler)


@contextlib.contextmanager
def running(*arguments, **options):
    command = [sys.executable, "-m", *map(str, arguments)]
    with subprocess.Popen(command, env=ENVIRONMENT, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def batch(folder, *arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return running("planet_addon", "batch", "-o", folder, *arguments, **pipes | options)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return result


def workers_of(process):
    return psutil.Process(process.pid).children(recursive=True)


def are_gone(processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            if process.status() != psutil.STATUS_ZOMBIE:
                return False
    return True


def contents(folder):
    """Every file's bytes, and every folder, hidden ones included."""
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def manifest(folder, name="manifest.json"):
    return json.loads((folder / name).read_text(encoding="utf-8"))["planets"]
