"""Values that pick, or stand for, places in a list."""

from collections.abc import Iterable

from core_search.csp.constraints import connection as stated
from core_search.csp.expressions import Term
from core_search.csp.modelling.base import Limit, Statements, number
from core_search.errors import Fault, InputError


class ConnectionStatements(Statements):
    def element(
        self,
        items: Iterable[Term],
        index: Term | None,
        value: Limit,
        *,
        start: int = 0,
        comparison: str = "==",
    ) -> None:
        """items[index − start] compares so with the value. With no index, some item does."""
        chooser = None if index is None else self._one(index)
        condition = self._condition(comparison, value)
        first = number("element", start)
        self.constraints.append(stated.Element(self._own(items), chooser, first, condition))

    def element_matrix(
        self,
        rows: Iterable[Iterable[Term]],
        row: Term,
        column: Term,
        value: Limit,
        *,
        row_start: int = 0,
        column_start: int = 0,
        comparison: str = "==",
    ) -> None:
        """`rows[row − row_start][column − column_start]` compares so with the value."""
        terms, width = self._matrix("element", rows)
        indices = self._one(row), self._one(column)
        starts = number("element", row_start), number("element", column_start)
        condition = self._condition(comparison, value)
        self.constraints.append(stated.ElementMatrix(terms, width, indices, starts, condition))

    def minimum(self, terms: Iterable[Term], comparison: str, limit: Limit) -> None:
        """The least of the terms compares so with the limit."""
        condition = self._condition(comparison, limit)
        self.constraints.append(stated.Minimum(self._filled("minimum", terms), condition))

    def maximum(self, terms: Iterable[Term], comparison: str, limit: Limit) -> None:
        """The greatest of the terms compares so with the limit."""
        condition = self._condition(comparison, limit)
        self.constraints.append(stated.Maximum(self._filled("maximum", terms), condition))

    def channel(
        self,
        terms: Iterable[Term],
        other: Iterable[Term] | Term | None = None,
        *,
        start: int = 0,
        other_start: int = 0,
    ) -> None:
        """If terms[i] = j then other[j] = i; with no other list, terms[j] = i.

        If `other` is one variable, it is the index of the only term that is 1.
        """
        own, first = self._filled("channel", terms), number("channel", start)
        if other is None:
            self.constraints.append(stated.Channel(own, own, first, first))
        elif not isinstance(other, Iterable):
            self.constraints.append(stated.ChannelValue(own, self._one(other), first))
        elif len(others := self._own(other)) < len(own):
            problem = "its first list is longer than its second"
            raise InputError(Fault("channel", problem, "Give the shorter one first"))
        else:
            second = number("channel", other_start)
            self.constraints.append(stated.Channel(own, others, first, second))
