"""Two greedy rules that choose as they go: the earliest end, and the apparent tardiness cost."""

# lagshop: compile

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.construct.priorities import Priorities
from scheduling.shop.search.construct.urgency import UrgencyQueue
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.nodes import Node
from scheduling.shop.search.state.places import Place

MOST_AT_HAND: Final = 2000  # tasks, among which the next is chosen


def by_earliest_end(inserter: JobInserter, budget: Budget) -> Schedule | None:
    """Each time, place whichever task would end first, with its changeover counted.

    None if a max lag or a blocked machine leaves a task no place.
    """
    schedule = inserter.schedule
    inserter.begin()
    waiting = vec[i64]([_unplaced_predecessors(node) for node in schedule.nodes])
    # Machines only fill up, so a task can end sooner than it last could only by a changeover.
    saving = max([0] + [table.longest for table in schedule.shop.changeovers])
    least_ends, ready, left = vec[i64]([0] * len(waiting)), Stack(), i64(0)
    for job in schedule.graph.jobs:
        for node in job.nodes:
            left += 1
            if waiting[node.index] == 0:
                ready.push(node.index)
    while ready.size and budget.spend(ready.size // 16 + schedule.take_work()):
        best, soonest = i64(0), i64(UNLIMITED)
        for position in range(max(0, ready.size - MOST_AT_HAND), ready.size):
            index = ready.items[position]
            if least_ends[index] < soonest:
                end = _last_place(inserter, schedule.nodes[index]).end
                least_ends[index] = end - saving
                if end < soonest:
                    best, soonest = position, end
        node = schedule.nodes[ready.items[best]]
        ready.items[best] = ready.pop()
        if not inserter.append(node, _last_place(inserter, node).option.position):
            return None
        schedule.commit()
        left -= 1
        for edge in node.edges_out:
            if not edge.is_backward:
                waiting[edge.target.index] -= 1
                if waiting[edge.target.index] == 0:
                    ready.push(edge.target.index)
    return None if left else inserter.finish()


def _unplaced_predecessors(node: Node) -> i64:
    count: i64 = 0
    for edge in node.edges_in:
        count += i64(not (edge.is_backward or edge.source.is_placed))
    return count


def _last_place(inserter: JobInserter, node: Node) -> Place:
    places = inserter.places
    places.open_one(node, node.options[0], node.options[0].machine.tail.previous.start)
    for position in range(1, len(node.options)):
        option = node.options[position]
        places.add_option(option, option.machine.tail.previous.start)
    return places.soonest()


def by_tardiness_cost(inserter: JobInserter, priorities: Priorities) -> Schedule | None:
    """Each time, insert the most urgent job into the first gaps."""
    inserter.begin()
    graph = inserter.schedule.graph
    queue = UrgencyQueue(graph, graph.jobs, priorities)
    for _ in range(len(graph.jobs)):
        if not inserter.insert_rest(queue.take()):
            return None
    return inserter.finish()
