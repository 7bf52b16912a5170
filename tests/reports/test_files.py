import errno
import stat
from pathlib import Path

import pytest

from reports.files import replacing, replacing_all


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def write_new(folder, names):
    with replacing_all(folder, names) as drafts:
        for name in names:
            (drafts / name).write_text("new")
    return drafts.written


def test_files_are_replaced_and_others_left(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "notes").write_text("mine")
    write_new(tmp_path, ["a", "b"])
    assert contents(tmp_path) == {"a": "new", "b": "new", "notes": "mine"}


def test_a_failure_while_writing_leaves_the_earlier_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(tmp_path / "a") as draft:
        draft.write_text(f"{draft.write_text('half') / 0}")
    assert contents(tmp_path) == {"a": "old"}


def refuse_to_move(path, error, monkeypatch):
    move = Path.replace

    def guarded(source, target):
        if source == path:
            raise error
        return move(source, target)

    monkeypatch.setattr(Path, "replace", guarded)


def test_a_move_that_fails_undoes_those_before_it(tmp_path, monkeypatch):
    for name in "ac":
        (tmp_path / name).write_text("old")
    refuse_to_move(tmp_path / "c", OSError("the disk has gone"), monkeypatch)
    with pytest.raises(OSError, match="disk"):
        write_new(tmp_path, ["a", "b", "c"])
    assert contents(tmp_path) == {"a": "old", "c": "old"}


@pytest.mark.parametrize("lock", [None, "~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_a_file_that_is_open_gets_another_name(tmp_path, monkeypatch, lock):
    earlier = {"plan.xlsx": "open", "plan (2).xlsx": "kept", **({lock: ""} if lock else {})}
    for name, text in (earlier | {"plan.csv": "old"}).items():
        (tmp_path / name).write_text(text)
    if lock is None:
        refuse_to_move(tmp_path / "plan.xlsx", PermissionError(), monkeypatch)
    written = write_new(tmp_path, ["plan.xlsx", "plan.csv"])
    assert [path.name for path in written] == ["plan (3).xlsx", "plan.csv"]
    assert contents(tmp_path) == earlier | {"plan (3).xlsx": "new", "plan.csv": "new"}


def test_a_folder_is_never_replaced(tmp_path):
    (tmp_path / "b").mkdir()
    with pytest.raises(IsADirectoryError):
        write_new(tmp_path, ["a", "b"])
    assert [path.name for path in tmp_path.iterdir()] == ["b"]


def test_drafts_lie_in_a_folder_that_is_as_open_as_any_other(tmp_path):
    """On Windows a file keeps the permissions of the folder in which it was made."""
    (tmp_path / "usual").mkdir()
    with replacing(tmp_path / "a") as draft:
        draft.write_text("new")
        modes = [stat.S_IMODE(path.stat().st_mode) for path in (draft.parent, tmp_path / "usual")]
    assert modes[0] == modes[1]


def test_a_target_that_is_held_open_is_named_and_left(tmp_path, monkeypatch):
    def held(source, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(source), None, str(target))

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(PermissionError) as raised, replacing(tmp_path / "a") as draft:
        draft.write_text("new")
    assert raised.value.filename == str(tmp_path / "a")
    assert contents(tmp_path) == {"a": "old"}
