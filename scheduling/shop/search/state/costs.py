"""The cost function of a partial schedule, kept up to date with each change."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.tasks import NO_RANK
from scheduling.shop.search.state.nodes import (
    LATE_AT_ALL,
    LATE_END,
    LATE_START,
    MachineSequence,
    Node,
)


@final
class Costs:
    """`objective` is a weighted sum of the shop's goals. `total` adds the terms that guide it.

    Those charge for what a change takes from the rest of the schedule: machine time, and late ends
    of jobs and machines. The search needs only differences, so either sum may be set to 0.
    """

    def __init__(self, rank_count: i64) -> None:
        self.objective = 0.0
        self.total = 0.0
        self.machine_time_weight = 0.0  # for each tick that a machine is busy
        self.changeover_weight = 0.0
        self.ban_weight = 0.0
        self.resequencing_weight = 0.0
        self.excess_weights = vec[float]([0.0] * rank_count)  # of broken links, by their rank

    def add(self, amount: float) -> None:
        self.objective += amount
        self.total += amount

    def count_move(self, node: Node, start: i64, end: i64) -> None:
        """Call this before the node gets its new times."""
        self.total += (node.end_weight + node.next.tail_weight) * float(end - node.end)
        if node.is_priced:
            self.add(terms_at(node, start, end) - terms_at(node, node.start, node.end))

    def count_node(self, node: Node, sign: float) -> None:
        """What a placed node costs by itself, and by being the last on its machine."""
        guide = node.end_weight * float(node.end)
        guide += node.next.tail_weight * float(node.end - node.previous.end)
        self.total += sign * guide
        if node.is_priced:
            self.add(sign * terms_at(node, node.start, node.end))
            if node.was_rank != NO_RANK:
                self.add(sign * self.resequencing_weight * float(_disorder(node)))

    def count_succession(self, machine: MachineSequence, node: Node, sign: float) -> None:
        """The changeover after this node, and the machine time of the run that follows it."""
        after, changeover = node.next, float(node.changeover)
        busy = (
            changeover if after.joins_previous else changeover + float(after.option.mode.duration)
        )
        self.total += sign * self.machine_time_weight * busy
        if machine.has_changeovers:
            ban = self.ban_weight if node.bans_next else 0.0
            self.add(sign * (self.changeover_weight * changeover + ban))


def _disorder(node: Node) -> i64:
    """1 on another machine than before, and else the pairs of neighbours that it puts out of order.

    Unlike the count of resequenced tasks, this never falls as nodes are inserted, which the bounds
    of insertion rely on.
    """
    if not node.option.mode.is_as_before:
        return 1
    before, after = node.previous, node.next
    while not (before.is_fixed or _is_on_earlier_machine(before)):
        before = before.previous
    while not (after.is_fixed or _is_on_earlier_machine(after)):
        after = after.next
    return _inversion(before, node) + _inversion(node, after) - _inversion(before, after)


def _is_on_earlier_machine(node: Node) -> bool:
    return node.was_rank != NO_RANK and node.option.mode.is_as_before


def _inversion(node: Node, later: Node) -> i64:
    return i64(later.was_rank != NO_RANK and later.was_rank < node.was_rank)


def terms_at(node: Node, start: i64, end: i64) -> float:
    """What the shop's goals charge a node for these times."""
    cost = 0.0
    for term in node.terms:
        if term.kind == LATE_END:
            if end > term.date:
                cost += term.weight * float(end - term.date)
        elif term.kind == LATE_START:
            if start > term.date:
                cost += term.weight * float(start - term.date)
        elif term.kind == LATE_AT_ALL:
            if end > term.date:
                cost += term.weight
        elif start != term.date or not node.option.mode.is_as_before:
            cost += term.weight
    return cost


def least_cost_at(node: Node, end: i64) -> float:
    """A lower bound on what a node costs by itself, if it ends then or later."""
    cost = node.end_weight * float(end)
    for term in node.terms:
        if end > term.date:
            if term.kind == LATE_END:
                cost += term.weight * float(end - term.date)
            elif term.kind == LATE_AT_ALL:
                cost += term.weight
    return cost
