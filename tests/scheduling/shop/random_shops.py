"""Seeded small shops over the whole input language, and weeks in which things go wrong."""

import datetime as dt
import random
from dataclasses import replace
from fractions import Fraction

from scheduling.shop.model import (
    Alternative,
    BatchMachine,
    Downtime,
    Job,
    Link,
    Operation,
    Overtime,
    Plan,
    Resource,
    Setup,
    Shift,
    Shop,
    Transport,
)
from scheduling.shop.model.links import LINK_KINDS
from scheduling.shop.model.objectives import OBJECTIVES
from scheduling.shop.solver import solve

MACHINES = "XYZ"
FAMILIES = "pqr"
RESOURCES = ("Ann", "Crew")
SHAPES = ((3, 3), (3, 2, 2), (2, 2, 2, 1), (4, 1, 2), (1, 1, 1, 1, 2))
PLANT_FEATURES = (
    *("links", "forks", "resources", "job needs", "batches", "blocking", "transport"),
    *("first setups", "bans", "open changeovers"),
)


def random_shop(seed):
    return _Maker(seed, ()).shop()


def random_plant(seed):
    draw = random.Random(f"features {seed}")
    return _Maker(seed, draw.sample(PLANT_FEATURES, draw.choice([1, 2, 3, 5, 10]))).shop()


def random_pausing(seed):
    """A small plant whose steps mostly may pause, in short shifts, near a change of the clocks."""
    draw = random.Random(f"pausing {seed}")
    maker = _Maker(f"pausing {seed}", draw.sample(PLANT_FEATURES, draw.choice([0, 0, 1, 2])))
    shop = maker.shop()
    names = [None, None, *MACHINES, *shop.capacities]

    def pausing(job):
        steps = [replace(op, may_pause=draw.random() < 0.8) for op in job.operations]
        return replace(job, operations=steps)

    day = draw.choice([dt.datetime(2026, 3, 28), dt.datetime(2026, 10, 24)])
    return replace(
        shop,
        jobs=list(map(pausing, shop.jobs)),
        shifts=[maker.shift(names) for _ in range(draw.choice([0, 1, 1, 2]))],
        downtime=[maker.downtime(names) for _ in range(draw.choice([1, 2, 4]))],
        start=day + dt.timedelta(hours=draw.randrange(25)),
        time_zone=draw.choice(["", "Europe/Berlin"]),
        pausing=draw.choice(["sparing", "sparing", "sparing", "free"]),
        shortest_piece=draw.choice([None, 0, Fraction(1, 2), 1, 2, 2, 3]),
    )


def random_overtime(seed):
    """A small plant with short shifts and overtime, some of whose steps have their own release."""
    draw = random.Random(f"overtime {seed}")
    maker = _Maker(f"overtime {seed}", draw.sample(PLANT_FEATURES, draw.choice([0, 0, 1, 3])))
    shop = maker.shop()
    names = [None, None, *MACHINES, *shop.capacities]

    def released(job):
        times = (maker.time(*range(20)) if draw.random() < 0.15 else None for _ in job.steps)
        steps = zip(job.operations, times, strict=True)
        return replace(
            job,
            operations=[
                op if op.begun is not None else replace(op, not_before=t) for op, t in steps
            ],
        )

    starts = [maker.time(*range(-3, 50)) for _ in range(draw.choice([1, 2, 5]))]
    return replace(
        shop,
        jobs=list(map(released, shop.jobs)),
        shifts=[maker.shift(names) for _ in range(draw.choice([1, 1, 2, 3]))],
        overtime=[Overtime(draw.choice(names), t, t + draw.choice([1, 3, 8, 30])) for t in starts],
    )


