"""What depends on being direct neighbours: shortcuts, bans, open time, and the changeovers' sum.

Each demand says: the two keep the rule, or change places, or a third task comes between them.
"""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.arcs import NONE
from core_search.temporal.assignment import FALSE, NEVER, OPEN
from core_search.temporal.problem import LazyRule
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.layout import ORIGIN, Layout, Use
from scheduling.shop.search.encoding.queues import Queue, share_a_run
from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.goals import BREACHES
from scheduling.shop.search.problem.tasks import ALONE, NO_TIME
from scheduling.shop.search.schedule import Schedule


@final
class Visit:
    """A use of the machine, and the points of its fees for the changeover and for a broken ban."""

    def __init__(self, use: Use, is_pinned: bool) -> None:
        self.use = use
        self.family = use.task.family
        self.is_pinned = is_pinned
        self.changeover_fee: i64 = NONE
        self.ban_fee: i64 = NONE
        self.time: i64 = 0


def add_changeovers(layout: Layout, accounts: Accounts, queue: Queue, base: Schedule) -> None:
    """The pinned tasks cut a machine's queue into stretches, and no mover leaves its own."""
    changeovers, pinned, tasks = queue.changeovers, queue.pinned.items, layout.shop.tasks
    account = accounts.changeovers if changeovers.longest else None
    if changeovers.is_simple and account is None:
        return
    stretches = vec[vec[Use]]([vec[Use]() for _ in range(queue.pinned.size + 1)])
    for use in queue.movers:
        behind = queue.pinned_before(base.times[use.start])
        stretches[behind] = append(stretches[behind], use)
    for behind in range(len(stretches)):
        is_bounded = 0 < behind < queue.pinned.size
        if is_bounded and share_a_run(base, pinned[behind - 1], pinned[behind]):
            continue
        if len(stretches[behind]):
            visits = _visits(layout, queue, base, behind, stretches[behind])
            for visit in visits:
                follows = not visit.is_pinned or (
                    behind < queue.pinned.size and visit.use.task.index == pinned[behind]
                )
                if follows and account is not None:
                    visit.changeover_fee = accounts.add_fee(account, changeovers.longest)
                if follows and changeovers.has_bans and not accounts.is_hard(BREACHES):
                    visit.ban_fee = accounts.add_fee(accounts.ranked[BREACHES], 1)
            layout.problem.add_rule(Successions(layout, changeovers, visits))
        elif is_bounded:
            family, next_family = tasks[pinned[behind - 1]].family, tasks[pinned[behind]].family
            if account is not None:
                account.constant += changeovers.direct(family, next_family)
            if changeovers.is_forbidden(family, next_family):
                accounts.ranked[BREACHES].constant += 1


def _visits(
    layout: Layout, queue: Queue, base: Schedule, behind: i64, movers: vec[Use]
) -> vec[Visit]:
    pinned = queue.pinned.items
    first = max(0, behind - 1)
    while first > 0 and share_a_run(base, pinned[first - 1], pinned[first]):
        first -= 1
    visits = vec[Visit]([Visit(use, False) for use in movers])
    for position in range(first, min(behind + 1, queue.pinned.size)):
        visits = append(visits, Visit(layout.uses_of(pinned[position], base)[0], True))
    return visits


