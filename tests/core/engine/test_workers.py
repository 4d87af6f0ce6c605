"""Real worker processes: what they give, and that nothing of them is left behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
import worker_jobs as jobs

from planet_addon.core import InputError, Recipe, build
from planet_addon.core.engine import workers
from planet_addon.core.engine.stages import forget_stages
from planet_addon.core.engine.steps import Progress, finish, together
from planet_addon.core.engine.workers import Task, offload, pool, results
from planet_addon.core.engine.workers.folder import SharedFolder
from planet_addon.files.maps import MapOptions, write_maps

ROOT = Path(__file__).parents[3]
BUILD = """
from planet_addon.core import Recipe, build
from planet_addon.core.engine.workers import pool
build(Recipe.preset("tiles"))
"""


@pytest.fixture(autouse=True)
def _own_pool(monkeypatch):
    """Whose workers can import the jobs."""
    workers.shut_down()
    monkeypatch.setenv("PLANETGEN_THREADS", "2")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests"))
    monkeypatch.setattr(pool, "_is_forbidden", False)
    pool.problems.clear()
    yield
    workers.shut_down()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def shared_files():
    return {file.suffix for file in pool.current_pool().folder.path.iterdir()} - {""}


def test_maps_are_the_same_to_the_byte_for_any_number_of_workers(tmp_path, monkeypatch):
    recipe, written = Recipe.preset("terra").with_values({"lights.enabled": True}), []
    for cores in "123":
        monkeypatch.setenv("PLANETGEN_THREADS", cores)
        forget_stages()
        finish(write_maps(build(recipe), tmp_path / cores, MapOptions(768, format="npy")))
        written.append({file.name: file.read_bytes() for file in (tmp_path / cores).iterdir()})
    assert written[0] == written[1] == written[2]
    assert (len(pool.current_pool().workers), list(pool.problems)) == (3, [])


def test_a_task_runs_in_a_process_without_blender():
    process, can_import_bpy = finish(offload("", jobs.whereabouts))
    assert (process != os.getpid(), can_import_bpy) == (True, False)


def test_arrays_are_shared_and_what_was_given_comes_back_as_itself():
    given = jobs.Box(np.arange(10**5).reshape(100, -1)[:, ::3].T)
    doubled, same = finish(offload("", jobs.double, given))
    assert same is given
    assert np.array_equal(doubled.values, 2 * given.values)
    assert not doubled.values.flags.owndata
    again, _ = finish(offload("", jobs.double, jobs.Box(doubled.values[5:, ::-2])))
    assert np.array_equal(again.values, 4 * given.values[5:, ::-2])
    assert (shared_files(), list(pool.problems)) == ({".block"}, [])
    del given, doubled, same, again, _
    assert shared_files() == set()


def test_a_result_can_still_be_used_after_its_workers_have_gone():
    doubled, _ = finish(offload("", jobs.double, jobs.Box(np.ones(10**5))))
    workers.shut_down()
    assert finish(offload("", jobs.double, doubled))[0].values.sum() == 4e5
    assert list(pool.problems) == []


def test_independent_works_run_at_once(tmp_path):
    """Each of these waits for the other."""
    one, other = tmp_path / "one", tmp_path / "other"
    meeting = offload("", jobs.meet, one, other), offload("", jobs.meet, other, one)
    assert len(set(finish(together(*meeting)))) == 2


def test_closing_the_steps_stops_the_worker(tmp_path):
    steps = offload("", jobs.meet, tmp_path / "begun", tmp_path / "never")
    next(steps)
    wait_until((tmp_path / "begun").exists)
    steps.close()
    wait_until((tmp_path / "begun.ended").exists)


def test_an_error_is_raised_here_as_itself():
    with pytest.raises(InputError, match="no such thing"):
        finish(offload("", jobs.refuse))


def test_the_work_of_workers_that_die_is_finished_here():
    tasks = [Task(jobs.die_unless_in, os.getpid(), number) for number in range(10)]
    assert finish(results("", tasks)) == list(range(10))
    assert pool.current_pool() is None


@pytest.mark.parametrize("executable", ["/nowhere/python", "", "/bin/blender"])
def test_work_is_done_here_where_no_worker_can_start(monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    assert finish(offload("", jobs.whereabouts))[0] == os.getpid()


def test_work_that_cannot_be_sent_is_done_here():
    def local():
        yield Progress("", 0.0)
        return os.getpid()

    assert finish(offload("", local)) == os.getpid()


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"{BUILD}print(len(pool._pool.workers), list(pool.problems), pool._pool.folder.path)"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    count, problems, folder = done.stdout.split()
    assert (count, problems, done.stderr) == ("2", "[]", "")
    assert not Path(folder).exists()


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")
def test_nothing_outlives_a_parent_that_is_killed():
    code = (
        f"{BUILD}print(pool._pool.folder.path, flush=True)\nbuild(Recipe.preset('terra')); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes, start_new_session=True) as parent:
        folder = Path(parent.stdout.readline().decode().strip())
        children = psutil.Process(parent.pid).children()
        assert len(children) == 2
        assert list(folder.glob("*.block"))
        os.killpg(parent.pid, signal.SIGKILL)
    wait_until(lambda: all(map(has_ended, children)))
    assert not folder.exists()


def test_a_folder_is_swept_only_once_its_owner_has_gone():
    first = SharedFolder()
    SharedFolder().remove()
    assert first.path.exists()
    first.disown()
    SharedFolder().remove()
    assert not first.path.exists()


def test_a_child_of_multiprocessing_starts_no_workers(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"{BUILD}import multiprocessing\n"
        "def count(_): return pool.current_pool() is None\n"
        "if __name__ == '__main__': print(multiprocessing.Pool(1).map(count, [0]))"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert done.stdout.strip() == "[True]"
