"""Whole batches on real worker processes: what they make, skip, survive and resume."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest
from batch_runs import (
    ENVIRONMENT,
    PATIENCE,
    QUICK,
    are_gone,
    batch,
    contents,
    manifest,
    running,
    wait_until,
    workers_of,
)

from planet_addon.cli import main
from planet_addon.core import Recipe
from planet_addon.files.images import read_image
from planet_addon.files.recipes import read_recipe

SIX = [
    *QUICK,
    "--seeds",
    "1-6",
    "--do",
    "thumbnail,maps",
    "--width",
    "64",
    "--maps",
    "albedo,height",
]

posix = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")


def run(folder, *arguments):
    return main(["batch", "-o", str(folder), "--jobs", "1", *map(str, arguments)])


def times(folder):
    return {str(p.relative_to(folder)): p.stat().st_mtime_ns for p in folder.glob("*/[!.]*")}


def rewritten(folder, before):
    return {name for name, time in times(folder).items() if before.get(name) != time}


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    assert run(folder, *SIX) == 0
    return folder


@pytest.fixture
def copy(unbroken, tmp_path):
    return shutil.copytree(unbroken, tmp_path / "copy")


def test_a_planet_is_what_the_other_commands_make(unbroken, tmp_path):
    folder = unbroken / "earthlike-4"
    assert read_recipe(folder / "recipe.json") == Recipe.preset("earthlike", 4)
    alone = ["--recipe", str(folder / "recipe.json"), "--width", "64", "-o", str(tmp_path)]
    assert main(["maps", *alone]) == 0
    assert (folder / "albedo.png").read_bytes() == (tmp_path / "albedo.png").read_bytes()


def test_the_manifest_lists_every_file(unbroken):
    planets = manifest(unbroken)
    assert [(each["seed"], each["status"]) for each in planets] == [
        (i, "done") for i in range(1, 7)
    ]
    listed = {unbroken / name for each in planets for name in each["files"]}
    assert listed == set(unbroken.glob("*/[!.]*"))


def test_the_contact_sheet_shows_the_planets_in_order(unbroken):
    sheet = read_image(unbroken / "contact-sheet.png")
    tiles = sheet.reshape(2, -1, 3, 256, 3)[:, :256].swapaxes(1, 2).reshape(6, 256, 256, 3)
    for seed, tile in enumerate(tiles, 1):
        preview = read_image(unbroken / f"earthlike-{seed}" / "preview.jpg")
        assert preview.std() > 0.1
        assert np.abs(tile - preview).max() < 0.01


def test_only_what_is_missing_is_redone(unbroken, copy, capsys):
    (copy / "earthlike-2" / "thumbnail.png").unlink()
    (copy / "earthlike-3" / "thumbnail.png").write_bytes(b"")
    (copy / "earthlike-4" / ".partial-left").mkdir()
    before = times(copy)
    assert run(copy, *SIX) == 0
    assert "3 made, 3 skipped, 0 failed" in capsys.readouterr().out
    assert rewritten(copy, before) == {f"earthlike-{i}{os.sep}thumbnail.png" for i in (2, 3)}
    assert contents(copy) == contents(unbroken)


def test_a_changed_option_replaces_only_its_own_files(copy):
    folder = copy / "earthlike-1"
    (folder / "mine.txt").write_text("an artist's notes")
    (folder / "thumbnail.png").write_text("retouched")
    before = times(copy)
    assert run(copy, *SIX, "--seeds", 1, "--maps", "water") == 0
    assert rewritten(copy, before) == {
        f"earthlike-1{os.sep}{n}" for n in ("water.png", "planet.json")
    }
    assert not (folder / "albedo.png").exists()
    assert (folder / "mine.txt").exists()


def test_a_changed_recipe_or_a_damaged_record_redoes_the_planet(copy):
    (copy / "earthlike-2" / ".finished.json").write_text("[1, ")
    (copy / "rows.csv").write_text("seed,liquid.cover\n1,0.2\n2,\n3,\n")
    before = times(copy)
    assert run(copy, *QUICK, *SIX[SIX.index("--do") :], "--csv", copy / "rows.csv") == 0
    assert rewritten(copy, before) == {
        n for n in before if n.startswith(("earthlike-1", "earthlike-2"))
    }


def test_a_repainted_height_map_redoes_the_planet(tmp_path):
    pictures = []
    for sign in (1, -1):
        np.save(tmp_path / "heights.npy", sign * np.linspace(-3000, 3000, 128).reshape(8, 16))
        options = ["--heightmap", tmp_path / "heights.npy", "--set", "world.cells=384"]
        assert run(tmp_path, *QUICK, "--seeds", 1, *options) == 0
        pictures.append((tmp_path / "earthlike-1" / "thumbnail.png").read_bytes())
    assert pictures[0] != pictures[1]


def test_shards_add_up_to_the_whole(unbroken, tmp_path, capsys):
    for shard in ("1/2", "2/2"):
        assert run(tmp_path, *SIX, "--shard", shard) == 0
    assert [each["seed"] for each in manifest(tmp_path, "manifest-2-of-2.json")] == [2, 4, 6]
    assert run(tmp_path, *SIX) == 0
    assert "0 made, 6 skipped" in capsys.readouterr().out
    assert contents(unbroken).items() <= contents(tmp_path).items()


@posix
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_batch_leaves_no_worker_and_resumes(unbroken, tmp_path, stop, status):
    with batch(tmp_path, *SIX, "--jobs", 2, start_new_session=True) as process:
        wait_until(lambda: (tmp_path / "earthlike-3" / "recipe.json").exists())
        workers = workers_of(process)
        os.killpg(process.pid, getattr(signal, stop))
        _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, len(workers)) == (status, 2)
    assert "Traceback" not in errors
    wait_until(lambda: are_gone(workers))
    assert run(tmp_path, *SIX) == 0
    assert contents(tmp_path) == contents(unbroken)


@posix
def test_failed_crashed_and_hung_planets_do_not_stop_the_rest(tmp_path):
    (tmp_path / "earthlike-1" / "thumbnail.png").mkdir(parents=True)
    arguments = [*QUICK, "--seeds", "1-4", "--thumbnail-size", 256, "--jobs", 1, "--timeout", 5]
    with batch(tmp_path, *arguments) as process:
        for seed, mishap in ((2, signal.SIGABRT), (3, signal.SIGSTOP)):
            wait_until((tmp_path / f"earthlike-{seed}" / "recipe.json").exists)
            (worker,) = workers_of(process)
            worker.send_signal(mishap)
        _, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1
    assert are_gone([worker])
    *failures, last = manifest(tmp_path)
    for planet, cause in zip(failures, ("thumbnail:", "crashed", "--timeout"), strict=True):
        assert cause in planet["error"]
        assert f"{planet['folder']} failed: {planet['error']}" in errors
    assert last["status"] == "done"
    assert not list(tmp_path.rglob(".partial-*"))


@posix
def test_a_terminal_gets_a_bar_with_the_time_left(tmp_path):
    screen, terminal = os.openpty()
    with batch(tmp_path, *QUICK, "--seeds", "1-2", stderr=terminal) as process:
        assert process.wait(PATIENCE) == 0
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    os.close(terminal)
    assert "############            ] 1/2, " in shown
    assert " left" in shown


def test_a_render_and_a_model_do_not_depend_on_when_or_after_what_they_are_made(tmp_path):
    small = ["--set", "mesh.subdivisions=3", "clouds.subdivisions=3", "--texture-width", 32]
    arguments = [*QUICK, *small, "--do", "render,export", "--size", "48x32", "--samples", 1]
    assert run(tmp_path / "both", *arguments, "--seeds", "1-2") == 0
    assert run(tmp_path / "alone", *arguments, "--seeds", "2") == 0
    made = contents(tmp_path / "alone" / "earthlike-2")
    assert made == contents(tmp_path / "both" / "earthlike-2")
    assert made["planet.glb"].startswith(b"glTF")
    assert read_image(tmp_path / "alone" / "earthlike-2" / "render.png").shape == (32, 48, 3)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, file names are always Unicode")
def test_a_name_that_the_locale_cannot_spell_is_refused_first(tmp_path, monkeypatch):
    for name, value in (("LC_ALL", "C"), ("PYTHONCOERCECLOCALE", "0"), ("PYTHONUTF8", "0")):
        monkeypatch.setitem(ENVIRONMENT, name, value)
    (tmp_path / "a.csv").write_text("name,seed\nÉden,1\n", encoding="utf-8")
    with batch(tmp_path / "out", *QUICK, "--csv", tmp_path / "a.csv") as process:
        assert "PYTHONUTF8=1" in process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 2
    assert not (tmp_path / "out").exists()


@posix
def test_a_cluster_that_loses_a_worker_makes_the_same_files(unbroken, tmp_path):
    distributed = pytest.importorskip("distributed")
    folder = tmp_path / "out"
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with contextlib.ExitStack() as stack:
        cluster = distributed.LocalCluster(n_workers=0, local_directory=tmp_path, **loopback)
        address = stack.enter_context(cluster).scheduler_address
        command = ["distributed.cli.dask_worker", address, "--nthreads", 1, "--no-nanny"]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--local-directory", tmp_path]
        victim, survivor = (
            stack.enter_context(running(*command, stderr=subprocess.DEVNULL)) for _ in range(2)
        )
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        with batch(folder, *SIX, "--scheduler", address) as process:
            orphans = wait_until(lambda: list(folder.glob("*/recipe.json")) and workers_of(victim))
            victim.kill()
            assert not (folder / "manifest.json").exists()
            _, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode == 0, errors
        wait_until(lambda: are_gone(orphans))
        assert not workers_of(survivor)
    assert contents(folder) == contents(unbroken)
