"""A process that makes one planet after another, and the handle that watches over it.

Jobs go down its standard input as pickles. Each answer comes back as a marked line among whatever
Blender prints. It cannot outlive its parent, since it ends as soon as that input is closed.
"""

import contextlib
import ctypes
import json
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO, NoReturn

from ...core.engine.parallel import THREADS_VARIABLE
from ...core.engine.workers import forbid_workers
from .jobs import Job

WORKER_COMMAND = "batch-worker"
ANSWER = b"planetgen-answer:"
PR_SET_PDEATHSIG = 1
LONGEST_LAST_WORDS = 200


class Worker:
    """Starts its process when there is a job for it, and again after a crash or a time-out.

    Linux ends the process with the thread that started it, so keep each worker to one thread.
    """

    def __init__(self, threads: int, timeout: float) -> None:
        self._threads, self._timeout = threads, timeout
        self._process: subprocess.Popen[bytes] | None = None
        self._resources = contextlib.ExitStack()
        self._is_cancelled = False
        self._has_timed_out = False

    def run(self, job: Job) -> str:
        """What went wrong, or nothing."""
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._process = self._start()
        if self._is_cancelled:
            self._process.kill()
        watchdog = threading.Timer(self._timeout, self._time_out)
        self._has_timed_out = False
        if self._timeout:
            watchdog.start()
        try:
            return _exchange(self._process, job)
        except ChildProcessError as death:
            self.close()
            job.tidy()
            if self._has_timed_out:
                return f"stopped after {self._timeout:g} s; a longer --timeout may let it finish"
            return str(death)
        finally:
            watchdog.cancel()
            if self._timeout:
                watchdog.join()

    def cancel(self) -> None:
        """From any thread: end the job in hand, and any that follows."""
        self._is_cancelled = True
        self._kill()

    def close(self) -> None:
        self._kill()
        with contextlib.suppress(BrokenPipeError):
            self._resources.close()
        self._process = None

    def _start(self) -> subprocess.Popen[bytes]:
        # Blender and its exporters leave temporary files behind when they are killed.
        temporary = self._resources.enter_context(
            tempfile.TemporaryDirectory(prefix="planetgen-", ignore_cleanup_errors=True)
        )
        command, variables = _launcher()
        defaults = {THREADS_VARIABLE: str(self._threads), "OPENBLAS_NUM_THREADS": "1"}
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=defaults | os.environ | variables | {"TMPDIR": temporary, "TEMP": temporary},
            start_new_session=True,  # Ctrl-C is for the parent to act on
        )
        return self._resources.enter_context(process)

    def _time_out(self) -> None:
        self._has_timed_out = True
        self._kill()

    def _kill(self) -> None:
        if process := self._process:
            process.kill()


def serve(describe: Callable[[BaseException], str]) -> NoReturn:
    """The worker process's whole life."""
    forbid_workers()
    if sys.platform == "linux":  # this works even while Blender is stuck holding the GIL
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    # On Windows, libraries cannot load while a thread waits on the standard input itself.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_listen, args=(source, jobs), daemon=True).start()
    while True:
        job = jobs.get()
        try:
            failures = job.perform().items()
            problem = next((f"{task}: {describe(error)}" for task, error in failures), "")
        except OSError as error:
            problem = describe(error)
        os.write(1, b"\n" + ANSWER + json.dumps(problem).encode() + b"\n")


def _listen(source: IO[bytes], jobs: queue.SimpleQueue[Job]) -> None:
    try:
        while True:
            jobs.put(pickle.load(source))
    except Exception as error:
        with contextlib.suppress(OSError):
            os.write(2, f"cannot read a job: {error!r}\n".encode())
    finally:
        os._exit(1)


def _launcher() -> tuple[list[str], dict[str, str]]:
    """The command and environment that run this same code in another process."""
    package = __name__.rsplit(".", 3)[0]
    blender = sys.modules["bpy"].app.binary_path if "bpy" in sys.modules else ""
    if blender:
        return [blender, "--addons", package, "--command", "planetgen", WORKER_COMMAND], {}
    # Not this process's sys.path, where the bpy wheel puts folders that break its own import.
    folders = str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH")
    path = os.pathsep.join(filter(None, folders))
    return [sys.executable, "-P", "-m", package, WORKER_COMMAND], {"PYTHONPATH": path}


def _exchange(process: subprocess.Popen[bytes], job: Job) -> str:
    assert process.stdin is not None
    assert process.stdout is not None
    with contextlib.suppress(OSError):  # if it has died, what it printed says why
        process.stdin.write(pickle.dumps(job))
        process.stdin.flush()
    last_words = b""
    for line in process.stdout:
        if line.startswith(ANSWER) and line.endswith(b"\n"):
            return json.loads(line.removeprefix(ANSWER))
        last_words = line.strip() or last_words
    status = process.wait()
    cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    said = last_words.decode(errors="replace")[:LONGEST_LAST_WORDS]
    raise ChildProcessError(f"the worker crashed ({cause})" + (f": {said}" if said else ""))
