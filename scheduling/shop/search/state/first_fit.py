"""Puts a job into the first gaps that have room. It is quick, and works where nothing else does."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.goals import BREACHES, OVERSHOOT
from scheduling.shop.search.state.graph import LAST_RANK
from scheduling.shop.search.state.nodes import NOT_INSERTING, Node
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.permutation import has_rank, rank_between_neighbours
from scheduling.shop.search.state.places import CLOSED, Place, Places
from scheduling.shop.search.state.pushing import KEEPS_ALL, NO_CEILING, Pusher
from scheduling.shop.search.state.resources import NO_NODE

MOST_TRIES_PER_NODE: Final = 300
MOST_DRAWS: Final = 12

# How the nodes choose their options
SOONEST: Final = 0
AT_RANDOM: Final = 1
AS_GIVEN: Final = 2  # in the option that `given_positions` has, and from `given_starts` on


@final
class FirstFit:
    """Each node goes where its end, plus `cost_weight` times what the place costs, is least.

    A node that comes too late for a max lag pulls the earlier ones along. If one of those runs
    out of its gap, it is placed again from there.
    """

    def __init__(self, schedule: PartialSchedule, pusher: Pusher) -> None:
        self.cost_weight = 1.0
        self._schedule = schedule
        self._pusher = pusher
        self._places = Places(schedule)
        self._lot: i64 = 1
        self.given_starts, self.given_positions = vec[i64](), vec[i64]()  # by task; −1 for none

    def insert(
        self, nodes: vec[Node], not_before: i64, manner: i64 = SOONEST, may_break: bool = True
    ) -> bool:
        """If all else fails, it breaks max lags, and then links. False if even that is no use."""
        if self.try_to_insert(nodes, not_before, manner, KEEPS_ALL):
            return True
        has_choices = any(len(node.options) > 1 for node in nodes)
        for relaxes_from in [KEEPS_ALL, OVERSHOOT, BREACHES] if may_break else [KEEPS_ALL]:
            is_new = manner != SOONEST or relaxes_from != KEEPS_ALL
            if is_new and self.try_to_insert(nodes, not_before, SOONEST, relaxes_from):
                return True
            # The machines that end soonest may be just those that the max lags can't follow.
            for _ in range(MOST_DRAWS if has_choices else 0):
                if self.try_to_insert(nodes, not_before, AT_RANDOM, relaxes_from):
                    return True
        return False

    def try_to_insert(
        self, nodes: vec[Node], not_before: i64, manner: i64, relaxes_from: i64
    ) -> bool:
        """Return False, with nothing changed, if the pulls find no end."""
        schedule, pusher, job = self._schedule, self._pusher, nodes[0].job
        pusher.lift_limits()
        pusher.gaps_only, pusher.relaxes_from = True, relaxes_from
        needs_rank = schedule.shop.permutation and not has_rank(job)
        # A job that has no rank yet goes behind all others.
        self._places.low_rank = LAST_RANK / 2.0 if needs_rank else job.rank
        self._places.high_rank = LAST_RANK if needs_rank else job.rank
        for depth in range(len(nodes)):
            nodes[depth].depth = depth
        mark = schedule.mark()
        is_done = self._place_all(nodes, not_before, manner)
        for node in nodes:
            node.depth = NOT_INSERTING
        if not is_done:
            schedule.undo(mark)
        elif needs_rank:
            schedule.set_rank(nodes[0], rank_between_neighbours(nodes))
        pusher.relaxes_from = KEEPS_ALL
        return is_done

    def _place_all(self, nodes: vec[Node], not_before: i64, manner: i64) -> bool:
        schedule, pusher, count = self._schedule, self._pusher, len(nodes)
        floors, marks = vec[i64]([not_before] * count), vec[i64]([0] * count)
        starts, draws = marks[:], marks[:]
        for depth in range(count if manner == AT_RANDOM else 0):
            self._lot = self._lot * 48_271 % 2_147_483_647
            draws[depth] = self._lot % len(nodes[depth].options)
        too_late, delay = self._too_late(nodes, not_before), 1 + int(schedule.shop.mean_duration)
        first_delay, last_end = delay, schedule.latest_end
        depth, tries_left = i64(0), MOST_TRIES_PER_NODE * count
        while depth < count:
            node = nodes[depth]
            # A forbidden succession is the last resort.
            self._places.max_cost = schedule.costs.ban_weight / 2.0
            place = self._first_place(node, floors[depth], manner, draws[depth])
            if place.end == CLOSED:
                self._places.max_cost = NO_CEILING
                place = self._first_place(node, floors[depth], manner, draws[depth])
            tries_left -= 1
            if place.end == CLOSED or place.start > too_late or tries_left < 0:
                return False
            marks[depth], starts[depth] = schedule.mark(), place.start
            schedule.place(node, place.option, place.before, place.start, place.joins)
            if pusher.push_from(node):
                depth += 1
                continue
            if pusher.culprit == NO_NODE:
                # The pushes came round in a cycle, so the whole job sets out later.
                depth, floors[0], delay = 0, starts[0] + delay, 2 * delay
                if starts[0] < last_end < floors[0]:
                    floors[0], delay = last_end, first_delay
            else:
                culprit = schedule.nodes[pusher.culprit]
                depth = culprit.depth
                floors[depth] = (
                    culprit.start if culprit.start > starts[depth] else pusher.retry_from
                )
            schedule.undo(marks[depth])
        return True

    def _first_place(self, node: Node, not_before: i64, manner: i64, draw: i64) -> Place:
        places = self._places
        if manner == AT_RANDOM:
            places.open_one(node, node.options[draw], not_before)
            return places.soonest()
        is_given = manner == AS_GIVEN and node.index < len(self.given_starts)
        if is_given and self.given_positions[node.index] >= 0:
            option = node.options[self.given_positions[node.index]]
            places.open_one(node, option, max(not_before, self.given_starts[node.index]))
            return places.soonest()
        places.open(node, not_before)
        return places.best_by(self.cost_weight)

    def _too_late(self, nodes: vec[Node], not_before: i64) -> i64:
        """Past the last date and the last placed node, each week is like the one before."""
        shop = self._schedule.shop
        time = max(not_before, shop.calm_from, self._schedule.latest_end)
        for node in nodes:
            if node.index < len(shop.tasks):
                time += 2 * shop.tasks[node.index].allowance
            for edge in node.edges_in:
                time += max(0, edge.link.gap)
        return time
