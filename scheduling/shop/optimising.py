"""The default search of a shop, from its start to a plan, or to a clash and a fallback."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from core_search.tree.budget import Budget
from scheduling.shop.checking.checker import all_broken
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.explaining.clash import (
    find_clash,
    infeasible_part,
    is_infeasible,
    misfit_rules,
)
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.calendars import ONE_PIECE, SHORTEST_PIECE
from scheduling.shop.model.pausing import Pausing, with_waivers
from scheduling.shop.model.result import Rule
from scheduling.shop.model.shop import with_operations
from scheduling.shop.model.times import Time
from scheduling.shop.search.campaign import Campaign, stint
from scheduling.shop.search.construct.priorities import RULES
from scheduling.shop.search.dispatch import Dispatch
from scheduling.shop.search.indexing import Indexing

# Each is a share of what is left of the limits.
SUSPECTS_SHARE = 0.2  # to find a few jobs that have no plan
CLASH_SHARE = 0.5  # to trim a clash; the rest is for the fallback
SPARING_SHARE = 0.35  # to find a first plan with sparing pauses
WAIVED_SHARE = 0.2  # to find one with each set of waivers
CULPRITS_SHARE = 0.1  # to see which jobs sparing pauses leave without a plan
LAST_RESORT_SHARE = 0.8  # to find a fallback with one more kind of rule lifted
BOUND_SHARE = 0.1  # to bound a plan in which only some jobs have waivers


@dataclass(frozen=True)
class Outcome:
    """A `plan` that is no answer is the fallback. It may also break the `lifted` kinds of rule."""

    plan: Plan | None = None
    is_answer: bool = False
    lower_bound: Time = 0
    clash: tuple[Rule, ...] = ()
    lifted: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Probe:
    """A search that was ended at its first plan. `infeasible` is a part that is proved to be so."""

    campaign: Campaign
    objective: Time | None = None
    infeasible: Shop | None = None

    @property
    def shop(self) -> Shop:
        return self.campaign.indexing.shop


class _FoundError(Exception):
    """Ends a probe at the same point of its search on any machine."""


class Optimiser:
    """`on_answer` hears the first objective of each better plan. The search sets out from the
    `candidate`, unless it `builds_starts` of its own and one is better. `index` translates each
    shop that it searches.

    Sparing pauses are a preference. If no plan is found with them, they are waived for the jobs
    that seem to need it, or else for all. So a bound holds for the plans that keep the same rules
    of pausing as the answer does, and a clash holds however the steps pause.
    """

    def __init__(
        self,
        budget: Budget,
        seed: int,
        workers: int,
        dispatch: Dispatch | None,
        on_answer: Callable[[Time], None] = lambda _: None,
        candidate: Plan | None = None,
        index: Callable[[Shop], Indexing] = Indexing,
        builds_starts: bool = True,
    ) -> None:
        self._candidate, self._index, self._builds_starts = candidate, index, builds_starts
        self._budget, self._seed, self._workers = budget, seed, workers
        self._dispatch, self._on_answer = dispatch, on_answer
        self._campaign: Campaign | None = None
        self._has_own_bound = True

    @property
    def lower_bound(self) -> Time:
        """While the search is under way."""
        return self._campaign.lower_bound if self._campaign and self._has_own_bound else 0

    def latest_answer(self) -> Plan | None:
        return self._campaign.latest_answer() if self._campaign else None

    def optimise(self, shop: Shop) -> Outcome:
        outcome = self._optimise(shop)
        if outcome.plan is not None or any(True for _ in Indexing(shop).misfits()):
            return outcome
        # The floor must do something next, even where jobs are locked in each other's way.
        for looser, lifted in _without_deadlocks(shop):
            with stint(self._budget, LAST_RESORT_SHARE) as part:
                campaign = Campaign(looser, part, self._seed, 1, lambda _: None)
                if self._dispatch is None:
                    campaign.seek_fallback()
                else:
                    self._search(campaign, part)
            if (plan := campaign.plan()) is not None:
                is_answer = all(rule.is_past for rule in all_broken(shop, plan))
                if is_answer:
                    self._on_answer(objective_value(shop, plan))
                return replace(outcome, plan=plan, is_answer=is_answer, lifted=lifted)
        return outcome

    def _optimise(self, shop: Shop) -> Outcome:
        if not (_has_upper_limits(shop) and Pausing(shop).has_limits):
            return self._optimise_as_it_is(shop)
        sparing = self._probe(shop, SPARING_SHARE)
        if sparing is None:
            return self._optimise_as_it_is(shop)
        if sparing.objective is not None:
            return self._improve(sparing, self._budget)
        part = sparing.infeasible
        if part is not None and part is not shop and self._stays_infeasible(part):
            return self._explain(self._open(shop, self._budget), _freed(part))
        free = self._probe(_freed(shop), WAIVED_SHARE)
        assert free is not None
        if free.objective is not None:
            return self._with_fewest_waivers(sparing, free)
        return self._without_a_first_plan(sparing, free)

    def _optimise_as_it_is(self, shop: Shop) -> Outcome:
        campaign = self._open(shop, self._budget)
        for step in campaign.indexing.misfits():
            return Outcome(clash=misfit_rules(shop, step))
        infeasible = self._search(campaign, self._budget)
        if infeasible is None:
            return _unproved(campaign)
        return self._explain(campaign, _freed(infeasible))

    def _open(self, shop: Shop, budget: Budget) -> Campaign:
        self._campaign = self._new_campaign(shop, budget, self._workers, self._on_answer)
        return self._campaign

    def _new_campaign(
        self, shop: Shop, budget: Budget, workers: int, on_answer: Callable[[Time], None]
    ) -> Campaign:
        campaign = Campaign(shop, budget, self._seed, workers, on_answer)
        campaign.indexing, campaign.candidate = self._index(shop), self._candidate
        campaign.builds_starts = self._builds_starts
        return campaign

    def _search(self, campaign: Campaign, budget: Budget, may_clash: bool = True) -> Shop | None:
        """Returns the shop or a part of it, if that is proved infeasible."""
        if self._dispatch is not None:
            rule = self._dispatch.rule
            campaign.dispatch(None if rule is None else [RULES.index(rule)])
            return None
        if may_clash and not campaign.has_valid_candidate():
            with stint(budget, SUSPECTS_SHARE) as part:
                infeasible = infeasible_part(campaign.indexing, part)
            if infeasible is not None:
                return infeasible
        campaign.seek_answer()
        return campaign.indexing.shop if campaign.is_infeasible else None

    def _explain(self, campaign: Campaign, infeasible: Shop) -> Outcome:
        with stint(self._budget, CLASH_SHARE) as part:
            clash = find_clash(infeasible, part).rules
        campaign.seek_fallback()
        return Outcome(campaign.plan(), clash=clash)

    def _probe(self, shop: Shop, share: float) -> _Probe | None:
        """None if some step can't be done at all."""
        found: list[Time] = []

        def stop_at(objective: Time) -> None:
            found.append(objective)
            raise _FoundError

        with stint(self._budget, share) as part:
            campaign, infeasible = self._new_campaign(shop, part, 1, stop_at), None
            if any(True for _ in campaign.indexing.misfits()):
                return None
            with suppress(_FoundError):
                infeasible = self._search(campaign, part)
        return _Probe(campaign, found[0] if found else None, infeasible)

    def _improve(self, probe: _Probe, budget: Budget) -> Outcome:
        """Search in full a shop that is known to have a plan."""
        assert probe.objective is not None
        campaign = self._open(probe.shop, budget)
        campaign.indexing = probe.campaign.indexing
        self._search(campaign, budget, may_clash=False)
        outcome = _unproved(campaign)
        if outcome.is_answer:
            return outcome
        self._on_answer(probe.objective)
        return Outcome(probe.campaign.latest_answer(), True, campaign.lower_bound)

    def _stays_infeasible(self, part: Shop) -> bool:
        with stint(self._budget, WAIVED_SHARE) as budget:
            return is_infeasible(_freed(part), budget)

    def _with_fewest_waivers(self, sparing: _Probe, free: _Probe) -> Outcome:
        shop, culprits = sparing.shop, self._culprits(sparing)
        everyone = [job.name for job in shop.jobs]
        tried = [Pausing(shop).limits, Pausing(free.shop).limits]
        for rules in (ONE_PIECE,), (ONE_PIECE, SHORTEST_PIECE):
            for_all = with_waivers(shop, everyone, *rules)
            for waived in with_waivers(shop, culprits, *rules), for_all:
                limits = Pausing(waived).limits
                if limits in tried or self._budget.stopped:
                    continue
                tried.append(limits)
                probe = self._probe(waived, WAIVED_SHARE)
                if probe is None or probe.objective is None:
                    continue
                if limits == Pausing(for_all).limits:
                    return self._improve(probe, self._budget)
                return self._improve_and_bound(probe, for_all)
        return self._improve(free, self._budget)

    def _culprits(self, sparing: _Probe) -> list[str]:
        """The jobs whose rules are broken by the nearest thing to a plan with sparing pauses."""
        campaign = sparing.campaign
        if sparing.infeasible is not None:
            with stint(self._budget, CULPRITS_SHARE) as part:
                campaign = Campaign(sparing.shop, part, self._seed, 1, lambda _: None)
                campaign.indexing = sparing.campaign.indexing
                campaign.seek_fallback()
        plan = campaign.plan()
        broken = () if plan is None else all_broken(sparing.shop, plan)
        return [job for rule in broken if not rule.is_past for job, _ in rule.steps]

    def _improve_and_bound(self, probe: _Probe, for_all: Shop) -> Outcome:
        """Other jobs might have had the waivers, so the bound is that with waivers for all."""
        self._has_own_bound = False
        with stint(self._budget, 1 - BOUND_SHARE) as part:
            outcome = self._improve(probe, part)
        with stint(self._budget, 1) as part:
            first_only = replace(for_all, objective=for_all.objectives[0])
            bounding = Campaign(first_only, part, self._seed, 1, lambda _: None)
            self._search(bounding, part, may_clash=False)
        return replace(outcome, lower_bound=bounding.lower_bound)

    def _without_a_first_plan(self, sparing: _Probe, free: _Probe) -> Outcome:
        """The fallback too pauses sparingly, unless there is then none."""
        self._has_own_bound = False
        campaign = self._open(sparing.shop, self._budget)
        campaign.indexing, campaign.best = sparing.campaign.indexing, sparing.campaign.best
        if free.infeasible is not None:
            outcome = self._explain(campaign, free.infeasible)
        else:
            if sparing.infeasible or self._search(campaign, self._budget, may_clash=False):
                campaign.seek_fallback()
            outcome = _unproved(campaign)
            if not outcome.is_answer:
                outcome = replace(outcome, lower_bound=free.campaign.lower_bound)
        return outcome if outcome.plan else replace(outcome, plan=free.campaign.plan())


