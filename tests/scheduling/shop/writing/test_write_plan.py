import datetime as dt
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from core_search.errors import InputError
from core_search.tree.watch import Status, StopReason
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.model import Job, Operation, Plan, PlannedOperation, Setup, Shift, Shop
from scheduling.shop.model.result import ShopResult
from scheduling.shop.reading.plans import read_plan
from scheduling.shop.writing import output_names, write_plan

FRIDAY = dt.datetime(2026, 3, 6, 8)
SHOP = Shop(
    [
        Job("Frame", [Operation("Saw", 2, 1, 3), Operation("Oven", 5, may_pause=True)], due=70),
        Job("Lid", [Operation("Saw", 1, 1), Operation("Drill", 2)], deadline=9),
    ],
    unit="h",
    objective="tardiness",
    setups=[Setup("Saw", "Frame", "Lid", 1)],
    shifts=[Shift(None, range(5), dt.time(8), dt.time(16))],
    start=FRIDAY,
)


def plan_of(*rows):
    return Plan([PlannedOperation(*row) for row in rows])


PLAN = plan_of(
    ("Frame", 1, "Saw", 0, 2),
    ("Frame", 2, "Oven", 5, 74),
    ("Lid", 1, "Saw", 3, 4),
    ("Lid", 2, "Drill", 5, 7),
)
BEFORE = plan_of(("Frame", 1, "Saw", 0, 2), ("Lid", 1, "Saw", 5, 6), ("Old", 1, "Saw", 2, 3))


def result_of(shop, plan):
    search = StopReason.WORK_LIMIT, "auto", 7, 1, 0.5, 100, ()
    return ShopResult(Status.FEASIBLE, plan, 2, *search, objective_value(shop, plan))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan") / "new"
    paths = write_plan(SHOP, result_of(SHOP, PLAN), folder, pictures=["png", "svg"], before=BEFORE)
    assert paths == tuple(folder / name for name in output_names(["png", "svg"]))
    assert set(folder.iterdir()) == set(paths)
    return folder


@pytest.fixture(scope="module")
def book(folder):
    return load_workbook(folder / "plan.xlsx")


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_the_plan_reads_back(folder, name):
    assert read_plan(folder / name, SHOP) == PLAN


def test_both_tables_are_marked(folder, book):
    lines = (folder / "plan.csv").read_text().splitlines()
    assert lines[:2] == [
        "job,step,machine,start,end,format,starts on,ends on,due",
        "Frame,1,Saw,0,2,lagshop-plan/3,2026-03-06 08:00,2026-03-06 10:00,2026-03-09 06:00",
    ]
    assert book.custom_doc_props["lagshop format"].value == "lagshop-plan/3"


def test_summary(book):
    summary = {item: value for item, value, _ in book["Summary"].values}
    expected = {"status": "feasible", "makespan": 74, "objective": 4, "lower bound": 2, "gap": 0.5}
    expected |= {"method": "auto", "seed": 7, "bottleneck": "Oven", "late jobs": 1}
    assert summary.items() >= expected.items()


@pytest.mark.parametrize(
    ("sheet", "heading", "values"),
    [
        ("Plan", "ends on", [FRIDAY + dt.timedelta(hours=hours) for hours in (2, 74, 4, 7)]),
        ("Work list", "machine", ["Saw", "Saw", "Oven", "Drill"]),
        ("Work list", "changeover before (h)", [None, 1, None, None]),
        ("Work list", "duration (h)", [2, 1, 5, 2]),
        ("Machine load", "utilisation", [0.3, 0.5, 0.2]),
        ("Waits", "slack (h)", [0, None]),
        ("Waits", "at limit", ["max", "min"]),
        ("Due dates", "late by (h)", [4, None]),
        ("Due dates", "time to deadline (h)", [None, 2]),
        ("Critical chain", "machine", ["Oven"]),
        ("Moved", "change", ["new", "moved", "new", "dropped"]),
        (
            "Moved",
            "was to start on",
            [None, FRIDAY + dt.timedelta(hours=5), None, FRIDAY + dt.timedelta(hours=2)],
        ),
        ("Moved", "moved by (h)", [None, -2, None, None]),
    ],
)
def test_columns(book, sheet, heading, values):
    columns = {top: rest for top, *rest in book[sheet].iter_cols(values_only=True)}
    assert columns[heading] == values


def test_the_chart_is_in_the_workbook_and_explains_what_it_shows(folder, book):
    assert len(book["Gantt chart"]._images) == 1
    texts = set(ElementTree.parse(folder / "gantt.svg").getroot().itertext())
    assert {"wait at its max lag", "wait at its min lag", "changeover", "closed", "due"} <= texts
    assert "Frame, step 2 pauses" in (folder / "plan.html").read_text(encoding="utf-8")


def test_odd_names_and_thirds_read_back_from_a_plain_shop(tmp_path):
    names = ["=1+1", "'quoted", "<script>", "$a_b$", "007", "Total", "two\nlines", "窯"]
    third = Fraction(1, 3)
    shop = Shop([Job(name, [Operation(name, third)]) for name in names], name="R&D")
    plan = plan_of(*((name, 1, name, 2, 2 + third) for name in names))
    workbook, table, _ = write_plan(shop, result_of(shop, plan), tmp_path, pictures=())
    assert read_plan(workbook, shop) == read_plan(table, shop) == plan
    assert not {"Due dates", "Moved"} & set(load_workbook(workbook).sheetnames)
    assert not (tmp_path / "gantt.png").exists()


@pytest.mark.parametrize(
    ("plan", "pictures", "problem"),
    [(None, (), "has no plan"), (BEFORE, (), "not in the plan"), (PLAN, ["gif"], "png, svg, pdf")],
)
def test_what_is_refused_writes_nothing(tmp_path, plan, pictures, problem):
    result = replace(result_of(SHOP, PLAN), plan=plan)
    with pytest.raises(InputError, match=problem):
        write_plan(SHOP, result, tmp_path / "out", pictures=pictures)
    assert not list(tmp_path.iterdir())


def test_a_failure_leaves_the_earlier_output(tmp_path, monkeypatch):
    def fill_disk(*_, **__):
        raise OSError("No space left")

    monkeypatch.setattr("scheduling.shop.writing.folder.write_workbook", fill_disk)
    (tmp_path / "plan.csv").write_text("earlier")
    with pytest.raises(OSError, match="No space"):
        write_plan(SHOP, result_of(SHOP, PLAN), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
