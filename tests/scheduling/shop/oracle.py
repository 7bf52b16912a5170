"""The best values of a small shop by CP-SAT, on a grid of `parts` ticks an hour.

It reads the model's plain fields alone, and the calendars tick by tick.
"""

import datetime as dt
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, groupby, pairwise, permutations, product
from zoneinfo import ZoneInfo

from ortools.sat.python import cp_model

ORDINARY_HOURS = 10 * 168  # enough for any step, though it may get only an hour a week


def best_values(shop, names, parts, horizon, lenient=False):
    """The least of each objective in turn, or None if the shop is infeasible.

    If `lenient`, max lags and deadlines may be passed, and the name "overshoot" sums by how much.
    """
    model = _Model(shop, parts, horizon, lenient)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    values = []
    for name in names:
        cost, scale = model.objective(name)
        model.cp.minimize(cost)
        status = solver.solve(model.cp)
        if status == cp_model.INFEASIBLE:
            return None
        assert status == cp_model.OPTIMAL
        model.cp.add(cost <= solver.value(cost))
        values.append(Fraction(solver.value(cost), scale))
    return values


@dataclass(eq=False)
class _Step:
    job: object
    number: int
    op: object
    fact: object
    start: object
    end: object
    uses: list = None
    leaves: object = None
    is_held: bool = False
    has_max_lag: bool = False

    @property
    def key(self):
        return self.job.name, self.number

    def at(self, event):
        return self.start if event == "start" else self.end


@dataclass(eq=False)
class _Run:
    """What the run that this step's use may lead looks like."""

    step: _Step
    exists: object
    leaves: object


