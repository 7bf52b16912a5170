"""The inputs that a board has read, by number, so that Undo can go back to an earlier export."""

import re
from dataclasses import replace
from pathlib import Path

from scheduling.board.journal import Journal
from scheduling.board.source import Source

_OWN_FOLDER = re.compile(r"input-[0-9]+|catalogue")


class Inputs:
    def __init__(self, journal: Journal, folder: Path) -> None:
        self._journal, self._folder = journal, folder

    @property
    def number(self) -> int:
        """That of the present input."""
        return int(self._journal.recall("input") or 0)

    def source(self, number: int) -> Source | None:
        return self.recalled(f"source {number}" if number else "source")

    def keep(self, source: Source) -> None:
        """Other files get a new number, while another mapping of the same files does not."""
        number, last = self.number, self.source(self.number)
        if last is not None and (last.path, last.more) != (source.path, source.more):
            number = int(self._journal.recall("inputs") or 0) + 1
            self._journal.remember("inputs", number)
        self._journal.remember(f"source {number}" if number else "source", source.to_data())
        self.go_to(number)

    def go_to(self, number: int) -> None:
        self._journal.remember("input", number)

    def recalled(self, key: str) -> Source | None:
        if not (stored := self._journal.recall(key)):
            return None
        source = Source.from_data(stored)
        more = tuple(map(self._found_again, source.more))
        return replace(source, path=self._found_again(source.path), more=more)

    def _found_again(self, path: Path) -> Path:
        """The board's folder may have moved, alone or together with the input."""
        tails = [Path(*path.parts[at:]) for at in range(path.is_absolute(), len(path.parts))]
        own = (self._folder / tail for tail in tails if _OWN_FOLDER.fullmatch(tail.parts[0]))
        beside = (self._folder.parent / tail for tail in tails)
        return next((found for found in (*own, path, *beside) if found.exists()), path)
