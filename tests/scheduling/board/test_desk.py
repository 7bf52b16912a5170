"""Orders, capacity, what-ifs and fresh exports, without the page."""

import random
import shutil
from collections import Counter
from contextlib import closing
from dataclasses import replace

import pytest

from core_search.errors import InputError
from scheduling.benchmarks.catalogue.factory import plant_factory
from scheduling.board import journal, scenarios
from scheduling.board.board import Board
from scheduling.board.draft import Draft, Situation
from scheduling.board.edits import Move, Pin, SetNow
from scheduling.board.offers import promise_for, remedies_for
from scheduling.board.searching import FREE
from scheduling.board.shop_edits import AddMachine, AddOvertime, ChangeOrder, MarkDown, TakeBack
from scheduling.board.trial import broken_by
from scheduling.board.views.handouts import work_lists
from scheduling.board.views.state import state_of
from scheduling.board.views.what_ifs import scenario_row
from scheduling.shop.checking.objectives import resequenced_steps
from scheduling.shop.reading import read_shop
from scheduling.shop.solver import solve
from tests.scheduling.board.works import CUSTOMER, MONDAY, TUESDAY, written

QUICK = {"work_limit": 300_000, "workers": 1}


def replan(board):
    shop, draft = board.situation.shop, board.situation.draft
    plan = solve(shop, start_from=draft.plan, now=draft.now, **QUICK).plan
    board._add(replace(draft.followed_by("Planned"), plan=plan))


def drop(board, files):
    for name, text in files.items():
        board.inbox.put(name, text.encode())
    board.open_uploads(list(files))


def job(board, name):
    return next(job for job in board.situation.shop.jobs if job.name == name)


def listed(board):
    return state_of(board)["scene"]["changes"]


@pytest.fixture
def monday(board):
    drop(board, MONDAY)
    replan(board)
    return board


def test_changed_orders_give_the_shop_that_such_an_export_would(monday, tmp_path):
    monday.edit(ChangeOrder("order", "G2", quantity=14, due="2026-03-05"))
    monday.edit(ChangeOrder("order", "P1", "Post", 20, "2026-03-04T12:00"))
    orders = MONDAY["orders.csv"].replace("G2,Gate,10,2026-03-06", "G2,Gate,14,2026-03-05")
    export = MONDAY | {"orders.csv": orders + "P1,Post,20,2026-03-04 12:00,\n"}
    assert monday.situation.shop.jobs == read_shop(written(tmp_path / "same", export)).jobs
    assert (job(monday, "P1").product, job(monday, "P1").quantity) == ("Post", 20)


def test_a_change_lasts_until_an_export_has_it_and_does_not_come_back(monday):
    monday.edit(ChangeOrder("order", "G2", quantity=14, weight=3))
    monday.edit(ChangeOrder("order", "G4", "Gate", 9))
    monday.edit(ChangeOrder("order", "P1", "Post", 20))
    monday.edit(ChangeOrder("order", "R1", weight=2))
    drop(monday, TUESDAY)
    assert listed(monday) == ["G2: priority 3", "P1: a new order of Post, quantity 20"]
    assert job(monday, "G4").quantity == 15
    drop(monday, MONDAY)
    assert (job(monday, "G2").quantity, job(monday, "R1").weight) == (10, 1)


def test_an_order_that_the_next_export_cannot_make_is_told_of(monday):
    monday.edit(ChangeOrder("order", "P1", "Post", 20))
    drop(monday, MONDAY | {"routings.csv": MONDAY["routings.csv"].partition("Post")[0]})
    assert 'no steps for "Post"' in state_of(monday)["notes"][0]
    monday.edit(TakeBack("take back", 0))
    assert not state_of(monday)["notes"]


def test_a_quantity_that_would_change_no_time_is_refused(board):
    drop(board, {"shop.csv": "job,machine,minutes,quantity\nA,Saw,40,4\n"})
    with pytest.raises(InputError, match="no times for each piece"):
        board.edit(ChangeOrder("order", "A", quantity=8))


def test_the_morning_keeps_pins_and_lanes_tells_the_news_and_can_be_undone(monday):
    monday.edit(Pin("pin", True, "G3", 20))
    before, lanes = monday.journal.position, state_of(monday)["scene"]["machines"]
    weld_first = "Item,Op,Work centre,Run (min/pc)\nGate,5,Weld,1\n"
    drop(monday, TUESDAY | {"routings.csv": weld_first + MONDAY["routings.csv"].partition("\n")[2]})
    scene = state_of(monday)["scene"]
    assert [lane["name"] for lane in scene["machines"]] == [lane["name"] for lane in lanes]
    assert (dict(scene["news"])["new"], scene["now"]) == (["G4", "G5"], 1470)
    assert (scene["columns"], scene["jobs"][2]["others"]) == (["Customer"], [CUSTOMER])
    assert monday.situation.plan.by_step["G3", 20].pinned
    monday.go_to(before)
    assert (len(monday.situation.shop.jobs), monday.situation.draft.now) == (5, None)
    monday.go_to(before + 1)
    assert len(monday.situation.shop.jobs) == 6


