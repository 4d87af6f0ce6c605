import errno
import os
import sys
from pathlib import Path

import pytest

from planet_addon.core import InputError
from planet_addon.files.atomic import check_writable, move_files, replacing, staging


def write(path, error=None):
    with replacing(path) as scratch:
        scratch.write_text("new")
        if error:
            raise error


def test_files_appear_only_once_all_are_written(tmp_path):
    folder = tmp_path / "a" / "b"
    with staging(folder) as scratch:
        for name in "xy":
            (scratch / name).write_text(name)
        assert not (folder / "x").exists()
    assert {file.name: file.read_text() for file in folder.iterdir()} == {"x": "x", "y": "y"}


@pytest.mark.parametrize("error", [KeyboardInterrupt(), ValueError()])
def test_a_failure_keeps_the_old_file_and_makes_no_folder(tmp_path, error):
    old = tmp_path / "old"
    old.write_text("old")
    for path in (old, tmp_path / "a" / "b" / "new"):
        with pytest.raises(type(error)):
            write(path, error)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(old, "old")]


def test_a_full_disk_names_the_folder_but_another_files_error_is_left_alone(tmp_path):
    with pytest.raises(OSError, match=f"^cannot write to .*{tmp_path.name}: No space$"):
        write(tmp_path / "p", OSError(errno.ENOSPC, "No space"))
    with pytest.raises(FileNotFoundError, match="elsewhere"):
        write(tmp_path / "p", OSError(errno.ENOENT, "Missing", "elsewhere"))


@pytest.mark.parametrize("attempt", [write, check_writable])
def test_a_folder_that_cannot_be_made_gets_a_plain_message(tmp_path, attempt):
    with pytest.raises(OSError, match=r"^cannot write to [^\[]+: File name too long$"):
        attempt(tmp_path / "new" / ("x" * 300) / "p")
    assert not list(tmp_path.iterdir())
    (tmp_path / "link").symlink_to(tmp_path / "unplugged")
    with pytest.raises(OSError, match=r"^cannot write to [^\[]+$"):
        attempt(tmp_path / "link" / "a" / "p")


@pytest.mark.parametrize("attempt", [write, check_writable])
def test_files_and_folders_are_not_mistaken_for_each_other(tmp_path, attempt):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="is a folder, not a file"):
        attempt(tmp_path)
    for path in (tmp_path / "file" / "p", tmp_path / "file" / "deeper" / "p"):
        with pytest.raises(InputError, match="file is a file, not a folder"):
            attempt(path)


def test_a_folder_in_one_files_way_stops_them_all(tmp_path):
    (tmp_path / "y").mkdir()

    def write_both():
        with staging(tmp_path) as scratch:
            for name in "xy":
                (scratch / name).touch()

    with pytest.raises(InputError, match="y is a folder"):
        write_both()
    assert [each.name for each in tmp_path.iterdir()] == ["y"]


def test_checking_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "a" / "b" / "p")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX permissions")
def test_scratch_is_as_open_as_any_new_folder(tmp_path):
    """On Windows, files keep the permissions of the folder that they were made in."""
    (tmp_path / "plain").mkdir()
    with staging(tmp_path) as scratch:
        assert scratch.stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def deny(path, *mode, **options):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied", path)

    monkeypatch.setattr(os, "mkdir", deny)
    with pytest.raises(OSError, match=r"cannot write to .*: Access is denied"):
        write(tmp_path / "p")
    assert sum(Path(each).parent == tmp_path for each in tries) == 1


@pytest.mark.parametrize("held", ["a", "c", "new b", "outdated"])
def test_a_file_held_open_is_named_and_leaves_the_whole_set_as_it_was(tmp_path, monkeypatch, held):
    folder, scratch = tmp_path / "maps", tmp_path / "scratch"
    for place, names in ((folder, ["a", "c", "outdated"]), (scratch, "abc")):
        place.mkdir()
        for name in names:
            (place / name).write_text(place.name)
    held = scratch / "b" if held == "new b" else folder / held

    def as_on_windows(source, target, replace=Path.replace):
        if held in (source, target):
            raise PermissionError(errno.EACCES, "being used by another process", str(source))
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        with pytest.raises(OSError, match=f"maps.{held.name}: .* open in another program"):
            move_files(scratch, folder, ["outdated"])
    assert {f.name: f.read_text() for f in folder.iterdir()} == dict.fromkeys(
        ["a", "c", "outdated"], "maps"
    )
    move_files(scratch, folder, ["outdated"])
    assert {f.name: f.read_text() for f in folder.iterdir()} == dict.fromkeys("abc", "scratch")
