"""Builds the nodes, edges, machine sequences and resource profiles of an indexed shop."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.changeovers import no_changeovers
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import (
    ALONE,
    NO_JOB,
    NO_MACHINE,
    Mode,
    Task,
    end_of,
    start_of,
)
from scheduling.shop.search.state.nodes import Edge, JobNodes, MachineSequence, Node, Option
from scheduling.shop.search.state.profiles import Hold, Profile

LAST_RANK: Final = 1e18


@final
class ShopGraph:
    """`nodes` has a node for each task, at that task's index. Nodes that are no tasks follow.

    Those are the heads and tails of the machines, and a sink for each job with several last steps.
    `jobs` lists only the jobs that have something to place.
    """

    def __init__(self, shop: IndexedShop) -> None:
        self.shop = shop
        self.nodes = vec[Node]()
        self.profiles = vec[Profile]([Profile(capacity) for capacity in shop.capacities])
        self.machines = vec[MachineSequence](
            [MachineSequence(table, False) for table in shop.changeovers]
        )
        self.no_machine = MachineSequence(no_changeovers(), True)
        self.edges = vec[Edge]()  # at the indices of the shop's links
        self.all_jobs = vec[JobNodes]([JobNodes(index) for index in range(len(shop.jobs))])
        self.jobs = vec[JobNodes]()
        self._instant = Mode(NO_MACHINE, 0, None, False)
        self._add_tasks()
        self._add_machine_ends()
        self._add_edges()
        self._add_sinks()
        self._add_blocking()
        self._add_holds()
        for machine in self.machines:
            machine.head.is_plain = machine.is_plain

    def _add_node(self, job: JobNodes, options: vec[Option]) -> Node:
        node = Node(len(self.nodes), job, options)
        self.nodes = append(self.nodes, node)
        return node

    def _add_instant(self, job: JobNodes, machine: MachineSequence) -> Node:
        return self._add_node(job, vec[Option]([Option(self._instant, 0, machine)]))

    def _add_tasks(self) -> None:
        no_job = JobNodes(NO_JOB)
        for task in self.shop.tasks:
            job = no_job if task.job == NO_JOB else self.all_jobs[task.job]
            node = self._add_node(job, self._options_of(task))
            node.family, node.release = task.family, task.release
            if all(mode.run_kind == ALONE for mode in task.modes):
                node.least_machine_time = float(min([o.machine_time for o in node.options]))
            for mode in task.modes:
                if mode.calendar is not None or mode.setup_calendar is not None:
                    node.has_calendar = True
            if task.is_fixed:
                node.is_fixed = node.is_placed = job.has_begun = True
                node.start, node.end = task.release, task.release + task.duration
            else:
                job.nodes = append(job.nodes, node)
        self.jobs = vec[JobNodes]([job for job in self.all_jobs if len(job.nodes)])

    def _options_of(self, task: Task) -> vec[Option]:
        options = vec[Option]()
        for mode in task.modes:
            is_virtual = mode.machine == NO_MACHINE or task.is_fixed
            machine = self.no_machine if is_virtual else self.machines[mode.machine]
            if mode.run_kind != ALONE and not is_virtual:
                machine.is_plain = False
            options = append(options, Option(mode, len(options), machine))
        return options

    def _add_machine_ends(self) -> None:
        first_job, last_job = JobNodes(NO_JOB), JobNodes(NO_JOB)
        first_job.rank, last_job.rank = -LAST_RANK, LAST_RANK
        for machine in [*self.machines, self.no_machine]:
            head = machine.head = machine.finger = self._add_instant(first_job, machine)
            tail = machine.tail = self._add_instant(last_job, machine)
            head.start, tail.start, tail.end = -UNLIMITED, UNLIMITED, UNLIMITED
            head.next, tail.previous = tail, head
            head.is_fixed = head.is_placed = tail.is_fixed = True
        for index in range(len(self.machines)):
            head = self.machines[index].head
            for task in self.shop.standing[index]:
                head.end, head.family = max(head.end, self.nodes[task.index].end), task.family

    def _add_edges(self) -> None:
        for link in self.shop.links:
            self.edges = append(self.edges, self._add_edge(link))

    def _add_edge(self, link: Link) -> Edge:
        source, target = self.nodes[link.earlier >> 1], self.nodes[link.later >> 1]
        in_job = source.job is target.job
        is_backward = (source.index >= target.index) if in_job else link.gap < 0 or link.room > 0
        edge = Edge(link, source, target, is_backward and not source.is_fixed)
        source.edges_out = append(source.edges_out, edge)
        target.edges_in = append(target.edges_in, edge)
        return edge

    def _add_sinks(self) -> None:
        ends = _job_ends(self.shop)
        for job in self.jobs:
            events = sorted(ends[job.index])
            _find_cycles(job)
            job.sink = job.nodes[len(job.nodes) - 1]
            if len(events) == 1 and not self.nodes[events[0] >> 1].is_fixed:
                job.sink = self.nodes[events[0] >> 1]
            elif events:
                job.sink = self._add_instant(job, self.no_machine)
                job.nodes = append(job.nodes, job.sink)
                for event in events:
                    self._add_edge(Link(event, start_of(job.sink.index), 0))
            _measure_time_to_sink(job)

    def _add_blocking(self) -> None:
        """A step of the past that blocks its machine does so through that machine's head."""
        for task in self.shop.tasks if self.shop.has_blocking else self.shop.tasks[:0]:
            if task.leaves == end_of(task.index) or (task.is_fixed and task.machine == NO_MACHINE):
                continue
            holder = self.machines[task.machine].head if task.is_fixed else self.nodes[task.index]
            successor = self.nodes[task.leaves >> 1]
            holder.leaves_with = append(holder.leaves_with, successor)
            successor.releases = append(successor.releases, holder)
            for option in holder.options:
                option.machine.is_plain = option.machine.is_virtual

    def _add_holds(self) -> None:
        for task in self.shop.tasks if len(self.profiles) else self.shop.tasks[:0]:
            node = self.nodes[task.index]
            for option in node.options:
                for claim in option.mode.claims:
                    profile, until = self.profiles[claim.resource], self.nodes[claim.until >> 1]
                    hold = Hold(profile, claim.amount, node.index, option.position)
                    hold.until, hold.until_end = until.index, claim.until & 1 == 1
                    hold.offset = claim.offset
                    if claim.amount == 0:
                        continue
                    if until is not node:
                        hold.least_length = option.mode.duration + node.time_to_sink
                        until.ended_holds = append(until.ended_holds, hold)
                    option.holds = append(option.holds, hold)
                    node.has_holds = until.has_holds = True