class _Model:
    def __init__(self, shop, parts, horizon, lenient):
        self.shop, self.parts, self.lenient = shop, parts, lenient
        self.cp, self.horizon = cp_model.CpModel(), math.ceil(horizon) * parts
        self.true = self.cp.new_constant(1)
        self.is_open = cache(self._is_open)
        self.overshoots, self.changeovers, self.holds = [], [], []
        facts = {fact.key: fact for fact in shop.past}
        self.steps = {
            (job.name, number): self._step(job, number, op, facts.get((job.name, number)))
            for job in shop.jobs
            for number, op in zip(job.steps, job.operations, strict=True)
        }
        self.ends = {job.name: self._add_job(job) for job in shop.jobs}
        for link in shop.links:
            self._add_link(link)
        for step in self.steps.values():
            for way, used in step.uses:
                self._add_way(step, way, used)
        for pin in shop.pins:
            step = self.steps[pin.key]
            if pin.start >= shop.now:
                self.cp.add(step.start == self.ticks(pin.start))
                self.cp.add_bool_or(used for way, used in step.uses if _is_way_of(way, pin))
        for machine in shop.machines:
            self._add_machine(machine)
        self._add_resources()
        if shop.permutation:
            self._add_one_order()

    def ticks(self, time):
        assert (time * self.parts).denominator == 1
        return int(time * self.parts)

    def time(self, most=None):
        return self.cp.new_int_var(0, most or self.horizon, "")

    def flag(self):
        return self.cp.new_bool_var("")

    def latest(self, times):
        result = self.time(4 * self.horizon)
        self.cp.add_max_equality(result, [0, *times])
        return result

    def objective(self, name):
        jobs, ticks = self.shop.jobs, self.ticks
        late = [(job, self.ends[job.name] - ticks(job.due)) for job in jobs if job.due is not None]
        if name == "flow time":
            late = [(job, self.ends[job.name] - ticks(job.release)) for job in jobs]
        if name in ("tardiness", "flow time"):
            return sum(int(2 * job.weight) * self.latest([by]) for job, by in late), 2 * self.parts
        if name == "late jobs":
            flags = [self.flag() for _ in late]
            for flag, (_, by) in zip(flags, late, strict=True):
                self.cp.add(by <= 0).only_enforce_if(~flag)
            return sum(int(2 * job.weight) * f for f, (job, _) in zip(flags, late, strict=True)), 2
        if name == "moves":
            entries = self.shop.before.operations if self.shop.before else ()
            return sum(self._moved(entry) for entry in entries if entry.key in self.steps), 1
        if name == "resequenced":
            return sum(self._resequenced()), 1
        if name in ("makespan", "max tardiness"):
            times = self.ends.values() if name == "makespan" else (by for _, by in late)
            return self.latest(times), self.parts
        return sum(
            {"changeovers": self.changeovers, "overshoot": self.overshoots}[name]
        ), self.parts

    def _moved(self, entry):
        step, moved = self.steps[entry.key], self.flag()
        if step.fact is None:
            self.cp.add(step.start == self.ticks(entry.start)).only_enforce_if(~moved)
            same = (used for way, used in step.uses if way.machine == entry.machine)
            self.cp.add_bool_or([moved, *same])
        return moved

    def _resequenced(self):
        """Each machine's order among the steps of both plans is a circuit of its own."""
        entries = self.shop.before.operations if self.shop.before else ()
        known = [e for e in entries if e.key in self.steps and not self.steps[e.key].fact]
        known.sort(key=lambda entry: (entry.start, entry.end, entry.key))
        steps, stays = [self.steps[entry.key] for entry in known], [[] for _ in known]
        for machine in self.shop.machines:
            queue = [n for n, e in enumerate(known, 1) if e.machine == machine and e.end > e.start]
            wanted = {(0, n) for n, e in enumerate(known, 1) if e.machine == machine}
            wanted = (wanted - {(0, n) for n in queue[1:]}) | set(pairwise(queue))
            arcs = [(0, 0, self.flag())]
            for n, step in enumerate(steps, 1):
                there = [used for way, used in step.uses if way.machine == machine and way.duration]
                is_absent = self.flag()
                self.cp.add(sum(there) + is_absent == 1)
                self.cp.add_implication(~is_absent, ~arcs[0][2])
                arcs += (n, n, is_absent), (n, 0, self.flag())
            for a, b in product(range(len(steps) + 1), range(1, len(steps) + 1)):
                if a != b:
                    arcs.append((a, b, follows := self.flag()))
                    stays[b - 1] += [follows] * ((a, b) in wanted)
                    if a:
                        in_order = steps[b - 1].start >= steps[a - 1].start + (a > b)
                        self.cp.add(in_order).only_enforce_if(follows)
            self.cp.add_circuit(arcs)
            for n in (n for a, n in wanted if a == 0):
                uses = steps[n - 1].uses
                stays[n - 1] += [
                    u for way, u in uses if way.machine == machine and not way.duration
                ]
        for entry, step, own in zip(known, steps, stays, strict=True):
            own += [used for way, used in step.uses if way.machine is entry.machine is None]
            yield 1 - sum(own)

    def _step(self, job, number, op, fact):
        step = _Step(job, number, op, fact, self.time(), self.time())
        step.leaves, ways = step.end, [op, *op.alternatives]
        if fact is not None:
            self.cp.add(step.start == self.ticks(fact.start))
            self.cp.add(step.end == self.ticks(fact.end))
            step.uses = [(next(way for way in ways if _is_way_of(way, fact)), self.true)]
        else:
            self.cp.add(step.start >= self.ticks(max(job.release, op.not_before or 0, 0)))
            first = self.ticks(self.shop.now if op.begun is None else op.begun)
            self.cp.add(step.start >= first if op.begun is None else step.start == first)
            step.uses = [(way, self.flag()) for way in ways]
            self.cp.add_exactly_one(used for _, used in step.uses)
        return step

    def _add_way(self, step, way, used):
        length = step.fact.end - step.fact.start if step.fact else way.duration
        setup_end = step.start + self.ticks(min(length, way.setup))
        for needs, end in ((way.needs, step.end), (way.setup_needs, setup_end)) if length else ():
            self.holds += [(*need, step.start, end, used, bool(step.fact)) for need in needs]
        if step.fact is None and not (way.duration and self._batch_size(way.machine)):
            self._add_work(step, way, used)
        if step.fact is None and way.setup_needs:
            names = way.machine, *dict(way.needs + way.setup_needs + step.job.needs)
            self._add_timing(step.start, setup_end, used, names, way.setup, way.setup)

    def _add_work(self, step, way, used):
        names = way.machine, *dict(way.needs + step.job.needs)
        piece = self._piece(step, way, names) if step.op.may_pause else way.duration
        self._add_timing(step.start, step.end, used, names, way.duration, piece)

    def _piece(self, step, way, names):
        """The shortest piece that sparing pauses allow, as far as an ordinary week can keep it."""
        shop = self.shop
        is_pinned = any(pin.key == step.key and pin.start >= shop.now for pin in shop.pins)
        alike = [step]
        if self._batch_size(way.machine):
            visits = self._visits(way.machine)
            alike = [s for s, w, _ in visits if self._kind(s, w) == self._kind(step, way)]
        elif is_pinned or step.op.begun is not None:
            return 0
        waived = {rule for job, rule in shop.pause_waivers for s in alike if s.job.name == job}
        shortest = Fraction(1, 6) if shop.shortest_piece is None else shop.shortest_piece
        wanted = [way.duration] * any(s.has_max_lag for s in alike) * ("one piece" not in waived)
        wanted += [min(shortest, way.duration)] * ("shortest piece" not in waived)
        setup_open = self.is_open(*names, *dict(way.setup_needs), ordinary=True)
        setup = self.ticks(way.setup) if way.setup_needs else 0
        for piece in wanted if shop.pausing == "sparing" and way.duration else ():
            spans = self._spans(self.is_open(*names, ordinary=True), way.duration, piece)
            if any(all(setup_open[first : first + setup]) for first, _ in spans):
                return piece
        return 0

    def _spans(self, is_open, duration, piece):
        """The first and the last tick of each way to fit the work in."""
        duration = self.ticks(duration)
        ticks = [tick for tick, state in enumerate(is_open) if state]
        for first, last in zip(ticks, ticks[duration - 1 :], strict=False):
            runs = groupby(is_open[first : last + 1]) if last + 1 - first > duration else ()
            if all(len(list(run)) >= piece * self.parts for state, run in runs if state):
                yield first, last

    def _add_timing(self, start, end, used, names, duration, piece):
        is_open = self.is_open(*names)
        starts_by_length = {} if duration else {0: list(range(len(is_open)))}
        # The hour that a night gains when the clocks go back does not make a shift long enough.
        fits = (
            any(self._spans(self.is_open(*names, ordinary=True), duration, piece))
            if duration
            else False
        )
        fits = fits or (duration and self._has_overtime(names))
        for first, last in self._spans(is_open, duration, piece) if fits else ():
            starts_by_length.setdefault(last + 1 - first, []).append(first)
        cases = [self.flag() for _ in starts_by_length]
        self.cp.add_bool_or([~used, *cases])
        for case, (length, starts) in zip(cases, starts_by_length.items(), strict=True):
            self.cp.add(end == start + length).only_enforce_if(case)
            allowed = cp_model.Domain.from_values(starts)
            self.cp.add_linear_expression_in_domain(start, allowed).only_enforce_if(case)

    def _has_overtime(self, names):
        return bool(self.shop.hours_of(*names).overtime)

    def _is_open(self, name, *others, ordinary=False):
        """`ordinary` weeks have no downtime or overtime, and their clocks don't change."""
        shop, ticks = (
            self.shop,
            range(ORDINARY_HOURS * self.parts if ordinary else self.horizon + 1),
        )
        if others:
            each = self.is_open(name, ordinary=ordinary), self.is_open(*others, ordinary=ordinary)
            return [a and b for a, b in zip(*each, strict=True)]
        is_machine = name in shop.machines
        shifts = [shift for shift in shop.shifts if name and shift.machine == name]
        shifts = shifts or [shift for shift in shop.shifts if is_machine and not shift.machine]
        hours = {
            (24 * day + shift.start.hour + hour) % 168
            for shift in shifts
            for day in shift.days
            for hour in range((shift.end.hour - shift.start.hour) % 24 or 24)
        }
        down = {
            tick
            for period in (() if ordinary else shop.downtime)
            if (name and period.machine == name) or (is_machine and not period.machine)
            for tick in range(self.ticks(period.start), self.ticks(period.end))
        }
        extra = {
            tick
            for period in (() if ordinary else shop.overtime)
            if (name and period.machine == name) or (is_machine and not period.machine)
            for tick in range(self.ticks(period.start), self.ticks(period.end))
        }
        zone = ZoneInfo(shop.time_zone) if shop.time_zone and not ordinary else dt.UTC

        @cache
        def is_on_shift(hour):
            zero = shop.start.replace(tzinfo=zone).astimezone(dt.UTC)
            date = (zero + dt.timedelta(hours=hour)).astimezone(zone)
            return 24 * date.weekday() + date.hour in hours

        return [
            t not in down and (not shifts or t in extra or is_on_shift(t // self.parts))
            for t in ticks
        ]

    def _route(self, job):
        steps = [self.steps[job.name, number] for number in job.steps]
        if all(step.op.after is None for step in steps):
            return steps, list(pairwise(steps))
        return steps, [(self.steps[job.name, n], s) for s in steps for n in s.op.after or ()]

    def _add_job(self, job):
        steps, route = self._route(job)
        for earlier, later in route:
            self._add_wait(earlier, "end", later, "start", earlier.op)
            if earlier.op.holds_machine and not self._was_taken_off(earlier, route):
                earlier.leaves, earlier.is_held = self.latest([earlier.leaves, later.start]), True
            for trip, (a, a_used), (b, b_used) in product(
                self.shop.transports, earlier.uses, later.uses
            ):
                if (trip.from_machine, trip.to_machine) == (
                    a.machine,
                    b.machine,
                ) and not later.fact:
                    in_time = later.start >= earlier.end + self.ticks(trip.duration)
                    self.cp.add(in_time).only_enforce_if([a_used, b_used])
        end, facts = self.latest(step.end for step in steps), [s.fact for s in steps if s.fact]
        if job.deadline is not None and all(fact.end <= job.deadline for fact in facts):
            self._add_limit(end - self.ticks(job.deadline))
        if job.needs:
            start, lasts = self.time(), self.flag()
            self.cp.add_min_equality(start, [step.start for step in steps])
            self.cp.add(end <= start).only_enforce_if(~lasts)
            self.holds += [(*need, start, end, lasts, bool(facts)) for need in job.needs]
        return end

    def _was_taken_off(self, step, route):
        """Another step has begun on the machine that this one should still be holding."""
        if step.fact is None or all(later.fact for earlier, later in route if earlier is step):
            return False
        there = (fact for fact in self.shop.past if fact.machine == step.fact.machine)
        return any(step.fact.start < fact.start < fact.end for fact in there)

    def _add_link(self, link):
        def ends(name, number, side):
            steps, route = self._route(next(job for job in self.shop.jobs if job.name == name))
            inner = [pair[side] for pair in route]
            return [s for s in steps if s.number == number or (number is None and s not in inner)]

        first, second = link.kind.split("-")
        for earlier in ends(link.from_job, link.from_step, 0):
            for later in ends(link.to_job, link.to_step, 1):
                self._add_wait(earlier, first, later, second, link)

    def _add_wait(self, earlier, first, later, second, lags):
        wait, now = later.at(second) - earlier.at(first), self.shop.now
        earlier.has_max_lag |= first == "end" and lags.max_lag is not None
        if earlier.fact and later.fact:
            return
        soonest = now + (first == "end") * min(way.duration for way, _ in earlier.uses)
        if not later.fact or soonest + lags.min_lag <= getattr(later.fact, second):
            self.cp.add(wait >= self.ticks(lags.min_lag))
        if lags.max_lag is not None:
            self._add_limit(wait - self.ticks(lags.max_lag))

    def _add_limit(self, excess):
        if self.lenient:
            self.overshoots.append(self.latest([excess]))
        else:
            self.cp.add(excess <= 0)

    def _batch_size(self, machine):
        return next((b.size for b in self.shop.batch_machines if b.machine == machine), None)

    def _visits(self, machine):
        return [
            (step, way, used)
            for step in self.steps.values()
            for way, used in step.uses
            if way.machine == machine and way.duration and not step.fact
        ]

    def _past_runs(self, machine):
        begun = [
            step
            for step in self.steps.values()
            if step.fact and step.fact.machine == machine
            if step.fact.end > step.fact.start or step.is_held
        ]
        runs = []
        for step in sorted(begun, key=lambda step: (step.fact.start, step.fact.end)):
            joins = runs and self._batch_size(machine) and runs[-1][0].fact.start == step.fact.start
            runs[-1:] = [[*runs[-1], step]] if joins else [*runs[-1:], [step]]
        return runs

    def _add_machine(self, machine):
        visits, past = self._visits(machine), self._past_runs(machine)
        family = None
        for run in past:
            setup = self._setup(machine, family, run[0].job.family)
            self.changeovers.append(self.ticks(setup.duration) if setup else 0)
            family = run[-1].job.family
        if self._batch_size(machine):
            runs = self._batches(machine, visits)
        else:
            runs = [_Run(step, used, step.leaves) for step, _, used in visits]
        free = self.latest(step.leaves for run in past for step in run)
        arcs = [(0, 0, self.flag())]
        for node, run in enumerate(runs, 1):
            self.cp.add_implication(run.exists, ~arcs[0][2])
            first = self._follows(machine, family, free, run.step)
            arcs += [(0, node, first), (node, 0, self.flag()), (node, node, ~run.exists)]
        for (a, run), (b, later) in permutations(enumerate(runs, 1), 2):
            arcs.append((a, b, self._follows(machine, run.step.job.family, run.leaves, later.step)))
        self.cp.add_circuit(arcs)

    def _setup(self, machine, *families):
        setups = [s for s in self.shop.setups if (s.from_family, s.to_family) == families]
        return next((s for name in (machine, None) for s in setups if s.machine == name), None)

    def _follows(self, machine, family, free, step):
        follows, setup = self.flag(), self._setup(machine, family, step.job.family)
        duration = setup.duration if setup else 0
        if setup and setup.forbidden:
            self.cp.add(follows == 0)
        done = free + self.ticks(duration)
        if duration and self.shop.changeover_time == "open":
            begins, done = self.time(), self.time()
            self.cp.add(begins >= free).only_enforce_if(follows)
            self._add_timing(begins, done, follows, (machine,), duration, 0)
        self.cp.add(step.start >= done).only_enforce_if(follows)
        self.changeovers.append(self.ticks(duration) * follows)
        return follows

    def _batches(self, machine, visits):
        """Each run is led by its longest member, which gives it its times."""
        joins = {pair: self.flag() for pair in product(range(len(visits)), repeat=2)}
        runs = []
        for at, (step, way, used) in enumerate(visits):
            self.cp.add(sum(joins[at, other] for other in range(len(visits))) == used)
            self._add_work(step, way, joins[at, at])
            leaves, load = self.time(4 * self.horizon), 0
            for other, (mate, mate_way, _) in enumerate(visits):
                joined = joins[other, at]
                alike = self._kind(step, way) == self._kind(mate, mate_way)
                self.cp.add(joined <= joins[at, at] * (alike and mate_way.duration <= way.duration))
                for rule in mate.start == step.start, mate.end == step.end, leaves >= mate.leaves:
                    self.cp.add(rule).only_enforce_if(joined)
                load += joined * (mate.job.size if mate.op.size is None else mate.op.size)
            self.cp.add(load <= self._batch_size(machine))
            runs.append(_Run(step, joins[at, at], leaves))
        return runs

    def _kind(self, step, way):
        return self.shop.run_kind(
            self.shop.steps[self.shop.places[step.job.name, step.number]], way
        )

    def _add_resources(self):
        """The load counts wherever a hold starts that has not begun."""
        capacities = {resource.name: resource.capacity for resource in self.shop.resources}
        for hold in self.holds:
            name, load, start, _, used, has_begun = hold
            for other in [] if has_begun else self.holds:
                if other is not hold and other[0] == name:
                    covers, is_later, is_over = self.flag(), self.flag(), self.flag()
                    self.cp.add(other[2] > start).only_enforce_if(is_later)
                    self.cp.add(other[3] <= start).only_enforce_if(is_over)
                    self.cp.add_bool_or([covers, is_later, is_over, ~other[4]])
                    load += other[1] * covers
            if not has_begun:
                self.cp.add(load <= capacities[name]).only_enforce_if(used)

    def _add_one_order(self):
        ranks = {job.name: self.time(len(self.shop.jobs)) for job in self.shop.jobs}
        certain, possible = [], []
        for machine in self.shop.machines:
            visits, past = self._visits(machine), self._past_runs(machine)
            for (a, _, a_used), (b, _, b_used) in permutations(visits, 2):
                if a.job is not b.job:
                    is_first = self.flag()
                    self.cp.add(a.start >= b.start).only_enforce_if([~is_first, a_used, b_used])
                    self.cp.add(ranks[a.job.name] < ranks[b.job.name]).only_enforce_if(is_first)
            certain += [pair for runs in combinations(past, 2) for pair in product(*runs)]
            for begun, (step, _, used) in product([s for run in past for s in run], visits):
                possible.append((begun, step, used))
                if all(way.machine == machine and way.duration for way, _ in step.uses):
                    certain.append((begun, step))
        if _has_circle([(a.job.name, b.job.name) for a, b in certain if a.job is not b.job]):
            return
        for a, b, used in [*possible, *((a, b, self.true) for a, b in certain)]:
            if a.job is not b.job:
                self.cp.add(ranks[a.job.name] < ranks[b.job.name]).only_enforce_if(used)


def _is_way_of(way, entry):
    needs = sorted(way.needs + way.setup_needs)
    return way.machine == entry.machine and needs == sorted(entry.needs)


def _has_circle(pairs):
    order = TopologicalSorter()
    for earlier, later in pairs:
        order.add(later, earlier)
    try:
        order.prepare()
    except CycleError:
        return True
    return False
