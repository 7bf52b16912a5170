import random
import time
from contextlib import closing, suppress
from fractions import Fraction

import pytest

from core_search.errors import InputError
from scheduling.benchmarks.catalogue.factory import week_shop
from scheduling.board import journal
from scheduling.board.board import Board
from scheduling.board.draft import Draft, Situation
from scheduling.board.edits import Aim, Move, Pin, Record, SetNow
from scheduling.board.shop_edits import MarkDown, MarkUp
from scheduling.board.source import Choice, Source
from scheduling.board.views.state import state_of
from scheduling.shop.explaining.verdict import judge
from scheduling.shop.model import Downtime, Plan, PlannedOperation
from scheduling.shop.reading import ShopMapping, read_shop
from scheduling.shop.solver import solve
from scheduling.shop.writing.converting import write_shop
from scheduling.shop.writing.plant_templates import write_furnace_template

SHOP = "job,machine,duration,max lag,due\nA,Saw,4,1,9\nA,Mill,3,,9\nB,Saw,2,,6\n"
PLAN = "job,step,machine,start,end\nA,1,Saw,0,4\nA,2,Mill,4,7\nB,1,Saw,4,6\n"


@pytest.fixture
def planned(board, tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP)
    (tmp_path / "plan.csv").write_text(PLAN)
    board.resume(Source(tmp_path / "shop.csv"), tmp_path / "plan.csv")
    return board


def replan(board, steady=False):
    with board.lock:
        board.start_search(20, steady)
        search = board.search
    search.wait()
    return board.situation


def times(board):
    return [(entry.start, entry.end) for entry in board.situation.verdict.plan.operations]


def test_a_draft_comes_back_from_disk_exactly(tmp_path):
    third = Fraction(1, 3)
    entry = PlannedOperation(
        "ratio", 1, None, third, 2, needs={"Crane": third}, remaining=third, pinned=True, begun=True
    )
    down = Downtime("Saw", third, 1)
    draft = Draft("Did", Plan((entry,), now=third), 1, (down,), "tardiness", ("A note",))
    with closing(journal.Journal(tmp_path / "kept")) as kept:
        kept.add(draft)
    with closing(journal.Journal(tmp_path / "kept")) as kept:
        again = kept.draft(kept.position)
        kept.remember("format", "lagshop-board/3")
    assert (again, again.plan.now, again.plan.operations[0].begun) == (draft, third, True)
    with pytest.raises(InputError, match="newer"):
        journal.Journal(tmp_path / "kept")


def test_an_edit_after_undo_takes_the_place_of_what_was_undone(planned):
    opened = planned.journal.position
    planned.edit(MarkDown("down", "Saw", "1", "2"))
    assert [rule.kind for rule in planned.situation.verdict.violations] == ["closed"]
    planned.edit(MarkUp("up", 0))
    planned.go_to(opened)
    planned.edit(Pin("pin", True, "A"))
    assert list(planned.journal.labels().values())[opened:] == ["Pinned A"]
    assert not planned.situation.shop.downtime


def test_a_replan_goes_round_a_pinned_move(planned):
    planned.edit(Move("move", "A", 2, 12, pin=True))
    assert [rule.kind for rule in planned.situation.verdict.violations] == ["max lag"]
    situation = replan(planned, steady=True)
    assert not situation.verdict.violations
    assert times(planned)[1:] == [(12, 15), (4, 6)]
    assert situation.draft.label.startswith("Re-planned: 1 step moved")


def test_pins_that_clash_give_the_reason_and_a_fallback(planned):
    planned.edit(Pin("pin", True))
    planned.edit(Move("move", "A", 2, 12))
    notes = replan(planned).draft.notes
    assert "can't all hold" in notes[0]
    assert "fallback" in notes[-1]


def test_the_record_moves_now_on_and_holds_in_a_replan(planned):
    planned.edit(Aim("aim", "tardiness"))
    planned.edit(Record("record", "A", 1, actual_end="5"))
    assert planned.situation.draft.now == 5
    with pytest.raises(InputError, match="has begun"):
        planned.edit(Move("move", "A", 1, 6))
    assert not replan(planned).verdict.violations
    assert times(planned)[0] == (0, 5)
    assert times(planned)[2] == (5, 7)


def test_work_remaining_does_not_grow_as_now_moves_on(planned):
    planned.edit(SetNow("now", "2"))
    planned.edit(Record("record", "A", 1, remaining=4))
    planned.edit(SetNow("now", "3"))
    assert times(planned)[0] == (0, 6)


def test_a_changed_input_keeps_the_plan_and_another_shop_does_not(planned, tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP + "Rush,Saw,1,,3\n")
    planned.read(planned.source)
    assert [rule.kind for rule in planned.situation.verdict.violations] == ["missing"]
    (tmp_path / "shop.csv").write_text("job,machine,duration\nZ,Saw,1\n")
    planned.read(planned.source)
    assert planned.situation.draft.plan is None


