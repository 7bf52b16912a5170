"""Tries an installed Lagshop in an empty folder: its files, its compiled search and its workers."""

import contextlib
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

import lagshop

OWN_METHOD = """
import lagshop

def rule(shop):
    return lagshop.solve(shop, "insertion").plan
"""


def command(*words: str) -> str:
    whole = [sys.executable, "-m", "lagshop", *words]
    return subprocess.run(whole, check=True, stdout=subprocess.PIPE, text=True).stdout


def try_files() -> None:
    assert "site-packages" in Path(lagshop.__file__).parts, lagshop.__file__
    for package, name in ("lagshop", "py.typed"), ("scheduling.board", "static/index.html"):
        assert (files(package) / name).is_file(), name
    assert "(compiled)" in command("--version")
    assert lagshop.Space.take.__doc__


def try_library() -> None:
    shop = lagshop.load_benchmark("la01").with_lag_factor(0.5)
    result = lagshop.solve(shop, time_limit=5, workers=2)
    print(result)
    assert lagshop.check(shop, lagshop.read_plan(result.plan.to_frame(), shop)) == ()
    lagshop.plot_gantt(shop, result).savefig("la01.png")


def try_an_own_method() -> None:
    Path("mine.py").write_text(OWN_METHOD, encoding="utf-8")
    command("bench", "ft06", "--method", "mine:rule", "--seed", "1-3", "--output", "batch")
    assert "mine:rule" in Path("batch/results.tex").read_text(encoding="utf-8")
    assert list(lagshop.bench("ft06", "dispatch", seeds="1-3")["status"]) == ["feasible"] * 3


def try_commands() -> None:
    examples, quick = files("scheduling.data") / "examples", ("--time-limit", "2")
    command("template", "factory", "factory.xlsx")
    command("plan", "factory.xlsx", *quick)
    command("check", "factory.xlsx", "factory/plan.xlsx")
    command("cars", str(examples / "paint_line"), *quick)
    command("solve", str(examples / "magic_square.xml"), *quick)
    command("solve", str(examples / "channels.wcsp"), *quick)


with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    try_files()
    try_library()
    try_an_own_method()
    try_commands()
print(f"Lagshop {lagshop.__version__} works on Python {sys.version.split()[0]}.")
