"""How a planet turned out, judged by its folder and not by a worker's word."""

from pathlib import Path
from typing import NamedTuple

from .jobs import Job
from .previews import PREVIEW_FILE


class Result(NamedTuple):
    job: Job
    files: list[str]
    problem: str
    """Empty if the planet is finished."""

    @classmethod
    def of(cls, job: Job, problem: str) -> "Result":
        finished = job.finished_files()
        files = [name for names in finished.values() for name in names]
        is_whole = len(finished) == len(job.tasks)
        return cls(job, files, "" if is_whole else problem or "its files are not in its folder")

    @property
    def preview(self) -> Path | None:
        return self.job.folder / PREVIEW_FILE if PREVIEW_FILE in self.files else None
