import os
import random
import re
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from core_search import Csp, InputError, Wcsp
from scheduling import Car, Job, Line, Operation, Option, Shop, load_benchmark, solve
from scheduling.benchmarks.api import bench

SHOP = Shop([Job("A", [Operation("M", 2)]), Job("B", [Operation("M", 3)])])
QUICK = {"work_limit": 100, "workers": 1}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def unruly(shop, time_limit, seed):
    if seed == 0:
        return [0, 2 + random.randrange(1000) + time_limit]
    if seed == 1:
        object.__setattr__(shop.jobs[0].operations[0], "duration", 0)
        return [0, 0]
    if seed == 2:
        return 1 / 0
    if seed == 3:
        os._exit(1)
    if seed == 4:
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
        Path("child").write_text(str(child.pid))
        time.sleep(100)
    result = solve(shop, work_limit=100, workers=1)
    return replace(result, objective=1) if seed == 5 else replace(result, plan=None)


def test_a_method_is_never_taken_at_its_word(caplog):
    runs = bench(SHOP, unruly, seeds="0-6", time_limit=0.5)
    assert list(runs["status"]) == ["feasible", *["error"] * 4, "feasible", "unknown"]
    assert list(runs["objective"].dropna()) == [5.5 + random.Random(0).randrange(1000), 5]
    assert runs["lower bound"].isna().all()
    wrong, raised, died, late = runs["error"].dropna()
    assert "failed the check" in wrong
    assert re.fullmatch(r"ZeroDivisionError: division by zero \(.*line \d+, in unruly\)", raised)
    assert (died, "did not return within 1.5 s" in late) == ("its process died", True)
    child = int(Path("child").read_text())
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == "zombie"
    assert "4 runs of unruly failed" in caplog.text


def test_lines_csps_and_weighted_csps_may_be_objects():
    line = Line([Option("Roof", 1, 2)], [Car("open", ["Roof"], count=2), Car("plain")])
    csp, wcsp = Csp(), Wcsp()
    x = csp.variable("x", range(4))
    csp.predicate([x], lambda value: value != 3)
    csp.maximise(x)
    wcsp.cost([wcsp.variable("x", range(2))], {(0,): 3, (1,): 4})

    def guess(problem, /, **limits):
        return ["open", "open", "plain"] if isinstance(problem, Line) else [limits["seed"]]

    for problem, objectives in (line, [1, 0]), (csp, [1, 2]), (wcsp, [4, 3]):
        runs = bench({"toy": problem}, [{"mine": guess}, "auto"], seeds=1, **QUICK)
        assert list(runs["objective"]) == objectives
        assert (list(runs["case"]), list(runs["method"])) == (["toy"] * 2, ["mine", "auto"])
        assert not runs["gap %"][0] <= 0


def test_a_shop_has_the_catalogues_best_known_only_if_it_is_the_catalogues():
    shop = load_benchmark("ft06")
    cases = [shop, shop.with_lag_factor(0.5), replace(shop, jobs=shop.jobs[1:])]
    assert list(bench(cases, "insertion")["best known"].fillna(0)) == [55, 63, 0]
    assert not list(Path().iterdir())


def test_a_folder_of_exports_is_one_shop_and_a_pattern_names_files(caplog):
    for name, text in {
        "export/orders.csv": "order,product\nA,P\nB,P",
        "export/routings.csv": "product,machine,duration\nP,M,2",
        "shop1.csv": "job,machine,duration,max wait time x\nA,M,7,3",
    }.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
    assert list(bench([Path("export"), "shop*.csv"], "dispatch")["objective"]) == [4, 7]
    assert "max wait time x" in caplog.text


def test_an_edited_method_runs_again_and_an_undone_edit_does_not(caplog, monkeypatch):
    monkeypatch.setattr("scheduling.benchmarks.reporting.report.write_report", lambda *_: None)

    def objectives(start):
        Path("mine.py").write_text(f"def f(shop):\n    return [0, {start}]")
        return list(bench(SHOP, "mine:f", folder="out")["objective"])

    assert [objectives(start) for start in (2, 4, 2)] == [[5], [7], [5]]
    assert caplog.text.count("mine:f has changed") == 2
    lines = Path("out/journal.jsonl").read_text().strip().splitlines()
    assert len(lines) == 3
    assert lines[0] == lines[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def f(shop, tries): pass", "can't be called .*tries"),
        ("def g(shop): pass", "has no attribute 'f'"),
        ("def f(shop) pass", r"SyntaxError.*mine.py, line 1"),
        ("from scheduling.benchmarks.api import bench\nbench('ft06', 'mine:f')", "__main__"),
    ],
)
def test_a_method_that_cannot_be_called_is_refused_before_the_batch(text, message):
    Path("mine.py").write_text(text)
    with pytest.raises(InputError, match=message):
        bench(SHOP, "mine:f", folder="out")
    assert not Path("out").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        {"cases": []},
        {"cases": 3},
        {"cases": [SHOP, Csp()]},
        {"methods": [None]},
        {"methods": {"ours": "auto"}},
        {"seeds": []},
        {"time_limit": 0},
        {"lag_factors": [float("nan")]},
        {"against": "gurobi"},
    ],
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        bench(**{"cases": SHOP} | arguments)