def random_week(shop, seed):
    """The shop after some mishaps, a plan from before them with what was recorded, and now."""
    draw = random.Random(f"week {seed}")
    shop = replace(shop, now=0, jobs=[_not_begun(job) for job in shop.jobs])
    result = solve(shop, work_limit=draw.choice([1, 20_000]), workers=1)
    if not (result.plan or result.fallback):
        return shop, None, None
    plan = result.plan or result.fallback.plan
    starts = [entry.start for entry in plan.operations]
    now = int(draw.choice(starts)) + draw.randint(0, 2) if draw.random() < 0.8 else None
    shift = draw.choice([0, 0, 0, 0, 1, Fraction(1, 2)])
    keeps_record = now is not None and draw.random() < 0.5

    def recorded(entry):
        entry = replace(entry, start=entry.start + shift, end=entry.end + shift)
        if now is None or entry.start >= now:
            return replace(entry, pinned=draw.random() < 0.1)
        if not keeps_record or draw.random() < 0.4:
            return entry
        start = min(now, max(0, entry.start + draw.choice([0, 0, -1, 1, 2])))
        end = max(start, entry.end + draw.choice([0, -1, 1, 3]))
        if end <= now:
            return replace(entry, actual_start=start, actual_end=end)
        return replace(entry, actual_start=start, remaining=draw.choice([None, 1, 3]))

    entries = [recorded(entry) for entry in plan.operations if draw.random() < 0.95]
    if draw.random() < 0.5:
        start = (now or 0) + draw.randint(-2, 3)
        stoppage = Downtime(draw.choice(MACHINES), start, start + draw.randint(1, 5))
        shop = replace(shop, downtime=[*shop.downtime, stoppage])
    if draw.random() < 0.3:
        steps = [Operation(draw.choice(MACHINES), draw.randint(1, 4))]
        shop = replace(shop, jobs=[*shop.jobs, Job("Rush", steps, due=now or 0, family="p")])
    return shop, Plan(entries), now


def _not_begun(job):
    return replace(job, operations=[replace(op, begun=None) for op in job.operations])


