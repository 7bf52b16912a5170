"""The order in which to insert whole jobs for their due dates."""

# lagshop: compile

from typing import final

from librt.vecs import append, pop, vec
from mypy_extensions import i64

from scheduling.shop.search.construct.job_orders import feeders_first, rising
from scheduling.shop.search.construct.priorities import Priorities
from scheduling.shop.search.params import URGENCY
from scheduling.shop.search.state.graph import ShopGraph
from scheduling.shop.search.state.nodes import JobNodes, Node


@final
class WaitingJob:
    def __init__(self, job: JobNodes, due: float, lead: float) -> None:
        self.job = job
        self.due = due
        self.lead = lead  # by how much its weight for its work brings it forward


@final
class UrgencyQueue:
    """Gives out jobs by their apparent tardiness cost (Vepsalainen and Morton, 1987).

    That is by due date while the schedule keeps up. Once several jobs are overdue, the one with the
    most weight for its work comes first. Time and work are measured on the busiest machines.
    """

    def __init__(self, graph: ShopGraph, jobs: vec[JobNodes], priorities: Priorities) -> None:
        self._graph = graph
        self._importance = _importance_of_machines(graph)
        self._foresight = URGENCY.foresight * graph.shop.mean_duration
        self._head_start = URGENCY.head_start * graph.shop.mean_duration
        self._to_come = self._by_falling_due_date(jobs, priorities)
        self._at_hand = vec[WaitingJob]()

    def take(self) -> JobNodes:
        """The most urgent job, or first a job that feeds it."""
        front = self._head_start
        for index in range(len(self._importance)):
            front += self._importance[index] * float(self._graph.machines[index].tail.previous.end)
        self._fetch(front)
        best, soonest = i64(0), 1e300
        for place in range(len(self._at_hand)):
            waiting = self._at_hand[place]
            if max(front, waiting.due) - waiting.lead < soonest:
                best, soonest = place, max(front, waiting.due) - waiting.lead
        for place in range(best - 1 if self._graph.shop.has_cross_links else i64(-1), -1, -1):
            if _feeds(self._at_hand[place].job, self._at_hand[best].job):
                best = place
        self._at_hand, taken = pop(self._at_hand, best)
        return taken.job

    def _fetch(self, front: float) -> None:
        """A job that is due any later than those at hand can't come first."""
        while len(self._to_come) and len(self._at_hand) < URGENCY.most_at_hand:
            due = self._to_come[len(self._to_come) - 1].due
            if len(self._at_hand) and due > max(front, self._at_hand[0].due) + 2 * self._foresight:
                return
            self._to_come, waiting = pop(self._to_come)
            self._at_hand = append(self._at_hand, waiting)

    def _by_falling_due_date(self, jobs: vec[JobNodes], priorities: Priorities) -> vec[WaitingJob]:
        """A job is due no sooner than it can end, and no later than the job that it feeds."""
        shop, count = self._graph.shop, float(max(1, len(jobs)))
        dues = [
            max(priorities.dues[job], tasks[0].release + priorities.work_left[tasks[0].index])
            for job, tasks in enumerate(shop.jobs)
        ]
        works = {job.index: sum([self._work_of(node) for node in job.nodes]) for job in jobs}
        mean_work = max(1.0, sum(works.values()) / count)
        mean_weight = max(1e-9, sum([priorities.weights[job.index] for job in jobs]) / count)
        queue, due, least = vec[WaitingJob](), 1e300, URGENCY.least_work
        for index in feeders_first(shop, rising([int(due) for due in dues]))[::-1]:
            if index in works:
                work = least + (1.0 - least) * works[index] / mean_work
                ratio = priorities.weights[index] / mean_weight / work
                # This stands in for a logarithm, which might round differently on another machine.
                lead = self._foresight * (ratio - 1.0) / (ratio + 1.0)
                due = min(due, float(dues[index]))
                queue = append(queue, WaitingJob(self._graph.all_jobs[index], due, lead))
        return queue

    def _work_of(self, node: Node) -> float:
        work = 0.0
        for option in node.options:
            if not option.machine.is_virtual:
                held = option.mode.duration + option.machine.changeovers.longest // 2
                work += self._importance[option.mode.machine] * float(held)
        return work / float(len(node.options))


def _importance_of_machines(graph: ShopGraph) -> vec[float]:
    """Shares that add up to 1, and fall steeply with a machine's load."""
    loads = [0.0] * len(graph.machines)
    for job in graph.jobs:
        for node in job.nodes:
            for option in node.options:
                if not option.machine.is_virtual:
                    loads[option.mode.machine] += float(option.mode.duration) / float(
                        len(node.options)
                    )
    busiest, shares = max([1.0, *loads]), [1.0] * len(loads)
    for _ in range(URGENCY.steepness):
        shares = [share * load / busiest for share, load in zip(shares, loads, strict=True)]
    total = max(1e-9, sum(shares))
    return vec[float]([share / total for share in shares])


def _feeds(feeder: JobNodes, job: JobNodes) -> bool:
    for node in job.nodes:
        for edge in node.edges_in:
            if edge.source.job is feeder and not edge.is_backward:
                return True
    return False