def _job_ends(shop: IndexedShop) -> list[set[int]]:
    """For each job, the events of which the last ends it. The objectives have them."""
    ends: list[set[int]] = [set() for _ in shop.jobs]
    for rank in range(len(shop.goals)):
        for charge in shop.goals[rank].charges:
            for event in charge.events if rank > 1 or len(charge.events) > 1 else charge.events[:0]:
                ends[shop.tasks[event >> 1].job].add(event)
    return ends


def _find_cycles(job: JobNodes) -> None:
    """Give each node the range of its job's nodes that backward edges tie together."""
    nodes, first = job.nodes, i64(0)
    last_index = nodes[0].index
    for position in range(len(nodes)):
        for edge in nodes[position].edges_in:
            if edge.is_backward and edge.source.job is job:
                last_index = max(last_index, edge.source.index)
        if nodes[position].index >= last_index:
            for member in nodes[first : position + 1]:
                member.cycle_first, member.cycle_last = nodes[first].index, nodes[position].index
            first = position + 1


def _measure_time_to_sink(job: JobNodes) -> None:
    for position in range(len(job.nodes) - 1, -1, -1):
        node = job.nodes[position]
        for edge in node.edges_out:
            if edge.target.job is job and not edge.is_backward and edge.from_end:
                duration = i64(0) if edge.to_end else edge.target.options[0].mode.duration
                path = edge.link.gap + duration + edge.target.time_to_sink
                node.time_to_sink = max(node.time_to_sink, path)
