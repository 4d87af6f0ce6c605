"""The sharpening that Auto planets have under way. `live` gives it what time the edits leave."""

from dataclasses import dataclass
from typing import Any

from ..core import Planet, Recipe
from ..core.engine.stages import is_kept
from ..core.engine.steps import finish
from ..scene.baking import ground_signature
from ..scene.parts import planet_by_id
from ..scene.sharpening import WIDTHS, Sharpener
from .render_gate import is_rendering
from .work import Work, activity, note_problem


@dataclass
class _Job:
    planet: Planet
    work: Work[None] | None = None


jobs: dict[int, _Job] = {}
_sharpeners: dict[int, Sharpener] = {}


def is_auto(planet: Any) -> bool:
    return planet.planet.quality.mode == "auto"


def sharpener(planet_id: int) -> Sharpener:
    """Only the planet in hand keeps its full-size pixels, and only those built lately keep any."""
    for other in _sharpeners.keys() - {planet_id}:
        _sharpeners[other].shelf.drop_wider_than(WIDTHS[-1])
        if not is_kept(other) and other not in jobs:
            del _sharpeners[other]
    return _sharpeners.setdefault(planet_id, Sharpener(planet_id))


def start(planet_id: int, built: Planet) -> None:
    if built.recipe.quality.mode == "auto":
        jobs[planet_id] = _Job(built)
    else:
        forget(planet_id)


def finish_now(planet_id: int) -> None:
    if job := jobs.pop(planet_id, None):
        job.work = None
        activity.pop(planet_id, None)
        finish(sharpener(planet_id).sharpen(job.planet))


def interrupt(planet_id: int, recipe: Recipe | None) -> None:
    """For an edit. Should that be refused, the sharpening takes up again."""
    if job := jobs.get(planet_id):
        job.work = None
        activity.pop(planet_id, None)
        if recipe is None or ground_signature(recipe) != ground_signature(job.planet.recipe):
            sharpener(planet_id).shelf.cancel_bakes()


def advance(planet_id: int, seconds: float, is_watched: bool) -> bool:
    """Whether there was anything to do yet."""
    if planet_by_id(planet_id) is None:
        forget(planet_id)
        return False
    if is_rendering():
        return False
    job = jobs[planet_id]
    job.work = job.work or Work(sharpener(planet_id).sharpen(job.planet, is_watched))
    try:
        is_done = job.work.advance(seconds)
    except Exception as error:
        note_problem(planet_id, error)
        is_done = True
    activity[planet_id] = job.work.progress._replace(label="Sharpening")
    if is_done:
        del jobs[planet_id], activity[planet_id]
    return True


def stop(planet_id: int) -> None:
    interrupt(planet_id, None)
    del jobs[planet_id]


def forget(planet_id: int) -> None:
    for record in (jobs, _sharpeners, activity):
        record.pop(planet_id, None)


def forget_all() -> None:
    jobs.clear()
    _sharpeners.clear()
