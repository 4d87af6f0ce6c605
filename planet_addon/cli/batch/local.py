"""Runs jobs on this machine's worker processes."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Sequence

from ...core.engine.parallel import thread_count
from .jobs import Job
from .worker import Worker

Report = Callable[[Job, str], None]
"""Told of each job as it ends, with what went wrong, if anything."""

HEARTBEAT = 0.25
"""Seconds. Windows notices Ctrl-C only between waits."""


def run_locally(jobs: Sequence[Job], processes: int, timeout: float, report: Report) -> None:
    waiting = deque(jobs)
    outcomes: queue.SimpleQueue[tuple[Job, str]] = queue.SimpleQueue()
    count = min(processes, len(jobs))
    workers = [Worker(max(1, thread_count() // count), timeout) for _ in range(count)]
    threads = [threading.Thread(target=_feed, args=(w, waiting, outcomes)) for w in workers]
    try:
        for thread in threads:
            thread.start()
        for _ in jobs:
            report(*_next_outcome(outcomes))
    finally:
        waiting.clear()
        for worker in workers:
            worker.cancel()
        for thread in threads:
            if thread.is_alive():
                thread.join()


def _feed(
    worker: Worker, waiting: deque[Job], outcomes: queue.SimpleQueue[tuple[Job, str]]
) -> None:
    while True:
        try:
            job = waiting.popleft()
        except IndexError:
            worker.close()
            return
        try:
            outcomes.put((job, worker.run(job)))
        except Exception as error:
            outcomes.put((job, f"cannot run a worker: {error}"))


def _next_outcome(outcomes: queue.SimpleQueue[tuple[Job, str]]) -> tuple[Job, str]:
    while True:
        try:
            return outcomes.get(timeout=HEARTBEAT)
        except queue.Empty:
            continue
