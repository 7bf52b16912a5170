"""The modelling interface of weighted CSPs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from numbers import Integral
from typing import cast

from core_search.csp.constraints.base import Constraint
from core_search.csp.expressions import Variable
from core_search.csp.variables import Variables
from core_search.errors import Fault, InputError
from core_search.limits import refuse_above
from core_search.options import refuse, whole
from core_search.scalars import native

MOST_TUPLES_TO_CALL = 2_000_000

Costs = Mapping[tuple[int, ...], int]


@dataclass(frozen=True, eq=False)
class CostFunction:
    """A tuple of values costs what `costs` says, or else the `default`."""

    scope: tuple[Variable, ...]
    costs: Costs
    default: int

    def cost(self, values: Sequence[int]) -> int:
        """With the variables' values by index."""
        return self.costs.get(tuple([values[v.index] for v in self.scope]), self.default)


@dataclass(frozen=True, eq=False)
class Violation(CostFunction):
    """Costs 1 where the constraint is broken. It has too many tuples to list in `costs`."""

    constraint: Constraint

    def cost(self, values: Sequence[int]) -> int:
        return int(not self.constraint.holds(values))


class Wcsp(Variables):
    """Variables over whole numbers, and cost functions on them whose sum is to be least.

    A solution must cost less than `upper_bound`, so a cost that high forbids its tuple.
    """

    def __init__(self, upper_bound: int | None = None) -> None:
        super().__init__()
        upper_bound = native(upper_bound)
        refuse(whole("upper bound", upper_bound, 0, optional=True))
        self.upper_bound = upper_bound
        self.functions: list[CostFunction] = []

    def cost(
        self, scope: Iterable[Variable], costs: Costs | Callable[..., int], *, default: int = 0
    ) -> None:
        """Add a function: a table from tuples of values to costs, or one to call on each tuple."""
        variables = self.scope_of(scope)
        if callable(costs):
            count = prod(len(variable.values) for variable in variables)
            refuse_above("cost function", count, MOST_TUPLES_TO_CALL, "tuples")
            costs = {row: costs(*row) for row in product(*(v.values for v in variables))}
        if not all(isinstance(row, tuple) and len(row) == len(variables) for row in costs):
            problem = f"its keys are not all tuples of {len(variables)} values"
            raise InputError(Fault("cost function", problem, "Give one value for each variable"))
        if not all(isinstance(cost, Integral) and cost >= 0 for cost in {default, *costs.values()}):
            raise InputError(
                Fault("cost function", "a cost can't be used", "Give whole numbers, 0 or more")
            )
        table = {row: int(cost) for row, cost in costs.items() if cost != default}
        self.functions.append(CostFunction(variables, table, int(default)))

    def scope_of(self, scope: Iterable[Variable]) -> tuple[Variable, ...]:
        """The variables, once it is clear that they are this model's."""
        terms = self._own(scope)
        if not all(isinstance(term, Variable) for term in terms):
            raise InputError(
                Fault("cost function", "its scope is not all variables", "Give only those")
            )
        return cast("tuple[Variable, ...]", terms)

    def cost_of(self, values: Sequence[int]) -> int:
        """The total, with the variables' values in the order of their declaration."""
        return sum(function.cost(values) for function in self.functions)
