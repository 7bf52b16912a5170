"""Sequences of CSPs that differ in a few values, or in which variables take part."""

from collections.abc import Iterable
from dataclasses import replace

from core_search.csp.assembly import space_for
from core_search.csp.expressions import Variable, variables_in
from core_search.csp.method import CspMethod
from core_search.csp.model import Csp
from core_search.csp.portfolio import BY_CONFLICTS
from core_search.csp.result import CspResult
from core_search.csp.solver import Question, Solver, method_of, question_about
from core_search.csp.space import CspSpace
from core_search.errors import Fault, InputError, LagshopError
from core_search.scalars import native, takes_numpy
from core_search.tree.budget import Budget
from core_search.tree.watch import default_watch


class DynamicCsp:
    """A model, as it now stands, to be changed and solved again and again.

    With `carry_weights`, each search starts from what the earlier ones learnt, until the set of
    active variables changes. A constraint holds only while all its variables are switched on.
    """

    def __init__(
        self, csp: Csp, method: str | CspMethod = "fc-cbj", *, carry_weights: bool = True
    ) -> None:
        self._method = method_of(method) or BY_CONFLICTS
        question = question_about(csp, None, self._method)
        self._question = replace(
            question, variables=tuple(csp.variables), constraints=tuple(csp.constraints)
        )
        self._carries_weights = carry_weights
        self._removed: dict[int, set[int]] = {}
        self._off: set[int] = set()
        self._built: tuple[frozenset[int], Solver, CspSpace] | None = None

    def remove_values(self, variable: Variable, values: Iterable[int]) -> None:
        """Bar these values, until they are added again."""
        self._removed.setdefault(self._index(variable), set()).update(map(native, values))

    def add_values(self, variable: Variable, values: Iterable[int]) -> None:
        """Put back values with which the variable was declared."""
        added = set(values)
        if unknown := sorted(value for value in added if value not in variable.values):
            remedy = "Declare every value that it will need, and remove those that come later"
            raise InputError(Fault(variable.name, f"{unknown[0]} was not declared", remedy))
        self._removed.get(self._index(variable), set()).difference_update(added)

    def switch_off(self, variable: Variable) -> None:
        """Leave the variable out, and with it the constraints on it."""
        objective = self._question.objective
        if objective is not None and any(v is variable for v in variables_in(objective)):
            raise InputError(Fault(variable.name, "the objective needs it", "Leave it switched on"))
        self._off.add(self._index(variable))

    def switch_on(self, variable: Variable) -> None:
        """Take back a variable that was switched off."""
        self._off.discard(self._index(variable))

    @takes_numpy
    def solve(
        self, *, time_limit: float | None = None, work_limit: int | None = None, seed: int = 0
    ) -> CspResult:
        """One solution, or the best, over the variables that are switched on."""
        with default_watch(time_limit, work_limit, None) as watch:
            solver, space = self._prepared(Budget(watch))
            network, is_alive = solver.network, solver.is_alive
            network.trail.push()
            for index, values in self._removed.items():
                for value in () if index in self._off else values:
                    is_alive = network.domains[index].remove_value(value) and is_alive
            network.forget_changes()
            result = solver.run(space, self._method, seed, is_alive)
            network.trail.pop()
        if result.assignment is None:
            return result
        active = [v for v in self._question.variables if v.index not in self._off]
        if any(result.assignment[v.name] in self._removed.get(v.index, ()) for v in active):
            raise LagshopError("Lagshop's own solution holds a removed value, which is a bug")
        return replace(result, assignment={v.name: result.assignment[v.name] for v in active})

    def _prepared(self, budget: Budget) -> tuple[Solver, CspSpace]:
        if self._built is None or self._built[0] != self._off or not self._built[1].is_built:
            solver = Solver(self._active_part(), budget, self._method)
            for index in self._off:
                solver.network.future.drop(index)
            self._built = frozenset(self._off), solver, space_for(solver.network, self._method)
        _, solver, space = self._built
        solver.network.budget = budget
        if not self._carries_weights:
            space.variables.forget()
            space.values.forget()
        return solver, space

    def _active_part(self) -> Question:
        constraints = [
            constraint
            for constraint in self._question.constraints
            if self._off.isdisjoint(variable.index for variable in constraint.variables)
        ]
        return replace(self._question, constraints=constraints)

    def _index(self, variable: Variable) -> int:
        variables = self._question.variables
        if variable.index >= len(variables) or variables[variable.index] is not variable:
            problem = "this variable was not in the model when the sequence began"
            raise InputError(Fault(variable.name, problem, "Declare it first, and switch it off"))
        return variable.index
