"""Numbers serve as names, and NumPy's as times: the model is the one that plain values make."""

import datetime as dt
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import lagshop as ls

QUICK = {"work_limit": 20_000, "workers": 1}


def plant(name, whole, time, flag, start):
    first = ls.Operation(
        name(0),
        time(2.5),
        time(0.1),
        time(9),
        whole(10),
        alternatives=[ls.Alternative(name(1), time(3), needs={name(7): whole(1)})],
        may_pause=flag(True),
        needs=name(7),
    )
    second = ls.Operation(name(2), time(1), step=whole(20), after=[whole(10)], needs=[name(7)])
    return ls.Shop(
        [ls.Job(name(n), [first, second], due=time(8), family=name(n % 2)) for n in range(3)],
        name(5),
        "h",
        flag(False),
        start=start,
        setups=[ls.Setup(name(0), name(0), name(1), time(1), forbidden=flag(False))],
        downtime=[ls.Downtime(name(0), time(1), time(2))],
        shifts=[ls.Shift(name(0), map(whole, range(5)), dt.time(0), dt.time(20))],
        links=[ls.Link(name(0), whole(10), name(1), whole(20), time(1))],
        resources=[ls.Resource(name(7), whole(2))],
        batch_machines=[ls.BatchMachine(name(2), whole(2))],
        transports=[ls.Transport(name(0), name(2), time(0.5))],
    )


def line(name, whole, flag):
    cars = [
        ls.Car(name(0), name(0), name(0), whole(2), latest_position=whole(4)),
        ls.Car(name(1), [name(0)], name(1), whole(2)),
    ]
    options = [ls.Option(name(0), whole(1), whole(2), flag(True))]
    previous = [name(n) for n in (1, 0, 0, 1)]
    return ls.Line(options, cars, name(9), batch_limit=whole(2), previous=previous, frozen=whole(1))


@pytest.mark.parametrize(
    ("name", "whole", "time", "start"),
    [
        (int, int, float, dt.date(2026, 3, 2)),
        (np.int64, np.int32, np.float32, np.datetime64("2026-03-02T00:00:00.000000000")),
        (np.float64, np.float64, np.float64, pd.Timestamp("2026-03-02")),
        (np.str_, np.uint8, np.float16, np.datetime64("2026-03-02")),
    ],
)
def test_any_kind_of_number_makes_the_same_model(name, whole, time, start):
    plain = plant(str, int, float, bool, dt.datetime(2026, 3, 2))
    assert repr(plant(name, whole, time, np.bool_, start)) == repr(plain)
    assert repr(line(name, whole, np.bool_)) == repr(line(str, int, bool))
    entry = ls.PlannedOperation(name(0), whole(1), name(0), time(0), time(2.5), pinned=np.True_)
    assert repr(entry) == repr(ls.PlannedOperation("0", 1, "0", 0, Fraction(5, 2), pinned=True))


def test_a_shop_from_arrays_is_solved_explained_and_written(tmp_path):
    times, routes = np.array([[3, 2], [1, 4], [2, 2]]), np.array([[0, 1], [1, 0], [0, 1]])
    jobs = [ls.Job(j, map(ls.Operation, routes[j], times[j])) for j in np.arange(3)]
    shop = ls.Shop(jobs).with_lag_factor(np.float32(0.5))
    result = ls.solve(shop, **QUICK)
    assert (result.makespan, shop.machines) == (9, ("0", "1"))
    assert ls.explain(shop, result.plan, 0, now=np.float64(0), work_limit=1000)["job"] == "0"
    assert ls.solve(shop, start_from=result.plan, now=np.int64(1), **QUICK).makespan == 9
    ls.write_plan(shop, result, tmp_path)
    assert ls.read_plan(tmp_path / "plan.csv", shop) == result.plan


def test_a_sequence_of_numbers_is_scored():
    assert ls.score_sequence(line(int, int, bool), np.array([1, 0, 0, 1])).faults == ()


def test_a_fraction_of_numpys_integers_does_not_overflow():
    assert type(ls.Operation("M", Fraction(np.int8(100), np.int8(1))).duration) is int


@pytest.mark.parametrize("blank", [np.nan, pd.NA, pd.NaT])
def test_a_missing_name_is_refused(blank):
    for build in lambda: ls.Operation(blank, 1), lambda: ls.Job(blank, []), lambda: ls.Car(None):
        with pytest.raises(ls.InputError, match="it is missing"):
            build()


def test_a_number_and_its_text_are_one_name():
    with pytest.raises(ls.InputError, match="2 jobs have this name"):
        ls.Shop([ls.Job(name, [ls.Operation("M", 1)]) for name in (1, "1")])


def test_infinity_is_no_limit_and_no_time():
    assert ls.Operation("M", 1, max_lag=np.float32("inf")).max_lag is None
    assert ls.Link(0, 1, 1, 1, max_lag=np.inf).max_lag is None
    assert ls.Job(0, [], deadline=np.inf).deadline is None
    for times in {"duration": np.inf}, {"duration": 1, "max_lag": np.nan}:
        with pytest.raises(ls.InputError, match="not a number"):
            ls.Operation("M", **times)