class _Maker:
    def __init__(self, seed, features):
        self.draw = random.Random(seed)
        self.features = features
        self.now = self.draw.randint(1, 5) if self.sometimes(0.15) else 0
        self.has_fractions = self.sometimes(0.15)
        self.families = FAMILIES[:2] if "batches" in features else FAMILIES

    def sometimes(self, chance, feature=None):
        return (feature is None or feature in self.features) and self.draw.random() < chance

    def time(self, *choices):
        time = self.draw.choice(choices)
        return time + Fraction(1, 2) if self.has_fractions and self.sometimes(0.3) else time

    def shop(self):
        draw = self.draw
        jobs = [self.job(f"J{n}", count) for n, count in enumerate(draw.choice(SHAPES))]
        has_setups = {"first setups", "bans", "open changeovers"} & {*self.features}
        has_resources = {"resources", "job needs"} & {*self.features}
        names = [None, *MACHINES, *(RESOURCES if has_resources else ())]
        pairs = [(a, b) for a in MACHINES for b in MACHINES]
        return Shop(
            jobs,
            unit="h",
            permutation=self.sometimes(0.15),
            objective=", ".join(draw.sample(OBJECTIVES, draw.choice([1, 1, 2, 3]))),
            setups=self.setups() if has_setups or self.sometimes(0.5) else (),
            downtime=[self.downtime(names) for _ in range(draw.choice([0, 0, 1, 3]))],
            shifts=[self.shift(names) for _ in range(draw.choice([0, 0, 0, 1, 3]))],
            start=dt.datetime(2026, 1, draw.randint(1, 7), draw.randrange(24)),
            now=self.now,
            timing=draw.choice(["safe", "earliest"]),
            links=[self.link(jobs) for _ in range(3) if self.sometimes(0.5, "links")],
            resources=[Resource("Ann"), Resource("Crew", draw.randint(2, 3))] * bool(has_resources),
            batch_machines=[
                BatchMachine(name, draw.randint(2, 3))
                for name in MACHINES
                if self.sometimes(0.6, "batches")
            ],
            transports=[
                Transport(*pair, self.time(0, 1, 2, 4))
                for pair in pairs
                if self.sometimes(0.5, "transport")
            ],
            changeover_time="open" if "open changeovers" in self.features else "clock",
        )

    def job(self, name, count):
        draw = self.draw
        begun = draw.randrange(self.now) if self.now and self.sometimes(0.3) else None
        operations = [self.operation(begun if at == 0 else None) for at in range(count)]
        if self.sometimes(0.6, "forks"):
            order = draw.sample(range(count), count)
            for rank, at in enumerate(order):
                after = [other + 1 for other in order[:rank] if self.sometimes(0.6)]
                operations[at] = replace(operations[at], after=after)
        return Job(
            name,
            operations,
            release=self.time(*range(-2, 10)) if begun is None and self.sometimes(0.3) else 0,
            due=self.time(*range(-3, 21)) if self.sometimes(0.8) else None,
            deadline=self.time(*range(5, 45)) if self.sometimes(0.2) else None,
            weight=draw.choice([0, 1, 1, 2, 5, Fraction(3, 2)]),
            family=draw.choice(self.families),
            needs={draw.choice(RESOURCES): 1} if self.sometimes(0.5, "job needs") else (),
            size=draw.choice([1, 1, 2]),
        )

    def operation(self, begun):
        draw = self.draw
        count = 1 if begun is not None else draw.choice([1, 1, 1, 2, 3])
        ways = [self.way(machine) for machine in draw.sample(MACHINES, count)]
        if begun is None and self.sometimes(0.15, "resources"):
            ways.append(self.way(ways[0].machine))
        first, *others = {(w.machine, *sorted(dict(w.all_needs))): w for w in ways}.values()
        min_lag = self.time(0, 0, 0, 0, 1, 4, -1, -6)
        can_hold = all(way.duration and way.machine for way in (first, *others))
        return Operation(
            first.machine,
            first.duration,
            min_lag,
            draw.choice([None, None, None, min_lag, min_lag + 2, min_lag + 12]),
            alternatives=others,
            may_pause=self.sometimes(0.4),
            begun=begun,
            setup=first.setup,
            needs=first.needs,
            setup_needs=first.setup_needs,
            holds_machine=can_hold and self.sometimes(0.5, "blocking"),
            size=draw.choice([None, None, 1]),
        )

    def way(self, machine):
        draw, duration = self.draw, self.time(0, 1, 1, 2, 3, 5, 7)
        if not self.sometimes(0.6, "resources"):
            return Alternative(machine, duration)
        needs = draw.choice([{"Ann": 1}, {"Crew": 1}, {"Crew": 1}, {"Crew": 2}, RESOURCES])
        if duration >= 1 and self.sometimes(0.3):
            setup = draw.randint(1, int(duration))
            return Alternative(machine, duration, setup=setup, setup_needs=needs)
        return Alternative(None if self.sometimes(0.25) else machine, duration, needs=needs)

    def link(self, jobs):
        draw = self.draw
        first, second = draw.choice(jobs), draw.choice(jobs)
        if first is second and self.sometimes(0.7):
            first, second = draw.sample(jobs, 2)
        min_lag = self.time(0, 0, 0, 2, -3)
        return Link(
            first.name,
            draw.choice([None, *first.steps]),
            second.name,
            draw.choice([None, *second.steps]),
            min_lag,
            draw.choice([None, None, min_lag, min_lag + 3, min_lag + 10]),
            draw.choice([*LINK_KINDS, "end-start"]),
        )

    def shift(self, names):
        draw, start = self.draw, self.draw.randrange(24)
        hours = dt.time(start), dt.time((start + draw.choice([4, 6, 9, 14, 24])) % 24)
        return Shift(draw.choice(names), draw.sample(range(7), draw.randint(3, 7)), *hours)

    def downtime(self, names):
        start = self.time(*range(-2, 16))
        return Downtime(self.draw.choice(names), start, start + self.draw.randint(1, 6))

    def setups(self):
        return [
            Setup(machine, first, second, forbidden=True)
            if self.sometimes(0.15, "bans")
            else Setup(machine, first, second, self.time(0, 1, 2, 9))
            for machine in (None, "X")
            for first in (*FAMILIES, *[None] * ("first setups" in self.features))
            for second in FAMILIES
            if self.sometimes(0.6)
        ]
