import datetime as dt
from fractions import Fraction
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lagshop import InputError, Job, Operation, Shop, read_shop
from scheduling.shop.writing.converting import write_shop

EXAMPLES = Path(str(files("scheduling.data") / "examples"))
STEPS = pd.DataFrame(
    {
        "job": [0, 0, 1, 1],
        "machine": [0, 1, 1, 0],
        "duration": [3, 2.1, 1, 4],
        "max_lag": [1, None, None, None],
    }
)
SHOP = Shop(
    [
        Job(0, [Operation(0, 3, max_lag=1), Operation(1, 2.1)]),
        Job(1, [Operation(1, 1), Operation(0, 4)]),
    ]
)


def routes(shop):
    return {
        job.name: [(op.machine, op.duration, op.max_lag) for op in job.operations]
        for job in shop.jobs
    }


@pytest.mark.parametrize("name", ["composites", "factory", "assembly", "furnace"])
def test_frames_give_the_shop_that_their_files_give(name, tmp_path):
    shop = read_shop(EXAMPLES / name)
    tables = {path.stem: pd.read_csv(path) for path in (EXAMPLES / name).iterdir()}
    assert Shop.from_frames(name=name, strict=True, **tables) == shop
    write_shop(shop, tmp_path / "shop.xlsx")
    for header in 0, None:
        sheets = pd.read_excel(tmp_path / "shop.xlsx", sheet_name=None, header=header)
        assert Shop.from_frames(sheets) == read_shop(tmp_path / "shop.xlsx")


@pytest.mark.parametrize(
    "frame",
    [
        STEPS,
        STEPS.convert_dtypes(),
        STEPS.astype("float32"),
        STEPS.astype({"job": "category", "machine": str}),
        STEPS.assign(duration=[3, Fraction(21, 10), "1", np.int8(4)]),
        STEPS.fillna(np.inf),
        STEPS.set_index("job"),
        STEPS.set_index("job", drop=False),
        STEPS.set_index(["job", "machine"]),
        STEPS.set_axis([7, 7, 3, 90]),
        STEPS.set_axis(list("wxyz")),
    ],
)
def test_dtypes_and_indexes_change_nothing(frame):
    assert routes(Shop.from_frames(frame)) == routes(SHOP)


@pytest.mark.parametrize(
    ("labels", "jobs", "machines"),
    [
        ({}, "012", "01"),
        ({"index": list("ABC")}, "ABC", "01"),
        ({"index": [5, 6, 7], "columns": [10, 20]}, "567", ["10", "20"]),
        ({"index": list("ABC"), "columns": ["Saw", "Mill"]}, "ABC", ["Saw", "Mill"]),
        ({"index": pd.RangeIndex(3, name="job"), "columns": list("XY")}, "012", "XY"),
    ],
)
def test_a_matrix_of_times_is_a_flow_shop(labels, jobs, machines):
    times = [[3, 2], [1, 4], [7, 5]]
    assert routes(Shop.from_frames(pd.DataFrame(times, **labels))) == {
        job: [(machine, time, None) for machine, time in zip(machines, row, strict=True)]
        for job, row in zip(jobs, times, strict=True)
    }


def test_settings_dates_lengths_and_lists():
    steps = pd.DataFrame(
        {
            "job": ["A", "B"],
            "machine": [["Saw 1", "Saw 2"], "Saw 1"],
            "Tijd": pd.to_timedelta(["90min", "2h"]),
        }
    )
    jobs = pd.DataFrame({"job": ["A", "B"], "due": pd.to_datetime(["2026-03-02 12:00", None])})
    shop = Shop.from_frames(
        steps,
        jobs,
        columns={"duration": "Tijd"},
        unit="h",
        start=dt.datetime(2026, 3, 2, 8),
        settings={"objective": ["late jobs", "makespan"], "permutation": np.False_},
        strict=True,
    )
    assert [(job.operations[0].durations, job.due) for job in shop.jobs] == [
        ({"Saw 1": Fraction(3, 2), "Saw 2": Fraction(3, 2)}, 4),
        ({"Saw 1": 2}, None),
    ]
    assert shop.objectives == ("late jobs", "makespan")


def test_dates_at_midnight_are_days_as_in_a_file(tmp_path):
    steps = STEPS.assign(due=pd.to_datetime(["2026-03-03"] * 4))
    steps.to_csv(tmp_path / "shop.csv", index=False)
    settings = {"unit": "h", "start": "2026-03-02 08:00"}
    assert Shop.from_frames(steps, **settings) == read_shop(
        tmp_path / "shop.csv", settings=settings
    )


def test_all_faults_are_told_with_their_labels():
    bad = STEPS.assign(duration=["soon", 2, -1, np.nan]).set_axis([10, 11, 12, 13])
    with pytest.raises(InputError) as raised:
        Shop.from_frames(bad)
    assert [fault.place for fault in raised.value.faults] == [
        f"""the frames, sheet "operations", cell C{row} (index {label}, column 'duration')"""
        for row, label in ((2, 10), (4, 12), (5, 13))
    ]


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"operations": None}, "there is nothing in it"),
        ({"operations": pd.DataFrame()}, "there is nothing in it"),
        ({"operations": STEPS.drop(columns="duration")}, "duration"),
        ({"operations": STEPS.to_dict("list")}, "Give a pandas DataFrame"),
        ({"operations": pd.DataFrame({"Saw": [3, 1], "Mill": [2, 4]})}, "jobs' names or times"),
        ({"jobs": [{"job": 0}]}, "jobs: it is a list"),
        ({"units": "h"}, "units: it is a str"),
        ({"objective": "speed"}, "is not an objective"),
        ({"unit": "h", "settings": {"unit": "min"}}, "given twice"),
        (
            {"jobs": pd.DataFrame({"job": [0], "due": [pd.Timestamp("2026-03-02", tz="UTC")]})},
            "time zone",
        ),
        ({"extras": pd.DataFrame({"a": ["b"]}), "strict": True}, "not used"),
    ],
)
def test_bad_frames_are_refused(given, told):
    with pytest.raises(InputError, match=told):
        Shop.from_frames(**{"operations": STEPS} | given)


def test_a_table_that_is_not_used_is_warned_of():
    [warning] = Shop.from_frames(STEPS, extras=pd.DataFrame({"a": ["b"]})).warnings
    assert 'sheet "extras": it was not used' in warning
