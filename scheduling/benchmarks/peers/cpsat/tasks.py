"""Each step's start, its end and its choice of a way, within its dates, pins and past."""

from dataclasses import dataclass, field
from functools import reduce

from ortools.sat.python.cp_model import Domain, LinearExpr

from scheduling.benchmarks.peers.cpsat.calendars import Calendars
from scheduling.benchmarks.peers.cpsat.frame import Frame
from scheduling.benchmarks.peers.cpsat.hinted import Expr, Flag, HintedModel, Span
from scheduling.shop.model import PlannedOperation
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.past import deadline_is_lost
from scheduling.shop.model.steps import Step


@dataclass(eq=False)
class Task:
    """A step that has begun has no `options`. Its job `leaves` the machine at its end, or later."""

    step: Step
    start: Expr
    size: Expr
    end: Expr
    leaves: Expr
    options: list["Option"] = field(default_factory=list)


@dataclass(eq=False)
class Option:
    """A way for a task, with its starts by length. If it `leads`, it sets its run's length."""

    task: Task
    way: Way
    timings: dict[int, Domain]
    is_used: Flag
    leads: Flag

    def work(self, flag: Flag) -> Span:
        """From start to end, of a fixed size where the flag fixes it."""
        task = self.task
        if len(self.timings) != 1 or flag is not self.leads:
            return Span(task.start, task.size, task.end, flag)
        [length] = self.timings
        return Span(task.start, length, task.start + length, flag)


def add_tasks(model: HintedModel, frame: Frame, calendars: Calendars) -> list[Task]:
    """In the order of the shop's steps."""
    shop, maker = frame.shop, _TaskMaker(model, frame, calendars)
    model.is_narrowed |= frame.reach is not None
    tasks = [maker.task(step) for step in shop.steps]
    for job in shop.jobs:
        if job.deadline is not None and not deadline_is_lost(shop, job):
            for step in shop.steps_of(job):
                model.require(tasks[shop.places[step.key]].end <= frame.ticks(job.deadline))
    for place, task in enumerate(tasks):
        if shop.is_held(place):
            nexts = [tasks[later] for later in shop.next_steps[place]]
            may_overlap = task.step.operation.min_lag < 0 or any(n.step.fact for n in nexts)
            task.leaves = model.latest([*(n.start for n in nexts), *[task.end] * may_overlap])
    return tasks


def run_leaders(frame: Frame) -> dict[tuple[str, int], tuple[str, int]]:
    """For each step that the first plan has in a batch, the longest step of its run."""
    shop = frame.shop
    runs: dict[object, list[tuple[object, int, tuple[str, int]]]] = {}
    for place, step in enumerate(shop.steps if frame.first and shop.batch_machines else ()):
        entry = _first_entry(frame, step)
        if entry.machine in shop.batch_sizes and entry.end > entry.start and step.fact is None:
            rank = -step.way_for(entry).duration, place, step.key
            runs.setdefault((entry.machine, entry.start), []).append(rank)
    return {key: min(run)[2] for run in runs.values() for _, _, key in run}


def _first_entry(frame: Frame, step: Step) -> PlannedOperation:
    if frame.first is None:
        return PlannedOperation(*step.key, None, 0, 0)
    return frame.first.by_step[step.key]


