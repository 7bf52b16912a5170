"""The commands of a morning: progress, steady plans and a promise."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

QUICK = "--work-limit", 200_000, "--workers", 1
FILES = {
    "orders": "order,item,qty,due\nA,Pin,10,2026-03-02\nB,Pin,5,2026-03-03\n",
    "routings": "item,op,work centre,run (min/pc)\nPin,10,Saw,6\nPin,20,Mill,3\n",
    "settings": "setting,value\nstart,2026-03-02 08:00\nobjective,tardiness\n",
}
EARLIER = (
    "job,step,machine,start,end\nA,10,Saw,0,60\nA,20,Mill,60,90\nB,10,Saw,60,90\nB,20,Mill,90,105\n"
)


@pytest.fixture(autouse=True)
def files(lagshop):
    Path("shop").mkdir()
    for name, text in FILES.items():
        Path(f"shop/{name}.csv").write_text(text)
    Path("earlier.csv").write_text(EARLIER)


def first_starts(answer):
    return {entry["job"]: entry["start"] for entry in reversed(answer["operations"])}


def test_a_repair_shifts_all_by_a_stoppage(lagshop):
    Path("shop/downtime.csv").write_text("machine,from,to\nSaw,0,10\n")
    result = lagshop("plan", "shop", "--from", "earlier.csv", "--now", 0, "--repair", "--json")
    answer = json.loads(result.stdout)
    assert (answer["makespan"], first_starts(answer)) == (115, {"A": 10, "B": 70})
    assert [answer["changes"][kind] for kind in ("moved", "resequenced", "new", "dropped")] == [
        4,
        0,
        0,
        0,
    ]
    assert "Changes: 0 steps resequenced, 4 slid" in result.stderr


def test_the_next_morning_says_first_what_changed_and_its_files_check(lagshop):
    lagshop("plan", "shop", "--from", "earlier.csv", "--repair", "-o", "monday")
    Path("shop/orders.csv").write_text(
        "order,item,qty,due\nB,Pin,6,2026-03-04\nC,Pin,4,2026-03-02\n"
    )
    Path("floor.csv").write_text("order,op,status,qty done\nB,10,interrupted,2\n")
    day = "--progress", "floor.csv", "--now", "2026-03-02T09:30"
    result = lagshop(
        "plan", "shop", "--from", "monday/plan.csv", *day, "--frozen", "8 h", *QUICK, "-o", "next"
    )
    assert (
        "Since the earlier plan:\n  1 finished: A\n  1 new: C\n"
        "  1 changed: B: quantity 6 (was 5), due Wed 2026-03-04 (was Tue 2026-03-03)\n"
    ) in result.stdout
    for plan in "next/plan.csv", "next/plan.xlsx":
        assert lagshop("check", "shop", plan).exit_code == 0
        assert lagshop("check", "shop", plan, *day).exit_code == 0
    row = next(csv.DictReader(Path("next/plan.csv").read_text(encoding="utf-8-sig").splitlines()))
    shown = [row[name] for name in ("starts on", "product", "quantity", "due", "share left")]
    assert shown == ["2026-03-02 09:30", "Pin", "6", "2026-03-04", "2 of 3"]
    headings, first, *_ = openpyxl.load_workbook("next/plan.xlsx")["Work list"].values
    work = dict(zip(headings, first, strict=True))
    assert (work["next machine"], work["note"], work["due on"].day) == ("Mill", "4 left", 4)


def test_a_promise_and_the_plan_that_keeps_it(lagshop):
    Path("shop/orders.csv").write_text(FILES["orders"] + "Rush,Pin,2,2026-03-02\n")
    for jobs in ["Rush"], []:
        answer = json.loads(lagshop("promise", "shop", "earlier.csv", *jobs, "--json").stdout)
        assert (answer["ends"], first_starts(answer)["Rush"]) == ({"Rush": 18}, 0)
    result = lagshop("promise", "shop", "earlier.csv", "--now", 1, "-o", "kept")
    assert "Rush can be promised for Mon 2026-03-02 09:18, on time." in result.stdout
    assert lagshop("check", "shop", "kept/plan.xlsx").exit_code == 0


@pytest.mark.parametrize(
    ("words", "problem"),
    [
        (["plan", "shop", "--repair"], "Give it with --from"),
        (["plan", "shop", "--from", "earlier.csv", "--frozen", "soon"], '"8 h"'),
        (["plan", "shop", "--progress", "nothing.csv"], "no such file"),
        (["promise", "shop", "earlier.csv"], "it lacks no job"),
        (["promise", "shop", "earlier.csv", "A"], "in the plan already"),
    ],
)
def test_what_cannot_be_done_is_refused_with_a_remedy(lagshop, words, problem):
    result = lagshop(*words)
    assert (result.exit_code, problem in result.stderr) == (2, True), result.stderr
