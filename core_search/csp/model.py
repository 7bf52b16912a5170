"""The modelling interface of constraint satisfaction problems."""

from core_search.csp.expressions import Term
from core_search.csp.modelling.comparison import ComparisonStatements
from core_search.csp.modelling.connection import ConnectionStatements
from core_search.csp.modelling.counting import CountingStatements
from core_search.csp.modelling.generic import GenericStatements
from core_search.csp.modelling.graphs import GraphStatements
from core_search.csp.modelling.packing import PackingStatements


class Csp(
    GenericStatements,
    ComparisonStatements,
    CountingStatements,
    ConnectionStatements,
    PackingStatements,
    GraphStatements,
):
    """Variables over whole numbers, constraints on them, and perhaps an objective."""

    def __init__(self) -> None:
        super().__init__()
        self.objective: Term | None = None
        self.maximises = False

    def minimise(self, objective: Term) -> None:
        """Seek the solution with the least value of this variable or expression."""
        self.objective, self.maximises = self._one(objective), False

    def maximise(self, objective: Term) -> None:
        """Seek the solution with the greatest value of this variable or expression."""
        self.objective, self.maximises = self._one(objective), True
