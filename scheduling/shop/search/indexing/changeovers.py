"""Setups as a table for each machine, and the tasks that stand on it before all others."""

from collections import defaultdict
from functools import cache

from scheduling.shop.model import Shop
from scheduling.shop.search.indexing.grid import Grid
from scheduling.shop.search.indexing.modes import ModeMaker
from scheduling.shop.search.indexing.numbering import Numbering
from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.changeovers import FORBIDDEN, Changeovers
from scheduling.shop.search.problem.pair_tables import PairTable
from scheduling.shop.search.problem.tasks import NO_MACHINE

MOST_DENSE_CELLS = 8_000_000  # of all tables together; further ones list only their own pairs
MOST_SHORTCUT_WORK = 100_000_000  # steps for all machines together, or about 0.1 s

# A machine's own changeovers: the key of each pair in a PairTable, and its ticks.
_Times = dict[int, int]


def changeovers_of(
    shop: Shop, grid: Grid, maker: ModeMaker, numbering: Numbering
) -> list[Changeovers]:
    """Also gives each task its family; those that no setup names are alike, and share 0."""
    named = {setup.from_family for setup in shop.setups} | {s.to_family for s in shop.setups}
    names = [*sorted({job.family for job in shop.jobs} & named), *[None] * (None in named)]
    families = {name: index for index, name in enumerate(names, 1)}
    quickest = _set_families(shop, numbering, families) if names else {}
    size = len(names) + 1
    times: dict[str | None, _Times] = defaultdict(dict)
    with_first_setups: set[str | None] = set()
    for setup in shop.setups:
        first, second = families.get(setup.from_family), families.get(setup.to_family)
        if first and second:
            ticks = FORBIDDEN if setup.forbidden else grid.ticks(setup.duration)
            times[setup.machine][first * size + second] = ticks
            if setup.from_family is None:
                with_first_setups.add(setup.machine)
    tables = _Tables(size, times[None])

    def kind(
        index: int, machine: str
    ) -> tuple[PairTable, tuple[tuple[int, int], ...], Calendar | None]:
        if with_first_setups & {None, machine} and machine not in numbering.past_runs:
            numbering.add_opening(index).family = families[None]
        table, hours = tables.of(times[machine]), shop.hours_of(machine)
        counts_open_time = shop.changeover_time == "open" and hours.turns != ()
        tasks = tuple(quickest.get(index, {}).items()) if table.greatest else ()
        return table, tasks, maker.calendar(hours) if counts_open_time else None

    # The copies of a machine mostly have the same changeovers and tasks, and then share the work.
    kinds = [kind(index, machine) for index, machine in enumerate(shop.machines)]
    most_work = MOST_SHORTCUT_WORK // max(1, len({each for each in kinds if each[1]}))
    made = cache(
        lambda table, tasks, calendar: Changeovers(table, dict(tasks), calendar, most_work)
    )
    return [made(*each) for each in kinds]


def pair_table(
    size: int, default: int, times: _Times, is_dense: bool, general: PairTable | None = None
) -> PairTable:
    keys = sorted(times)
    return PairTable(size, default, keys, [times[key] for key in keys], is_dense, general)


def _set_families(
    shop: Shop, numbering: Numbering, families: dict[str | None, int]
) -> dict[int, dict[int, int]]:
    """Returns for each machine the shortest task of each family."""
    family_of = {job.name: job.family for job in shop.jobs}
    quickest: dict[int, dict[int, int]] = defaultdict(dict)
    for step, task in zip(shop.steps, numbering.of_step, strict=True):
        task.family = families.get(step.job.family, 0)
        if step.fact is not None and step.fact.machine is not None and task.machine != NO_MACHINE:
            # What stands on a machine is changed over from as one.
            last = numbering.past_runs[step.fact.machine][-1][-1]
            task.family = families.get(family_of[last.job], 0)
        for mode in () if task.is_fixed else task.modes:
            known = quickest[mode.machine].get(task.family, mode.duration)
            quickest[mode.machine][task.family] = min(known, mode.duration)
    return quickest


class _Tables:
    """Lays each machine's own times over the `general` ones. Equal times get one table."""

    def __init__(self, size: int, general: _Times) -> None:
        self._size, self._cells_left = size, MOST_DENSE_CELLS
        self._general = pair_table(size, 0, general, bool(general) and self._takes_room())
        self._made: dict[tuple[tuple[int, ...], ...], PairTable] = {}

    def of(self, own: _Times) -> PairTable:
        if not own:
            return self._general
        key = tuple(own), tuple(own.values())
        if key not in self._made:
            self._made[key] = pair_table(self._size, 0, own, self._takes_room(), self._general)
        return self._made[key]

    def _takes_room(self) -> bool:
        self._cells_left -= self._size**2
        return self._cells_left >= 0
