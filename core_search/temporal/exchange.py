"""Learnt clauses on their way to another search of the same problem."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64


@final
class Exchange:
    """Once opened, it keeps the short clauses that are learnt, until they are taken."""

    def __init__(self) -> None:
        self._literal_count: i64 = 0
        self._longest: i64 = 0
        self._clauses: list[list[int]] = []

    def open(self, literal_count: i64, longest: i64) -> None:
        """Only the first literals are common to both searches, as lazy rules add their own."""
        self._literal_count, self._longest = literal_count, longest

    def note(self, literals: vec[i64]) -> None:
        if not 0 < len(literals) <= self._longest:
            return
        for literal in literals:
            if literal >= self._literal_count:
                return
        self._clauses.append(list(literals))

    def take(self) -> list[list[int]]:
        clauses, self._clauses = self._clauses, []
        return clauses
