"""One job order on all machines. Each job has a rank, and every machine takes them by rank."""

# lagshop: compile

from graphlib import TopologicalSorter
from itertools import pairwise, product
from typing import Final

from librt.vecs import vec

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_JOB, NO_MACHINE, start_of
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.graph import LAST_RANK, ShopGraph
from scheduling.shop.search.state.nodes import JobNodes, Node

LEAST_RANK_GAP: Final = 1e-7  # a narrower one can't be halved again for certain


def has_rank(job: JobNodes) -> bool:
    return job.has_begun or job.placed_count > 0


def rank_between_neighbours(nodes: vec[Node]) -> float:
    """A rank for a job whose nodes have just been placed."""
    low, high = -LAST_RANK, LAST_RANK
    for node in nodes:
        if node.previous.job is not node.job:
            low = max(low, node.previous.job.rank)
        if node.next.job is not node.job:
            high = min(high, node.next.job.rank)
    if high == LAST_RANK:
        return 0.0 if low == -LAST_RANK else low + 1.0
    return high - 1.0 if low == -LAST_RANK else (low + high) / 2.0


def rank_jobs(graph: ShopGraph, schedule: Schedule | None) -> None:
    """Rank the jobs as this schedule orders them or, without one, as the past does."""
    shop = graph.shop
    pairs = job_order_pairs(schedule) if schedule else shop.job_precedences
    order: TopologicalSorter[int] = TopologicalSorter()
    for task in sorted(shop.fixed, key=lambda task: task.release):
        order.add(task.job)
    for job, later_job in pairs:
        order.add(later_job, job)
    order.prepare()
    ranked: set[int] = {NO_JOB}
    ready: list[int] = []
    while ready := ready + list(order.get_ready()):
        # A job with a choice of machines must come after the past of one of them at least.
        able = (job for job in ready if schedule or job == NO_JOB or _may_go_on(shop, job, ranked))
        job = next(able, ready[0])
        if job != NO_JOB:
            graph.all_jobs[job].rank = float(len(ranked))
        ready.remove(job)
        ranked.add(job)
        order.done(job)
    for index in range(len(graph.machines) if shop.past_orders_jobs else 0):
        standing = [graph.all_jobs[t.job] for t in shop.standing[index] if t.job != NO_JOB]
        if standing:
            graph.machines[index].head.job = max(standing, key=lambda job: job.rank)


def _may_go_on(shop: IndexedShop, job: int, ranked: set[int]) -> bool:
    """Whether each of its tasks has a machine whose past is all ranked before it."""

    def is_open(machine: int) -> bool:
        past = shop.standing[machine] if machine != NO_MACHINE else shop.fixed[:0]
        return all(task.job == job or task.job in ranked for task in past)

    tasks = (task for task in shop.jobs[job] if not task.is_fixed)
    return all(any(is_open(mode.machine) for mode in task.modes) for task in tasks)


def job_order_pairs(schedule: Schedule) -> list[tuple[int, int]]:
    """Each job with one that follows it on a machine. The members of a run have no order."""
    shop = schedule.shop
    runs = [{-1: [task.job for task in past if shop.past_orders_jobs]} for past in shop.standing]
    for index in schedule.by_start:
        machine = schedule.modes[index].machine
        if machine != NO_MACHINE:
            start = schedule.times[start_of(index)]
            runs[machine].setdefault(start, []).append(shop.tasks[index].job)
    pairs = list(shop.job_precedences)
    for on_machine in runs:
        for run, next_run in pairwise(on_machine.values()):
            pairs += product(run, next_run)
    return [(job, later_job) for job, later_job in pairs if job not in (later_job, NO_JOB)]
