"""What a batch says about itself. It holds no times, so that a resumed run writes the same."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from .contact_sheet import write_contact_sheet
from .gallery import write_gallery
from .jobs import Job
from .results import Result

MANIFEST_VERSION = 1


def write_summary(
    jobs: Sequence[Job], problems: Mapping[str, str], folder: Path, ending: str
) -> int:
    """Write the manifest, contact sheet and gallery, and return how many planets failed."""
    results = [Result.of(job, problems.get(job.folder.name, "")) for job in jobs]
    manifest = {"version": MANIFEST_VERSION, "planets": [_entry(result) for result in results]}
    text = json.dumps(manifest, indent=2, ensure_ascii=False) + "\n"
    (folder / f"manifest{ending}.json").write_text(text, encoding="utf-8")
    if results:
        write_contact_sheet(results, folder / f"contact-sheet{ending}.png")
    write_gallery(results, folder / f"index{ending}.html")
    return sum(bool(result.problem) for result in results)


def _entry(result: Result) -> dict[str, object]:
    job = result.job
    return {
        "name": job.name,
        "folder": job.folder.name,
        "preset": job.recipe.origin,
        "seed": job.recipe.seed,
        "status": "failed" if result.problem else "done",
        "error": result.problem or None,
        "files": [f"{job.folder.name}/{name}" for name in result.files],
    }
