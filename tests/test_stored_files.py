"""Files as each format version wrote them. They are never rewritten, and must always open."""

import datetime as dt
import shutil
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest
from typer.testing import CliRunner

from scheduling import (
    Job,
    Operation,
    Resource,
    Shop,
    check,
    read_line,
    read_plan,
    read_sequence,
    read_shop,
    score_sequence,
)
from scheduling.board.board import Board
from scheduling.board.source import Source
from scheduling.cli.app import app
from scheduling.shop.reading import ShopMapping

FIRST = Path(__file__).parent / "stored/1"
SECOND = Path(__file__).parent / "stored/2"
THIRD = Path(__file__).parent / "stored/3"

CREWED = Shop(
    [
        Job(name, [Operation("Saw", 2, max_lag=3), Operation(None, 3, needs={"Fitter": 2})])
        for name in "ABC"
    ],
    unit="h",
    start=dt.datetime(2026, 3, 2, 6),
    resources=[Resource("Fitter", 2)],
)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_a_shop_and_its_plan(name):
    shop = read_shop(FIRST / "shop.xlsx")
    plan = read_plan(FIRST / name, shop)
    assert (len(shop.jobs), len(shop.setups), len(shop.shifts), check(shop, plan)) == (11, 3, 4, ())
    assert plan.makespan == 890


def test_a_furnace_area():
    shop = read_shop(SECOND / "furnace.xlsx", strict=True)
    assert (len(shop.jobs), len(shop.links), len(shop.transports)) == (10, 16, 10)
    assert (shop.batch_sizes["Oxide furnace 2"], shop.jobs[4].size) == (100, 12)
    assert shop.setup_time("Oxide furnace 1", None, "gate oxide") == 30
    assert (shop.objective, shop.jobs[2].operations[1].holds_machine) == (
        "tardiness, makespan",
        True,
    )


def test_an_assembly_shop_as_it_was_converted():
    shop = read_shop(SECOND / "assembly.xlsx", strict=True)
    skid = shop.jobs[8]
    assert (len(shop.links), shop.capacities["Fitter"], skid.needs) == (8, 3, (("Floor bay", 1),))
    assert (skid.operations[3].after, skid.operations[3].setup_needs) == (
        (20, 30),
        (("Fitter", 2),),
    )
    assert [way.needs for way in skid.operations[2].ways] == [
        (("Electrician", 1),),
        (("Apprentice", 1),),
    ]


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_a_replan_and_its_record(name):
    plan = read_plan(SECOND / name, CREWED)
    first, second, *_, last = plan.operations
    assert (plan.now, plan.makespan, check(CREWED, plan)) == (4.5, 15, ())
    assert (first.actual_start, first.actual_end, first.begun) == (0.5, 3, True)
    assert (second.machine, second.needs) == (None, (("Fitter", 2),))
    assert (last.pinned, last.begun) == (True, False)


def test_a_mapping():
    shop = read_shop(SECOND / "export.csv", mapping=SECOND / "mapping.toml", strict=True)
    assert ([job.name for job in shop.jobs], shop.objective) == (["Žlab", "B"], "tardiness")


def test_a_board_resumes_with_its_edits(tmp_path, monkeypatch):
    for name in "board.sqlite", "export.csv":
        shutil.copy(SECOND / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    with closing(Board(tmp_path)) as board:
        board.resume()
        draft, labels = board.situation.draft, board.journal.labels()
        assert not board.situation.verdict.violations
    assert (len(labels), labels[3]) == (4, "Pinned B")
    assert [(entry.job, entry.start, entry.pinned) for entry in draft.plan.operations] == [
        ("Žlab", 0, False),
        ("Žlab", 4, False),
        ("B", 4, True),
    ]
    assert [(down.machine, down.start, down.end) for down in draft.downtime] == [("Mill", 1, 2.5)]


def test_a_line_and_its_sequence():
    line = read_line(FIRST / "line.xlsx")
    score = score_sequence(line, read_sequence(FIRST / "sequence.xlsx", line))
    assert (line.length, score.faults, score.objective) == (120, (), 14025)


def test_a_batch_resumes_from_its_journal(tmp_path):
    shutil.copy(FIRST / "journal.jsonl", tmp_path)
    words = ["bench", "ft06", "--method", "insertion", "-o", str(tmp_path)]
    assert "1 run, 1 already done" in CliRunner().invoke(app, words).stdout
    assert len((tmp_path / "results.csv").read_text().splitlines()) == 2


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_a_dated_replan_in_a_zoned_shop_with_another_start(name):
    shop = read_shop(THIRD / "zoned.xlsx", strict=True)
    assert (shop.time_zone, shop.shortest_piece) == ("Europe/Berlin", 1)
    plan = read_plan(THIRD / name, shop)
    running = plan.by_step["A", 2]
    assert (plan.now, plan.makespan, check(shop, plan)) == (20, 43, ())
    assert (running.start, running.reported_remaining, running.reported_at) == (5, 3, 20)


def test_a_board_with_dates_resumes_under_another_start(tmp_path):
    shutil.copy(THIRD / "dated-board.sqlite", tmp_path / "board.sqlite")
    sunday = ShopMapping(settings={"start": "2026-10-25 00:00"})
    with closing(Board(tmp_path)) as board:
        board.resume(Source(THIRD / "zoned.xlsx", sunday))
        draft = board.situation.draft
    assert (draft.now, draft.downtime[0].start) == (2, 13)
    assert [(entry.start, entry.pinned) for entry in draft.plan.operations[2:]] == [
        (-13, False),
        (5, True),
    ]


@pytest.mark.parametrize("name", ["morning-plan.xlsx", "morning-plan.csv"])
def test_a_morning_with_progress_and_overtime(name):
    shop = read_shop(THIRD / "morning.xlsx", strict=True)
    [report], [extra] = shop.progress, shop.overtime
    assert (report.status, report.quantity_done, shop.resolution) == ("interrupted", 2, 1)
    assert (extra.machine, extra.start, extra.end) == ("Saw", 480, 600)
    plan = read_plan(THIRD / name, shop)
    assert plan.by_step["B", 10].rest == (Fraction(2, 3), True)
    assert (plan.orders["B"].quantity, plan.makespan, check(shop, plan)) == (6, 120, ())


def test_a_mapping_with_tables():
    shop = read_shop(THIRD / "export.csv", mapping=THIRD / "mapping.toml", strict=True)
    assert [[op.duration for op in job.operations] for job in shop.jobs] == [[2, 3]]


def test_a_first_board_finds_its_input_in_a_moved_folder(tmp_path):
    (tmp_path / "input-1").mkdir()
    shutil.copy(SECOND / "export.csv", tmp_path / "input-1")
    shutil.copy(SECOND / "board.sqlite", tmp_path)
    with closing(Board(tmp_path)) as board:
        former = Path("former/board/input-1/export.csv").resolve()
        board.journal.remember("source", board.journal.recall("source") | {"path": str(former)})
        board.resume()
        assert (len(board.journal.labels()), board.situation.verdict.violations) == (4, ())
