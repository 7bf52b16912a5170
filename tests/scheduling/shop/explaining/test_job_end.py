import datetime as dt
import json
import os
from dataclasses import replace

import pytest

from core_search.errors import InputError
from scheduling import (
    Alternative,
    Downtime,
    Job,
    Operation,
    Plan,
    PlannedOperation,
    Shift,
    Shop,
    check,
    explain,
)
from scheduling.shop.checking.objectives import job_ends, tardiness
from scheduling.shop.explaining.chain import critical_chain
from scheduling.shop.explaining.remedies import remedies
from scheduling.shop.explaining.verdict import judge
from tests.scheduling.shop.random_results import random_results

SHOP = Shop(
    [Job("Frame", [Operation("Saw", 4)], due=4), Job("Lid", [Operation("Saw", 2)], due=3)], unit="h"
)
PLAN = Plan([PlannedOperation("Frame", 1, "Saw", 0, 4), PlannedOperation("Lid", 1, "Saw", 4, 6)])


def test_a_late_job_gets_its_reason_and_what_each_remedy_costs():
    answer = json.loads(json.dumps(explain(SHOP, PLAN, "Lid", work_limit=5000)))
    assert answer["text"] == "Lid ends at 6 h, 3 h after it is due"
    assert [step["kind"] for step in answer["chain"]] == ["start", "machine"]
    assert [(r["change"], r["end"], r["harmed"]) for r in answer["remedies"]] == [
        (None, 2, {"Frame": 2}),
        ("a second Saw", 2, {}),
    ]


def test_nothing_is_promised_where_nothing_helps():
    assert explain(SHOP, PLAN, "Frame", work_limit=5000)["remedies"] == []


def test_the_past_and_pins_stay_where_they_are():
    pinned = Plan([replace(PLAN.operations[0], pinned=True), PLAN.operations[1]])
    for plan, now in (PLAN, 1), (pinned, None):
        found = explain(SHOP, plan, "Lid", now=now, work_limit=5000)["remedies"]
        assert [remedy["change"] for remedy in found] == ["a second Saw"]


def test_a_misspelt_job_gets_a_suggestion():
    with pytest.raises(InputError, match="such as Frame"):
        explain(SHOP, PLAN, "frame")


def test_every_remedy_has_a_valid_plan_that_does_what_it_says():
    changes = set()
    for seed, plain_shop, _, result in random_results(int(os.environ.get("REMEDY_ROUNDS", 50))):
        if result.plan is None:
            continue
        verdict = judge(plain_shop, result.plan)
        job = max(verdict.job_ends, key=verdict.job_ends.get)
        for remedy in remedies(verdict, job, critical_chain(verdict, job), 2000):
            ends = job_ends(remedy.plan)
            assert check(remedy.shop, remedy.plan) == (), seed
            assert ends[job] == remedy.end < verdict.job_ends[job]
            assert (
                bool(check(verdict.shop, remedy.plan))
                or "pinned" in remedy.change
                or not remedy.change
            )
            for other in plain_shop.jobs:
                more = tardiness(other, ends[other.name]) - tardiness(
                    other, verdict.job_ends[other.name]
                )
                assert remedy.harmed.get(other.name, 0) == max(0, more)
            changes.add(remedy.change.split(" ")[0])
    assert len(changes) > 3


def changes_for(shop, plan, job):
    return [remedy["change"] for remedy in explain(shop, plan, job, work_limit=5000)["remedies"]]


def test_a_harmless_new_order_is_told_from_going_first():
    dues = {"A": 2, "B": 6, "C": 2}
    shop = Shop([Job(name, [Operation("Saw", 2)], due=due) for name, due in dues.items()])
    plan = Plan(PlannedOperation(name, 1, "Saw", 2 * n, 2 * n + 2) for n, name in enumerate(dues))
    texts = [remedy["text"] for remedy in explain(shop, plan, "C", work_limit=5000)["remedies"]]
    labels = [text.partition(",")[0] for text in texts]
    assert labels[:2] == ["With the plan rearranged", "Planned ahead of others"]


@pytest.mark.parametrize(
    ("others", "change"), [(["Saw 2"], "one more Saw"), ([], "another machine like Saw 1")]
)
def test_a_numbered_machine_gets_no_second(others, change):
    step = Operation("Saw 1", 2, alternatives=[Alternative(name, 2) for name in others])
    places = [("Saw 1", 2, 4), *((name, 0, 2) for name in ("Saw 1", *others))]
    shop = Shop([Job(f"J{n}", [step], due=2) for n in range(len(places))])
    plan = Plan(PlannedOperation(f"J{n}", 1, *place) for n, place in enumerate(places))
    assert changes_for(shop, plan, "J0")[-1] == change


DAYS = {
    "unit": "h",
    "start": dt.datetime(2026, 3, 2, 7),
    "shifts": [Shift(None, range(5), dt.time(7), dt.time(16))],
}


def test_overtime_is_tried_on_the_later_step_that_would_run_past_closing():
    job = Job("A", [Operation("Sander", 2, max_lag=0), Operation("Booth", 2)], release=6)
    plan = Plan(
        [PlannedOperation("A", 1, "Sander", 24, 26), PlannedOperation("A", 2, "Booth", 26, 28)]
    )
    assert "overtime for Booth" in changes_for(Shop([job], **DAYS), plan, "A")


@pytest.mark.parametrize(("down", "start"), [((24, 27), 27), ((12, 20), 24)])
def test_a_downtime_is_blamed_only_where_it_took_working_time(down, start):
    jobs = [Job("A", [Operation("Crane", 8)]), Job("B", [Operation("Crane", 2)])]
    shop = Shop(jobs, downtime=[Downtime("Crane", *down)], **DAYS)
    plan = Plan(
        [
            PlannedOperation("A", 1, "Crane", 0, 8),
            PlannedOperation("B", 1, "Crane", start, start + 2),
        ]
    )
    because = explain(shop, plan, "B", work_limit=5000)["chain"][-1]["because"]
    blamed = because.startswith("waits out the downtime of Crane (Tue 2026-03-03 07:00 – 10:00)")
    assert blamed == ("downtime" in because) == (start == 27)
    assert ("no downtime for Crane" in changes_for(shop, plan, "B")) == blamed
