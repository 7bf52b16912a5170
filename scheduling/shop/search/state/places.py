"""The places at which one node could be inserted, from the one that ends it soonest on."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.tasks import ALONE
from scheduling.shop.search.state.graph import LAST_RANK
from scheduling.shop.search.state.links import earliest_start
from scheduling.shop.search.state.machines import changeover_between, free_after, is_banned
from scheduling.shop.search.state.nodes import Node, Option
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.permutation import LEAST_RANK_GAP
from scheduling.shop.search.state.pushing import NO_CEILING

CLOSED: Final = UNLIMITED  # the end of a cursor that has no place left


@final
class Place:
    """A cursor over one option's places. It stands after the node `before`, or `joins` its run.

    `cost` is what the machine time and the changeovers there would add.
    """

    def __init__(self, node: Node) -> None:
        self.option = node.option
        self.before = node
        self.joins = False
        self.start: i64 = 0
        self.end: i64 = CLOSED
        self.cost = 0.0
        self.frees_at: i64 = 0  # the machine, for the next node
        self.ready: i64 = 0  # when the node could start in this option if it were alone
        self.retry_from: i64 = 0  # when it could start here without taking a resource from others


@final
class Places:
    """Lists the places that start by `latest`, cost at most `max_cost`, and overlap the next node
    by at most `max_push`. If that is 0, they take no resource from another node either.

    Under one job order, the node's job must get a rank between `low_rank` and `high_rank`.
    """

    def __init__(self, schedule: PartialSchedule) -> None:
        self.node = schedule.nodes[0]
        self.latest: i64 = UNLIMITED
        self.max_cost = NO_CEILING
        self.max_push: i64 = 0
        self.low_rank, self.high_rank = -LAST_RANK, LAST_RANK
        self._schedule = schedule
        self._is_ranked = schedule.shop.permutation
        self._cursors = vec[Place]([Place(self.node)])
        self._count: i64 = 0

    def open(self, node: Node, not_before: i64) -> None:
        self.node, self._count = node, 0
        for option in node.options:
            self.add_option(option, not_before)

    def open_one(self, node: Node, option: Option, not_before: i64) -> None:
        self.node, self._count = node, 0
        self.add_option(option, not_before)

    def add_option(self, option: Option, not_before: i64) -> None:
        schedule, mode, machine = self._schedule, option.mode, option.machine
        is_batch = mode.run_kind != ALONE
        least_cost = schedule.costs.machine_time_weight * float(option.machine_time)
        if least_cost > self.max_cost and not is_batch:
            return
        if self._count == len(self._cursors):
            self._cursors = append(self._cursors, Place(self.node))
        place = self._cursors[self._count]
        self._count += 1
        place.option = option
        place.ready = earliest_start(schedule.shop, self.node, mode, not_before)
        # Whatever starts before this time would be pushed too far.
        passed = place.ready + (i64(0) if is_batch else mode.duration) - self.max_push - 1
        self._seek(place, schedule.last_starting_by(machine, passed), True, place.ready)

    def soonest(self) -> Place:
        """Its end is CLOSED if there is no place left."""
        best = self._cursors[0]
        if self._count == 0:
            best.end = CLOSED
        for position in range(1, self._count):
            if self._cursors[position].end < best.end:
                best = self._cursors[position]
        return best

    def best_by(self, cost_weight: float) -> Place:
        """Among the options' first places, the one with the least sum of its end and its cost."""
        best = self.soonest()
        for position in range(self._count):
            place = self._cursors[position]
            gain = float(best.end - place.end) + cost_weight * (best.cost - place.cost)
            if place.end != CLOSED and gain > 0.0:
                best = place
        return best

    def advance(self, place: Place) -> None:
        if place.joins:
            self._seek(place, place.before, False, place.ready)
        elif place.retry_from > place.start:
            self._seek(place, place.before, False, place.retry_from)
        elif place.before.next is place.option.machine.tail:
            place.end = CLOSED
        else:
            self._seek(place, place.before.next, True, place.ready)

    def _seek(self, place: Place, before: Node, may_join: bool, ready: i64) -> None:
        """Go to the first place from the one after this node on."""
        tail, is_batch = place.option.machine.tail, place.option.mode.run_kind != ALONE
        while before.start <= self.latest:
            self._schedule.steps += 1
            if not before.next.joins_previous and (
                not self._is_ranked or self._keeps_order(before)
            ):
                if is_batch and may_join and self._fits_into_run(place, before):
                    return
                if self._fits_after(place, before, ready):
                    return
            if before.next is tail:
                break
            before, may_join, ready = before.next, True, place.ready
        place.end = CLOSED

    def _keeps_order(self, before: Node) -> bool:
        job, low, high = self.node.job, self.low_rank, self.high_rank
        if before.job is not job:
            low = max(low, before.job.rank)
        if before.next.job is not job:
            high = min(high, before.next.job.rank)
        if self.low_rank == self.high_rank:
            is_after = before.job is job or before.job.rank < job.rank
            return is_after and (before.next.job is job or job.rank < before.next.job.rank)
        return high - low > LEAST_RANK_GAP

    def _fits_after(self, place: Place, before: Node, ready: i64) -> bool:
        schedule, node, option, after = self._schedule, self.node, place.option, before.next
        mode, machine, costs = option.mode, option.machine, schedule.costs
        lead, trail, cost = i64(0), i64(0), 0.0
        if machine.has_changeovers:
            lead = changeover_between(machine, before, node)
            trail = changeover_between(machine, node, after)
            cost = costs.changeover_weight * float(lead + trail - before.changeover)
            if machine.changeovers.has_bans:
                bans = i64(is_banned(machine, before, node)) + i64(is_banned(machine, node, after))
                cost += costs.ban_weight * float(bans - i64(before.bans_next))
        busy = option.machine_time + lead + trail - before.changeover
        cost += costs.machine_time_weight * float(busy)
        free = before.end + lead if machine.is_plain else free_after(before, lead)
        last_end = after.start + self.max_push - trail
        if cost > self.max_cost or max(free, ready) + mode.duration > last_end:
            return False
        start = (
            ready
            if ready == place.ready and free <= ready
            else mode.first_start(max(free, ready), 0)
        )
        end = mode.end(start)
        retry_from = start
        schedule.steps += 2
        while len(option.holds) and start <= self.latest and end <= last_end:
            room_from = schedule.resources.first_room(option, start)
            if room_from == start:
                retry_from = schedule.resources.end_of_conflict(option, start, end)
                if retry_from == start or self.max_push > 0:
                    break
                room_from = retry_from
            start = mode.first_start(room_from, 0)
            end = mode.end(start)
        place.before, place.joins, place.cost, place.frees_at = before, False, cost, end + trail
        place.start, place.end, place.retry_from = start, end, retry_from
        return start <= self.latest and end <= last_end

    def _fits_into_run(self, place: Place, last: Node) -> bool:
        option, resources = place.option, self._schedule.resources
        if last.is_fixed or last.option.mode.run_kind != option.mode.run_kind:
            return False
        timing = option.mode if option.mode.duration > last.timing.duration else last.timing
        start = timing.first_start(max(place.ready, last.start), 0)
        end = timing.end(start)
        if start > min(self.latest, last.start + self.max_push):
            return False
        if end + last.changeover > last.next.start + self.max_push:
            return False
        if resources.end_of_conflict(option, last.start, last.end) > last.start:
            return False
        place.before, place.joins, place.cost, place.frees_at = last, True, 0.0, end
        place.start, place.end, place.retry_from = start, end, start
        return True
