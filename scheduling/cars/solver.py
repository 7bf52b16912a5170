"""Sequences a line by the chosen method, and checks the sequence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from core_search.csp.method import CspMethod, csp_method
from core_search.errors import LagshopError
from core_search.scalars import takes_numpy
from core_search.spelling import is_auto
from core_search.team import search_together, worker_count
from core_search.tree.budget import Budget
from core_search.tree.watch import Progress, Status, StopReason, default_watch
from scheduling.cars.checking import Score, score_sequence
from scheduling.cars.model import WEIGHTED, Line
from scheduling.cars.result import LineResult
from scheduling.cars.search.indexing import Indexing
from scheduling.cars.search.obstacles import clash, obstacle, overloaded_options
from scheduling.cars.search.portfolio import Portfolio
from scheduling.cars.search.validity import clashing_cars

WORK_BEFORE_WORKERS = 300_000
NO_CLEAN_SEQUENCE = "no clean sequence exists"


@dataclass(frozen=True)
class _Outcome:
    """`kinds` is the sequence, if there is one, at `cost` and `tie`. `reason` tells why not."""

    kinds: Sequence[int] | None = None
    cost: int = 0
    lower_bound: int = 0
    reason: str = ""
    tie: int = 0
    has_open_ties: bool = False


@takes_numpy
def sequence_cars(
    line: Line,
    method: str | CspMethod = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> LineResult:
    """Find the best sequence that the limits allow; with neither limit, search for 10 seconds.

    The thesis's methods, "backtracking" and "lds", look only for a clean sequence, on one worker.
    """
    size, chosen = worker_count(workers), line_method(method)
    if chosen is not None:
        from scheduling.cars.search.thesis import refuse_other_rules

        refuse_other_rules(line)
    with default_watch(time_limit, work_limit, on_progress) as watch:
        indexing, budget = Indexing(line), Budget(watch)
        causes = "; ".join(overloaded_options(line))
        if reason := obstacle(line, budget):
            outcome = _Outcome(reason=reason)
        elif chosen is not None:
            outcome = _follow_thesis(indexing, chosen, budget, seed, causes)
        else:
            outcome = _optimise(line, budget, seed, size)
    seconds = watch.seconds()

    sequence = None if outcome.kinds is None else indexing.names(outcome.kinds)
    score = None if sequence is None else _checked(indexing, sequence, outcome)
    if score is None:
        status = Status.INFEASIBLE if outcome.reason else Status.UNKNOWN
    else:
        status = Status.OPTIMAL if score.objective == outcome.lower_bound else Status.FEASIBLE
    is_proved = status in (Status.OPTIMAL, Status.INFEASIBLE) and not outcome.has_open_ties
    is_never_clean = bool(causes) or (outcome.lower_bound > 0 and line.measure != WEIGHTED)
    return LineResult(
        status=status,
        stop_reason=(not is_proved and budget.reason) or StopReason.FINISHED,
        sequence=sequence,
        score=score,
        lower_bound=outcome.lower_bound,
        reason=outcome.reason or (_never_clean(causes) if is_never_clean else ""),
        seed=seed,
        seconds=seconds,
        work=budget.work,
        improvements=tuple(watch.improvements),
        line=line,
    )


def line_method(method: str | CspMethod) -> CspMethod | None:
    """None stands for "auto"."""
    if isinstance(method, CspMethod) or is_auto(method):
        return None if isinstance(method, str) else method
    from scheduling.cars.search.thesis import PRESETS

    return csp_method(method, PRESETS)


def _optimise(line: Line, budget: Budget, seed: int, size: int) -> _Outcome:
    leader = Portfolio(line, seed, budget, 0)
    budget.watch.lower_bound = leader.lower_bound
    search_together(leader, partial(Portfolio, line, seed), budget, size, WORK_BEFORE_WORKERS)
    if leader.best is None and leader.is_settled:
        return _Outcome(reason=clash(line, clashing_cars(line, budget)))
    bound = leader.cost if leader.is_settled else leader.lower_bound
    return _Outcome(leader.best, leader.cost, bound, "", leader.tie, not leader.is_settled)


def _follow_thesis(
    indexing: Indexing, method: CspMethod, budget: Budget, seed: int, causes: str
) -> _Outcome:
    from core_search.csp.solver import solve_within
    from scheduling.cars.search.thesis import clean_sequences, with_max_opt

    csp = clean_sequences(indexing)
    if not causes:
        result = solve_within(csp, with_max_opt(method, indexing), None, budget, seed)
        if result.assignment is not None:
            budget.watch.found(0)
            return _Outcome(list(result.assignment.values()))
        if not result.exhausted:
            return _Outcome()
    return _Outcome(lower_bound=1, reason=_never_clean(causes))


def _never_clean(causes: str) -> str:
    return f"{NO_CLEAN_SEQUENCE}: {causes}" if causes else NO_CLEAN_SEQUENCE


def _checked(indexing: Indexing, sequence: Sequence[str], outcome: _Outcome) -> Score:
    score = score_sequence(indexing.line, sequence)
    tie = (score.moves or 0) * indexing.rules().per_move + (score.unevenness or 0)
    found, claimed = (score.objective, tie), (outcome.cost, outcome.tie)
    if score.faults or found != claimed or score.objective < outcome.lower_bound:
        detail = "; ".join(score.faults[:3]) or f"its cost and tie are {found}, not {claimed}"
        raise LagshopError(f"Lagshop's own sequence failed its check, which is a bug: {detail}")
    return score
