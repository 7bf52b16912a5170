"""Solves a CSP by the chosen method, and checks every solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

from core_search.csp.assembly import filter_root, search_space, space_for
from core_search.csp.builder import Builder
from core_search.csp.checker import Checker
from core_search.csp.constraints.base import Constraint
from core_search.csp.constraints.generic import Predicate
from core_search.csp.expressions import Term, Variable, evaluate
from core_search.csp.method import CspMethod, csp_method
from core_search.csp.model import Csp
from core_search.csp.portfolio import BY_CONFLICTS, Portfolio
from core_search.csp.result import CspResult
from core_search.csp.space import CspSpace
from core_search.errors import Fault, InputError, LagshopError
from core_search.options import one_of, refuse
from core_search.scalars import takes_numpy
from core_search.spelling import is_auto
from core_search.team import search_together, worker_count
from core_search.tree.budget import Budget
from core_search.tree.search import status_of
from core_search.tree.tally import GOALS, Tally
from core_search.tree.traversals import CdsTraversal
from core_search.tree.watch import Progress, StopReason, default_watch

WORK_BEFORE_WORKERS = 500_000


@dataclass(frozen=True)
class Question:
    """What is asked of a model. The search minimises `sign` × the objective."""

    variables: Sequence[Variable]
    constraints: Sequence[Constraint]
    goal: str
    objective: Term | None
    sign: int


def question_about(csp: Csp, goal: str | None, method: CspMethod | None) -> Question:
    goal = goal or ("one" if csp.objective is None else "best")
    refuse(one_of("goal", goal, GOALS))
    if goal == "best" and csp.objective is None:
        raise InputError(Fault("goal", "the model has no objective", "Minimise or maximise one"))
    if goal != "best" and method is not None and isinstance(method.traversal, CdsTraversal):
        name = type(method.traversal).__name__.removesuffix("Traversal").upper()
        problem = "it climbs from one solution to a better one, which needs an objective"
        raise InputError(Fault(name, problem, "Choose another traversal"))
    objective = csp.objective if goal == "best" else None
    return Question(csp.variables, csp.constraints, goal, objective, -1 if csp.maximises else 1)


class Solver:
    """A question with its network."""

    def __init__(self, question: Question, budget: Budget, method: CspMethod | None) -> None:
        self.question = question
        builder = Builder(
            question.variables,
            question.constraints,
            budget,
            objective=None if question.objective is None else question.sign * question.objective,
            filtering="mac" if method is None else method.filtering,
        )
        self.network = builder.network()
        self.is_alive = builder.is_alive
        self.is_built = not budget.stopped
        self._cost_offset = builder.cost_offset
        self._checker = Checker(question.variables, question.constraints)

    def objective_at(self, cost: int) -> int:
        return self.question.sign * (cost - self._cost_offset)

    def tally(self) -> Tally:
        return Tally(self.question.goal, watch=self.network.budget.watch)

    def run(self, space: CspSpace, method: CspMethod, seed: int, is_alive: bool) -> CspResult:
        tally, exhausted = self.tally(), False
        space.assignments = 0
        if self.is_built:
            space.on_solution = self._checker.verify
            space.reseed(seed)
            space.tighten(tally.upper)
            filter_root(space, is_alive)
            exhausted = search_space(space, method, tally)
        return self.result(tally, exhausted and not space.was_cut, space.assignments)

    def result(self, tally: Tally, exhausted: bool, nodes: int) -> CspResult:
        budget, objective = self.network.budget, self.question.objective
        best = cast("list[int] | None", tally.best)
        cost = None
        if best is not None:
            self._checker.verify(best)
            cost = None if objective is None else evaluate(objective, best)
            if cost is not None and cost != self.objective_at(tally.cost):
                raise LagshopError("Lagshop's own cost failed its check, which is a bug")
        is_finished = exhausted or tally.satisfied
        return CspResult(
            status=status_of(tally, exhausted),
            stop_reason=(not is_finished and budget.reason) or StopReason.FINISHED,
            exhausted=exhausted,
            assignment=None if best is None else self._named(best),
            cost=cost,
            bound=cost if exhausted else None,
            solutions=tuple(self._named(cast("list[int]", found)) for found in tally.solutions),
            count=tally.count,
            nodes=nodes,
            failures=tally.failures,
            work=budget.work,
            seconds=budget.watch.seconds(),
            improvements=tuple((at, self.objective_at(c)) for at, c in budget.watch.improvements),
        )

    def _named(self, values: list[int]) -> dict[str, int]:
        return {variable.name: values[variable.index] for variable in self.question.variables}


@takes_numpy
def solve_csp(
    csp: Csp,
    method: str | CspMethod = "auto",
    *,
    goal: str | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> CspResult:
    """Find "one" solution, the "best", "all" or their "count"; with neither limit, in 10 seconds.

    The goal is by default "best" if there is an objective, and else "one". Only the method "auto"
    uses more than one worker, and only for those two goals on a model with no Python predicate.
    """
    chosen = method_of(method)
    size = worker_count(workers)
    with default_watch(time_limit, work_limit, on_progress) as watch:
        return solve_within(csp, chosen, goal, Budget(watch), seed, size)


def solve_within(
    csp: Csp, method: CspMethod | None, goal: str | None, budget: Budget, seed: int, size: int = 1
) -> CspResult:
    question = question_about(csp, goal, method)
    if method is None and question.goal in ("all", "count"):
        method = BY_CONFLICTS
    solver = Solver(question, budget, method)
    budget.watch.shown_cost = solver.objective_at
    if method is not None:
        return solver.run(space_for(solver.network, method), method, seed, solver.is_alive)
    leader = _portfolio(solver, seed)
    if any(isinstance(constraint, Predicate) for constraint in csp.constraints):
        size = 1
    search_together(leader, partial(_recruit, question, seed), budget, size, WORK_BEFORE_WORKERS)
    is_found = question.goal == "one" and leader.best is not None
    return solver.result(leader.tally, leader.is_settled and not is_found, leader.nodes)


def method_of(method: str | CspMethod) -> CspMethod | None:
    """None stands for "auto"."""
    if isinstance(method, CspMethod):
        return method
    return None if is_auto(method) else csp_method(method)


def _portfolio(solver: Solver, seed: int) -> Portfolio:
    return Portfolio(solver.network, solver.is_alive, solver.tally(), seed)


def _recruit(question: Question, seed: int, budget: Budget, rank: int) -> Portfolio:
    return _portfolio(Solver(question, budget, None), seed * 1_000_003 + rank)
