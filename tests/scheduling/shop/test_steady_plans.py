"""Repairs, frozen periods and promises. ORACLE_SHOPS=5000 makes a long run against the oracle."""

import math
import os
from dataclasses import replace

import pytest

from lagshop import Alternative, Downtime, InputError, Job, Operation, Plan, Shop, promise, solve
from scheduling.benchmarks.catalogue.factory import plant_factory
from scheduling.benchmarks.week import with_rush_order, with_stoppage
from scheduling.shop.checking.checker import check
from scheduling.shop.checking.objectives import job_ends, resequenced_steps
from scheduling.shop.explaining.differences import change_counts
from scheduling.shop.model import PlannedOperation
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.shop import only_jobs
from scheduling.shop.search.indexing.grid import working_grid
from tests.scheduling.shop.oracle import best_values
from tests.scheduling.shop.random_shops import random_plant, random_shop, random_week

SEEDS = range(0, int(os.environ.get("ORACLE_SHOPS", 200)) // 4, 25)
QUICK = {"work_limit": 2_000_000, "workers": 1}


def line(*names, **more):
    steps = [Operation("Saw", 6), Operation("Mill", 3)]
    return Shop([Job(name, steps, due=more.pop(name, None)) for name in names], **more)


def planned(*rows):
    return Plan([PlannedOperation(*row) for row in rows])


def starts(plan):
    return {entry.job: entry.start for entry in reversed(plan.operations)}


MONDAY = planned(
    *(("A", 1, "Saw", 0, 6), ("A", 2, "Mill", 6, 9), ("B", 1, "Saw", 6, 12)),
    *(("B", 2, "Mill", 12, 15), ("C", 1, "Saw", 20, 26), ("C", 2, "Mill", 26, 29)),
)


def test_a_repair_shifts_only_as_far_as_it_must():
    shop = line("A", "B", "C", downtime=[Downtime("Saw", 0, 1)], B=9, objective="tardiness")
    result = solve(shop, start_from=MONDAY, repair=True)
    assert starts(result.plan) == {"A": 1, "B": 7, "C": 20}
    counts = change_counts(MONDAY, result.plan)
    assert (counts["moved"], counts["slid"], counts["resequenced"]) == (4, 4, 0)
    assert result.status == "feasible"


def test_a_repair_does_not_close_the_gap_of_a_cancelled_job():
    assert starts(solve(line("B", "C"), start_from=MONDAY, repair=True).plan) == {"B": 6, "C": 20}


@pytest.mark.parametrize(("due", "wanted"), [(30, (0, 6, 12)), (9, (6, 12, 0))])
def test_a_new_job_takes_a_gap_and_pushes_only_if_it_would_be_late(due, wanted):
    shop = line("A", "B", "C", "D", D=due, objective="tardiness")
    found = starts(solve(shop, start_from=MONDAY, repair=True).plan)
    assert (found["A"], found["B"], found["D"], found["C"]) == (*wanted, 20)


def test_a_repair_changes_the_order_where_a_deadline_forces_it():
    shop = line("A", "B", "C")
    shop = replace(
        shop, jobs=[replace(j, deadline=9 if j.name == "B" else None) for j in shop.jobs]
    )
    found = starts(solve(shop, start_from=MONDAY, repair=True).plan)
    assert (found["B"], found["C"]) == (0, 20)


def test_the_frozen_period_keeps_its_order_and_the_rest_is_free():
    shop = line("A", "B", "C", B=99, C=9, objective="tardiness")
    result = solve(shop, start_from=MONDAY, frozen=5, **QUICK)
    assert (starts(result.plan)["A"], starts(result.plan)["C"]) == (0, 6)
    assert (result.objective, result.repaired["tardiness"]) == (6, 20)
    assert not any(entry.pinned for entry in result.plan.operations)
    assert solve(shop, start_from=MONDAY, **QUICK).objective == 0


def test_a_later_step_does_not_slip_in_before_a_frozen_one():
    steps = [Operation("Saw", 2, alternatives=[Alternative("Knife", 9)])]
    shop = Shop([Job("A", steps, release=3), Job("B", steps)], objective="flow time")
    before = planned(("A", 1, "Saw", 3, 5), ("B", 1, "Saw", 9, 11))
    assert starts(solve(shop, start_from=before, frozen=4, **QUICK).plan) == {"A": 3, "B": 5}


def test_no_machine_waits_beyond_the_frozen_period_for_a_step_that_has_slid():
    steps = [Operation("Saw", 2)]
    shop = Shop([Job("A", steps, release=30), Job("B", steps)], objective="flow time")
    before = planned(("A", 1, "Saw", 3, 5), ("B", 1, "Saw", 9, 11))
    assert starts(solve(shop, start_from=before, frozen=4, **QUICK).plan) == {"A": 30, "B": 4}


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ({"repair": True}, "no earlier plan"),
        ({"start_from": MONDAY, "frozen": -1}, "negative"),
        ({"start_from": MONDAY, "frozen": 1, "repair": True}, "only one"),
        ({"start_from": MONDAY, "repair": True, "method": "dispatch"}, "only the method auto"),
    ],
)
def test_what_makes_no_sense_is_refused(arguments, problem):
    with pytest.raises(InputError, match=problem):
        solve(line("A"), **arguments)


