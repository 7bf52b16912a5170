"""Where a shop's events lie in a temporal problem.

Each event is at a fixed offset from a time point: its block's own, or ORIGIN or END if the block
is pinned. So the problem's size is that of the part that may move, not of the shop.
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import append, extend, vec
from mypy_extensions import i64

from core_search.temporal.arcs import NONE
from core_search.temporal.assignment import ALWAYS, TRUE
from core_search.temporal.problem import TemporalProblem
from scheduling.shop.search.encoding.blocks import Blocks
from scheduling.shop.search.params import LNS
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import ALONE, Mode, Task, end_of, start_of
from scheduling.shop.search.schedule import Schedule

# What a block may do.
FREE: Final = 0  # take any place on any of its machines
ORDERED: Final = 1  # slide, but keep its order among the blocks that are not free
EARLY: Final = 2  # stay at its time
LATE: Final = 3  # stay at its distance from END

# Where the late blocks are pinned.
AT_TAILS: Final = 0  # as late as they can be, which leaves the most room
AS_SPACED: Final = 1
AT_TIMES: Final = 2  # like the early ones

ORIGIN: Final = 0
END: Final = 1


@final
class Use:
    """A task in one of its modes, under a literal that is ALWAYS if it has no other.

    It lasts longer than its mode says only if it shares a run, by one of the `longer_mates`.
    """

    def __init__(self, task: Task, mode: Mode, literal: i64, is_free: bool) -> None:
        self.task = task
        self.mode = mode
        self.literal = literal
        self.is_free = is_free
        self.start = start_of(task.index)
        self.end = end_of(task.index)
        self.longer_mates = vec[i64]()


@final
class Layout:
    """Choose the `blocks`, set `roles`, one for each block, then `place`.

    `uses` lists what may move, in time order, and `rival_uses` groups those that are one task's
    alternatives, quickest first. With a `sampler`, a free task gets only some of its modes.
    """

    def __init__(self, shop: IndexedShop, problem: TemporalProblem, sampler: Random | None) -> None:
        self.sampler = sampler
        self.shop = shop
        self.problem = problem
        self.blocks = self._rigid_blocks = Blocks(shop, True)
        self._loose_blocks = Blocks(shop, False)
        self.roles = vec[i64]([FREE] * len(shop.tasks))
        self.points = vec[i64]([0] * (2 * len(shop.tasks)))
        self.offsets = vec[i64]([0] * (2 * len(shop.tasks)))
        self.uses = vec[Use]()
        self.rival_uses = vec[vec[Use]]()
        self._first_uses = vec[i64]([0] * len(shop.tasks))
        self._block_points = vec[i64]([NONE] * len(shop.tasks))
        for task in shop.fixed:
            self._attach(task.index, ORIGIN, task.release, task.duration)

    def choose_blocks(self, rigid: bool) -> None:
        """Blocks can be rigid only if no max lag may be overshot."""
        self.blocks = self._rigid_blocks if rigid else self._loose_blocks

    def role(self, task: i64) -> i64:
        return EARLY if self.shop.tasks[task].is_fixed else self.roles[self.blocks.block_of[task]]

    def moves(self, task: i64) -> bool:
        return self.role(task) <= ORDERED

    def uses_of(self, index: i64, base: Schedule) -> vec[Use]:
        """A task's uses; for one that is pinned, a new one."""
        task = self.shop.tasks[index]
        if not self.moves(index):
            return vec[Use]([Use(task, base.modes[index], ALWAYS, False)])
        first = last = self._first_uses[index]
        while last < len(self.uses) and self.uses[last].task is task:
            last += 1
        return self.uses[first:last]

    def place(self, base: Schedule, earliest: i64, latest: i64, horizon: i64, pinning: i64) -> None:
        """Give the blocks that may move their points, between `earliest` and `latest`."""
        self.problem.network.add_point(0, 0)
        self.problem.network.add_point(0, horizon)
        for use in self.uses:
            self._block_points[self._rigid_blocks.block_of[use.task.index]] = NONE
            self._block_points[use.task.index] = NONE
        self.uses = vec[Use]()
        self.rival_uses = vec[vec[Use]]()
        for index in base.by_start:
            role, start = self.role(index), base.times[start_of(index)]
            length = base.times[end_of(index)] - start
            if role <= ORDERED:
                self._place_mover(self.shop.tasks[index], base.modes[index], role, earliest, latest)
            elif role == EARLY or pinning == AT_TIMES:
                self._attach(index, ORIGIN, start, length)
            else:
                offset = -base.tails()[index] if pinning == AT_TAILS else start - base.makespan
                self._attach(index, END, offset, length)

    def time(self, event: i64) -> i64:
        """An event's earliest time, as the search now stands."""
        return self.problem.network.earliest(self.points[event]) + self.offsets[event]

    def precede(self, earlier: i64, later: i64, gap: i64) -> None:
        """Require that one event comes at least `gap` after another."""
        gap += self.offsets[earlier] - self.offsets[later]
        self.problem.add_edge(self.points[earlier], self.points[later], gap)

    def precedence(self, earlier: i64, later: i64, gap: i64) -> i64:
        """A literal that implies what `precede` requires."""
        gap += self.offsets[earlier] - self.offsets[later]
        return self.problem.edge_literal(self.points[earlier], self.points[later], gap)

    def not_before(self, event: i64, time: i64) -> i64:
        return self.problem.edge_literal(ORIGIN, self.points[event], time - self.offsets[event])

    def not_after(self, event: i64, time: i64) -> i64:
        return self.problem.edge_literal(self.points[event], ORIGIN, self.offsets[event] - time)

    def imply(self, condition: i64, literal: i64) -> None:
        self.problem.add_clause(vec[i64]([condition ^ 1, literal]))

    def choose(self, guards: vec[i64], options: vec[i64], event: i64, other: i64) -> None:
        self.problem.add_choice(guards, options, self.points[event], self.points[other])

    def demand(self, options: vec[i64], event: i64, other: i64, in_order: bool) -> None:
        self.problem.demand(options, self.points[event], self.points[other], in_order)

    def keep_apart(
        self,
        guards: vec[i64],
        start: i64,
        until: i64,
        other: i64,
        other_until: i64,
        gap: i64,
        back_gap: i64,
    ) -> None:
        """Under the guards, `until` + `gap` ≤ `other` or `other_until` + `back_gap` ≤ `start`."""
        points, offsets = self.points, self.offsets
        is_certain = guards[0] == ALWAYS and guards[1] == ALWAYS
        if is_certain and points[until] != points[other] and points[other_until] != points[start]:
            gap += offsets[until] - offsets[other]
            back_gap += offsets[other_until] - offsets[start]
            self.problem.add_spans(
                points[start], points[until], points[other], points[other_until], gap, back_gap
            )
        else:
            first = self.precedence(until, other, gap)
            second = self.precedence(other_until, start, back_gap)
            self.choose(guards, vec[i64]([first, second]), start, other)

    def solution(self, base: Schedule, lenient: bool) -> Schedule:
        """The problem's best solution as a schedule of the whole shop."""
        best_times, best_truth = self.problem.best_times, self.problem.best_truth
        starts = vec[i64]([0] * len(base.modes))
        for index in range(len(starts)):
            event = start_of(index)
            starts[index] = max(0, best_times[self.points[event]] + self.offsets[event])
        modes = base.modes
        if len(self.rival_uses):
            modes = modes[:]
            for use in self.uses:
                if best_truth[use.literal] == TRUE:
                    modes[use.task.index] = use.mode
        return Schedule(self.shop, modes, starts, base.by_start, lenient)

    def favour(self, schedule: Schedule) -> None:
        """Have the search try this schedule's machines and orders first."""
        times = vec[i64]([0] * self.problem.network.point_count)
        times[END] = schedule.makespan
        for use in self.uses:
            times[self.points[use.start]] = schedule.times[use.start] - self.offsets[use.start]
            times[self.points[use.end]] = schedule.times[use.end] - self.offsets[use.end]
        self.problem.agenda.favour_times(times)
        for use in self.uses:
            if use.mode is schedule.modes[use.task.index]:
                self.problem.agenda.favour(use.literal)

    def _attach(self, index: i64, point: i64, offset: i64, length: i64) -> None:
        self.points[start_of(index)] = point
        self.points[end_of(index)] = point
        self.offsets[start_of(index)] = offset
        self.offsets[end_of(index)] = offset + length

    def _place_mover(self, task: Task, mode: Mode, role: i64, earliest: i64, latest: i64) -> None:
        network, index = self.problem.network, task.index
        block = self.blocks.block_of[index]
        if self._block_points[block] == NONE:
            self._block_points[block] = network.add_point(earliest, latest)
        self._attach(index, self._block_points[block], self.blocks.offsets[index], mode.duration)
        modes = (
            self._modes_to_try(task, mode) if role == FREE and len(task.modes) > 1 else vec[Mode]()
        )
        if len(modes) > 1 or mode.pauses or mode.run_kind != ALONE:
            self.points[end_of(index)] = network.add_point(earliest, latest)
            self.offsets[end_of(index)] = 0
        self._first_uses[index] = len(self.uses)
        if len(modes) > 1:
            rivals = vec[Use]([Use(task, rival, network.new_literal(), True) for rival in modes])
            self.rival_uses = append(self.rival_uses, rivals)
            self.uses = extend(self.uses, rivals)
        else:
            self.uses = append(self.uses, Use(task, mode, ALWAYS, role == FREE))

    def _modes_to_try(self, task: Task, present: Mode) -> vec[Mode]:
        random = self.sampler
        if random is None:
            return task.modes
        modes = vec[Mode]()
        for mode in task.modes:
            chance = (
                LNS.quicker_mode_chance
                if mode.duration <= present.duration
                else LNS.slower_mode_chance
            )
            if mode is present or mode.is_as_before or random.random() < chance:
                modes = append(modes, mode)
        return modes
