"""Tells how a batch is going: a bar on a terminal, or a line a planet in a log.

Blender does not ship tqdm, and an overnight batch needs its time left there too.
"""

import shutil
import sys
import time

from .jobs import Job

BAR_WIDTH = 24


class Tally:
    def __init__(self, total: int) -> None:
        self.problems: dict[str, str] = {}
        """By the name of the planet's folder."""
        self._total, self._done = total, 0
        self._start = time.monotonic()
        self._is_live = sys.stderr.isatty()
        self._drawn = 0
        self._draw()

    def add(self, job: Job, problem: str) -> None:
        self._done += 1
        self.clear()
        if problem:
            self.problems[job.folder.name] = problem
            print(f"planetgen: {job.folder.name} failed: {problem}", file=sys.stderr, flush=True)
        elif not self._is_live:
            print(f"{self._status()}: {job.folder.name}", file=sys.stderr, flush=True)
        self._draw()

    def clear(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn, end="\r", file=sys.stderr, flush=True)
            self._drawn = 0

    def _draw(self) -> None:
        if self._is_live and self._done < self._total:
            bar = "#" * (BAR_WIDTH * self._done // self._total)
            line = f"[{bar:<{BAR_WIDTH}}] {self._status()}"[: shutil.get_terminal_size()[0] - 1]
            print(line, end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def _status(self) -> str:
        parts = [f"{self._done}/{self._total}"]
        if self.problems:
            parts.append(f"{len(self.problems)} failed")
        if self._done:
            each = (time.monotonic() - self._start) / self._done
            parts.append(f"{clock(each * (self._total - self._done))} left")
        return ", ".join(parts)


def clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"
