"""What the floor reports, laid over an earlier plan or over none."""

from dataclasses import replace
from fractions import Fraction

import pytest

from lagshop import (
    Alternative,
    Downtime,
    InputError,
    Job,
    Operation,
    Plan,
    PlannedOperation,
    Shop,
    StepProgress,
    check,
    read_plan,
    solve,
)
from scheduling.shop.explaining.differences import order_news
from scheduling.shop.model.replanning import as_of


def job(name, pieces, setup=0, max_lag=None, **more):
    twin = [Alternative("Twin", setup + 3 * pieces, setup=setup)] * more.pop("has_twin", False)
    mill = Operation("Mill", setup + 3 * pieces, setup=setup, alternatives=twin)
    return Job(name, [Operation("Saw", 6 * pieces, max_lag=max_lag), mill], quantity=pieces, **more)


JOBS = [job("A", 10), job("B", 5)]
ROWS = (
    ("A", 1, "Saw", 0, 60),
    ("A", 2, "Mill", 60, 90),
    ("B", 1, "Saw", 60, 90),
    ("B", 2, "Mill", 90, 105),
)
EARLIER = Plan([PlannedOperation(*row) for row in ROWS])
A_DONE = StepProgress("A", 1, "done")


def replanned(progress, plan=None, now=70, jobs=JOBS, **more):
    """Each step's machine and times. The plan must pass against the shop, with progress or none."""
    shop = Shop(
        jobs, unit="min", progress=progress, objective="flow time", timing="earliest", **more
    )
    result = solve(shop, start_from=plan, now=now, work_limit=500_000, workers=1)
    assert result.breaches == ()
    again = read_plan(result.plan.to_frame(), shop)
    assert check(shop, again) == check(replace(shop, progress=()), again) == ()
    return {f"{e.job}{e.step}": (e.machine, e.start, e.end) for e in result.plan.operations}


def test_without_a_plan_what_is_not_listed_has_not_begun():
    times = replanned([A_DONE, StepProgress("A", 2, "started", quantity_done=4)])
    assert (times["A2"], times["B1"], times["B2"][2]) == (("Mill", 70, 88), ("Saw", 70, 100), 115)


def test_a_running_step_has_had_its_setup():
    times = replanned([A_DONE, StepProgress("A", 2, quantity_done=4)], jobs=[job("A", 10, setup=5)])
    assert times["A2"] == ("Mill", 70, 88)


def test_a_step_that_never_started_is_planned_again_with_all_that_follows_it():
    times = replanned([StepProgress("B", 1, "not started")], EARLIER, now=95)
    assert (times["A2"], times["B1"], times["B2"][1]) == (("Mill", 60, 90), ("Saw", 95, 125), 125)


def test_progress_wins_over_the_plan_and_keeps_its_times_where_it_has_none():
    progress = [A_DONE, StepProgress("A", 2, "done"), StepProgress("B", 1, remaining=4)]
    times = replanned(progress, EARLIER)
    assert [times[step][1:] for step in times] == [(0, 60), (60, 70), (60, 74), (74, 89)]


@pytest.mark.parametrize("status", ["started", "interrupted"])
def test_the_rest_of_a_step_moves_to_a_twin_and_its_max_lag_has_lapsed(status):
    jobs = [job("A", 10, setup=5, max_lag=0, has_twin=True)]
    before = Plan([EARLIER.operations[0], replace(EARLIER.operations[1], end=95)])
    progress = [StepProgress("A", 2, status, quantity_done=4, machine="Twin")]
    times = replanned(progress, before, jobs=jobs, downtime=[Downtime("Mill", 70, 999)])
    assert times["A2"] == ("Twin", 70, 93)


def test_of_two_steps_that_are_started_on_one_machine_the_later_one_runs():
    progress = [
        StepProgress("A", 1, "started", quantity_done=5, actual_start=0),
        StepProgress("B", 1, "started", quantity_done=1, actual_start=60),
    ]
    times = replanned(progress)
    assert (times["B1"], times["A1"]) == (("Saw", 60, 94), ("Saw", 94, 124))


def test_pieces_that_are_through_shorten_steps_that_have_not_begun():
    progress = [StepProgress("A", step, "as planned", quantity_done=3) for step in (1, 2)]
    times = replanned(progress, now=None, jobs=[job("A", 7, setup=5)])
    assert (times["A1"], times["A2"]) == (("Saw", 0, 24), ("Mill", 24, 41))


@pytest.mark.parametrize(("resolution", "end"), [(None, Fraction(401, 60)), (1, 7)])
def test_a_rest_is_rounded_up_to_a_second_or_to_the_resolution(resolution, end):
    jobs = [Job("A", [Operation("Saw", 10)], quantity=301)]
    progress = [StepProgress("A", 1, quantity_done=100)]
    assert replanned(progress, now=0, jobs=jobs, resolution=resolution)["A1"] == ("Saw", 0, end)


def test_a_finished_job_of_unknown_times_is_not_late_and_breaks_nothing():
    jobs = [job("A", 10, max_lag=0, due=5, deadline=6), job("B", 5)]
    shop = Shop(jobs, progress=[A_DONE, StepProgress("A", 2, "done")], objective="tardiness")
    result = solve(shop, now=70, workers=1)
    assert (result.objective, result.breaches, result.makespan) == (0, (), 115)


def test_work_on_a_step_whose_forerunner_is_not_listed_is_warned_of():
    shop = as_of(Shop(JOBS, progress=[StepProgress("A", 2, quantity_done=4)]), None, 70)
    assert (shop.past, "but not on the step before" in shop.warnings[0]) == ((), True)


@pytest.mark.parametrize(
    ("report", "problem"),
    [
        (StepProgress("Z", 1, "done"), "no step of the shop"),
        (StepProgress("A", 1, "over"), "not known"),
        (StepProgress("A", 1, actual_end=71), "not between time zero and now"),
        (StepProgress("A", 1, "interrupted", machine="Mill"), "can't do it"),
    ],
)
def test_progress_that_cannot_be_is_refused(report, problem):
    with pytest.raises(InputError, match=problem):
        solve(Shop(JOBS, progress=[report]), now=70)


def test_the_news_of_the_orders():
    monday = Shop([job(name, 1, due=50, release=9 * n) for n, name in enumerate("ABCDE")])
    plan = solve(monday, workers=1).plan
    tuesday = Shop([job("C", 2, due=50), job("D", 1, due=40), job("E", 1, due=50), job("F", 1)])
    news = order_news(as_of(tuesday, plan, 10), plan)
    assert (news.finished, news.gone, news.new) == (["A"], ["B"], ["F"])
    assert news.changed == {"C": "quantity 2 (was 1)", "D": "due 40 (was 50)"}
    bare = Plan(plan.operations)
    assert order_news(as_of(tuesday, bare, 10), bare).changed == {"C": "other times"}


def test_a_finished_order_that_has_left_the_export_is_no_broken_rule():
    assert [rule.kind for rule in check(Shop(JOBS[1:]), EARLIER)] == ["unknown", "unknown"]
    assert (
        check(
            Shop(JOBS[1:]),
            replace(
                EARLIER,
                now=90,
                operations=[replace(entry, begun=entry.start < 90) for entry in EARLIER.operations],
            ),
        )
        == ()
    )
