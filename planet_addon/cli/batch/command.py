"""The flags of `planetgen batch`, and its run from start to finish."""

import re
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from ...core import InputError
from ...core.engine.parallel import thread_count
from ...core.errors import brief, unknown
from ...core.recipe.parameters import Parameter
from ...files.atomic import move_files
from ...files.formats import FILM, MODEL_FORMATS, PICTURE_FORMATS
from ...files.values import parse_value
from .. import options
from ..terminal import printable
from .checks import check_blender, checked_jobs
from .cluster import run_on_cluster
from .jobs import scratch_folder
from .local import run_locally
from .progress import Tally
from .sources import batch_entries
from .summary import write_summary
from .tasks import ExportTask, MapsTask, PreviewTask, RecipeTask, RenderTask, Task, ThumbnailTask

KINDS = ("thumbnail", "maps", "render", "export")
JOBS = Parameter("int", "", "", (1, 1024))
TIMEOUT = Parameter("float", "", "", (0, 1e6))
THUMBNAIL_SIZE = Parameter("int", "", "", (16, 2048))
USUAL_JOBS = 4
"""At most, since a worker that bakes large maps needs a gigabyte or two."""


def add_batch_options(command: options.Parser) -> None:
    planets = command.add_argument_group("planets")
    planets.add_argument("--preset", "--presets", metavar="A,B", help="presets, or all")
    files = planets.add_mutually_exclusive_group()
    files.add_argument(
        "--recipes",
        "--recipe",
        type=Path,
        action="extend",
        nargs="+",
        metavar="PATH",
        help="a folder of recipes, or recipe files",
    )
    files.add_argument("--csv", type=Path, metavar="FILE", help="a row for each planet")
    files.add_argument("--surprise", action="store_true", help="a world of any kind for each seed")
    planets.add_argument("--seeds", "--seed", metavar="1-100,250", help="each planet with each")
    planets.add_argument(
        "--sweep",
        action="append",
        default=[],
        metavar="KEY=FROM:TO:STEPS",
        help="step one parameter; or list its values, as KEY=A,B,C",
    )
    options.add_change_options(command)

    made = command.add_argument_group("results")
    made.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    made.add_argument(
        "--do", default="thumbnail", metavar="A,B", help=f"{', '.join(KINDS)}; default thumbnail"
    )
    made.add_argument("--thumbnail-size", default="256", metavar="N", help="default 256")
    made.add_argument("--render-format", default="png", help="png, jpg, webp, tif, exr or mp4")
    made.add_argument(
        "--export-format",
        default="glb",
        metavar="A,B",
        help="glb, blend, usdz, fbx, obj, ply, stl, or json for the cells",
    )
    options.add_export_options(command)

    work = command.add_argument_group("workers")
    where = work.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", metavar="N", help=f"processes; default one a core, to {USUAL_JOBS}"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    work.add_argument("--shard", metavar="I/N", help="only the Ith of N parts, from 1")
    work.add_argument(
        "--timeout", default="3600", metavar="S", help="for one planet; default 3600, 0 for none"
    )
    options.add_render_options(command)
    options.add_map_options(command)


def run_batch(given: Namespace) -> int:
    """1 if any planet failed."""
    tasks = _tasks(given)
    shard, shards = _shard("1/1" if given.shard is None else given.shard)
    timeout = parse_value("--timeout", TIMEOUT, given.timeout)
    processes = min(thread_count(), USUAL_JOBS)
    if given.jobs is not None:
        processes = parse_value("--jobs", JOBS, given.jobs)
    folder = given.output.absolute()
    jobs = checked_jobs(batch_entries(given), tasks, folder)[shard - 1 :: shards]
    waiting = [job for job in jobs if not job.is_finished()]
    if waiting and given.scheduler is None:
        check_blender(tasks)

    ending = f"-{shard}-of-{shards}" if shards > 1 else ""
    with scratch_folder(folder, f"summary{ending}"):
        pass  # a folder that cannot be written fails now, not once for each planet
    tally = Tally(len(waiting))
    try:
        if given.scheduler is None:
            run_locally(waiting, processes, timeout, tally.add)
        elif waiting:
            run_on_cluster(waiting, given.scheduler, timeout, tally.add)
    finally:
        tally.clear()
    with scratch_folder(folder, f"summary{ending}") as scratch:
        failed = write_summary(jobs, tally.problems, scratch, ending)
        move_files(scratch, folder)
    counts = f"{len(waiting) - failed} made, {len(jobs) - len(waiting)} skipped, {failed} failed"
    print(printable(f"{counts}: {given.output / f'index{ending}.html'}"))
    return 1 if failed else 0


def _tasks(given: Namespace) -> tuple[Task, ...]:
    """Every option is checked, whether or not --do uses it."""
    wanted = _listed("--do task", given.do, KINDS)
    rendering, exporting = options.render_options(given), options.export_options(given)
    pictures = _suffixes("--render-format", given.render_format, PICTURE_FORMATS)
    if len(pictures) > 1:
        raise InputError(f"--render-format takes one format, not {brief(given.render_format)}")
    models = _suffixes("--export-format", given.export_format, (".blend", *MODEL_FORMATS, ".json"))
    size = parse_value("--thumbnail-size", THUMBNAIL_SIZE, given.thumbnail_size)
    thumbnail = ThumbnailTask(size, *map(rendering.angles.get, ("latitude", "longitude")))
    render = RenderTask(pictures[0], rendering)
    kinds: dict[str, list[Task]] = {
        "thumbnail": [thumbnail],
        "maps": [MapsTask(options.map_options(given))],
        "render": [render],
        "export": [ExportTask(suffix, exporting) for suffix in models],
    }
    if "render" in wanted and render.suffix != FILM:
        preview = PreviewTask(render)
    else:
        preview = PreviewTask(thumbnail if "thumbnail" in wanted else None)
    chosen = (task for kind in KINDS if kind in wanted for task in kinds[kind])
    return (RecipeTask(), *chosen, preview)


def _suffixes(flag: str, text: str, known: Iterable[str]) -> list[str]:
    names = _listed(flag, text.replace(".", ""), [suffix[1:] for suffix in known])
    return [f".{name}" for name in names]


def _listed(what: str, text: str, known: Iterable[str]) -> list[str]:
    names = list(dict.fromkeys(name.strip() for name in text.lower().split(",")))
    for name in names:
        if name not in known:
            raise unknown(what, name, known)
    return names


def _shard(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text.strip())
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise InputError(f"--shard needs I/N with I from 1 to N, not {brief(text)}")
    return int(found[1]), int(found[2])
