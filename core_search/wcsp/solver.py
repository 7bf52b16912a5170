"""Solves a weighted CSP by the chosen method, and recomputes every cost from the model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

from librt.random import Random

from core_search.csp.result import CspResult
from core_search.errors import Fault, InputError, LagshopError
from core_search.limits import LARGEST_NUMBER
from core_search.options import one_of, refuse
from core_search.scalars import takes_numpy
from core_search.team import search_together, worker_count
from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.search import status_of
from core_search.tree.tally import Tally
from core_search.tree.traversals import traverse
from core_search.tree.watch import Progress, StopReason, default_watch
from core_search.wcsp import lrgls
from core_search.wcsp.conflicts import Conflicts, min_conflicts
from core_search.wcsp.dense_costs import Tables
from core_search.wcsp.max_csp import MaxCsp
from core_search.wcsp.method import (
    CONSISTENCIES,
    BranchAndBound,
    Lrgls,
    MinConflicts,
    WcspMethod,
    wcsp_method,
)
from core_search.wcsp.model import Wcsp
from core_search.wcsp.network import CostNetwork
from core_search.wcsp.outright import Outright
from core_search.wcsp.portfolio import Portfolio
from core_search.wcsp.quality import Qualities
from core_search.wcsp.space import CostSpace

WORK_BEFORE_WORKERS = 500_000
_FOR_COUNTING = BranchAndBound(variable_order="dom/wdeg", branching="two-way")


@dataclass(frozen=True)
class _Outcome:
    tally: Tally
    exhausted: bool
    lower_bound: int
    nodes: int


@takes_numpy
def solve_wcsp(
    wcsp: Wcsp,
    method: str | WcspMethod = "auto",
    *,
    goal: str = "best",
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> CspResult:
    """Find the "best" solution, or the "count" of those below the model's upper bound.

    With neither limit, search for 10 seconds. Only "auto" uses more than one worker.
    """
    refuse(one_of("goal", goal, ("best", "count")))
    chosen, size = wcsp_method(method), worker_count(workers)
    if goal == "count" and chosen is None:
        chosen = _FOR_COUNTING
    if goal == "count" and (not isinstance(chosen, BranchAndBound) or chosen.descents_count):
        raise InputError(
            Fault("method", "it meets solutions out of turn, so can't count", "Use dfbb")
        )
    with default_watch(time_limit, work_limit, on_progress) as watch:
        budget, tables = Budget(watch), Tables(wcsp)
        if chosen is None:
            leader = Portfolio(tables, seed, size, budget, 0)
            if isinstance(wcsp, MaxCsp) and len(wcsp.variables) == len(wcsp.csp.variables):
                _start_outright(wcsp, leader, budget, seed)
            recruit = partial(Portfolio, tables, seed, size)
            search_together(leader, recruit, budget, size, WORK_BEFORE_WORKERS)
            outcome = _Outcome(leader.tally, leader.is_settled, leader.lower_bound, leader.nodes)
        elif isinstance(chosen, BranchAndBound):
            outcome = _branch_and_bound(
                wcsp, tables, chosen, Tally(goal, tables.top, watch), budget
            )
        else:
            outcome = _repair(tables, chosen, budget, seed)
    tally, exhausted = outcome.tally, outcome.exhausted
    values = _checked(wcsp, cast("list[int]", tally.best), tally.cost) if tally.count else None
    cost = tally.cost if tally.count else None
    return CspResult(
        status=status_of(tally, exhausted),
        stop_reason=(not exhausted and budget.reason) or StopReason.FINISHED,
        exhausted=exhausted,
        assignment=None if values is None else {v.name: values[v.index] for v in wcsp.variables},
        cost=cost,
        bound=cost if exhausted else outcome.lower_bound,
        count=tally.count,
        nodes=outcome.nodes,
        failures=tally.failures,
        work=budget.work,
        seconds=watch.seconds(),
        improvements=tuple(watch.improvements),
    )


def _start_outright(wcsp: MaxCsp, leader: Portfolio, budget: Budget, seed: int) -> None:
    outright = Outright(wcsp, budget, seed)
    if (labels := outright.labels) is not None:
        leader.adopt((labels, wcsp.cost_of([v.values[labels[v.index]] for v in wcsp.variables])))
    leader.raise_bound(int(outright.is_overconstrained))


def _branch_and_bound(
    wcsp: Wcsp, tables: Tables, method: BranchAndBound, tally: Tally, budget: Budget
) -> _Outcome:
    network = CostNetwork(tables, CONSISTENCIES.index(method.consistency), budget)
    space = CostSpace(network, network.start())
    space.is_two_way = method.branching == "two-way"
    space.weighs_failures = method.variable_order == "dom/wdeg"
    if method.value_order != "minac":
        told = tally if method.descents_count else None
        space.qualities = Qualities(network, method.value_order == "hqall", told)
    if not tally.minimises:
        space.on_solution = partial(_checked, wcsp)
    lower_bound = budget.watch.lower_bound = min(network.lower.value, tables.top)
    exhausted = traverse(space, method.traversal, budget, tally) and not network.was_cut
    return _Outcome(tally, exhausted, lower_bound, space.assignments)


def _repair(tables: Tables, method: Lrgls | MinConflicts, budget: Budget, seed: int) -> _Outcome:
    name = "lrgls" if isinstance(method, Lrgls) else "min-conflicts"
    if tables.wide:
        problem = "it takes only cost functions on one or two variables"
        raise InputError(Fault(name, problem, "Use auto, dfbb or lds"))
    if tables.top * (len(tables.binary) + len(tables.unary)) > 4 * LARGEST_NUMBER:
        raise InputError(Fault(name, "the costs are too large for it to add up", "Use auto"))
    tally = Tally("best", tables.top, budget.watch)
    state = Conflicts(tables, tally, budget, Random(seed % (1 << 62)))
    if isinstance(method, Lrgls):
        counts = (min(count, UNLIMITED) for count in (method.n1, method.n2, method.k))
        lrgls.Lrgls(state, float(method.step)).run(*counts)
    else:
        min_conflicts(state, float(method.walk), min(method.steps, UNLIMITED))
    return _Outcome(tally, tally.cost == tables.constant, tables.constant, state.moves)


def _checked(wcsp: Wcsp, labels: Sequence[int], cost: int) -> list[int]:
    values = [variable.values[labels[variable.index]] for variable in wcsp.variables]
    total, bound = wcsp.cost_of(values), wcsp.upper_bound
    if total != cost or (bound is not None and total >= bound):
        detail = f"it costs {total}, and the search says {cost}"
        raise LagshopError(f"Lagshop's own solution failed its check, which is a bug: {detail}")
    return values
