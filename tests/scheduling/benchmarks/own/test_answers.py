from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from core_search import Csp, Wcsp, solve_csp
from scheduling import (
    Alternative,
    Car,
    Job,
    Line,
    Operation,
    Option,
    Plan,
    Shop,
    sequence_cars,
    solve,
)
from scheduling.benchmarks.own.answers import checked, understood
from scheduling.benchmarks.own.shapes import WrongAnswerError
from tests.scheduling.shop.random_shops import random_plant, random_shop

SHOP = Shop(
    [
        Job("A", [Operation("Saw", 2, max_lag=0), Operation("Drill", 3)]),
        Job("B", [Operation("Saw", 1), Operation("Drill", 1)]),
    ]
)
ROWS = [("A", 1, 1), ("A", 2, 3), ("B", 1, 0), ("B", 2, 1)]
FRAME = pd.DataFrame(ROWS, columns=["job", "step", "start"])
LINE = Line([Option("Roof", 1, 2)], [Car("open", ["Roof"], count=2), Car("plain")])


def judged(model, returned):
    return checked(model, understood(model, returned))


@pytest.mark.parametrize(
    "returned",
    [
        [1, 3, 0, 1],
        np.array([1.0, 3.0, 0.0, 1.0]),
        pd.Series([1, 3, 0, 1]),
        [[1, 3], [0, 1]],
        np.array([[1, 3], [0, 1]]),
        [("Saw", 1), ("Drill", 3), ("Saw", 0), ("Drill", 1)],
        {"B": [0, 1], "A": (1, 3)},
        {"A": {1: 1, 2: 3}, "B": {1: 0, 2: 1}},
        {(job, step): start for job, step, start in ROWS},
        {(job, step - 1): start for job, step, start in ROWS},
        {(0, 0): 1, (0, 1): 3, (1, 0): 0, (1, 1): 1},
        dict(zip(SHOP.steps, [1, 3, 0, 1], strict=True)),
        ROWS,
        ([1, 3, 0, 1], 5),
        {"plan": FRAME, "status": "optimal"},
        FRAME[::-1].rename(columns=str.title),
        FRAME.set_index(["job", "step"]),
        FRAME.set_index(["job", "step"])["start"],
        FRAME.to_dict("records"),
    ],
)
def test_start_times_may_come_in_any_shape(returned):
    found = judged(SHOP, returned)
    assert (found["objective"], found["starts"]) == (6, [1, 3, 0, 1])


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        ([0, 2, 0, 5], "both on Saw"),
        ([1, 4, 0, 1], "failed the check: .*A"),
        ([1, 3, -1, 1], "before time zero"),
        ([1, 3, 0, float("nan")], "B step 2 has nan for a time"),
        ([1, 3, 0], "3 starts for 4 steps"),
        ([], "A step 1 is not in the plan"),
        (FRAME[:3], "B step 2 is not in the plan"),
        (pd.concat([FRAME, FRAME[:1]]), "more than once"),
        (FRAME.assign(end=FRAME["start"]), "gets 0 on Saw, but takes 2"),
        (FRAME.assign(machine="Saw"), "needs Drill"),
        (FRAME.drop(columns="start"), "Return a start for each"),
        ({("C", 1): 0}, r"\(C, 1\) is not a job and a step"),
        (6, r"it returned 6 \(int\)"),
        (["B", "A"], "Return a start for each"),
    ],
)
def test_a_wrong_plan_is_refused_in_words(returned, message):
    with pytest.raises(WrongAnswerError, match=message):
        judged(SHOP, returned)


def test_a_plan_cannot_excuse_its_steps_as_past():
    plan = solve(SHOP, work_limit=100, workers=1).plan
    piled = [
        replace(op, start=0, end=op.end - op.start, actual_start=0, begun=True)
        for op in plan.operations
    ]
    with pytest.raises(WrongAnswerError, match="failed the check"):
        judged(SHOP, Plan(piled, now=100))


def test_floats_stand_for_exact_times_and_a_choice_of_machines_must_be_made():
    steps = [Operation("M", time, max_lag=0) for time in (0.1, 0.2, Fraction(1, 3), 1)]
    assert (
        judged(Shop([Job("A", steps)]), [0, 0.1, 0.1 + 0.2, 0.1 + 0.2 + 1 / 3])["starts"][2] == 0.3
    )
    shop = Shop([Job("A", [Operation("M", 5, alternatives=[Alternative("N", 2)])])])
    assert judged(shop, [("N", 0)])["objective"] == 2
    with pytest.raises(WrongAnswerError, match="choice of machines"):
        judged(shop, [0])


def test_machines_and_starts_are_enough_under_every_rule():
    compared = 0
    for seed in range(60):
        shop = (random_plant if seed % 2 else random_shop)(seed)
        result = solve(shop, work_limit=300, workers=1)
        if result.plan is None:
            assert understood(shop, result) is None
            continue
        assert judged(shop, result)["objective"] == float(result.objective)
        if all(len(step.operation.durations) == len(step.operation.ways) for step in shop.steps):
            bare = {op.key: (op.machine, float(op.start)) for op in result.plan.operations}
            assert judged(shop, bare)["objective"] == float(result.objective)
            compared += 1
    assert compared > 20


def test_a_sequence_is_scored_and_must_hold_each_car():
    table = pd.DataFrame({"position": [3, 1, 2], "car": ["plain", "open", "open"]})
    assert judged(LINE, table) == {"objective": 1, "sequence": ["open", "open", "plain"]}
    assert judged(LINE, [LINE.cars[0], "plain", "open"])["objective"] == 0
    assert judged(LINE, sequence_cars(LINE, work_limit=100, workers=1))["objective"] == 0
    with pytest.raises(WrongAnswerError, match="open stands 1 times"):
        judged(LINE, ["open", "plain"])


def test_values_are_held_to_their_domains_and_constraints():
    csp = Csp()
    x, y = csp.array("x", 2, range(3))
    csp.require(x < y)
    csp.maximise(x + y)
    for returned in [1, 2], {y: 2, x: 1.0}, {"x[0]": 1, "x[1]": 2}, solve_csp(csp, workers=1):
        assert judged(csp, returned) == {"objective": 3, "values": [1, 2]}
    wrong = {
        "check: constraint": [2, 1],
        "can't be 3": [0, 3],
        "no value": {x: 0},
        "whole": [0.5, 1],
    }
    for message, returned in (wrong | {"1 values for 2": [1]}).items():
        with pytest.raises(WrongAnswerError, match=message):
            judged(csp, returned)


def test_a_forbidden_cost_is_no_solution():
    wcsp = Wcsp(upper_bound=5)
    wcsp.cost([wcsp.variable("x", range(2))], {(0,): 5, (1,): 4})
    assert judged(wcsp, [1])["objective"] == 4
    with pytest.raises(WrongAnswerError, match="less than 5"):
        judged(wcsp, [0])
