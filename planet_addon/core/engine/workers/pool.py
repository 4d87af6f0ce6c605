"""Starting the workers, handing them tasks, and noticing when one has died."""

import atexit
import contextlib
import itertools
import os
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..parallel import thread_count
from .folder import SharedFolder
from .messages import Packer, Unpacker, allow_many_blocks
from .process import ANSWER, TASK

MOST_DEATHS = 3
"""After so many, whatever kills them would only kill the next."""
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")

problems: deque[str] = deque(maxlen=8)
"""Why tasks lately came back undone. Those are done in this process, so nothing else tells."""


@dataclass(eq=False)
class Ticket:
    """A task's place in the pool. Dropping it withdraws the task."""

    call: tuple[Callable[..., Any], tuple[Any, ...]]
    outcome: tuple[Any, ...] | None = None
    """Its result alone, or nothing if no worker could do it, or None until then."""


@dataclass(eq=False)
class _Sent:
    stem: Path
    ticket: "weakref.ref[Ticket]"
    packer: Packer


@dataclass(eq=False)
class _Worker:
    process: "subprocess.Popen[bytes]"
    sent: deque[_Sent] = field(default_factory=deque)


class Pool:
    def __init__(self) -> None:
        allow_many_blocks()
        self.folder = SharedFolder()
        self.workers: list[_Worker] = []
        self.deaths = 0
        self._waiting: deque[weakref.ref[Ticket]] = deque()
        self._numbers = itertools.count()
        self._lock = threading.RLock()

    @property
    def is_open(self) -> bool:
        return self.deaths < MOST_DEATHS

    def submit(self, work: Callable[..., Any], arguments: tuple[Any, ...]) -> Ticket:
        ticket = Ticket((work, arguments))
        with self._lock:
            self._waiting.append(weakref.ref(ticket))
            self._hand_out(may_queue=False)
        return ticket

    def poll(self) -> None:
        """Take in the answers, and hand out what is waiting."""
        with self._lock:
            for worker in list(self.workers):
                is_dead = worker.process.poll() is not None
                while worker.sent and worker.sent[0].stem.with_suffix(ANSWER).exists():
                    self._receive(worker.sent.popleft())
                if is_dead:
                    self._bury(worker)
            self._hand_out(may_queue=True)

    def start_worker(self) -> _Worker | None:
        package = __name__.rsplit(".", 4)[0]
        folders = Path(__file__).parents[3], Path(np.__file__).parent, self.folder.path
        command = [sys.executable, "-P", Path(__file__).with_name("boot.py"), package, *folders]
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        try:
            process = subprocess.Popen(
                list(map(str, command)),
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd=self.folder.path.parent,
                env=os.environ | ONE_THREAD,
                creationflags=flags,
                start_new_session=True,  # so that they are left to clear up after Ctrl-C or a kill
            )
        except OSError as error:
            problems.append(f"cannot start a worker: {error}")
            self.deaths = MOST_DEATHS
            return None
        self.workers.append(_Worker(process))
        return self.workers[-1]

    def close(self) -> None:
        """Whatever was under way is left to this process."""
        with self._lock:
            self.deaths = MOST_DEATHS
            for worker in self.workers:
                worker.process.kill()
            for worker in list(self.workers):
                self._bury(worker)
            self._hand_out(may_queue=False)
            self.folder.remove()

    def _hand_out(self, may_queue: bool) -> None:
        while self._waiting:
            if ticket := self._waiting[0]():
                worker = self._free_worker(may_queue) if self.is_open else None
                if worker:
                    self._send(worker, ticket)
                elif self.is_open:
                    return
                else:
                    ticket.outcome = ()
            self._waiting.popleft()

    def _free_worker(self, may_queue: bool) -> _Worker | None:
        """With plenty waiting, a worker gets a second task, so as not to idle between polls."""
        cores = thread_count()
        least = min(self.workers[:cores], key=lambda each: len(each.sent), default=None)
        if (least is None or least.sent) and len(self.workers) < cores:
            started = self.start_worker()
            # One more loads meanwhile, so that the next task need not wait for that.
            if started and len(self.workers) < cores:
                self.start_worker()
            return started
        depth = 2 if may_queue and len(self._waiting) >= cores else 1
        return least if least and len(least.sent) < depth else None

    def _send(self, worker: _Worker, ticket: Ticket) -> None:
        stem = self.folder.path / str(next(self._numbers))
        packer = Packer(self.folder.path, is_parent=True)
        try:
            packer.pack(ticket.call, stem.with_suffix(TASK))
            assert worker.process.stdin is not None
            worker.process.stdin.write(f"{stem.name}\n".encode())
        except Exception as error:  # a full disk, a dead worker, or a layer that cannot be pickled
            problems.append(f"cannot send a task: {error!r}")
            _remove(stem.with_suffix(TASK))
            ticket.outcome = ()
            return
        weakref.finalize(ticket, _remove, stem.with_suffix(TASK)).atexit = False
        worker.sent.append(_Sent(stem, weakref.ref(ticket), packer))

    def _receive(self, sent: _Sent) -> None:
        """A withdrawn task's answer is read too, which is what frees its block."""
        answer = sent.stem.with_suffix(ANSWER)
        try:
            (outcome, problem), _ = Unpacker(answer, True, sent.packer.objects).unpack()
        except OSError as error:
            outcome, problem = (), f"cannot read an answer: {error}"
        _remove(answer)
        _remove(sent.stem.with_suffix(TASK))
        if ticket := sent.ticket():
            ticket.outcome = outcome
            problems.extend([problem] * bool(problem))

    def _bury(self, worker: _Worker) -> None:
        self.workers.remove(worker)
        if self.is_open:
            problems.append(f"a worker ended with status {worker.process.returncode}")
        self.deaths += 1
        with contextlib.suppress(OSError), worker.process:  # which closes its input and waits
            pass
        for ticket in filter(None, (sent.ticket() for sent in worker.sent)):
            ticket.outcome = ()


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


_pool: Pool | None = None
_is_forbidden = False


def current_pool() -> Pool | None:
    """None where the work should be done in this process."""
    global _pool
    if _pool and not (_pool.is_open or _is_forbidden):
        shut_down()
        forbid_workers()
    if _is_forbidden or thread_count() < 2 or not _can_start():
        return None
    if _pool is None:
        try:
            _pool = Pool()
        except OSError as error:
            problems.append(f"cannot make a shared folder: {error}")
            forbid_workers()
    return _pool


def forbid_workers() -> None:
    """For a process that is itself one of many."""
    global _is_forbidden
    _is_forbidden = True


@atexit.register
def shut_down() -> None:
    global _pool
    pool, _pool = _pool, None
    if pool:
        pool.close()


def _can_start() -> bool:
    """A program that embeds Python may give itself as the interpreter."""
    multiprocessing = sys.modules.get("multiprocessing")
    is_child = multiprocessing is not None and multiprocessing.parent_process() is not None
    return Path(sys.executable or "").name.lower().startswith("python") and not is_child


def _after_fork() -> None:
    """The workers stay the parent's, and must still hear when that ends."""
    global _pool
    pool, _pool = _pool, None
    for worker in pool.workers if pool else ():
        assert worker.process.stdin is not None
        worker.process.stdin.close()
    if pool:
        pool.folder.disown()
    forbid_workers()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)
