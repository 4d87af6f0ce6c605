"""Everything that can be known to fail without building a planet, found before any work starts."""

import os
from collections.abc import Sequence
from pathlib import Path

from ...core import InputError, Recipe
from ...core.engine.fields import DATA_FIELDS
from ...core.rings import build_ring
from ...core.rocky.world import is_simulated
from ...files.pictures import PictureDigests
from ..outputs import check_film, require_blender
from ..terminal import warn
from .jobs import Job
from .sources import Entry
from .tasks import ExportTask, MapsTask, RenderTask, Task


def checked_jobs(entries: Sequence[Entry], tasks: tuple[Task, ...], folder: Path) -> list[Job]:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    for task in tasks:
        if isinstance(task, RenderTask):
            check_film(task.suffix, task.options)
    digests = PictureDigests()
    jobs = []
    for name, own_folder, recipe in entries:
        try:
            _check_name(own_folder)
            _check_recipe(recipe, tasks)
            pictures = digests.of(recipe)
        except InputError as error:
            raise InputError(f"{own_folder}: {error}") from None
        jobs.append(Job(name, folder / own_folder, recipe, tasks, pictures))
    warn(digests.warnings)
    return jobs


def check_blender(tasks: Sequence[Task]) -> None:
    if any(isinstance(task, RenderTask | ExportTask) and task.suffix != ".json" for task in tasks):
        require_blender()


def _check_name(name: str) -> None:
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        raise InputError("this locale cannot spell that folder's name; set PYTHONUTF8=1") from None


def _check_recipe(recipe: Recipe, tasks: Sequence[Task]) -> None:
    ring = build_ring(recipe, top=1.0)
    has_world = recipe.kind == "rocky" and is_simulated(recipe)
    for task in tasks:
        if isinstance(task, ExportTask) and task.suffix == ".json" and not has_world:
            raise InputError("only a simulated rocky planet has cells to export")
        for name in (task.options.maps or ()) if isinstance(task, MapsTask) else ():
            if (name == "ring" and not ring) or (name in DATA_FIELDS and not has_world):
                raise InputError(f"this planet has no {name} map")