class _TaskMaker:
    def __init__(self, model: HintedModel, frame: Frame, calendars: Calendars) -> None:
        self._model, self._frame, self._calendars = model, frame, calendars
        self._leaders = run_leaders(frame)

    def task(self, step: Step) -> Task:
        model, frame = self._model, self._frame
        if step.fact is not None:
            start, end = frame.ticks(step.fact.start), frame.ticks(step.fact.end)
            return Task(step, start, end - start, end, end)
        entry = _first_entry(frame, step)
        pin = step.pin if step.pin and step.pin.start >= frame.shop.now else None
        window = self._window(step, entry, pin)
        ways = step.operation.ways if pin is None else step.ways_for(pin)
        ways = [way for way in ways if self._has_room(step, way)]
        timed = [(way, self._calendars.timings(step, way, window)) for way in ways]
        joining = {
            way: self._calendars.timings(step, way, window, leads=False)
            for way in ways
            if self._is_batched(way)
        }
        timed = [(way, timings) for way, timings in timed if timings or joining.get(way)]
        if window.is_empty() or not timed:
            model.require(False)
            window = Domain(0, 0)
            timed = [(step.operation, {frame.ticks(step.operation.duration): window})]
        by_length = (*(timings for _, timings in timed), *joining.values())
        starts = reduce(Domain.union_with, (d for by in by_length for d in by.values()))
        task = self._timed(step, entry, starts, timed)
        chosen = step.way_for(entry)
        for way, timings in timed:
            is_used = model.true if len(timed) == 1 else model.flag(way is chosen)
            leads = is_used
            if self._is_batched(way):
                leads = model.flag(way is chosen and self._leaders.get(step.key) == step.key)
            task.options.append(Option(task, way, timings, is_used, leads))
        if len(timed) > 1:
            model.cp.add_exactly_one(option.is_used for option in task.options)
        self._add_timings(task, starts)
        return task

    def _has_room(self, step: Step, way: Way) -> bool:
        """CP-SAT is slow to see that a step and its job together need more than there is."""
        needs, capacities = way.all_needs + step.job.needs, self._frame.shop.capacities
        return not way.duration or all(
            sum(amount for other, amount in needs if other == name) <= capacities[name]
            for name, _ in needs
        )

    def _is_batched(self, way: Way) -> bool:
        return way.duration > 0 and way.machine in self._frame.shop.batch_sizes

    def _window(self, step: Step, entry: PlannedOperation, pin: PlannedOperation | None) -> Domain:
        frame, begun = self._frame, step.operation.begun
        least = max(0, step.release, frame.shop.now if begun is None else 0)
        window = Domain(frame.ticks(least), frame.horizon)
        for fixed in begun, None if pin is None else pin.start:
            if fixed is not None:
                window = window.intersection_with(Domain.from_values([frame.ticks(fixed)]))
        if frame.reach is not None:
            start = frame.ticks(entry.start)
            window = window.intersection_with(Domain(start - frame.reach, start + frame.reach))
        return window

    def _timed(
        self,
        step: Step,
        entry: PlannedOperation,
        starts: Domain,
        timed: list[tuple[Way, dict[int, Domain]]],
    ) -> Task:
        model, ticks = self._model, self._frame.ticks
        start = model.integer(starts, ticks(entry.start))
        lengths = sorted({length for _, timings in timed for length in timings})
        is_batched = any(self._is_batched(way) for way, _ in timed)
        if len(lengths) == 1 and not is_batched:
            end = start + lengths[0]
            return Task(step, start, lengths[0], end, end)
        shortest = min(ticks(way.duration) for way, _ in timed)
        sizes = Domain(shortest, max(shortest, model.horizon))
        sizes = sizes if is_batched else Domain.from_values(lengths)
        size = model.integer(sizes, ticks(entry.end - entry.start))
        end = model.between(0, model.horizon, ticks(entry.end))
        model.interval(Span(start, size, end, model.true))
        return Task(step, start, size, end, end)

    def _add_timings(self, task: Task, starts: Domain) -> None:
        model, lengths = self._model, []
        for option in task.options:
            flags = [option.leads]
            if len(option.timings) != 1:
                leads, size = model.hint(option.leads), model.hint(task.size)
                flags = [model.flag(leads == 1 and length == size) for length in option.timings]
                model.require(sum(flags) == option.leads)
            for flag, (length, domain) in zip(flags, option.timings.items(), strict=True):
                lengths.append((flag, length))
                if domain.size() < starts.size():
                    rule = model.cp.add_linear_expression_in_domain(task.start, domain)
                    rule.only_enforce_if(flag)
        if any(option.leads is not option.is_used for option in task.options):
            for flag, length in lengths:
                model.require(task.size == length, flag)
        elif not isinstance(task.size, int):
            model.require(task.size == LinearExpr.weighted_sum(*zip(*lengths, strict=True)))
