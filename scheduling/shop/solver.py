"""Solves a shop by the chosen method, and checks the plan."""

from collections.abc import Callable
from dataclasses import dataclass

from core_search.errors import Fault, InputError, LagshopError
from core_search.scalars import takes_numpy
from core_search.spelling import is_auto, refuse_unknown, spelt, split_method
from core_search.team import worker_count
from core_search.tree.budget import Budget
from core_search.tree.watch import Progress, Status, StopReason, default_watch
from scheduling.shop.checking.checker import all_broken, breaches_among
from scheduling.shop.checking.objectives import objective_value, objective_values
from scheduling.shop.explaining.clash import find_clash, infeasible_part, misfit_rules
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.result import Fallback, Rule, ShopResult, Snapshot, plan_in
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation
from scheduling.shop.search.campaign import Campaign, stint
from scheduling.shop.search.dispatch import Dispatch
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.indexing import Indexing, features_beyond_lags
from scheduling.shop.search.proofs.bounds import Bounds
from scheduling.shop.search.starts.priorities import RULES
from scheduling.shop.search.thesis.options import ThesisMethod
from scheduling.shop.search.thesis.run import run_thesis_method
from scheduling.shop.search.thesis.spelling import thesis_method

METHODS = ("dispatch", "insertion", "cds", "cdds")
SUSPECTS_SHARE = 0.2  # of the limits, to find a few jobs that have no plan
CLASH_SHARE = 0.5  # of what is left, to trim a clash; the rest is for the fallback
# What a fallback may break.
_BREAKABLE = {"max lag", "deadline", "min lag", "pinned", "begun", "forbidden"}


@dataclass(frozen=True)
class _Outcome:
    """A `plan` that is no answer is the fallback."""

    plan: Plan | None = None
    is_answer: bool = False
    lower_bound: Time = 0
    clash: tuple[Rule, ...] = ()


@takes_numpy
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
    on_progress: Callable[[Snapshot], None] | None = None,
) -> ShopResult:
    """Find the best plan that the limits allow; with neither limit, search for 10 seconds.

    `work_limit` counts for each worker, and gives the same plan on any machine for the same
    `seed` and `workers` (by default, one for each core). The plan is never worse than a valid
    `start_from`; what has begun by `now` is fact, and nothing else starts before `now`.
    Ctrl-C ends the search and returns the best plan so far.
    """
    improvements: list[tuple[float, Time]] = []
    campaign: Campaign | None = None

    def note(objective: Time) -> None:
        if not improvements or objective < improvements[-1][1]:
            improvements.append((watch.seconds(), objective))

    def report(progress: Progress) -> None:
        assert on_progress is not None
        if campaign is None:
            best = None if progress.cost is None else indexing.objective(progress.cost)
            on_progress(
                Snapshot(progress.seconds, best, indexing.objective(progress.lower_bound or 0))
            )
        else:
            best = improvements[-1][1] if improvements else None
            on_progress(
                Snapshot(progress.seconds, best, campaign.lower_bound, campaign.latest_answer)
            )

    watch = default_watch(time_limit, work_limit, report if on_progress else None)
    shop = as_of(shop, None if start_from is None else plan_in(start_from), now)
    chosen = _able_method(method, shop)
    workers, budget = worker_count(workers), Budget(watch)
    with watch:
        if not isinstance(chosen, ThesisMethod):
            campaign = Campaign(shop, budget, seed, workers, note)
            outcome = _optimise(campaign, budget, chosen)
        else:
            indexing = Indexing(shop)
            outcome = _follow_thesis(indexing, budget, chosen)
            improvements = [(at, indexing.objective(cost)) for at, cost in watch.improvements]
    seconds = watch.seconds()

    plan = outcome.plan if outcome.is_answer else None
    breaches = () if plan is None else checked_breaches(shop, plan, outcome.lower_bound)
    objectives = {} if plan is None else objective_values(shop, plan)
    objective = objectives.get(shop.objectives[0])
    if objective is None:
        status = Status.INFEASIBLE if outcome.clash else Status.UNKNOWN
    else:
        status = Status.OPTIMAL if objective == outcome.lower_bound else Status.FEASIBLE
    fallback = _fallback(shop, outcome.plan) if outcome.plan and plan is None else None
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
        stop_reason=StopReason.FINISHED if is_proved else budget.reason or StopReason.FINISHED,
        method="auto" if chosen is None else chosen.label,
        seed=seed,
        workers=workers if chosen is None else 1,
        seconds=seconds,
        work=budget.work,
        improvements=tuple(improvements),
        shop=shop,
    )


def _optimise(campaign: Campaign, budget: Budget, dispatch: Dispatch | None) -> _Outcome:
    shop = campaign.indexing.shop
    for step in campaign.indexing.misfits():
        return _Outcome(clash=misfit_rules(shop, step))
    if dispatch is not None:
        campaign.dispatch(None if dispatch.rule is None else [RULES.index(dispatch.rule)])
        return _unproved(campaign)
    with stint(budget, SUSPECTS_SHARE) as part:
        infeasible = infeasible_part(campaign.indexing, part)
    if infeasible is None:
        campaign.seek_answer()
        if not campaign.is_infeasible:
            return _unproved(campaign)
    with stint(budget, CLASH_SHARE) as part:
        clash = find_clash(infeasible or shop, part).rules
    campaign.seek_fallback()
    return _Outcome(campaign.plan(), clash=clash)


def _unproved(campaign: Campaign) -> _Outcome:
    """Where it is not proved that there is no plan."""
    is_answer = campaign.best is not None and campaign.best.is_valid
    return _Outcome(campaign.plan(), is_answer, campaign.lower_bound)


def _follow_thesis(indexing: Indexing, budget: Budget, method: ThesisMethod) -> _Outcome:
    lower_bound = budget.watch.lower_bound = Bounds(indexing.indexed, Aim([0, 0])).least_cost()
    plan = indexing.plan(run_thesis_method(indexing.indexed, method, budget))
    return _Outcome(plan, True, indexing.objective(lower_bound))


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
    broken = all_broken(shop, plan)
    _refuse([violation.message for violation in broken if not violation.is_past])
    if (objective := objective_value(shop, plan)) < lower_bound:
        _refuse([f"it costs {objective}, below the bound {lower_bound}"])
    return breaches_among(broken)


def _fallback(shop: Shop, plan: Plan) -> Fallback:
    broken = all_broken(shop, plan)
    _refuse([b.message for b in broken if not b.is_past and b.kind not in _BREAKABLE])
    if all(violation.is_past for violation in broken):
        _refuse(["the search took a valid plan for none"])
    return Fallback(plan, breaches_among(broken), objective_values(shop, plan))


def _refuse(faults: list[str]) -> None:
    if faults:
        detail = "; ".join(faults[:3])
        raise LagshopError(f"Lagshop's own plan failed its check, which is a bug: {detail}")
