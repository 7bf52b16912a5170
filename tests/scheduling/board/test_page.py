"""The page in Chromium, used as a planner would."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

from scheduling.board.source import Source
from scheduling.cli.app import app
from scheduling.shop.reading import read_plan, read_shop
from tests.scheduling.board.pages import MARKUP, click, expect, says

EXPORT = f"""job,step,machine,Tijd (min),max lag (min),due (min)
Rib,1,Lay-up,40,20,200
Rib,2,Oven,60,,200
{MARKUP},1,Lay-up,30,,50
{MARKUP},2,Trim,30,,50
"""
SHOP = """job,step,machine,duration,max lag
A,1,Saw,40,10
A,2,Mill,30,
A,2,Lathe,50,
B,1,Saw,20,
"""
PLAN = "job,step,machine,start,end\nA,1,Saw,0,40\nA,2,Mill,40,70\nB,1,Saw,40,60\n"


@pytest.fixture
def planned(page, client, board, tmp_path):
    (tmp_path / "shop.csv").write_text(SHOP)
    (tmp_path / "plan.csv").write_text(PLAN)
    board.resume(Source(tmp_path / "shop.csv"), tmp_path / "plan.csv")
    page.goto(client.address)
    expect(page.locator("#figures")).to_contain_text("all kept")
    return page


def bar_of(page, job, step):
    """Choose the step through Find, and give the middle of its bar and its width."""
    page.keyboard.press("Escape")
    page.fill("#find", job)
    for _ in range(step):
        page.press("#find", "Enter")
    page.press("#find", "Escape")
    expect(page.locator("#cursor")).to_have_attribute("title", f"{job} step {step}")
    box = page.locator("#cursor").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box["width"]


def test_a_week_from_an_export_to_a_saved_replan(page, client, tmp_path):
    export = tmp_path / "export.csv"
    export.write_text(EXPORT)
    page.goto(client.address)
    expect(page.locator("#drop-zone")).to_be_visible()
    page.set_input_files("#shop-files", export)
    says(page, "#reading", "can't be planned yet")
    page.get_by_label("Meaning of Tijd (min)").select_option("duration")
    says(page, "#reading", "is read: 2 jobs")
    says(page, "#cells", MARKUP)
    with page.expect_download() as download:
        page.get_by_role("link", name="Save the mapping").click()
    assert len(read_shop(export, mapping=download.value.path()).jobs) == 2

    click(page, "Go to the board")
    page.select_option("#objective", "tardiness")
    click(page, "Plan")
    says(page, "#last-change", "Planned")
    page.locator("#late").get_by_role("button", name=MARKUP).click()
    says(page, "#step", f"Why {MARKUP} is 10 min late")
    click(page, "What would help?")
    says(page, "#step", "found nothing that helps")

    x, y, width = bar_of(page, "Rib", 2)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + width / 10, y, steps=2)
    says(page, "#callout", "left until the max lag of 20 min after Rib step 1")
    page.mouse.move(x + width / 2, y, steps=2)
    says(page, "#callout", "too late for the max lag")
    page.mouse.up()
    says(page, "#broken", "more than the max lag of 20")
    click(page, "Undo")
    says(page, "#figures", "all kept")

    bar_of(page, MARKUP, 1)
    click(page, "Pin")
    says(page, "#floor", "1 pinned step")
    click(page, "Machine down…")
    page.locator("dialog select").select_option("Oven")
    page.get_by_label("From").fill("60")
    page.get_by_label("Until").fill("150")
    click(page, "Mark down")
    says(page, "#broken", "Oven is closed")
    click(page, "Re-plan")
    says(page, "#last-change", "Re-planned: 2 steps moved")
    click(page, "Compare")
    says(page, "#comparison", "80 min later")

    page.reload()
    says(page, "#changes", "Oven is down")
    says(page, "#figures", "all kept")
    click(page, "Save")
    says(page, "dialog", "You changed the shop")
    assert page.locator("img").count() == 0

    saved = Path(page.inner_text("#saved-folder"))
    shop, plan = saved / "shop.xlsx", saved / "plan.xlsx"
    with page.expect_download() as download:
        page.get_by_role("link", name="plan.xlsx").click()
    assert download.value.path().read_bytes() == plan.read_bytes()
    assert CliRunner().invoke(app, ["check", str(shop), str(plan)]).exit_code == 0
    entries = read_plan(plan, read_shop(shop)).by_step
    assert (entries[MARKUP, 1].pinned, entries["Rib", 2].start) == (True, 150)
    assert len(read_shop(shop).downtime) == 1
    assert export.read_text() == EXPORT


def test_the_keyboard_alone_moves_records_and_saves(planned, board):
    def type_keys(*keys):
        for key in keys:
            planned.keyboard.press(key)

    planned.focus("#chart")
    type_keys("ArrowRight", "]", "Enter")
    says(planned, "#callout", "10 left until the max lag")
    type_keys("Shift+ArrowRight", "ArrowDown")
    says(planned, "#callout", "It breaks no rule here")
    type_keys("Enter")
    says(planned, "#last-change", "Moved A step 2 to 50 on Lathe")
    type_keys("Control+z")
    says(planned, "#last-change", "Opened plan.csv")
    type_keys("Control+y")
    says(planned, "#last-change", "Moved")
    type_keys("[", "a")
    says(planned, "dialog", "Record A step 1")
    type_keys("Tab", "4", "5", "Enter")
    says(planned, "#broken", "had not begun by 45")
    type_keys("r")
    says(planned, "#last-change", "Re-planned: 1 step moved")
    type_keys("Control+s")
    says(planned, "dialog", "Saved")

    saved = board.folder / "saved-1"
    words = ["plan", str(saved / "shop.xlsx"), "--from", str(saved / "plan.xlsx"), "--json"]
    answer = CliRunner().invoke(app, [*words, "--workers", "1"]).stdout
    assert '"step": 1, "machine": "Saw", "start": 0, "end": 45' in answer
    assert '"step": 2, "machine": "Lathe", "start": 50' in answer


def test_a_drag_changes_the_machine_and_with_shift_takes_the_job(planned, board):
    x, y, width = bar_of(planned, "A", 2)
    lane = planned.locator("#cursor").bounding_box()["height"] + 8
    planned.mouse.move(x, y)
    planned.mouse.down()
    planned.mouse.move(x, y + lane, steps=2)
    planned.mouse.up()
    says(planned, "#last-change", "Moved A step 2 to 40 on Lathe")

    x, y, width = bar_of(planned, "A", 1)
    planned.keyboard.down("Shift")
    planned.mouse.move(x, y)
    planned.mouse.down()
    planned.mouse.move(x + 1.5 * width, y, steps=2)
    planned.mouse.up()
    says(planned, "#last-change", "Moved A, by step 1")
    assert [entry.start for entry in board.situation.plan.operations] == [60, 100, 40]


def test_a_fault_shows_at_its_cell_and_a_bad_file_is_told_of(page, client):
    def drop(name, text):
        files = page.evaluate_handle("new DataTransfer()")
        files.evaluate(
            "(files, [text, name]) => files.items.add(new File([text], name))", [text, name]
        )
        page.dispatch_event("#drop-zone", "drop", {"dataTransfer": files})

    page.goto(client.address)
    expect(page.locator("#drop-zone")).to_be_visible()
    drop("cut.xlsx", "PK\x03\x04")
    says(page, "#alert", "cut.xlsx")
    drop("shop.csv", "job,machine,duration\n" + "A,Saw,1\n" * 60 + "B,Saw,ten\n")
    page.get_by_role("button", name="cell C62").click()
    expect(page.locator("td.fault:focus")).to_have_text("ten")