def test_what_ifs_keep_their_own_changes_and_one_becomes_the_plan(monday, monkeypatch):
    monkeypatch.setattr(journal, "MOST_DRAFTS", 3)
    drop(monday, TUESDAY)
    replan(monday)
    saturday = AddOvertime("overtime", None, "2026-03-07T08:00", "2026-03-07T16:00")
    for name, edit in ("Saturday", saturday), ("Welder", AddMachine("machine", "Weld")):
        monday.change_scenario(scenarios.begun, name)
        monday.edit(edit)
        replan(monday)
    drafts = scenarios.all_scenarios(monday.journal, monday.situation.draft)
    rows = [scenario_row(name, monday.in_scenario(draft)) for name, draft in drafts.items()]
    assert [len(row["changes"]) for row in rows] == [0, 1, 1]
    plan, longer, wider = (row["figures"] for row in rows)
    assert (plan["late"], longer["late"], wider["late"]) == (2, 1, 0)
    assert plan["overtime"] == wider["overtime"] == 0 < longer["overtime"]
    monday.edit(SetNow("now", "2026-03-03T09:00"))
    monday.change_scenario(scenarios.chosen, "Saturday")
    draft = monday.situation.draft
    assert (draft.scenario, [*dict(draft.others)], draft.now) == ("", ["Welder"], 1500)
    assert (len(monday.situation.shop.overtime), monday.situation.shop.machines[2:]) == (1, ())


def test_each_remedy_leads_to_a_valid_plan_that_ends_the_job_earlier(monday):
    drop(monday, TUESDAY)
    replan(monday)
    late = monday.situation.verdict.late_jobs[0]
    offers = monday.make_offers(lambda situation: remedies_for(situation, late.job.name))
    afterwards = [monday.situation.with_draft(offer.draft) for offer in offers]
    assert all(after.verdict.job_ends[late.job.name] < late.end for after in afterwards)
    assert not any(after.verdict.violations for after in afterwards)
    assert any(after.shop.overtime for after in afterwards)
    monday.accept(len(offers) - 1)
    with pytest.raises(InputError, match="Ask again"):
        monday.accept(0)


def test_a_promised_order_without_a_date_gets_the_promised_one(monday):
    asked = monday.situation.with_draft(
        ChangeOrder("order", "P1", "Post", 20).applied_to(monday.situation)
    )
    after = monday.situation.with_draft(promise_for(asked, "P1", FREE).draft)
    assert after.shop.jobs[-1].due == after.verdict.job_ends["P1"]
    assert (after.verdict.violations, list(after.news.listed())) == ((), [])


@pytest.mark.parametrize(
    ("edit", "problem"),
    [
        (ChangeOrder("order", "G1", "Gate"), "of this name already"),
        (ChangeOrder("order", "X", "Bolt"), 'no steps for "Bolt"'),
        (ChangeOrder("order", "G1", quantity=0), "not above 0"),
        (AddOvertime("overtime", "Saw", "2026-03-03T09:00", "2026-03-03T10:00"), "open then"),
        (AddMachine("machine", "Saw", "Weld"), "of this name already"),
    ],
)
def test_what_makes_no_sense_is_refused(monday, edit, problem):
    with pytest.raises(InputError, match=problem):
        monday.edit(edit)


def test_a_holiday_closes_whole_days_and_a_drop_waits_them_out(monday):
    monday.edit(MarkDown("down", None, "2026-03-09", "2026-03-10"))
    monday.edit(Move("move", "G3", 20, "2026-03-07T10:00"))
    assert "to Wed 2026-03-11 08:00" in monday.situation.draft.label


def test_a_push_makes_room_and_keeps_the_others_in_order(monday):
    before = monday.situation.plan
    first, *_, last = sorted((e for e in before.operations if e.step == 10), key=lambda e: e.start)
    monday.edit(Move("move", last.job, 10, first.start, push=True))
    after = monday.situation.plan
    assert (after.by_step[last.key].start, monday.situation.verdict.violations) == (0, ())
    others = replace(before, operations=[e for e in before.operations if e.job != last.job])
    assert resequenced_steps(others, after) == []
    assert not any(entry.pinned for entry in after.operations)
    with pytest.raises(InputError, match="can't make room"):
        monday.edit(Move("move", last.job, 20, 0, push=True))


def test_the_check_of_the_jobs_nearby_finds_what_the_whole_check_does():
    shop, draw = plant_factory("plant", 25, 100, 1), random.Random(0)
    situation = Situation.of(shop, Draft(plan=solve(shop, **QUICK).plan))
    for entry in draw.sample(situation.plan.operations, 25):
        start = draw.choice(situation.plan.operations).start
        move = Move("move", *entry.key, start, whole_job=draw.random() < 0.3 and entry.step == 1)
        whole = situation.with_draft(move.applied_to(situation)).verdict.violations
        nearby = broken_by(situation.verdict, move.entries(situation))
        assert Counter((r.kind, r.by) for r in nearby) == Counter((r.kind, r.by) for r in whole)


def test_the_work_lists_begin_at_now(monday):
    monday.edit(SetNow("now", "2026-03-03T08:00"))
    today = work_lists(monday.situation)[0]
    assert today["day"] == "Tue 2026-03-03"
    assert all(step["end"] > 1440 for own in today["machines"] for step in own["steps"])


def test_a_board_opens_whole_after_its_folder_has_moved(tmp_path):
    with closing(Board(tmp_path / "old")) as board:
        drop(board, MONDAY)
        replan(board)
        board.edit(AddMachine("machine", "Weld", "Robot"))
        drop(board, TUESDAY)
        draft = board.situation.draft
    shutil.move(tmp_path / "old", tmp_path / "new")
    with closing(Board(tmp_path / "new")) as board:
        board.resume()
        assert (board.situation.draft, board.situation.shop.machines[2]) == (draft, "Robot")
        board.go_to(board.journal.position - 1)
        assert len(board.situation.shop.jobs) == 5
