"""An overconstrained CSP as a weighted one, in which each broken constraint costs 1."""

from collections.abc import Mapping, Sequence
from copy import copy
from itertools import product
from math import prod
from typing import cast

from core_search.csp.constraints.base import Constraint
from core_search.csp.constraints.generic import Table
from core_search.csp.model import Csp
from core_search.errors import Fault, InputError
from core_search.wcsp.model import CostFunction, Costs, Violation, Wcsp

# A pair is filtered by its table. A table on more variables would only save some calls.
MOST_PAIRS_TO_LIST = 200_000
MOST_TUPLES_TO_LIST = 2000


class MaxCsp(Wcsp):
    """`csp` is the model that it was made from, as that then stood."""

    def __init__(self, csp: Csp) -> None:
        super().__init__()
        self.csp = copy(csp)
        self.csp.variables, self.csp.constraints = list(csp.variables), list(csp.constraints)


def max_csp(csp: Csp) -> Wcsp:
    """The weighted CSP whose best solution breaks the fewest of a CSP's constraints.

    Whatever was stated as one constraint costs 1, however many of its parts are broken.
    """
    if csp.objective is not None:
        raise InputError(Fault("Max-CSP", "the model has an objective already", "Leave it out"))
    wcsp = MaxCsp(csp)
    variables = [wcsp.variable(variable.name, variable.values) for variable in csp.variables]
    shared: dict[object, Costs] = {}
    for constraint in csp.constraints:
        scope = tuple(variables[variable.index] for variable in constraint.variables)
        is_plain = isinstance(constraint, Table) and len(scope) == len(constraint.terms)
        if isinstance(constraint, Table) and is_plain and not constraint.relation.starred:
            key, default = (
                (constraint.relation, constraint.are_allowed),
                int(constraint.are_allowed),
            )
            if key not in shared:
                shared[key] = cast("Costs", dict.fromkeys(constraint.relation.rows, 1 - default))
            wcsp.functions.append(CostFunction(scope, shared[key], default))
        elif _is_small(constraint):
            wcsp.functions.append(CostFunction(scope, _violations(constraint), 0))
        else:
            wcsp.functions.append(Violation(scope, {}, 1, constraint))
    return wcsp


def broken_constraints(csp: Csp, assignment: Mapping[str, int]) -> tuple[str, ...]:
    """Each constraint that the assignment breaks, with its number from 1 in the model's order."""
    values = [assignment[variable.name] for variable in csp.variables]
    numbered = enumerate(csp.constraints, 1)
    return tuple(f"{number}: {rule}" for number, rule in numbered if not rule.holds(values))


def _is_small(constraint: Constraint) -> bool:
    sizes = [len(variable.values) for variable in constraint.variables]
    most = MOST_PAIRS_TO_LIST if len(sizes) == 2 else MOST_TUPLES_TO_LIST
    return len(sizes) < 2 or prod(sizes) <= most


def _violations(constraint: Constraint) -> Costs:
    domains = [variable.values for variable in constraint.variables]
    indices = [variable.index for variable in constraint.variables]
    return {
        row: 1
        for row in product(*domains)
        if not constraint.holds(cast("Sequence[int]", dict(zip(indices, row, strict=True))))
    }