@final
class Successions(LazyRule):
    """Looks at a stretch once its tasks have their machines and overlap no more."""

    def __init__(self, layout: Layout, changeovers: Changeovers, visits: vec[Visit]) -> None:
        self._layout = layout
        self._changeovers = changeovers
        self._visits = visits

    def inspect(self) -> None:
        layout, truth = self._layout, self._layout.problem.assignment.truth
        layout.problem.network.steps += 4 * len(self._visits)
        for visit in self._visits:
            if truth[visit.use.literal] == OPEN:
                return
            visit.time = NO_TIME if visit.use.task.is_fixed else layout.time(visit.use.start)
        self._sort()
        ahead: Visit | None = None
        for visit in self._visits:
            if truth[visit.use.literal] == FALSE:
                continue
            if ahead is not None and not _are_mates(ahead, visit):
                if self._leaves(ahead) > visit.time:
                    return
                self._inspect_turn(ahead, visit)
            elif ahead is not None and self._leaves(ahead) >= self._leaves(visit):
                continue
            ahead = visit

    def _leaves(self, visit: Visit) -> i64:
        return self._layout.time(visit.use.task.leaves)

    def _sort(self) -> None:
        visits = self._visits
        for placed in range(1, len(visits)):
            visit, position = visits[placed], placed
            while position > 0 and _is_before(visit, visits[position - 1]):
                visits[position] = visits[position - 1]
                position -= 1
            visits[position] = visit

    def _inspect_turn(self, first: Visit, second: Visit) -> None:
        problem, changeovers = self._layout.problem, self._changeovers
        direct = changeovers.direct(first.family, second.family)
        if changeovers.is_forbidden(first.family, second.family):
            if second.ban_fee == NONE:
                self._demand(vec[i64](), first, second, False)
            elif problem.network.earliest(second.ban_fee) == 0:
                fee = problem.edge_literal(ORIGIN, second.ban_fee, 1)
                self._demand(vec[i64]([fee]), first, second, False)
        elif changeovers.done(self._leaves(first), direct) > second.time:
            self._demand(self._in_time(first, second, direct), first, second, True)
        elif (
            second.changeover_fee != NONE
            and problem.network.earliest(second.changeover_fee) < direct
        ):
            fee = problem.edge_literal(ORIGIN, second.changeover_fee, direct)
            self._demand(vec[i64]([fee]), first, second, False)

    def _in_time(self, first: Visit, second: Visit, direct: i64) -> vec[i64]:
        """The ways to leave room for the changeover."""
        layout, calendar, leaves = self._layout, self._changeovers.calendar, first.use.task.leaves
        if calendar is None:
            return vec[i64]([layout.precedence(leaves, second.use.start, direct)])
        time = layout.time(leaves)
        done = calendar.done_by(time, direct)
        if calendar.opens(time) > time:
            sooner = layout.not_after(leaves, calendar.steady_since(time) - 1)
            return vec[i64]([layout.not_before(second.use.start, done), sooner])
        earliest, latest = calendar.steady_starts(time, done)
        waits = layout.precedence(leaves, second.use.start, done - time)
        later, sooner = (
            layout.not_before(leaves, latest + 1),
            layout.not_after(leaves, earliest - 1),
        )
        return vec[i64]([waits, later, sooner])

    def _demand(self, options: vec[i64], first: Visit, second: Visit, needs_shortcut: bool) -> None:
        truth, changeovers = self._layout.problem.assignment.truth, self._changeovers
        direct = changeovers.direct(first.family, second.family)
        options = append(options, self._not_after(second, first))
        for third in self._visits:
            detour = changeovers.least(first.family, third.family) + third.use.mode.duration
            detour += changeovers.least(third.family, second.family)
            if third is first or third is second or (needs_shortcut and detour >= direct):
                continue
            if truth[third.use.literal] == FALSE:
                options = append(options, third.use.literal)
            elif _is_before(third, second):
                options = append(options, self._before(first, third))
            elif third.time == second.time:
                options = append(options, self._before(third, second))
            else:
                options = append(options, self._not_after(third, second))
        options = append(append(options, first.use.literal ^ 1), second.use.literal ^ 1)
        self._layout.demand(options, first.use.start, second.use.start, True)

    def _before(self, visit: Visit, other: Visit) -> i64:
        """A literal for an order that the two don't have now."""
        if not _can_swap(visit, other):
            return NEVER
        gap = self._changeovers.least(visit.family, other.family)
        return self._layout.precedence(visit.use.task.leaves, other.use.start, gap)

    def _not_after(self, visit: Visit, other: Visit) -> i64:
        """Like `_before`, but they may also come to share a run."""
        if _can_swap(visit, other) and ALONE != visit.use.mode.run_kind == other.use.mode.run_kind:
            return self._layout.precedence(visit.use.start, other.use.start, 0)
        return self._before(visit, other)


def _can_swap(visit: Visit, other: Visit) -> bool:
    return (visit.use.is_free or other.use.is_free) and not (visit.is_pinned or other.is_pinned)


def _is_before(visit: Visit, other: Visit) -> bool:
    return visit.time < other.time or (
        visit.time == other.time and visit.use.start < other.use.start
    )


def _are_mates(visit: Visit, other: Visit) -> bool:
    is_shared = visit.time == NO_TIME or ALONE != visit.use.mode.run_kind == other.use.mode.run_kind
    return is_shared and visit.time == other.time
