"""A shop's deadlines, pins and objectives as ranked goals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from scheduling.shop.model import Shop
from scheduling.shop.model.past import deadline_is_lost
from scheduling.shop.search.indexing.grid import Grid
from scheduling.shop.search.indexing.numbering import Numbering, pinned_start
from scheduling.shop.search.problem.goals import BREACHES, OVERSHOOT, Charge, Goal
from scheduling.shop.search.problem.tasks import start_of

OVERDUE = -2  # stands for the rank of the deadlines that the past has broken


class Dates:
    """The charges for passing dates, by the rank that pays them."""

    def __init__(self) -> None:
        self.charges: dict[int, list[Charge]] = defaultdict(list)

    def add(self, rank: int, events: Iterable[int], due: int) -> None:
        self.charges[rank].append(_charge(Charge(), events, due))


def goals_of(shop: Shop, grid: Grid, numbering: Numbering, dates: Dates) -> Iterator[Goal]:
    """After the shop's own objectives, what is overdue is hurried and changeovers are spared."""
    for job, ends in zip(shop.jobs, numbering.job_ends, strict=True):
        if job.deadline is not None:
            is_lost = deadline_is_lost(shop, job)
            if not (is_lost and all(numbering.tasks[end >> 1].is_fixed for end in ends)):
                dates.add(OVERDUE if is_lost else OVERSHOOT, ends, grid.tick_at(job.deadline))
    for step, task in zip(shop.steps, numbering.of_step, strict=True):
        if task.is_pinned:
            pinned = grid.tick_at(pinned_start(shop, step) or 0)
            dates.add(BREACHES, [start_of(task.index)], pinned)
    yield Goal("breaches", dates.charges[BREACHES])
    yield Goal("overshoot", dates.charges[OVERSHOOT])
    for name in shop.objectives:
        yield _objective(name, shop, grid, numbering)
    if dates.charges[OVERDUE]:
        yield Goal("overdue", dates.charges[OVERDUE])
    if "changeovers" not in shop.objectives and shop.setup_table.longest:
        yield _objective("changeovers", shop, grid, numbering)


def _objective(name: str, shop: Shop, grid: Grid, numbering: Numbering) -> Goal:
    jobs = list(zip(shop.jobs, numbering.job_ends, strict=True))
    if name == "moves":
        return Goal(name, [], numbering.certain_moves)
    if name == "resequenced":
        return Goal(name, [])
    if name == "changeovers":
        return Goal(name, [], _past_changeovers(shop, grid, numbering))
    if name in ("makespan", "max tardiness"):
        latest = Charge()
        for job, ends in jobs:
            if name == "makespan":
                _charge(latest, ends, 0)
            elif job.due is not None:
                _charge(latest, ends, grid.tick_at(job.due))
        return Goal(name, [latest] if len(latest.events) else [])
    charges = []
    for job, ends in jobs:
        due = job.release if name == "flow time" else job.due
        if due is not None and job.weight:
            charge = Charge(int(job.weight * shop.weight_scale), name == "late jobs")
            charges.append(_charge(charge, ends, grid.tick_at(due)))
    return Goal(name, charges)


def _past_changeovers(shop: Shop, grid: Grid, numbering: Numbering) -> int:
    families = {job.name: job.family for job in shop.jobs}
    return sum(
        grid.ticks(shop.setup_time(machine, families[a[-1].job] if a else None, families[b[0].job]))
        for machine, runs in numbering.past_runs.items()
        for a, b in pairwise([[], *runs])
    )


def _charge(charge: Charge, events: Iterable[int], due: int) -> Charge:
    for event in events:
        charge.add(event, due)
    return charge
