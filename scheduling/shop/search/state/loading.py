"""Between a partial schedule and a complete one."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.links import UNBREAKABLE
from scheduling.shop.search.problem.tasks import Mode, end_of, start_of
from scheduling.shop.search.schedule import Schedule, sorted_schedule
from scheduling.shop.search.state.links import earliest_start
from scheduling.shop.search.state.nodes import Node
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.permutation import rank_jobs


@final
class Snapshot:
    """The starts and the modes of a partial schedule in which every task is placed."""

    def __init__(self, partial: PartialSchedule) -> None:
        self._partial = partial
        self.starts = vec[i64]([0] * len(partial.shop.tasks))
        self.positions = vec[i64]([0] * len(partial.shop.tasks))

    def take(self) -> None:
        nodes, starts, positions = self._partial.nodes, self.starts, self.positions
        for index in range(len(starts)):
            starts[index], positions[index] = nodes[index].start, nodes[index].option.position
        self._partial.steps += len(starts) // 4

    def schedule(self) -> Schedule:
        shop = self._partial.shop
        modes = vec[Mode]([task.modes[self.positions[task.index]] for task in shop.tasks])
        self._partial.steps += 40 * len(modes)
        return sorted_schedule(shop, modes, self.starts[:])


def complete_schedule(partial: PartialSchedule) -> Schedule:
    snapshot = Snapshot(partial)
    snapshot.take()
    return snapshot.schedule()


def clear(partial: PartialSchedule) -> None:
    """Remove every node that can move."""
    for job in partial.graph.jobs:
        for node in job.nodes:
            if node.is_placed:
                partial.remove(node)
                partial.commit()
    if partial.shop.permutation:
        rank_jobs(partial.graph, None)


def load(partial: PartialSchedule, schedule: Schedule) -> None:
    """Replace whatever is placed by this schedule. The links that it breaks stay broken."""
    shop, nodes, positions = partial.shop, partial.nodes, schedule.mode_positions()
    clear(partial)
    order = [nodes[index] for index in schedule.by_start]
    if shop.permutation:
        rank_jobs(partial.graph, schedule)
        order.sort(key=lambda node: (schedule.times[start_of(node.index)], node.job.rank))
    for node in order:
        _append(partial, schedule, node, positions[node.index])
    for job in partial.graph.jobs:
        sink = job.sink
        if not sink.is_placed:
            option = sink.options[0]
            start = earliest_start(shop, sink, option.mode, 0)
            partial.place(sink, option, option.machine.head, start, False)
    for edge in partial.graph.edges:
        if edge.link.goal != UNBREAKABLE and schedule.overshoot(edge.link):
            partial.relax(edge, schedule.overshoot(edge.link))
    partial.commit()


def _append(partial: PartialSchedule, schedule: Schedule, node: Node, position: i64) -> None:
    option, index = node.options[position], node.index
    last, start = option.machine.tail.previous, schedule.times[start_of(index)]
    joins = not last.is_fixed and schedule.orders.are_mates(index, last.index)
    partial.place(node, option, last, start, joins)
    if node.timing is not schedule.orders.timing[index]:
        partial.retime(node, schedule.orders.timing[index])
        partial.move(node, start, schedule.times[end_of(index)])
    partial.commit()
