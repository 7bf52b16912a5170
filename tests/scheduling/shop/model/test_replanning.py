"""What a plan's own record says when now is not given."""

import datetime as dt
from dataclasses import replace

import pytest

from scheduling import BatchMachine, Job, Operation, Plan, PlannedOperation, Shift, Shop, check
from scheduling.shop.explaining.verdict import judge

WELD = [Operation("Booth", 3, may_pause=True)]
SHOP = Shop(
    [Job("A", WELD), Job("B", WELD)],
    unit="h",
    start=dt.datetime(2026, 3, 2, 7),
    shifts=[Shift(None, range(5), dt.time(7), dt.time(16))],
)
NEXT = PlannedOperation("B", 1, "Booth", 28, 31)


@pytest.mark.parametrize(
    ("planned", "record", "times"),
    [
        ((7.5, 25.5), {"actual_start": 24}, (24, 27)),
        ((0, 3), {"actual_start": 8}, (8, 26)),
        ((4, 7), {"actual_start": 2}, (2, 7)),
        ((5, 8), {"actual_end": 4}, (1, 4)),
    ],
)
def test_a_recorded_step_is_timed_as_it_is_with_now(planned, record, times):
    plan = Plan([PlannedOperation("A", 1, "Booth", *planned, **record), NEXT])
    for now in None, 24:
        entry = judge(SHOP, plan, now=now).plan.by_step["A", 1]
        assert (entry.start, entry.end) == times
    assert check(SHOP, plan) == ()


def test_a_step_has_ended_once_the_next_on_its_machine_has_begun():
    first = PlannedOperation("A", 1, "Booth", 0, 3, actual_start=24)
    assert check(SHOP, Plan([first, replace(NEXT, actual_start=26)])) == ()


def test_a_re_plan_keeps_the_end_that_it_worked_out():
    short = PlannedOperation("A", 1, "Booth", 1, 2, actual_start=1, begun=True)
    assert judge(SHOP, Plan([short, NEXT], now=1.5)).job_ends["A"] == 2


def test_one_step_s_record_holds_for_its_run():
    jobs = [replace(job, family="f") for job in SHOP.jobs]
    shop = replace(SHOP, jobs=jobs, batch_machines=[BatchMachine("Booth", 2)])
    plan = Plan([replace(NEXT, job="A", actual_start=29), NEXT])
    assert judge(shop, plan).job_ends == {"A": 32, "B": 32}
    assert check(shop, plan) == ()
