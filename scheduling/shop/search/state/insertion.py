"""The best machines and places for some nodes of one job, by branch and bound."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.state.costs import least_cost_at
from scheduling.shop.search.state.graph import LAST_RANK
from scheduling.shop.search.state.links import earliest_start
from scheduling.shop.search.state.machines import changeover_between, free_after
from scheduling.shop.search.state.nodes import NOT_INSERTING, Node
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.permutation import has_rank, rank_between_neighbours
from scheduling.shop.search.state.places import CLOSED, Place, Places
from scheduling.shop.search.state.pushing import KEEPS_ALL, Pusher
from scheduling.shop.search.state.resources import NO_NODE

LONGEST_SEGMENT: Final = 100  # nodes; the search recurses this deep
MOST_LABELS: Final = 32
# A fit has these numbers for each node.
OPTION: Final = 0
BEFORE: Final = 1
START: Final = 2
JOINS: Final = 3
FIT_WIDTH: Final = 4


@final
class Level:
    """The search's state for the node at one depth.

    Its labels record where the node has been tried, when it ended, and at what cost. A later try
    that is no better on both counts is dominated, and is not followed up.
    """

    def __init__(self, schedule: PartialSchedule) -> None:
        self.places = Places(schedule)
        self.node = schedule.nodes[0]
        self.later_cost = 0.0  # the least that the machine time of the deeper nodes costs
        self.place_matters = False  # an earlier place may be too early for what follows
        self.label_count: i64 = 0
        self._befores, self._ends = vec[i64]([0] * MOST_LABELS), vec[i64]([0] * MOST_LABELS)
        self._costs = vec[float]([0.0] * MOST_LABELS)

    def add_label(self, before: i64, end: i64, cost: float) -> None:
        at = self.label_count
        if at < MOST_LABELS:
            self._befores[at], self._ends[at], self._costs[at] = before, end, cost
            self.label_count += 1

    def is_dominated(self, before: i64, end: i64, cost: float) -> bool:
        for at in range(self.label_count):
            is_no_worse = self._ends[at] <= end and self._costs[at] <= cost
            if is_no_worse and (not self.place_matters or self._befores[at] == before):
                return True
        return False


@final
class Insertion:
    """Places the nodes in turn, each at its soonest places first, and pushes others aside.

    `find` leaves the schedule as it was. If it succeeds, `fit` has the places and `cost` the total
    that they lead to. It does not look for gains of less than `least_gain`.
    """

    def __init__(self, schedule: PartialSchedule, pusher: Pusher) -> None:
        self.max_push: i64 = 0
        self.max_overlap: i64 = UNLIMITED  # with the next node, if that is less than `max_push`
        self.max_pushed: i64 = 0  # nodes, for each place that is tried
        self.tries_per_node: i64 = 60
        self.least_gain = 0.0
        self.foresees_machine_ends = False  # a stronger bound where those ends cost the most
        self.fit = vec[i64]()
        self.cost = 0.0
        self._schedule = schedule
        self._costs = schedule.costs
        self._pusher = pusher
        self._levels = vec[Level]()
        self._trial = vec[i64]()
        self._count: i64 = 0
        self._not_before: i64 = 0
        self._ceiling = 0.0
        self._tries_left: i64 = 0
        self._has_fit = False

    def insert(self, nodes: vec[Node], not_before: i64, ceiling: float) -> bool:
        """Return False if no places keep the total cost to the ceiling. The caller must undo."""
        return self.find(nodes, not_before, ceiling) and self.apply(nodes, self.fit)

    def find(self, nodes: vec[Node], not_before: i64, ceiling: float) -> bool:
        self._prepare(nodes)
        self._not_before, self._ceiling, self._has_fit = not_before, ceiling, False
        self._tries_left = self.tries_per_node * len(nodes)
        places, job = self._levels[0].places, nodes[0].job
        places.low_rank = job.rank if has_rank(job) else -LAST_RANK
        places.high_rank = job.rank if has_rank(job) else LAST_RANK
        self._branch(0)
        for node in nodes:
            node.depth = NOT_INSERTING
        return self._has_fit

    def apply(self, nodes: vec[Node], fit: vec[i64]) -> bool:
        """Repeat a fit that was found on this very schedule.

        That can fail where two nodes take a resource at the same time, as either may then yield.
        """
        schedule, pusher = self._schedule, self._pusher
        needs_rank = schedule.shop.permutation and not has_rank(nodes[0].job)
        pusher.lift_limits()
        for depth in range(len(nodes)):
            node, at = nodes[depth], FIT_WIDTH * depth
            option, before = node.options[fit[at + OPTION]], schedule.nodes[fit[at + BEFORE]]
            start, joins = fit[at + START], fit[at + JOINS] == 1
            changeover = changeover_between(option.machine, before, node)
            free = before.start if joins else free_after(before, changeover)
            if start < max(free, earliest_start(schedule.shop, node, option.mode, 0)):
                return False
            schedule.place(node, option, before, start, joins)
            if not pusher.push_from(node):
                return False
        if needs_rank:
            schedule.set_rank(nodes[0], rank_between_neighbours(nodes))
        return True

    def _prepare(self, nodes: vec[Node]) -> None:
        pusher, count, later_cost = self._pusher, len(nodes), 0.0
        while len(self._levels) < count:
            self._levels = append(self._levels, Level(self._schedule))
            self._trial = vec[i64]([0] * (FIT_WIDTH * len(self._levels)))
            self.fit = self._trial[:]
        self._count = count
        pusher.max_push, pusher.max_count = self.max_push, self.max_pushed
        pusher.gaps_only, pusher.relaxes_from = False, KEEPS_ALL
        for depth in range(count - 1, -1, -1):
            level, node = self._levels[depth], nodes[depth]
            level.node, level.label_count, level.later_cost = node, 0, later_cost
            level.place_matters = (
                node.index < node.cycle_last
                or len(node.leaves_with) > 0
                or self._schedule.shop.permutation
            )
            level.places.max_push, node.depth = min(self.max_push, self.max_overlap), depth
            later_cost += self._costs.machine_time_weight * node.least_machine_time

    def _branch(self, depth: i64) -> None:
        level, costs = self._levels[depth], self._costs
        node, places = level.node, level.places
        soonest_end = self._not_before + node.options[0].mode.duration
        places.latest = self._latest_start(node)
        places.max_cost = self._ceiling - costs.total - self._least_cost_from(level, soonest_end)
        places.open(node, self._not_before)
        while self._tries_left > 0:
            place = places.soonest()
            if place.end == CLOSED:
                return
            to_come = self._least_cost_from(level, place.end)
            room = self._ceiling - costs.total - to_come
            if room < costs.machine_time_weight * node.least_machine_time:
                return
            if self.foresees_machine_ends and room < self._growth_of_machine_ends(depth, place.end):
                return
            places.max_cost = room
            if place.cost <= room and not self._try(level, depth, place, to_come):
                place.end = CLOSED
            else:
                places.advance(place)

    def _try(self, level: Level, depth: i64, place: Place, to_come: float) -> bool:
        """Return False if no later place on this machine can work either."""
        schedule, costs, pusher, node = self._schedule, self._costs, self._pusher, level.node
        before, is_last = place.before.index, depth == self._count - 1
        if level.is_dominated(before, place.end, costs.total + place.cost + self.least_gain):
            return True
        room = self._ceiling - to_come - costs.total - place.cost
        if not pusher.may_push(place.before.next, place.frees_at, room):
            return True
        self._tries_left -= 1
        mark, at = schedule.mark(), FIT_WIDTH * depth
        self._trial[at + OPTION], self._trial[at + BEFORE] = place.option.position, before
        self._trial[at + START], self._trial[at + JOINS] = place.start, i64(place.joins)
        schedule.place(node, place.option, place.before, place.start, place.joins)
        pusher.ceiling = self._ceiling - (level.later_cost if node is node.job.sink else to_come)
        may_go_on = True
        if not pusher.push_from(node):
            may_go_on = pusher.culprit == NO_NODE or pusher.culprit == node.index
        elif is_last:
            self._keep_fit()
        elif not level.is_dominated(before, node.end, costs.total + self.least_gain):
            level.add_label(before, node.end, costs.total)
            self._narrow_ranks(level.places, self._levels[depth + 1].places)
            self._branch(depth + 1)
        schedule.undo(mark)
        return may_go_on

    def _keep_fit(self) -> None:
        self._has_fit, self.cost = True, self._costs.total
        self._ceiling = self.cost - self.least_gain
        for at in range(FIT_WIDTH * self._count):
            self.fit[at] = self._trial[at]

    def _least_cost_from(self, level: Level, end: i64) -> float:
        """What the deeper nodes and the job's end will cost, if the level's node ends then."""
        sink = level.node.job.sink
        if sink.is_placed:
            return level.later_cost
        return level.later_cost + least_cost_at(sink, end + level.node.time_to_sink)

    def _growth_of_machine_ends(self, depth: i64, end: i64) -> float:
        """Its cost, if the node at this depth ended then and the deeper ones never had to wait."""
        cost, job_end = 0.0, end + self._levels[depth].node.time_to_sink
        for deeper in range(depth, self._count):
            node = self._levels[deeper].node
            growth = job_end - node.time_to_sink - node.option.machine.tail.previous.end
            if growth > 0 and len(node.options) == 1:
                cost += node.option.machine.tail.tail_weight * float(growth)
        self._schedule.steps += (self._count - depth) // 2
        return cost

    def _latest_start(self, node: Node) -> i64:
        """Any later, and one of its edges would push another job too far."""
        latest: i64 = UNLIMITED
        for edge in node.edges_out:
            target = edge.target
            if target.is_placed:
                if target.depth == NOT_INSERTING:
                    time = target.end if edge.to_end else target.start
                    latest = min(latest, time + self.max_push - edge.link.gap)
                elif target.next.depth == NOT_INSERTING:
                    latest = min(latest, target.next.start + self.max_push - edge.link.gap)
        for holder in node.releases:
            if holder.is_placed and not holder.next.joins_previous:
                latest = min(latest, holder.next.start + self.max_push)
        return latest

    def _narrow_ranks(self, places: Places, deeper: Places) -> None:
        node, low, high = places.node, places.low_rank, places.high_rank
        if low < high and self._schedule.shop.permutation:
            if node.previous.job is not node.job:
                low = max(low, node.previous.job.rank)
            if node.next.job is not node.job:
                high = min(high, node.next.job.rank)
        deeper.low_rank, deeper.high_rank = low, high
