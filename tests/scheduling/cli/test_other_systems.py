"""What Windows does differently, as far as it can be acted out on any system."""

import errno
import io
import sys
from pathlib import Path

import pytest

from core_search.errors import InputError
from scheduling.board.source import Inbox
from scheduling.cli.folders import prepare_folder
from scheduling.cli.terminal import say


def refuse_folders(monkeypatch, is_refused, error):
    attempts, make = [], Path.mkdir

    def guarded(path, *args, **kwargs):
        if is_refused(path):
            attempts.append(path)
            raise error
        make(path, *args, **kwargs)

    monkeypatch.setattr(Path, "mkdir", guarded)
    return attempts


def test_a_folder_that_cannot_be_written_is_tried_once(tmp_path, monkeypatch):
    denied = PermissionError(errno.EACCES, "Access is denied")
    attempts = refuse_folders(monkeypatch, lambda _: True, denied)
    with pytest.raises(InputError, match=r"nothing can be written here \(Access is denied\)"):
        prepare_folder(tmp_path / "plan")
    assert len(attempts) == 1


def test_a_name_that_the_system_refuses_is_found_before_the_search(tmp_path, monkeypatch):
    invalid = OSError(errno.EINVAL, "The directory name is invalid")
    refuse_folders(monkeypatch, lambda path: "?" in path.name, invalid)
    prepare_folder(tmp_path / "week" / "one")
    with pytest.raises(InputError, match="name is invalid"):
        prepare_folder(tmp_path / "week" / "one?")
    assert list(tmp_path.iterdir()) == []


def test_a_drive_that_is_not_there_is_told(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Path, "exists", lambda _: False)
        with pytest.raises(InputError, match="no such drive"):
            prepare_folder(tmp_path)


def test_a_reader_that_has_gone_is_a_broken_pipe(monkeypatch):
    class Gone(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Gone())
    with pytest.raises(BrokenPipeError):
        say("a line")


def test_no_upload_is_named_like_a_device(tmp_path):
    inbox = Inbox(tmp_path)
    for name in "NUL", "con.csv", "COM1.tar.gz", "aux .xlsx", "orders.csv.", "orders ":
        with pytest.raises(InputError, match="not a plain file name"):
            inbox.put(name, b"")
    for name in "console.csv", "com.csv", "null.csv":
        inbox.put(name, b"kept")
        assert inbox.file(name).read_bytes() == b"kept"
