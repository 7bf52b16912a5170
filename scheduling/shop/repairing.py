"""Re-planning: the earlier plan is repaired, and then searched on as far as it is not frozen."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core_search.tree.budget import Budget
from scheduling.shop.checking.objectives import objective_value, objective_values, resequenced_steps
from scheduling.shop.checking.pauses import allowing, poor_pauses
from scheduling.shop.checking.placement import Placement
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.freezing import frozen, thawed
from scheduling.shop.model.open_hours import FOREVER
from scheduling.shop.model.times import Time
from scheduling.shop.optimising import Optimiser, Outcome
from scheduling.shop.search.bounds.bounds import Bounds
from scheduling.shop.search.campaign import stint
from scheduling.shop.search.construct.repair import Repair
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.params import REPAIR
from scheduling.shop.search.problem.goals import Aim
from scheduling.shop.search.timing import timed_plan

_STEADY = "resequenced, moves"
_MOST_ROUNDS = 4  # of finding out which poor pauses stay where they are


class Replanner:
    """The steps that were to start within the `frozen_period` keep their machines and their order.

    With None, nothing is frozen. With FOREVER, the repair is all. Where a search follows it,
    `repaired` has its objectives.
    """

    def __init__(
        self,
        budget: Budget,
        seed: int,
        workers: int,
        frozen_period: Time | None,
        on_answer: Callable[[Time], None],
    ) -> None:
        self._budget, self._seed, self._workers = budget, seed, workers
        self._period, self._on_answer = frozen_period, on_answer
        self._optimiser: Optimiser | None = None
        self._thaw: Callable[[Plan], Plan] = lambda plan: plan
        self._repair = Outcome()
        self.repaired: dict[str, Time] = {}

    @property
    def lower_bound(self) -> Time:
        """While the search is under way. One under a frozen period says nothing of the shop."""
        return self._optimiser.lower_bound if self._optimiser and self._period is None else 0

    def latest_answer(self) -> Plan | None:
        plan = self._optimiser.latest_answer() if self._optimiser else None
        return self._thaw(plan) if plan else self._repair.plan if self._repair.is_answer else None

    def optimise(self, shop: Shop) -> Outcome:
        assert shop.before is not None
        indexing = Indexing(shop)
        if any(True for _ in indexing.misfits()):
            return self._search(shop, indexing)
        with stint(self._budget, 1 if self._period == FOREVER else REPAIR.share) as part:
            if self._period is not None:
                indexing = self._with_lasting_pauses(indexing, part, shop.now + self._period)
            shop, self._repair = indexing.shop, self._repaired(indexing, part)
        if self._period is not None and not self._repair.is_answer:
            # Any valid plan is better than a steady one that is not.
            optimiser = Optimiser(self._budget, self._seed, 1, None, candidate=self._start)
            self._repair = optimiser.optimise(replace(shop, objective=_STEADY))
        if self._repair.is_answer and (plan := self._repair.plan):
            self._on_answer(objective_value(shop, plan))
            self.repaired = {} if self._period == FOREVER else objective_values(shop, plan)
        if self._period is None:
            return self._search(shop, indexing)
        outcome = self._repair
        if self._period != FOREVER and outcome.is_answer:
            outcome = self._beyond_frozen_period(shop, shop.now + self._period)
        # The bound must hold for every plan of the shop, however much it moves.
        least = 0 if shop.pause_waivers else Bounds(indexing.indexed, Aim([0, 0])).least_cost()
        return replace(outcome, lower_bound=indexing.objective(least))

    @property
    def _start(self) -> Plan | None:
        """No search can set out from a fallback for which a rule was lifted."""
        return None if self._repair.lifted else self._repair.plan

    def _with_lasting_pauses(self, indexing: Indexing, budget: Budget, until: Time) -> Indexing:
        """The shop with waivers for the earlier plan's poor pauses, which are no reason to move.

        A step that shifts anyway loses its waiver, unless that would change the orders.
        """
        shop, before = indexing.shop, indexing.shop.before
        assert before is not None
        poor, chosen, least = list(poor_pauses(Placement(shop, before))), indexing, None
        for _ in range(_MOST_ROUNDS if poor else 0):
            waived = Indexing(allowing(poor, shop)) if poor else indexing
            if (shifted := Repair(waived.indexed, budget).shifted()) is None:
                break
            plan = waived.plan(list(shifted.starts()), shifted.mode_positions())
            harm = not shifted.is_valid, _resequenced_before(until, before, plan)
            if least is not None and harm > least:
                break
            chosen, least = waived, harm
            entries = (pause.placed.entry for pause in poor)
            moved = {entry.job for entry in entries if plan.by_step[entry.key].start != entry.start}
            if not moved:
                break
            poor = [pause for pause in poor if pause.placed.entry.job not in moved]
        return chosen

    def _repaired(self, indexing: Indexing, budget: Budget) -> Outcome:
        """Shifting comes first. Only if that is not enough, a short search changes the orders."""
        shop, repair = indexing.shop, Repair(indexing.indexed, budget)
        before, until = shop.before, indexing.frozen_until
        assert before is not None
        shifted = repair.shifted()
        schedule = shifted and repair.hurried(shifted)
        plan = schedule and timed_plan(indexing, schedule, budget.watch)
        is_answer = schedule is not None and schedule.is_valid
        if plan and (
            budget.stopped or (is_answer and not _resequenced_before(until, before, plan))
        ):
            return Outcome(plan, is_answer)
        with stint(budget, 1, REPAIR.search_work) as part:
            outcome = self._steadied(shop, plan, part, until)
        found = indexing.schedule(outcome.plan) if outcome.plan and outcome.is_answer else None
        if found and (hurried := repair.hurried(found)) is not found:
            return Outcome(timed_plan(indexing, hurried, budget.watch), True)
        return outcome if outcome.plan else Outcome(plan, is_answer)

    def _steadied(self, shop: Shop, start: Plan | None, budget: Budget, until: Time) -> Outcome:
        """The plan found that resequences the fewest of the steps that were to start by `until`."""
        index = partial(Indexing, frozen_until=until)
        optimiser = Optimiser(
            budget, self._seed, 1, None, candidate=start, index=index, builds_starts=False
        )
        return optimiser.optimise(replace(shop, objective=_STEADY))

    def _beyond_frozen_period(self, shop: Shop, until: Time) -> Outcome:
        """In a repair of the whole, a later step's delay can pull a frozen one along by a max lag.

        So the frozen steps get a repair of their own.
        """
        before, whole = shop.before, self._repair.plan
        assert before is not None
        assert whole is not None
        with stint(self._budget, REPAIR.share) as part:
            own = self._repaired(Indexing(shop, frozen_until=until), part)
        plans = [own.plan, whole] if own.plan and own.is_answer else [whole]
        count = partial(_resequenced_before, until, before)
        plan = min(plans, key=count)
        self._repair = Outcome(plan, True)
        self._thaw = partial(thawed, shop)
        rest = frozen(allowing(poor_pauses(Placement(shop, plan)), shop), plan, until)
        found = self._search(rest, Indexing(rest))
        plans = [thawed(shop, found.plan), *plans] if found.plan and found.is_answer else plans
        best = min(plans, key=lambda each: (count(each), *objective_values(shop, each).values()))
        return Outcome(best, True)

    def _search(self, shop: Shop, indexing: Indexing) -> Outcome:
        def index(wanted: Shop) -> Indexing:
            return indexing if wanted is shop else Indexing(wanted)

        budget, start = self._budget, self._start
        self._optimiser = Optimiser(
            budget, self._seed, self._workers, None, self._on_answer, start, index
        )
        return self._optimiser.optimise(shop)


def _resequenced_before(until: Time, before: Plan, plan: Plan) -> int:
    frozen_part = Plan([entry for entry in before.operations if entry.start < until])
    return len(resequenced_steps(frozen_part, plan))
