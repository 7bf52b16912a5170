"""Turns a shop's ranked goals into the cost terms of a partial schedule."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.params import PRICING
from scheduling.shop.search.problem.goals import BREACHES, Charge, Goal
from scheduling.shop.search.problem.tasks import NO_RANK, NO_TIME
from scheduling.shop.search.state.nodes import (
    LATE_AT_ALL,
    LATE_END,
    LATE_START,
    MOVED,
    CostTerm,
    JobNodes,
    Node,
)
from scheduling.shop.search.state.partial import PartialSchedule


@final
class PeakTerm:
    """One job's part in a maximum, which is by how much its end passes `due`."""

    def __init__(self, job: JobNodes, due: i64, term: CostTerm) -> None:
        self.job = job
        self.due = due
        self.term = term


@final
class Pricing:
    """Costs are in ticks of a job of mean weight, under the goal of rank `focus`.

    The goals above that weigh far more. Those below it, down to `last_rank`, weigh a little.

    A maximum, such as the makespan, changes only with the last job, which gives a search no lead.
    It is priced as a sum instead: each job pays for the time by which it passes a threshold. For a
    goal above the focus, that is its value in `values`.
    """

    def __init__(
        self, schedule: PartialSchedule, focus: i64, last_rank: i64, values: vec[i64]
    ) -> None:
        shop, costs = schedule.shop, schedule.costs
        self.is_maximum = shop.goals[focus].is_maximum
        self._schedule = schedule
        self._peaks = vec[PeakTerm]()
        self._highest: i64 = 0  # the position of the peak that was last found to be high
        self._duration = max(1.0, shop.mean_duration)
        costs.changeover_weight = costs.resequencing_weight = 0.0
        for job in schedule.graph.jobs:
            job.due, job.weight = UNLIMITED, 0.0
            for node in job.nodes:
                node.terms, node.is_priced, node.anchor = vec[CostTerm](), False, NO_TIME
                node.was_rank = NO_RANK
        for rank in range(last_rank + 1):
            weight = 1.0 if rank == focus else PRICING.lower_rank_weight
            if rank < focus:
                weight = PRICING.higher_rank_weight * (
                    10.0 if rank == BREACHES and focus > 1 else 1.0
                )
            costs.excess_weights[rank] = weight
            self._price_goal(shop.goals[rank], weight, rank == focus, values[rank])
        costs.ban_weight = costs.excess_weights[BREACHES] * PRICING.ban_durations * self._duration

    def set_threshold(self, threshold: i64) -> None:
        """For a maximum in focus."""
        for peak in self._peaks:
            peak.term.date = peak.job.due = peak.due + threshold

    def is_peak_below(self, value: i64) -> bool:
        """Whether every job keeps the maximum in focus under this value."""
        peaks = self._peaks
        for offset in range(len(peaks)):
            position = (self._highest + offset) % len(peaks)
            if peaks[position].job.sink.end - peaks[position].due >= value:
                self._highest = position
                return False
        return True

    def peak(self) -> i64:
        highest: i64 = 0
        for peak in self._peaks:
            highest = max(highest, peak.job.sink.end - peak.due)
        return highest

    def _price_goal(self, goal: Goal, weight: float, is_focus: bool, value: i64) -> None:
        schedule = self._schedule
        if goal.counts_changeovers:
            schedule.costs.changeover_weight = weight
        elif goal.counts_moves:
            for task in schedule.shop.tasks:
                if task.was_at != NO_TIME:
                    node = schedule.nodes[task.index]
                    _add_term(node, CostTerm(MOVED, task.was_at, weight * self._duration))
                    node.anchor = task.was_at
        elif goal.counts_resequenced:
            schedule.costs.resequencing_weight = (
                weight * PRICING.disorder_durations * self._duration
            )
            for task in schedule.shop.tasks:
                if task.keeps_sequence:
                    node = schedule.nodes[task.index]
                    node.was_rank, node.is_priced = task.was_rank, True
        elif goal.is_maximum:
            for charge in goal.charges:
                self._price_maximum(charge, weight, is_focus, value)
        elif len(goal.charges):
            weights = [float(charge.weight) for charge in goal.charges]
            mean_weight = sum(weights) / float(len(weights))
            for charge in goal.charges:
                self._price_charge(charge, weight * float(charge.weight) / mean_weight, is_focus)

    def _price_maximum(self, charge: Charge, weight: float, is_focus: bool, value: i64) -> None:
        last_job: i64 = -1
        for position in range(len(charge.events)):
            job, due = self._schedule.nodes[charge.events[position] >> 1].job, charge.dues[position]
            if job.index != last_job and len(job.nodes):
                last_job, term = job.index, CostTerm(LATE_END, due + value, weight)
                _add_term(job.sink, term)
                if is_focus:
                    job.due, job.weight = term.date, weight
                    self._peaks = append(self._peaks, PeakTerm(job, due, term))

    def _price_charge(self, charge: Charge, weight: float, is_focus: bool) -> None:
        """A charge on several events is one on the end of their job."""
        event, due = charge.events[0], charge.dues[0]
        node = self._schedule.nodes[event >> 1]
        job, kind = node.job, LATE_END if event & 1 else LATE_START
        if len(job.nodes) == 0 or (node.is_fixed and len(charge.events) == 1):
            return
        if charge.flat:
            kind, weight = LATE_AT_ALL, weight * PRICING.late_job_durations * self._duration
        _add_term(job.sink if len(charge.events) > 1 else node, CostTerm(kind, due, weight))
        if is_focus:
            job.due, job.weight = min(job.due, due + node.time_to_sink), weight


def _add_term(node: Node, term: CostTerm) -> None:
    node.terms, node.is_priced = append(node.terms, term), True


def task_length(schedule: PartialSchedule) -> float:
    """The mean time that a task takes of its machine, with the changeover after it."""
    count, total = i64(0), i64(0)
    for job in schedule.graph.jobs:
        for node in job.nodes:
            count, total = count + 1, total + node.changeover + node.option.mode.duration
    return max(1.0, float(total) / float(max(1, count)))


def price_ends(schedule: PartialSchedule, job_weight: float, machine_weight: float) -> None:
    """Charge for each tick of each machine's end, and of each job's by that job's weight."""
    for job in schedule.graph.jobs:
        job.sink.end_weight = job_weight * (job.weight or 1.0)
    for machine in schedule.graph.machines:
        machine.tail.tail_weight = machine_weight