@pytest.mark.parametrize("event", ["stoppage", "rush order"])
def test_a_plant_is_repaired_in_order_and_a_frozen_period_does_no_worse(event):
    shop = plant_factory("plant", 40, 110, 2)
    before = solve(shop, **QUICK).plan
    now = sorted(entry.start for entry in before.operations)[40]
    shop = with_stoppage(shop, before, now) if event == "stoppage" else with_rush_order(shop, now)
    repaired = solve(shop, start_from=before, now=now, repair=True, **QUICK)
    frozen = solve(shop, start_from=before, now=now, frozen=480, **QUICK)
    assert resequenced_steps(before, repaired.plan) == []
    assert frozen.objective <= repaired.objective
    soon = Plan([entry for entry in before.operations if entry.start < now + 480])
    assert resequenced_steps(soon, frozen.plan) == []


def test_a_promise_uses_the_others_slack_and_tells_what_a_sooner_one_costs():
    answer = promise(line("A", "B", "C", "D", A=9, B=21, D=9), MONDAY)
    assert (answer["status"], answer["ends"]) == ("optimal", {"D": 15})
    [job] = answer["jobs"]
    assert (job["late_by"], job["sooner"]["end"], job["sooner"]["harmed"]) == (6, 9, {"A": 6})


def test_each_promise_binds_the_next():
    shop = line("A", "B", "C", "D", "E", "F")
    answer = promise(shop, MONDAY, ["E", "D"])
    assert answer["ends"] == {"E": 21, "D": 33}
    assert "F" in answer["notes"][0]
    plan = Plan([PlannedOperation(**entry) for entry in answer["operations"]])
    assert check(only_jobs(shop, "ABCDE"), plan) == ()
    assert all(job_ends(plan)[job] <= end for job, end in job_ends(MONDAY).items())


@pytest.mark.parametrize(("jobs", "problem"), [("A", "in the plan already"), ("Z", "no such job")])
def test_only_a_job_that_the_plan_lacks_gets_a_promise(jobs, problem):
    with pytest.raises(InputError, match=problem):
        promise(line("A", "B", "C", "D"), MONDAY, jobs)


def least(shop, name, found):
    times = [entry.start for entry in (shop.before.operations if shop.before else ())]
    parts = math.lcm(working_grid(shop), *(time.denominator for time in times))
    horizon = max([found, shop.now, *times]) + (24 * 7 * 3 if shop.shifts else 200)
    values = best_values(shop, [name], parts, horizon)
    return values and values[0]


def free_pauses(make, seed):
    return replace(make(seed), pausing="free", now=0)


@pytest.mark.parametrize("first", SEEDS)
@pytest.mark.parametrize("make", [random_shop, random_plant])
def test_a_repair_resequences_no_more_than_the_oracle_must(make, first):
    for seed in range(first, first + 25):
        shop = as_of(*random_week(free_pauses(make, seed), seed))
        if shop.before is not None:
            plan = solve(shop, repair=True, work_limit=50_000_000).plan
            fewest = least(shop, "resequenced", plan.makespan if plan else 0)
            assert (plan and len(resequenced_steps(shop.before, plan))) == fewest, seed


@pytest.mark.parametrize("first", SEEDS)
@pytest.mark.parametrize("make", [random_shop, random_plant])
def test_a_promise_is_the_oracles_earliest_end(make, first):
    for seed in range(first, first + 25):
        shop, _, _ = random_week(free_pauses(make, seed), seed)
        *old, new = shop.jobs
        plan = solve(only_jobs(shop, [job.name for job in old]), work_limit=20_000, workers=1).plan
        if plan is None:
            continue
        end, ends = promise(shop, plan)["ends"][new.name], job_ends(plan)
        limits = (
            max(ends[job.name], ends[job.name] if job.due is None else job.due) for job in old
        )
        held = [
            replace(
                job, weight=0, deadline=limit if job.deadline is None else min(limit, job.deadline)
            )
            for job, limit in zip(old, limits, strict=True)
        ]
        flow = least(replace(shop, jobs=[*held, replace(new, weight=1)]), "flow time", end or 0)
        assert end == (None if flow is None else flow + new.release), seed
