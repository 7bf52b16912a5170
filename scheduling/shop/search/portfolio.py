"""The table of methods, and one worker's way through it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain

from core_search.tree.budget import Budget
from scheduling.shop.search.bounds.prover import Lessons
from scheduling.shop.search.construct.first_plans import FirstPlans, waits_freely
from scheduling.shop.search.construct.tuning import tune_dispatching
from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.exports import Exported, export, imported
from scheduling.shop.search.improve.beams.rounds import widen_beams
from scheduling.shop.search.improve.lns.local_search import LocalSearch
from scheduling.shop.search.improve.permutation.ordering import Ordering, is_priced_by_ends
from scheduling.shop.search.improve.permutation.stage_rounds import anneal_stages
from scheduling.shop.search.improve.projects.rounds import evolve
from scheduling.shop.search.improve.projects.serial import is_project
from scheduling.shop.search.improve.ruin_recreate.rounds import RuinRounds
from scheduling.shop.search.improve.tabu.rounds import TabuRounds
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.params import CONSTRUCTION, JOB_ORDER, TEAM
from scheduling.shop.search.problem.features import Rules
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.proving import Proofs
from scheduling.shop.search.schedule import Schedule


@dataclass(frozen=True)
class Method:
    """It keeps the rules that it `takes`. It can also run without those that it `leaves_out`, as
    its schedules are then timed again under all the rules. It refuses a shop with any other.

    `share` says by what share of the limit it is to be through: 0 where it does not suit.
    """

    name: str
    takes: Rules
    leaves_out: Rules
    share: Callable[[Context], float]
    run: Callable[[Context, float], Iterator[None]]

    def share_for(self, context: Context) -> float:
        return (
            0 if context.features.rules & ~(self.takes | self.leaves_out) else self.share(context)
        )


def _is_decided_by_job_order(context: Context) -> bool:
    shop = context.shop
    has_links = shop.has_cross_links and context.features.linked_share > JOB_ORDER.most_linked_share
    return not has_links and is_priced_by_ends(shop, context.incumbent.aim)


def _permutation_share(context: Context) -> float:
    """Where jobs may overtake, one order is an opening for shops in which they seldom need to."""
    features, shop = context.features, context.shop
    if not _is_decided_by_job_order(context):
        return 0
    most = 1 if features.rules in PERMUTATION.takes else 0.5
    if shop.permutation:
        return most
    if not (features.is_flow_shop or (not shop.is_plain and features.flows_one_way)):
        return 0
    if not context.is_opening or features.job_count <= 12:
        return 0.005 * context.is_opening
    cannot_overtake = features.play <= 0.5 and Rules.BLOCKING in features.rules
    if features.job_count > 100 or features.play == 0 or cannot_overtake or shop.machine_count == 1:
        return min(most, 1 if features.is_flow_shop else 0.8)
    return 0.5 if features.job_count > 25 else 0.15


def _stages_share(context: Context) -> float:
    features = context.features
    suits = context.is_opening and _is_decided_by_job_order(context)
    is_loose = (
        features.tied_share <= CONSTRUCTION.most_tied_share and Rules.CHOICES in features.rules
    )
    return 0.6 if suits and is_loose and features.job_count > 12 else 0


def _tuning_share(context: Context) -> float:
    return 0.2 if context.is_opening and waits_freely(context) else 0


def _tabu_share(context: Context) -> float:
    """On a small shop, the neighbourhood search often finds what it has missed."""
    suits = context.is_opening and waits_freely(context)
    return min(1, 0.4 + context.features.task_count / 1000) if suits else 0


def _beam_share(context: Context) -> float:
    """Tight lags make jobs rigid, and then how they nest matters more than any repair.

    A shop of few jobs is soon proved, and for that needs the best plan early. With hundreds, the
    neighbourhood search is too slow to make up for a poor beam, whatever the lags.
    """
    features = context.features
    is_makespan = context.shop.goals[FIRST_OBJECTIVE].is_makespan
    if not (context.is_opening and is_makespan and features.tied_share) or waits_freely(context):
        return 0
    by_lags = 0.75 if features.play < 1.5 else 0.1
    by_size = min(0.8, (features.job_count - 40) / 100)
    return max(by_size, by_lags * max(0.1, min(1, (features.job_count - 8) / 12)) ** 2)


def _evolution_share(context: Context) -> float:
    is_ready = context.is_opening and context.incumbent.answer is not None
    return 0.8 if is_ready and is_project(context.shop) and context.precedences.is_acyclic else 0


def _ruin_share(context: Context) -> float:
    """Its steps are far quicker than the neighbourhood search's, which tells as shops grow."""
    features, incumbent = context.features, context.incumbent
    goal = context.shop.goals[incumbent.aim.rank]
    if incumbent.best is None or features.job_count < 8:
        return 0
    if context.is_opening and not goal.is_maximum and len(goal.charges):
        return min(0.98, 0.75 + features.task_count / 1500)
    if context.is_opening and features.task_count == features.job_count:
        return 0.9
    return 0 if incumbent.is_plain else min(0.95, (features.task_count - 300) / 1200)


