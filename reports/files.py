"""Replaces files so that a failure leaves the earlier ones whole, and nobody's edits are lost."""

import errno
import logging
import os
import secrets
import shutil
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from reports.interrupts import finishing_first
from reports.seals import can_hold_seals, is_unchanged, seal

KEPT = "kept"

_log = logging.getLogger("lagshop")


@dataclass
class Drafts:
    """Write each file to `drafts / name`. Once they have moved in, `written` has their paths."""

    folder: Path
    written: tuple[Path, ...] = ()

    def __truediv__(self, name: str) -> Path:
        return self.folder / name


@contextmanager
def replacing(path: Path | str) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block succeeds."""
    target = Path(path)
    with _scratch(target.parent, [target.name]) as scratch:
        yield scratch / target.name
        try:
            (scratch / target.name).replace(target)
        except PermissionError as error:
            # On Windows, the usual cause is a program that has the target open.
            raise PermissionError(error.errno, error.strerror, str(target)) from None


@contextmanager
def replacing_all(
    folder: Path | str,
    names: Sequence[str],
    *,
    stale: Sequence[str] = (),
    precious: Collection[str] = (),
) -> Iterator[Drafts]:
    """Then all the drafts move into `folder`, or none does. One Ctrl-C waits for that.

    One whose earlier file is open in a spreadsheet program gets another name beside it. If there is
    a workbook among them, it vouches for all but the `precious`. Next time, files that it can't
    vouch for are moved to a new folder, as are those named `stale`, and the log says so.
    """
    folder = Path(folder)
    with finishing_first(), _scratch(folder, names) as scratch:
        drafts = Drafts(scratch / "new")
        for name in names:
            (drafts / name).parent.mkdir(parents=True, exist_ok=True)
        yield drafts
        edited = []
        if workbook := next((name for name in names if can_hold_seals(drafts / name)), None):
            seal(drafts / workbook, (drafts / name for name in names if name not in precious))
            edited = [name for name in names if not is_unchanged(folder / name, folder / workbook)]
        with _Moves(folder) as moves:
            outdated = [name for name in stale if moves.keep(name)]
            written = [
                moves.put(
                    drafts / name, name, moves.keep_folder if name in edited else scratch / "old"
                )
                for name in names
            ]
        drafts.written = tuple(written)
        kept = [name for name in edited if (moves.keep_folder / name).exists()]
        _tell(folder, moves.keep_folder, kept, outdated, stale)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A new folder within `parent`, which is removed after the block.

    `tempfile` won't do on Windows. Files that leave its folders can be read by their owner alone,
    and where nothing can be written it tries other names for hours.
    """
    scratch = parent / f".writing-{secrets.token_hex(6)}"
    try:
        scratch.mkdir()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(parent)) from None
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def unused_folder(parent: Path, stem: str) -> Path:
    """The first of stem-1, stem-2 and so on that is not there."""
    return next(path for n in count(1) if not (path := parent / f"{stem}-{n}").exists())


def _tell(
    folder: Path, keep_folder: Path, kept: list[str], outdated: list[str], stale: Sequence[str]
) -> None:
    if kept:
        why = "it may have been edited, or hold a record"
        _log.warning("Kept the earlier %s in %s: %s.", ", ".join(kept), keep_folder, why)
    if outdated:
        _log.warning("Moved %s, from an earlier run, to %s.", ", ".join(outdated), keep_folder)
    for path in (folder / name for name in stale):
        if path.is_file():
            _log.warning("%s is from an earlier run. It is open, and could not be moved.", path)
    for parent in {(folder / name).parent for name in outdated} - {folder}:
        with suppress(OSError):
            parent.rmdir()


@contextmanager
def _scratch(folder: Path, names: Sequence[str]) -> Iterator[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        if (folder / name).is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(folder / name))
    # A rename is atomic only within one file system, so the drafts lie beside their targets.
    with scratch_folder(folder) as scratch:
        yield scratch


class _Moves:
    """Renames within a folder, which are all undone if the block fails."""

    def __init__(self, folder: Path) -> None:
        self.keep_folder = unused_folder(folder, KEPT)
        self._folder = folder
        self._done: list[tuple[Path, Path]] = []

    def __enter__(self) -> "_Moves":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        for source, target in reversed(self._done) if failure else ():
            target.replace(source)
        with suppress(OSError):
            self.keep_folder.rmdir()  # if nothing came to lie in it

    def keep(self, name: str) -> bool:
        path = self._folder / name
        return path.is_file() and self._vacate(path, self.keep_folder / name)

    def put(self, draft: Path, name: str, bin_folder: Path) -> Path:
        """The earlier file goes to `bin_folder`."""
        target = self._folder / name
        if target.exists() and not self._vacate(target, bin_folder / name):
            others = (target.with_stem(f"{target.stem} ({number})") for number in count(2))
            target = next(other for other in others if not other.exists())
        self._move(draft, target)
        return target

    def _vacate(self, path: Path, target: Path) -> bool:
        if _has_lock_file(path):
            return False
        try:
            self._move(path, target)
        except PermissionError:
            return False
        return True

    def _move(self, source: Path, target: Path) -> None:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)
        self._done.append((source, target))


def _has_lock_file(path: Path) -> bool:
    """Only Windows keeps an open file from being replaced. Excel and LibreOffice leave these."""
    return any(path.with_name(form.format(path.name)).exists() for form in ("~${}", ".~lock.{}#"))
