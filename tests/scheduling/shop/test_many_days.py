"""Each day's plan is made from the last, with reports, new orders and a start that moves on.

Some days have progress or overtime, and some are repaired or have a frozen period.

MANY_DAYS=2000 makes a long run.
"""

import os
import random
from dataclasses import replace

import pytest

from reports.delimited import write_csv
from scheduling.shop.explaining.verdict import judge
from scheduling.shop.model import Downtime, Overtime, StepProgress
from scheduling.shop.reading.plans import read_plan_file
from scheduling.shop.solver import solve
from scheduling.shop.writing.entries import Entries
from scheduling.shop.writing.record import plain_table
from tests.scheduling.shop.planted_shops import FEATURES, planted_shop

DAYS_A_PLANT = 10
PLANTS = int(os.environ.get("MANY_DAYS", 50)) // DAYS_A_PLANT
WORK = 300_000
# The test makes its own pins and past. Bans are left out, as an order alone may have no way round.
RULES = [feature for feature in FEATURES if feature not in ("pins", "past", "bans")]


class Plant:
    """Its own times count from the first day. Each export counts from its own start."""

    def __init__(self, seed):
        self.draw = draw = random.Random(f"days {seed}")
        features = draw.sample(RULES, draw.choice([1, 2, 4, 7, 12]))
        self.whole, planted = planted_shop(seed, features, 30)
        starts = {entry.job: entry.start for entry in reversed(planted.operations)}
        self.to_come = sorted(self.whole.jobs, key=lambda job: -starts[job.name])
        self.orders = [self.to_come.pop() for _ in range(8)]
        self.downtime = list(self.whole.downtime)
        self.overtime, self.progress = [], []
        self.day_length = int(planted.makespan) // 16 + 2
        self.zero = self.now = 0

    def export(self):
        zero, names = self.zero, {job.name for job in self.orders}

        def since(time):
            return None if time is None else time - zero

        return replace(
            self.whole,
            start=self.whole.date_of(zero),
            jobs=[
                replace(
                    j,
                    release=since(j.release),
                    due=since(j.due),
                    deadline=since(j.deadline),
                    quantity=7,
                )
                for j in self.orders
            ],
            links=[link for link in self.whole.links if {link.from_job, link.to_job} <= names],
            downtime=[Downtime(d.machine, since(d.start), since(d.end)) for d in self.downtime],
            overtime=[Overtime(o.machine, since(o.start), since(o.end)) for o in self.overtime],
            progress=[report for report in self.progress if report.job in names],
        )

    def live_a_day(self, plan):
        """Returns the plan with the floor's reports, still counted from the old start."""
        draw, since = self.draw, self.now - self.zero
        self.now += draw.randint(1, self.day_length)
        now = self.now - self.zero
        told, self.progress = plan.operations, []
        if draw.random() < 0.5:
            told = [self.report(entry, since, now) for entry in told]
        else:
            near = (e for e in told if e.end > since and e.start < now + 30 and not e.is_recorded)
            self.progress = [self.progress_of(e) for e in near if draw.random() < 0.4]
        if draw.random() < 0.3:
            start = self.now + draw.randint(0, 600)
            self.overtime.append(
                Overtime(draw.choice([None, *self.whole.machines]), start, start + 240)
            )
        unfinished = {entry.job for entry in plan.operations if entry.end > since}
        self.orders = [job for job in self.orders if job.name in unfinished or draw.random() < 0.5]
        self.orders += [self.to_come.pop() for _ in range(draw.randint(1, 2))]
        if draw.random() < 0.3:
            start = self.now + draw.randint(-20, 60)
            self.downtime.append(Downtime(draw.choice(self.whole.machines), start, start + 90))
        if draw.random() < 0.6:
            self.zero = draw.choice([self.now, draw.randint(self.zero, self.now)])
        return replace(plan, operations=told)

    def progress_of(self, entry):
        """A step that had begun when the plan was made is at least still running."""
        statuses = ["done", "started"] + ["not started", "interrupted"] * (not entry.begun)
        status = self.draw.choice(statuses)
        done = self.draw.choice([None, 2, 5]) if status in ("started", "interrupted") else None
        return StepProgress(*entry.key, status, quantity_done=done)

    def report(self, entry, since, now):
        draw = self.draw
        if entry.begun and entry.end <= since:
            return entry
        if not entry.begun and entry.start >= now + 30:
            return replace(entry, pinned=draw.random() < 0.02)
        if draw.random() < 0.6:
            return entry
        start = entry.start
        if not entry.begun:
            start = min(now, max(since, start + draw.randint(-15, 25)))
            entry = replace(entry, actual_start=start if draw.random() < 0.7 else None)
        end = max(start, since, entry.end + draw.randint(-20, 40))
        if end <= now:
            return replace(entry, actual_end=end)
        return replace(entry, remaining=draw.choice([None, draw.randint(1, 120)]))


def through_a_file(old_shop, plan, shop, path):
    """The plan is written as it stands, and its reports are typed into that file."""
    entries = Entries(replace(judge(old_shop, replace(plan, operations=())), plan=plan))
    write_csv(plain_table(entries), path)
    reading = read_plan_file(path, shop)
    assert (reading.warnings, reading.cautions) == ((), ())
    return reading.plan


def assert_keeps_the_past(old_shop, before, shop, after):
    started = [after.by_step[each.key] for each in shop.progress if each.status == "started"]
    taken = {entry.machine for entry in started if entry.begun}
    # Of two steps that are reported as started on one machine, the earlier was interrupted.
    ousted = {e.key for e in started if not e.begun and e.rest and e.rest.is_resumed}
    for old in before.operations:
        new = after.by_step.get(old.key)
        if old.begun and new is not None and not (old.key in ousted and old.machine in taken):
            assert (new.begun, new.machine) == (True, old.machine)
            assert shop.date_of(new.start) == old_shop.date_of(old.start)
            assert old.end > before.now or shop.date_of(new.end) == old_shop.date_of(old.end)


@pytest.mark.parametrize("seed", range(PLANTS))
def test_the_past_stays_each_plan_passes_its_check_and_there_is_always_a_next_step(seed, tmp_path):
    plant = Plant(seed)
    shop = plant.export()
    result = solve(shop, work_limit=WORK, workers=1)
    for day in range(DAYS_A_PLANT):
        old_shop, before = shop, result.plan or result.fallback.plan
        told = plant.live_a_day(before)
        shop, now = plant.export(), plant.now - plant.zero
        if day % 2:
            told = through_a_file(old_shop, told, shop, tmp_path / "plan.csv")
        steady = plant.draw.choice([{}, {"repair": True}, {"frozen": plant.day_length}])
        result = solve(shop, start_from=told, now=now, work_limit=WORK, workers=1, **steady)
        assert result.plan or result.fallback, day
        after = result.plan or result.fallback.plan
        assert_keeps_the_past(old_shop, before, shop, after)
        assert all(entry.begun or entry.start >= now for entry in after.operations), day
        written = through_a_file(shop, after, shop, tmp_path / "plan.csv")
        for verdict in judge(shop, written, now=now), judge(shop, written):
            pairs = zip(verdict.plan.operations, after.operations, strict=True)
            assert [pair for pair in pairs if pair[0] != pair[1]] == [], day
            assert result.plan is None or verdict.violations == (), day