_CHANGEOVERS = Rules.CHANGEOVERS | Rules.REPEAT_CHANGEOVERS
_DATES = Rules.DEADLINES | Rules.PINS | Rules.STEP_RELEASES | Rules.PAST
_TIES = Rules.MAX_LAGS | Rules.BLOCKING
_CAPACITY = Rules.CALENDARS | Rules.RESOURCES | Rules.BATCHES
_NETWORK = Rules.CHOICES | Rules.LINKS | Rules.FORKS | Rules.TRANSPORT | _CHANGEOVERS | _DATES
_ALL = _NETWORK | _TIES | _CAPACITY | Rules.BANS | Rules.ONE_JOB_ORDER

PERMUTATION: Method = Method(
    "permutation",
    takes=_TIES | Rules.CHANGEOVERS | Rules.DEADLINES | Rules.ONE_JOB_ORDER,
    leaves_out=_CAPACITY | Rules.TRANSPORT | Rules.LINKS,
    share=_permutation_share,
    run=lambda context, share: Ordering(
        context, share, is_exact=context.features.rules in PERMUTATION.takes
    ).steps(),
)
METHODS = (
    PERMUTATION,
    Method(
        "job order with a decoder",
        takes=Rules.CHOICES | Rules.CHANGEOVERS | Rules.CALENDARS,
        leaves_out=_TIES | _CAPACITY | Rules.TRANSPORT | Rules.LINKS,
        share=_stages_share,
        run=anneal_stages,
    ),
    Method(
        "tuned dispatching",
        takes=_NETWORK | Rules.CALENDARS,
        leaves_out=_TIES | _CAPACITY,
        share=_tuning_share,
        run=tune_dispatching,
    ),
    Method(
        "tabu search",
        takes=_NETWORK,
        leaves_out=_TIES | _CAPACITY,
        share=_tabu_share,
        run=lambda context, share: TabuRounds(context, share).steps(),
    ),
    Method("beam search", _ALL, Rules.NONE, _beam_share, widen_beams),
    Method(
        "evolution",
        Rules.LINKS | Rules.FORKS | Rules.RESOURCES,
        Rules.NONE,
        _evolution_share,
        evolve,
    ),
    Method(
        "ruin and recreate",
        takes=_ALL,
        leaves_out=Rules.NONE,
        share=_ruin_share,
        run=lambda context, share: RuinRounds(context, share).steps(),
    ),
)


class Portfolio(Incumbent):
    """Improves a schedule towards an aim and tries for a proof, by turns.

    Given a `start`, it builds no first schedules. A `candidate` is tried before its own.
    """

    def __init__(
        self,
        shop: IndexedShop,
        aim: Aim,
        budget: Budget,
        seed: int,
        worker: int = 0,
        team_size: int = 1,
        start: Schedule | None = None,
        on_best: Callable[[Schedule], None] | None = None,
        candidate: Schedule | None = None,
    ) -> None:
        super().__init__(shop, aim, on_best)
        context = self._context = Context(self, budget, seed, worker, team_size)
        context.is_opening = start is None and aim.rank == FIRST_OBJECTIVE
        self._proofs = Proofs(self, context.features.pairs, budget, worker, team_size)
        self._improvement = self._improve(start, candidate)
        if start or not self.is_settled:
            # Even the smallest budget gets one plan.
            next(self._improvement)

    def exported(self) -> Exported:
        assert self.best is not None
        return export(self.best)

    def adopt(self, exported: Exported) -> None:
        self.received = imported(self.shop, exported)
        self.offer(self.received)

    def take_lessons(self) -> Lessons | None:
        return self._proofs.take_lessons()

    def study(self, lessons: Lessons) -> None:
        self._proofs.study(lessons)

    def advance(self) -> None:
        """Do about one slice of work."""
        if not self._proofs.take_turn():
            next(self._improvement)

    def _improve(self, start: Schedule | None, candidate: Schedule | None) -> Iterator[None]:
        """The first schedules, each method that suits, and then the neighbourhood search."""
        context, budget = self._context, self._context.budget
        is_maximum = self.shop.goals[FIRST_OBJECTIVE].is_maximum
        share = CONSTRUCTION.share_for_maxima if is_maximum else CONSTRUCTION.share_for_sums
        given = [candidate] if candidate else []
        for schedule in [start] if start else chain(given, FirstPlans(context).all()):
            self.offer(schedule)
            yield
            if self.answer is not None and budget.share_used() > share:
                break
        while self.best is None:
            # Insertion found no room, so the first schedule must come from the complete search.
            budget.spend(slice_end(budget) - budget.work)
            yield
        for method in METHODS if len(self.shop.movable) else ():
            if (share := method.share_for(context)) > budget.share_used():
                yield from method.run(context, share)
        search = LocalSearch(self.best, self.aim, context.random)
        while True:
            if self._follows_others():
                search.adopt(self.best)
            search.advance(budget, slice_end(budget))
            self.offer(search.best)
            yield

    def _follows_others(self) -> bool:
        """Descents on a sum end far apart, so at first each worker keeps to its own."""
        rank, context = self.aim.rank, self._context
        is_sum = rank == FIRST_OBJECTIVE and not self.shop.goals[rank].is_makespan
        return not (is_sum and context.worker > 0) or context.budget.share_used() > TEAM.apart_share
