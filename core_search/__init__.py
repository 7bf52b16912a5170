"""Search that knows nothing of shops, spreadsheets or the terminal: trees, CSPs, weighted CSPs."""

from typing import TYPE_CHECKING

from core_search.lazy import lazy_names

if TYPE_CHECKING:
    from core_search.csp.belief.options import Belief
    from core_search.csp.dynamic import DynamicCsp
    from core_search.csp.expressions import Expression, Variable, apply
    from core_search.csp.generators import model_b
    from core_search.csp.marginals import marginals
    from core_search.csp.method import CspMethod
    from core_search.csp.model import Csp
    from core_search.csp.result import CspResult
    from core_search.csp.solver import solve_csp
    from core_search.errors import InputError, LagshopError
    from core_search.formats.wcsp import read_wcsp
    from core_search.formats.xcsp3 import read_xcsp3
    from core_search.tree.search import SearchResult, search
    from core_search.tree.space import Space
    from core_search.tree.traversals import (
        Cdds,
        CddsTraversal,
        Cds,
        CdsTraversal,
        Dbdfs,
        Dds,
        Dfs,
        Dwds,
        Idfs,
        Ilds,
        Lds,
        Restarts,
        Rlds,
        Traversal,
    )
    from core_search.tree.watch import Progress, Status, StopReason
    from core_search.wcsp.generators import random_wcsp
    from core_search.wcsp.max_csp import broken_constraints, max_csp
    from core_search.wcsp.method import BranchAndBound, Lrgls, MinConflicts
    from core_search.wcsp.model import Wcsp
    from core_search.wcsp.solver import solve_wcsp

__all__ = [
    "Belief",
    "BranchAndBound",
    "Cdds",
    "CddsTraversal",
    "Cds",
    "CdsTraversal",
    "Csp",
    "CspMethod",
    "CspResult",
    "Dbdfs",
    "Dds",
    "Dfs",
    "Dwds",
    "DynamicCsp",
    "Expression",
    "Idfs",
    "Ilds",
    "InputError",
    "LagshopError",
    "Lds",
    "Lrgls",
    "MinConflicts",
    "Progress",
    "Restarts",
    "Rlds",
    "SearchResult",
    "Space",
    "Status",
    "StopReason",
    "Traversal",
    "Variable",
    "Wcsp",
    "apply",
    "broken_constraints",
    "marginals",
    "max_csp",
    "model_b",
    "random_wcsp",
    "read_wcsp",
    "read_xcsp3",
    "search",
    "solve_csp",
    "solve_wcsp",
]

_HOMES = {
    "core_search.csp.belief.options": "Belief",
    "core_search.csp.dynamic": "DynamicCsp",
    "core_search.csp.expressions": "Expression Variable apply",
    "core_search.csp.generators": "model_b",
    "core_search.csp.marginals": "marginals",
    "core_search.csp.method": "CspMethod",
    "core_search.csp.model": "Csp",
    "core_search.csp.result": "CspResult",
    "core_search.csp.solver": "solve_csp",
    "core_search.errors": "InputError LagshopError",
    "core_search.formats.wcsp": "read_wcsp",
    "core_search.formats.xcsp3": "read_xcsp3",
    "core_search.tree.search": "SearchResult search",
    "core_search.tree.space": "Space",
    "core_search.tree.traversals": (
        "Cdds CddsTraversal Cds CdsTraversal "
        "Dbdfs Dds Dfs Dwds Idfs Ilds Lds Restarts Rlds Traversal"
    ),
    "core_search.tree.watch": "Progress Status StopReason",
    "core_search.wcsp.generators": "random_wcsp",
    "core_search.wcsp.max_csp": "broken_constraints max_csp",
    "core_search.wcsp.method": "BranchAndBound Lrgls MinConflicts",
    "core_search.wcsp.model": "Wcsp",
    "core_search.wcsp.solver": "solve_wcsp",
}
if not TYPE_CHECKING:  # or a type checker would accept any name
    __getattr__ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
