"""Refutes makespans of a plain shop by shaving (Martin and Shmoys).

A task is tried at one end of its window. If that closes any window, its own loses that end.
"""

from collections.abc import Generator, Iterator

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.bounds.windows import Side, Windows
from scheduling.shop.search.params import PROOFS
from scheduling.shop.search.problem.indexed import IndexedShop

STEPS_PER_WORK_UNIT = 14


class Shaving:
    """No plan ends before `bound`, even in real time: some best plan has whole times."""

    def __init__(self, shop: IndexedShop, budget: Budget) -> None:
        self.bound = 0
        self._unrefuted: int = UNLIMITED
        self._budget, self._windows = budget, Windows(shop)
        self._finest = 1 + int(PROOFS.finest_cut * shop.mean_duration)
        self._order = list(range(len(shop.tasks)))
        self._steps = self._bisect()

    def advance(self, bound: int, makespan: int, until: int) -> bool:
        """Work between a known bound and a known makespan. False once it can refute no more."""
        self.bound, self._unrefuted = max(self.bound, bound), min(self._unrefuted, makespan)
        for _ in self._steps:
            work, self._windows.steps = self._windows.steps // STEPS_PER_WORK_UNIT, 0
            if not self._budget.spend(20 + work) or self._budget.work >= until:
                return True
        return False

    def _bisect(self) -> Iterator[None]:
        """Low makespans are the quickest to refute. Windows that stay open serve for lower ones."""
        windows, saved, rise = self._windows, self._windows.save(), 0
        while self.bound < self._unrefuted:
            makespan = self.bound + min(rise, (self._unrefuted - self.bound) // 2)
            windows.restore(saved)
            if windows.end_by(makespan) and (yield from self._shave()):
                self._unrefuted, saved = min(self._unrefuted, makespan), windows.save()
            else:
                self.bound = max(self.bound, makespan + 1)
                rise = max(2 * rise, 1 + int(PROOFS.first_rise * makespan))

    def _shave(self) -> Generator[None, None, bool]:
        """Until a whole pass cuts nothing; False if a window closes."""
        windows, has_cut = self._windows, True
        sides = windows.forward, windows.backward
        while has_cut:
            has_cut = False
            self._order.sort(key=windows.room)
            for index in self._order:
                for side, other in sides, sides[::-1]:
                    cut = self._longest_cut(other, index)
                    if cut and not windows.delay(side, index, cut):
                        return False
                    has_cut = has_cut or cut > 0
                yield
        return True

    def _longest_cut(self, other: Side, index: int) -> int:
        """How many of the first starts in its window are refuted, to within a half."""
        windows, cut = self._windows, 0
        saved, room = windows.save(), int(windows.room(index))
        width = min(self._finest, 1 + room // 4)
        while width <= room:
            fits = windows.delay(other, index, room + 1 - width)
            windows.restore(saved)
            if fits:
                break
            cut, width = width, 2 * width
        return cut
