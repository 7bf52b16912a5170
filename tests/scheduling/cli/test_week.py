"""The commands of a working week."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from scheduling.cli.app import app

QUICK = "--work-limit", 20_000, "--workers", 1
SHOP = "job,machine,duration,max lag,due\nA,Wash,4,3,9\nA,Dry,5,,\nB,Wash,4,3,12\nB,Dry,5,,\n"
PLAN = "job,step,machine,start,end,actual end\n"
PLAN += "A,1,Wash,0,4,\nA,2,Dry,4,9,\nB,1,Wash,4,8,\nB,2,Dry,9,14,\n"


@pytest.fixture(autouse=True)
def files(lagshop):
    Path("shop.csv").write_text(SHOP)
    Path("wall.csv").write_text(PLAN)


def answer(result):
    return json.loads(result.stdout)


def test_late_jobs_come_first_and_objectives_are_ranked(lagshop):
    result = lagshop("plan", "shop.csv", "--json", *QUICK)
    assert (
        result.stderr.index("Late:")
        < result.stderr.index("ignores them")
        < result.stderr.index("Plan:")
    )
    result = lagshop("plan", "shop.csv", "--objective", "Late-Jobs,tardiness", "--json", *QUICK)
    assert answer(result)["objectives"] == {"late jobs": 1, "tardiness": 2, "makespan": 14}
    assert answer(result)["late_jobs"] == [{"job": "B", "end": 14, "due": 12, "by": 2}]
    assert lagshop("plan", "shop.csv", "--objective", "speed").exit_code == 2


def test_replans_keep_the_record_and_never_replace_each_other(lagshop):
    Path("shop").mkdir()
    Path("shop/plan.csv").write_text(PLAN.replace("4,9,", "4,9,12"))
    result = lagshop("plan", "shop.csv", "--from", "shop/plan.csv", "--now", 12, *QUICK)
    assert (result.exit_code, "At risk: B" in result.stdout) == (1, True)
    Path("shop/plan.csv").write_text(PLAN.replace("4,9,", "4,9,10"))
    result = lagshop("plan", "shop.csv", "--from", "shop/plan.csv", *QUICK)
    assert "Now: 10, the last actual time" in result.stdout
    assert Path("shop-replan/fallback/plan.csv").exists()
    assert lagshop("check", "shop.csv", "shop-replan-2/plan.xlsx").exit_code == 0
    result = lagshop(
        "plan", "shop.csv", "--from", "shop-replan-2/plan.xlsx", "--now", 11, "--json", *QUICK
    )
    assert [op["end"] for op in answer(result)["operations"]] == [4, 10, 8, 15]


def test_the_fallback_and_the_breaches_are_in_the_json(lagshop):
    Path("wall.csv").write_text(PLAN.replace("4,9,", "4,9,12"))
    found = answer(lagshop("plan", "shop.csv", "--from", "wall.csv", "--json", *QUICK))
    fallback = found["fallback"]
    assert (found["status"], found["operations"], fallback["makespan"]) == ("infeasible", [], 17)
    assert [(rule["kind"], rule["by"]) for rule in fallback["breaches"]] == [("max lag", 1)]
    assert len(fallback["operations"]) == 4


def test_check_prints_a_plan_as_it_stands_and_keeps_an_edited_file(lagshop):
    Path("wall.csv").write_text(PLAN.replace("9,14", "8,13") + "Gone,1,Wash,20,21,\n")
    Path("out").mkdir()
    Path("out/plan.xlsx").write_text("mine")
    result = lagshop("check", "shop.csv", "wall.csv", "-o", "out")
    assert (result.exit_code, Path("out/kept-1/plan.xlsx").read_text()) == (1, "mine")
    assert "Kept the earlier plan.xlsx" in result.stderr
    assert "BREAKS RULES" in Path("out/plan.html").read_text(encoding="utf-8")
    assert "Gone,1,Wash,20,21" in Path("out/plan.csv").read_text()
    assert (
        "would be overwritten" in lagshop("check", "shop.csv", "out/plan.csv", "-o", "out").stderr
    )


def test_check_now_tells_the_past_from_what_can_be_mended(lagshop):
    Path("wall.csv").write_text(PLAN.replace("9,14", "13,18"))
    early, late = (
        answer(lagshop("check", "shop.csv", "wall.csv", "--now", now, "--json")) for now in (5, 14)
    )
    assert (len(early["violations"]), len(early["breaches"])) == (1, 0)
    assert (len(late["violations"]), len(late["breaches"])) == (0, 1)


def test_an_unread_record_is_a_warning(lagshop):
    Path("wall.csv").write_text(PLAN.replace("actual end", "state").replace("0,4,", "0,4,done"))
    assert '"state"' in answer(lagshop("check", "shop.csv", "wall.csv", "--json"))["warnings"][0]
    assert lagshop("plan", "shop.csv", "--from", "wall.csv", "--strict").exit_code == 2
    assert lagshop("check", "shop.csv", "wall.csv", "--strict", "--ignore", "state").exit_code == 0


def test_explain_and_compare(lagshop):
    told = lagshop("explain", "shop.csv", "wall.csv", "B", "--work-limit", 5000).stdout
    assert "B ends at 14, 2 after it is due" in told
    assert "waits for Dry to finish A step 2" in told
    assert "With a second Dry, B can end at 13" in told
    assert lagshop("explain", "shop.csv", "wall.csv", "C").exit_code == 2
    Path("other.csv").write_text(PLAN.replace("9,14", "10,15"))
    assert "15 (3 late)" in lagshop("compare", "shop.csv", "wall.csv", "other.csv").stdout
    assert answer(lagshop("compare", "shop.csv", "wall.csv", "other.csv", "--json"))["moves"] == 1


def test_compare_shows_the_ends_of_a_step_that_starts_alike(lagshop):
    Path("other.csv").write_text(PLAN.replace("9,14", "9,15"))
    last = lagshop("compare", "shop.csv", "wall.csv", "other.csv").stdout.splitlines()[-1]
    assert " ".join(last.split()) == "B step 2 ends 14 ends 15 new end"


def test_compare_tells_one_fitter_from_two(lagshop):
    Path("crew.csv").write_text("job,step,machine,duration,needs\nA,1,Rig,4,Fitter x2 or Fitter\n")
    for name, needs in ("one.csv", "Fitter"), ("two.csv", "Fitter x2"):
        Path(name).write_text(f"job,step,machine,start,end,needs\nA,1,Rig,0,4,{needs}\n")
    told = lagshop("compare", "crew.csv", "one.csv", "two.csv").stdout
    assert "Rig, Fitter, 0  Rig, Fitter x2, 0  reassigned" in told


def test_a_due_date_of_a_whole_day_is_shown_as_that_day(tmp_path):
    path = tmp_path / "shop.csv"
    path.write_text("job,machine,duration (h),due\nA,Saw,30,2026-03-02\n")
    (plan := tmp_path / "plan.csv").write_text("job,step,machine,start,end\nA,1,Saw,0,30\n")
    result = CliRunner().invoke(app, ["check", str(path), str(plan)])
    assert "due Mon 2026-03-02, ends Tue 2026-03-03 06:00" in result.output


def test_a_plan_s_own_heading_is_named_with_column(lagshop):
    Path("wall.csv").write_text(PLAN.replace("job,", "Opdracht,"))
    assert "--column" in lagshop("check", "shop.csv", "wall.csv").stderr
    assert lagshop("check", "shop.csv", "wall.csv", "--column", "job=Opdracht").exit_code == 0
    assert lagshop("check", "shop.csv", "wall.csv", "--column", "job=Opdrcht").exit_code == 2


def test_yesterday_s_csv_file_keeps_its_dates_and_an_older_one_says_that_it_cannot(lagshop):
    def on(day):
        return "--setting", "unit=h", "--setting", f"start=2026-03-0{day} 20:00"

    lagshop("plan", "shop.csv", *on(2), "-o", "monday", *QUICK)
    result = lagshop("plan", "shop.csv", *on(3), "--from", "monday/plan.csv", "--json", *QUICK)
    assert "the shop's start, which is later than the plan's" in result.stderr
    assert min(entry["start"] for entry in answer(result)["operations"]) == -24
    assert ["4 steps before the shop's start" in w for w in answer(result)["warnings"]] == [True]
    result = lagshop("check", "shop.csv", "wall.csv", *on(3), "--strict", "--json")
    assert (result.exit_code, "it has no dates" in answer(result)["warnings"][0]) == (0, True)


def test_plan_and_check_warn_of_a_pause_before_a_max_lag(lagshop):
    Path("shop").mkdir()
    steps = "job,machine,duration,max lag,may pause,deadline\nA,Wash,4,0,yes,8\nA,Dry,1,,,8\n"
    Path("shop/operations.csv").write_text(steps)
    Path("shop/downtime.csv").write_text("machine,from,to\nWash,2,5\n")
    for words in ("plan", "shop", "-o", "out", *QUICK), ("check", "shop", "out/plan.csv"):
        result = lagshop(*words, "--json")
        assert (result.exit_code, "Warning: A step 1: it pauses" in result.stderr) == (0, True)
        assert answer(result)["warnings"][0].startswith("A step 1: it pauses (2 – 5)")
