"""Part of a schedule, or all of it, reopened as a temporal problem."""

# lagshop: compile

from typing import final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.problem import TemporalProblem
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.batches import add_run_lengths
from scheduling.shop.search.encoding.calendars import OpenTimes
from scheduling.shop.search.encoding.changeovers import add_changeovers
from scheduling.shop.search.encoding.dates import add_charges, add_releases
from scheduling.shop.search.encoding.layout import (
    AS_SPACED,
    AT_TAILS,
    AT_TIMES,
    Layout,
)
from scheduling.shop.search.encoding.links import add_links
from scheduling.shop.search.encoding.machines import MachineRules
from scheduling.shop.search.encoding.modes import add_length_ranges, add_modes
from scheduling.shop.search.encoding.moves import add_moves
from scheduling.shop.search.encoding.resequencing import add_resequencing
from scheduling.shop.search.encoding.resources import keep_handovers, resource_rules
from scheduling.shop.search.encoding.transport import add_chosen_trips, add_shortest_trips
from scheduling.shop.search.problem.goals import BREACHES, FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule


@final
class Subproblem:
    """`set_limits`, set the `layout`'s roles, `build`, search `problem`, and read the `solution`.

    With every block free and no sampler, the problem is the shop itself, so its proofs hold for
    the shop.
    """

    def __init__(self, shop: IndexedShop, sampler: Random | None = None) -> None:
        self.shop = shop
        self.problem = TemporalProblem()
        self.layout = Layout(shop, self.problem, sampler)
        self._machine_rules = MachineRules(self.layout)
        self._limits = vec[i64]()
        self._is_lenient = False

    def set_limits(self, limits: vec[i64]) -> None:
        """The most that each of the first goals may cost. The last of those is minimised."""
        self._limits = limits
        self._is_lenient = len(limits) <= OVERSHOOT or limits[BREACHES] + limits[OVERSHOOT] > 0
        self.layout.choose_blocks(not self._is_lenient)

    def build(self, base: Schedule, earliest: i64, latest: i64) -> bool:
        """Model the schedules around `base` that keep the limits; False if plainly none does.

        What moves stays between `earliest` and `latest`.
        """
        shop, problem, layout, limits = self.shop, self.problem, self.layout, self._limits
        horizon = max(shop.horizon, latest, base.makespan)
        for rank in range(len(limits)):
            if shop.goals[rank].is_makespan:
                horizon = min(horizon, limits[rank])
        if earliest > horizon:
            return False
        latest = min(latest, horizon)
        problem.reset(limits[len(limits) - 1])
        accounts = Accounts(layout, limits)
        layout.place(base, earliest, latest, horizon, self._pinning(accounts))
        if shop.has_calendars:
            problem.add_rule(OpenTimes(layout))
        self._add_edges(base, accounts, horizon)
        if not (problem.network.settle() and problem.narrow_windows()):
            return False
        self._add_choices(base, accounts, earliest, latest)
        return problem.start()

    def solution(self, base: Schedule) -> Schedule:
        return self.layout.solution(base, self._is_lenient)

    def _pinning(self, accounts: Accounts) -> i64:
        shop = self.shop
        if accounts.moves is not None or not shop.goals[len(self._limits) - 1].is_makespan:
            return AT_TIMES
        has_dates = len(shop.goals[BREACHES].charges) + len(shop.goals[OVERSHOOT].charges) > 0
        is_bare = (
            len(self._limits) == FIRST_OBJECTIVE + 1 and shop.goals[FIRST_OBJECTIVE].is_makespan
        )
        if is_bare and not (has_dates or shop.has_calendars or self._is_lenient):
            return AT_TAILS
        return AS_SPACED

    def _add_edges(self, base: Schedule, accounts: Accounts, horizon: i64) -> None:
        layout = self.layout
        add_releases(layout)
        add_links(layout, accounts, base, horizon)
        if len(self.shop.trips):
            add_shortest_trips(layout, base)
        add_charges(layout, accounts, horizon)
        add_length_ranges(layout)
        self._machine_rules.add_kept_orders(base)
        keep_handovers(layout, base)

    def _add_choices(self, base: Schedule, accounts: Accounts, earliest: i64, latest: i64) -> None:
        shop, layout = self.shop, self.layout
        for queue in self._machine_rules.queues:
            add_changeovers(layout, accounts, queue, base)
        if len(shop.capacities):
            for overloads in resource_rules(layout, base, earliest, latest):
                if overloads.can_overload():
                    self.problem.add_rule(overloads)
                    overloads.add_pairs()
        add_modes(layout)
        if len(shop.trips):
            add_chosen_trips(layout, base)
        self._machine_rules.add_pairs()
        if shop.has_batches:
            add_run_lengths(layout)
        moves = accounts.moves
        if moves is not None:
            add_moves(layout, accounts, moves, base)
        resequenced = accounts.resequenced
        if resequenced is not None:
            add_resequencing(layout, accounts, resequenced, base, self._machine_rules.queues)
