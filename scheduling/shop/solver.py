"""Solves a shop by the chosen method, and checks the plan."""

from collections.abc import Callable

from core_search.errors import Fault, InputError, LagshopError
from core_search.garbage import with_rare_cycle_collection
from core_search.options import refuse
from core_search.scalars import takes_numpy
from core_search.spelling import is_auto, refuse_unknown, spelt, split_method
from core_search.team import worker_count
from core_search.tree.budget import Budget
from core_search.tree.watch import Progress, Status, StopReason, default_watch
from scheduling.shop.checking.checker import breaches_among, broken_in, placement_of, warnings_on
from scheduling.shop.checking.objectives import objective_value, objective_values
from scheduling.shop.checking.placement import Placement
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.fields import negative
from scheduling.shop.model.open_hours import FOREVER
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.result import Fallback, ShopResult, Snapshot, plan_in
from scheduling.shop.model.times import Time, exact
from scheduling.shop.model.violation import Violation
from scheduling.shop.optimising import Optimiser, Outcome
from scheduling.shop.repairing import Replanner
from scheduling.shop.search.bounds.bounds import Bounds
from scheduling.shop.search.dispatch import Dispatch
from scheduling.shop.search.indexing import Indexing, features_beyond_lags
from scheduling.shop.search.problem.goals import Aim
from scheduling.shop.search.thesis.options import ThesisMethod
from scheduling.shop.search.thesis.run import run_thesis_method
from scheduling.shop.search.thesis.spelling import thesis_method

METHODS = ("dispatch", "insertion", "cds", "cdds")
# What a fallback may break.
_BREAKABLE = {"max lag", "deadline", "min lag", "pinned", "begun", "forbidden"}


@takes_numpy
@with_rare_cycle_collection()
def solve(
    shop: Shop,
    method: str | ThesisMethod = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start_from: Plan | None = None,
    now: Time | float | None = None,
    repair: bool = False,
    frozen: Time | float | None = None,
    on_progress: Callable[[Snapshot], None] | None = None,
) -> ShopResult:
    """Find the best plan that the limits allow; with neither limit, search for 10 seconds.

    `work_limit` counts for each worker, and gives the same plan on any machine for the same
    `seed` and `workers` (by default, one for each core). The plan is never worse than a valid
    `start_from` that pauses as sparingly; what has begun by `now` is fact, and nothing else starts
    before `now`. With `repair`, the earlier plan's steps only shift, and new ones are fitted in.
    `frozen` does so for the steps that were to start within that time, and leaves the rest free.
    Ctrl-C ends the search and returns the best plan so far.
    """
    improvements: list[tuple[float, Time]] = []
    optimiser: Optimiser | Replanner | None = None

    def note(objective: Time) -> None:
        if not improvements or objective < improvements[-1][1]:
            improvements.append((watch.seconds(), objective))

    def report(progress: Progress) -> None:
        assert on_progress is not None
        if optimiser is None:
            best = None if progress.cost is None else indexing.objective(progress.cost)
            on_progress(
                Snapshot(progress.seconds, best, indexing.objective(progress.lower_bound or 0))
            )
        else:
            best = improvements[-1][1] if improvements else None
            on_progress(
                Snapshot(progress.seconds, best, optimiser.lower_bound, optimiser.latest_answer)
            )

    watch = default_watch(time_limit, work_limit, report if on_progress else None)
    shop = as_of(shop, None if start_from is None else plan_in(start_from), now)
    chosen = _able_method(method, shop)
    period = _frozen_period(shop, chosen is None, repair, frozen)
    workers, budget = worker_count(workers), Budget(watch)
    with watch:
        if chosen is None and shop.before is not None:
            optimiser = Replanner(budget, seed, workers, period, note)
            outcome = optimiser.optimise(shop)
        elif not isinstance(chosen, ThesisMethod):
            optimiser = Optimiser(budget, seed, workers, chosen, note)
            outcome = optimiser.optimise(shop)
        else:
            indexing = Indexing(shop)
            outcome = _follow_thesis(indexing, budget, chosen)
            improvements = [(at, indexing.objective(cost)) for at, cost in watch.improvements]
    seconds = watch.seconds()

    plan = outcome.plan if outcome.is_answer else None
    placement = placement_of(shop, outcome.plan) if outcome.plan else None
    breaches = _checked(placement, plan, outcome.lower_bound) if placement and plan else ()
    objectives = {} if plan is None else objective_values(shop, plan)
    objective = objectives.get(shop.objectives[0])
    if objective is None:
        status = Status.INFEASIBLE if outcome.clash else Status.UNKNOWN
    else:
        status = Status.OPTIMAL if objective == outcome.lower_bound else Status.FEASIBLE
    fallback = _fallback(placement, outcome) if placement and not plan else None
    is_proved = status in (Status.OPTIMAL, Status.INFEASIBLE)
    return ShopResult(
        status=status,
        plan=plan,
        objective=objective,
        objectives=objectives,
        lower_bound=outcome.lower_bound,
        clash=outcome.clash,
        breaches=tuple(b for b in fallback.breaches if b.is_past) if fallback else breaches,
        fallback=fallback,
        warnings=warnings_on(placement) if placement else (),
        stop_reason=StopReason.FINISHED if is_proved else budget.reason or StopReason.FINISHED,
        method="repair" if repair else "auto" if chosen is None else chosen.label,
        seed=seed,
        workers=workers if chosen is None and not repair else 1,
        seconds=seconds,
        work=budget.work,
        improvements=tuple(improvements),
        repaired=optimiser.repaired if isinstance(optimiser, Replanner) and plan else {},
        shop=shop,
    )


