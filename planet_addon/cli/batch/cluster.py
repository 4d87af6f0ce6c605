"""Runs jobs on Dask distributed, which hands a lost worker's jobs to the others.

Blender needs a main thread and may crash, so each Dask thread drives a worker process of its own.
"""

import contextlib
import functools
import logging
import sys
import threading
import uuid
from collections.abc import Sequence
from typing import Any

from ...core import InputError
from ...core.engine.parallel import thread_count
from ...core.errors import brief
from .jobs import Job
from .local import Report
from .worker import Worker

CONNECT_SECONDS = 10
IDLE_SECONDS = 60
"""A process left without a job for this long has lost its batch, and is ended."""

_lock = threading.Lock()
_busy: dict[tuple[str, int], Worker] = {}
_idle: dict[tuple[str, int], tuple[Worker, threading.Timer]] = {}
"""On a Dask worker: its processes, by batch and thread."""


def run_on_cluster(jobs: Sequence[Job], address: str, timeout: float, report: Report) -> None:
    try:
        import distributed
    except ImportError:
        raise RuntimeError('--scheduler needs Dask: pip install ".[cluster]"') from None
    for name in ("distributed", "distributed.client"):  # they log a lost scheduler as tracebacks
        logging.getLogger(name).setLevel(logging.CRITICAL)
    batch = uuid.uuid4().hex
    with _connect(distributed, address) as client:
        if not client.nthreads():
            print(f"planetgen: waiting for workers to join {address}", file=sys.stderr)
        # A partial keeps Dask from taking the job apart in search of its own objects.
        futures = {
            client.submit(
                functools.partial(_run, job, batch, timeout), key=f"planet-{batch}-{i}", priority=-i
            ): job
            for i, job in enumerate(jobs)
        }
        try:
            for future in distributed.as_completed(futures, loop=client.loop):
                report(futures[future], _problem(future))
        finally:
            with contextlib.suppress(Exception):  # the scheduler may be gone
                if client.status == "running":
                    client.cancel(list(futures))
                    client.run(_end_batch, batch, on_error="ignore")


def _connect(distributed: Any, address: str) -> Any:
    if not address.strip():
        raise InputError("--scheduler needs an address such as tcp://HOST:8786")
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"--scheduler {brief(address)} is not an address: {error}") from None
    except OSError:
        raise OSError(f"no Dask scheduler answers at {address}") from None


def _problem(future: Any) -> str:
    if future.cancelled():
        return "the scheduler was lost, or cancelled it"
    try:
        return future.result()
    except Exception as error:
        return f"the cluster could not run it: {' '.join(str(error).split())}"


def _run(job: Job, batch: str, timeout: float) -> str:
    from distributed import get_worker

    key = batch, threading.get_ident()
    threads = max(1, thread_count() // get_worker().state.nthreads)
    with _lock:
        worker = _busy[key] = _wake(key) or Worker(threads, timeout)
    try:
        return worker.run(job)
    finally:
        timer = threading.Timer(IDLE_SECONDS, _retire, [key])
        timer.daemon = True
        with _lock:
            _idle[key] = _busy.pop(key), timer
            timer.start()


def _wake(key: tuple[str, int]) -> Worker | None:
    if key not in _idle:
        return None
    worker, timer = _idle.pop(key)
    timer.cancel()
    return worker


def _retire(key: tuple[str, int]) -> None:
    with _lock:
        worker = _wake(key)
    if worker:
        worker.close()


def _end_batch(batch: str) -> None:
    with _lock:
        busy = [worker for key, worker in _busy.items() if key[0] == batch]
        idle = [key for key in _idle if key[0] == batch]
    for worker in busy:
        worker.cancel()
    for key in idle:
        _retire(key)
