import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

QUICK = "--work-limit", 100_000, "--workers", 1
SHOP = "job,machine,duration,max lag\nA,Wash,1,1\nA,Dry,4,\n=B,Wash,1,1\n=B,Dry,4,\n"


@pytest.fixture
def shop(lagshop):
    Path("shop.csv").write_text(SHOP)
    return "shop.csv"


def test_json_is_alone_on_stdout_and_writes_no_files(lagshop, shop):
    result = lagshop("plan", shop, "--json", *QUICK)
    answer = json.loads(result.stdout)
    assert (result.exit_code, answer["status"], answer["makespan"]) == (0, "optimal", 9)
    assert answer["objective"] == answer["lower_bound"] == 9
    assert answer["operations"][0].keys() == {"job", "step", "machine", "start", "end"}
    assert "Layout" in result.stderr
    assert [path.name for path in Path().iterdir()] == [shop]


def test_written_plans_pass_the_check_until_they_are_edited(lagshop, shop):
    assert lagshop("plan", shop, "--svg", *QUICK).exit_code == 0
    written = {path.name for path in Path("shop").iterdir()}
    assert written == {"plan.xlsx", "plan.csv", "plan.html", "gantt.png", "gantt.svg"}
    for name in "plan.xlsx", "plan.csv":
        assert lagshop("check", shop, f"shop/{name}").exit_code == 0
    book = openpyxl.load_workbook("shop/plan.xlsx")
    for cell in book["Plan"][3][3:5]:
        cell.value += 20
    book.save("edited.xlsx")
    result = lagshop("check", shop, "edited.xlsx", "--json")
    assert result.exit_code == 1
    assert [fault["kind"] for fault in json.loads(result.stdout)["violations"]] == ["max lag"]


def test_a_catalogue_case_shows_its_gap_and_can_be_planned_twice(lagshop):
    for method in ["cds", "--weights", "B"], ["cds:weights=B"]:
        result = lagshop("plan", "ft06", "--method", *method, "--work-limit", 500)
        assert "Proved optimum: 55" in result.stdout


def test_replanning_keeps_what_has_begun_and_the_earlier_plan(lagshop, shop):
    Path("shop").mkdir()
    earlier = "job,step,machine,start,end\nA,1,Wash,5,6\nA,2,Dry,7,11\n"
    Path("shop/plan.csv").write_text(earlier)
    result = lagshop("plan", shop, "--from", "shop/plan.csv", "--now", 6, *QUICK)
    assert "1 slid, 2 new, 0 dropped" in result.stdout
    assert Path("shop/plan.csv").read_text() == earlier
    assert "A,1,Wash,5,6" in Path("shop-replan/plan.csv").read_text()


def test_an_infeasible_shop_exits_with_its_reason(lagshop, shop):
    Path("begun.csv").write_text("job,step,machine,start,end\nA,1,Wash,0,1\n")
    result = lagshop("plan", shop, "--from", "begun.csv", "--now", 9, "--json", *QUICK)
    answer = json.loads(result.stdout)
    assert (result.exit_code, answer["status"]) == (1, "infeasible")
    assert "A may wait at most 1" in answer["reason"]


def test_bad_input_lists_every_fault_and_leaves_earlier_output(lagshop, shop):
    Path("shop").mkdir()
    Path("shop/plan.csv").write_text("earlier")
    Path(shop).write_text(SHOP.replace("4", "four"))
    result = lagshop("plan", shop)
    assert result.exit_code == 2
    assert result.stderr.count("four") == 2
    assert Path("shop/plan.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--weights", "A"], "auto has no such option"),
        (["--method", "insertion", "--weights", "A"], "no option weights"),
        (["--now", "noon"], "not a time"),
        (["-o", "shop.csv/below"], "nothing can be written"),
    ],
)
def test_bad_usage_is_found_before_the_search(lagshop, shop, words, message):
    result = lagshop("plan", shop, *words)
    assert result.exit_code == 2
    assert message in result.stderr


def test_an_input_is_never_overwritten(lagshop):
    Path("plan.csv").write_text(SHOP)
    assert "would be overwritten" in lagshop("plan", "plan.csv", "-o", ".").stderr
    assert Path("plan.csv").read_text() == SHOP


def test_the_template_can_be_planned(lagshop):
    assert lagshop("template", "shop", "example.xlsx").exit_code == 0
    assert lagshop("template", "shop", "example.xlsx").exit_code == 2
    assert lagshop("plan", "example.xlsx", *QUICK).exit_code == 0
    assert lagshop("check", "example.xlsx", "example/plan.xlsx").exit_code == 0


@pytest.mark.parametrize("module", ["scheduling.cli.app", "scheduling.shop.solver"])
def test_help_and_workers_import_nothing_heavy(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "numpy", "openpyxl", "matplotlib", "plotly"} & set(loaded)


def test_columns_in_any_language_can_be_pointed_to(lagshop):
    Path("fi.csv").write_text("Työ;Kone;Kesto (t);duration\nA;Sorvi;2,5;9\nB;Sorvi;1;9\n", "utf-8")
    assert "--column" in lagshop("plan", "fi.csv").stderr
    names = "job=Työ", "machine=kone", "duration=Kesto (t)"
    mapped = [word for name in names for word in ("--column", name)]
    assert "Makespan: 3.5 t" in lagshop("plan", "fi.csv", *mapped, *QUICK).stdout
    assert lagshop("check", "fi.csv", "fi/plan.xlsx", *mapped).exit_code == 0
    assert 'no column is headed "Aika"' in lagshop("plan", "fi.csv", "--column", "job=Aika").stderr
    assert "no such column" in lagshop("plan", "fi.csv", "--column", "speed=Työ").stderr