def _frozen_period(
    shop: Shop, is_default: bool, repair: bool, frozen: Time | float | None
) -> Time | None:
    """A repair freezes the whole plan."""
    if not repair and frozen is None:
        return None
    place, period = ("repair", FOREVER) if frozen is None else ("frozen", exact(frozen))
    if repair and frozen is not None:
        raise InputError(Fault(place, "a repair freezes the whole plan already", "Give only one"))
    if shop.before is None:
        raise InputError(Fault(place, "there is no earlier plan", "Give the plan to start from"))
    if not is_default:
        raise InputError(Fault(place, "only the method auto can keep a plan steady", "Use auto"))
    refuse(negative(place, "time", period))
    return period


def _follow_thesis(indexing: Indexing, budget: Budget, method: ThesisMethod) -> Outcome:
    lower_bound = budget.watch.lower_bound = Bounds(indexing.indexed, Aim([0, 0])).least_cost()
    plan = indexing.plan(run_thesis_method(indexing.indexed, method, budget))
    return Outcome(plan, True, indexing.objective(lower_bound))


def _able_method(method: str | ThesisMethod, shop: Shop) -> Dispatch | ThesisMethod | None:
    """None is `auto`."""
    if not isinstance(method, ThesisMethod):
        if is_auto(method):
            return None
        name, options = split_method(method)
        refuse_unknown(name, METHODS)
        if name == "dispatch":
            return spelt(name, Dispatch(), options)
        method = thesis_method(name, options)
    refused = features_beyond_lags(shop)
    if shop.before is not None:
        refused.append("a plan to start from")
    elif shop.objectives[0] == "makespan" and len(shop.objectives) > 1:
        refused.append("ranked objectives")
    if refused:
        problem = f"it can't honour {', '.join(refused)}"
        raise InputError(Fault(f"method {method.name}", problem, "Use auto"))
    return method


def checked_breaches(shop: Shop, plan: Plan, lower_bound: Time) -> tuple[Violation, ...]:
    """What the past has broken, once the checker has passed a plan that a solver found."""
    return _checked(placement_of(shop, plan), plan, lower_bound)


def _checked(placement: Placement, plan: Plan, lower_bound: Time) -> tuple[Violation, ...]:
    shop, broken = placement.shop, broken_in(placement)
    _refuse([violation.message for violation in broken if not violation.is_past])
    if (objective := objective_value(shop, plan)) < lower_bound:
        _refuse([f"it costs {objective}, below the bound {lower_bound}"])
    return breaches_among(broken)


def _fallback(placement: Placement, outcome: Outcome) -> Fallback | None:
    """There is none if the overtime has no room left for a step that fits no ordinary week."""
    assert outcome.plan is not None
    shop, broken = placement.shop, broken_in(placement)
    if shop.overtime and any(b.kind == "closed" and not b.is_past for b in broken):
        return None
    breakable = {*_BREAKABLE, *outcome.lifted}
    _refuse([b.message for b in broken if not b.is_past and b.kind not in breakable])
    if all(violation.is_past for violation in broken):
        _refuse(["the search took a valid plan for none"])
    return Fallback(outcome.plan, breaches_among(broken), objective_values(shop, outcome.plan))


def _refuse(faults: list[str]) -> None:
    if faults:
        detail = "; ".join(faults[:3])
        raise LagshopError(f"Lagshop's own plan failed its check, which is a bug: {detail}")
