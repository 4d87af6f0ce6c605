"""Threads for NumPy work. They are always joined before a call returns, as Blender requires."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from .steps import Progress, Steps

T = TypeVar("T")
R = TypeVar("R")


MOST_CORES = 16
"""Unless the user asks for more, since each worker takes about 100 MB."""

THREADS_VARIABLE = "PLANETGEN_THREADS"

# glibc hands freed memory back to the system, to be faulted in again for the very next chunk, until
# it has seen a larger block freed. Showing it one makes chunked work several times faster.
np.empty(31 << 20, np.uint8)


def thread_count() -> int:
    """How many cores the core may use, by threads or by worker processes."""
    wanted = os.environ.get(THREADS_VARIABLE, "")
    if wanted.isdecimal() and int(wanted) > 0:
        return int(wanted)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_CORES)


def parallel_map(work: Callable[[T], R], tasks: Sequence[T]) -> list[R]:
    threads = min(thread_count(), len(tasks))
    if threads <= 1:
        return [work(task) for task in tasks]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, tasks))


def parallel_steps(label: str, work: Callable[[T], R], tasks: Sequence[T]) -> Steps[list[R]]:
    """`parallel_map`, pausing after every few tasks."""
    batch = thread_count()
    results: list[R] = []
    for start in range(0, len(tasks), batch):
        yield Progress(label, start / len(tasks))
        results += parallel_map(work, tasks[start : start + batch])
    return results