def test_choices_on_the_page_outlast_the_same_command(tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP.replace("duration", "Tijd"))
    named = Source(tmp_path / "shop.csv")
    mapping = Choice("duration", heading="Tijd", role="operations").applied_to(ShopMapping())
    with closing(Board(tmp_path / "work")) as board:
        board.resume(named)
        assert not board.has_shop
        board.read(named.with_mapping(mapping))
    with closing(Board(tmp_path / "work")) as board:
        board.resume(named)
        assert board.has_shop
    next_week = (tmp_path / "shop.csv").rename(tmp_path / "next.csv")
    with closing(Board(tmp_path / "work")) as board:
        board.resume(Source(next_week))
        assert (board.has_shop, board.source.path) == (True, next_week)


def test_a_search_shows_valid_plans_bars_edits_and_stops_with_its_best(board, tmp_path):
    write_shop(week_shop("week", 1), tmp_path / "week.xlsx")
    board.resume(Source(tmp_path / "week.xlsx"))
    board.start_search(3600, steady=False)
    search = board.search
    while board.search and search.latest.plan is None:
        time.sleep(0.05)
    with board.lock:
        shown = state_of(board)
        with pytest.raises(InputError, match="Stop it first"):
            board.edit(SetNow("now", "2"))
    assert shown["scene"]["steps"]
    assert not shown["scene"]["broken"]["count"]
    search.stop()
    search.wait()
    _, result = board.situation.draft.searched
    assert result.stop_reason == "interrupted"
    assert result.objective <= search.latest.objective


def test_the_board_judges_as_check_does_through_any_edits(tmp_path):
    write_furnace_template(tmp_path / "furnace.xlsx")
    shop, draw = read_shop(tmp_path / "furnace.xlsx"), random.Random(1)
    plan = solve(shop, work_limit=20_000, workers=1).plan
    situation = Situation.of(shop, Draft(plan=plan, now=plan.makespan // 4))
    for _ in range(80):
        key, time = draw.choice(shop.steps).key, draw.randrange(int(plan.makespan))
        record = Record("record", *key, actual_end=str(time // 2))
        edit = draw.choice([Move("move", *key, time, pin=time % 2), Pin("pin", True, *key), record])
        with suppress(InputError):
            situation = situation.with_draft(edit.applied_to(situation))
        shown, checked = situation.verdict, judge(shop, situation.plan, now=situation.draft.now)
        assert (shown.plan, shown.violations) == (checked.plan, checked.violations)
    assert any(entry.is_recorded for entry in situation.plan.operations)


def test_the_board_keeps_its_dates_when_the_shop_s_start_moves(tmp_path):
    (tmp_path / "shop.csv").write_text("job,machine,duration (h)\nA,Saw,30\nB,Saw,2\nC,Mill,3\n")
    plan = "job,step,machine,start,end\nA,1,Saw,0,30\nB,1,Saw,40,42\nC,1,Mill,0,3\n"
    (tmp_path / "plan.csv").write_text(plan)

    def starting(day):
        return Source(tmp_path / "shop.csv", ShopMapping(settings={"start": f"2026-03-0{day}"}))

    with closing(Board(tmp_path / "board", workers=1)) as board:
        board.resume(starting(2), tmp_path / "plan.csv")
        board.edit(Pin("pin", True, "B"))
        pinned = board.journal.position
        board.edit(MarkDown("down", "Saw", "2026-03-03T02:00", "2026-03-03T03:00"))
        board.edit(Record("record", "C", 1, "2026-03-02T01:00", "2026-03-02T20:00"))
        board.edit(Record("record", "A", 1, remaining=7))
        assert times(board) == [(0, 28), (40, 42), (1, 20)]
    with closing(Board(tmp_path / "board", workers=1)) as board:
        board.resume(starting(3))
        draft = board.situation.draft
        assert (draft.now, draft.downtime) == (0, (Downtime("Saw", 2, 3),))
        assert times(board) == [(-24, 4), (16, 18), (-23, -4)]
        assert not replan(board).verdict.violations
        assert times(board) == [(-24, 4), (16, 18), (-23, -4)]
        assert state_of(board)["scene"]["end"] == 18
        board.edit(Record("record", "C", 1, "2026-03-02T02:00", "2026-03-02T20:00"))
        assert times(board)[2] == (-22, -4)
        board.save()
        board.go_to(pinned)
        assert times(board) == [(-24, 6), (16, 18), (-24, -21)]
        board.read(starting(1))
        assert times(board) == [(24, 54), (64, 66), (24, 27)]


def test_work_remaining_is_not_forgotten_when_now_moves_on(planned):
    planned.edit(SetNow("now", "1"))
    planned.edit(Record("record", "A", 1, remaining=1))
    planned.edit(SetNow("now", "1.5"))
    assert times(planned)[0] == (0, 2)
    planned.edit(Record("record", "A", 1))
    assert times(planned)[0] == (0, 4)


def test_a_file_is_parsed_again_only_when_it_has_changed(tmp_path):
    (path := tmp_path / "shop.csv").write_text("job,machine,duration\nA,Saw,4\n")
    source = Source(path)
    (first,) = source.survey().sheets
    (again,) = source.with_mapping(ShopMapping(settings={"unit": "h"})).survey().sheets
    assert again.rows is first.rows
    path.write_text("job,machine,duration\nA,Saw,5\n")
    assert source.survey().reading.shop.jobs[0].operations[0].duration == 5