def _unproved(campaign: Campaign) -> Outcome:
    """Where it is not proved that there is no plan."""
    is_answer = campaign.best is not None and campaign.best.is_valid
    return Outcome(campaign.plan(), is_answer, campaign.lower_bound)


def _without_deadlocks(shop: Shop) -> Iterator[tuple[Shop, tuple[str, ...]]]:
    """The shop with ever fewer of the rules by which jobs can wait for each other for good.

    Each comes with the kinds of violation that its plans may have in the shop itself.
    """
    lifted: tuple[str, ...] = ()
    if shop.permutation:
        shop, lifted = replace(shop, permutation=False), ("permutation",)
        yield shop, lifted
    if any(step.operation.holds_machine for step in shop.steps):
        jobs = with_operations(shop, lambda _job, _number, op: replace(op, holds_machine=False))
        shop, lifted = replace(shop, jobs=jobs), (*lifted, "overlap", "changeover")
        yield shop, lifted
    held: Counter[str] = Counter()
    for job in shop.jobs:
        held.update({name: math.ceil(amount) for name, amount in job.needs})
    if held:
        ample = (replace(r, capacity=r.capacity + held[r.name]) for r in shop.resources)
        yield replace(shop, resources=tuple(ample)), (*lifted, "resource")


def _freed(shop: Shop) -> Shop:
    return replace(shop, pausing="free")


def _has_upper_limits(shop: Shop) -> bool:
    """Without them, any step can wait for a start at which it pauses sparingly."""
    return bool(
        shop.links
        or shop.past
        or shop.pins
        or any(wait.max_lag is not None for wait in shop.waits)
        or any(job.deadline is not None for job in shop.jobs)
        or any(step.operation.begun is not None for step in shop.steps)
        or any(step.operation.holds_machine for step in shop.steps)
    )
