"""A planner's week in Chromium, with no terminal and no edit of a file."""

import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from typer.testing import CliRunner

from scheduling.cli.app import app
from tests.scheduling.board.pages import MARKUP, click, expect, says
from tests.scheduling.board.works import CUSTOMER, MONDAY, TUESDAY, written


@contextmanager
def board_until_killed(folder, addresses):
    words = ["board", "-o", str(folder), "--no-browser", "--workers", "1"]
    command = [sys.executable, "-m", "lagshop", *words]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            addresses.append(process.stdout.readline().strip())
            yield addresses[-1]
        finally:
            process.kill()


def drop(page, folder, files):
    renamed = {name: text.replace("Qty,Due", "Qty,Naar klant") for name, text in files.items()}
    page.set_input_files("#shop-files", sorted(written(folder, renamed).iterdir()))


def fill_in(page, verb, **fields):
    for name, value in fields.items():
        control = page.locator(f"dialog [name={name}]")
        is_list = control.evaluate("(control) => control.tagName") == "SELECT"
        (control.select_option if is_list else control.fill)(value)
    page.locator("dialog").get_by_role("button", name=verb, exact=True).click()


def replan(page):
    page.select_option("#seconds", "3")
    page.click("#plan")
    says(page, "#last-change", "lanned")
    says(page, "#figures", "all kept")


def plan_monday(page, tmp_path):
    drop(page, tmp_path / "monday", MONDAY)
    page.get_by_role("button", name="orders.csv").first.click()
    page.get_by_label("Meaning of Naar klant").select_option("due")
    says(page, "#reading", "is read: 5 jobs")
    click(page, "Go to the board")
    replan(page)
    says(page, "#figures", "0 of 5")

    click(page, "Orders")
    page.get_by_label("Filter by Customer").fill("mill")
    click(page, "Quantity")
    expect(page.locator("#order-rows th")).to_have_text(["G3", "R2"])
    page.get_by_label("Filter by Customer").fill("")
    page.locator("#order-rows").get_by_text(CUSTOMER).click()
    says(page, "#step", "G1 step 20")


def plan_tuesday(page, tmp_path):
    drop(page, tmp_path / "tuesday", TUESDAY)
    says(page, "#news", "G2: quantity 14 (was 10)")
    expect(page.locator("#board-page")).to_be_visible()
    says(page, "#step", "G1 step 20")
    click(page, "Set now…")
    fill_in(page, "Set now", time="2026-03-03T09:00")
    says(page, "#last-change", "Set now")
    page.select_option("#steady", "4")
    replan(page)
    expect(page.locator("#news")).to_be_hidden()

    click(page, "New order…")
    fill_in(page, "When can I promise it?", job=MARKUP, item="Post", quantity="10")
    says(page, "dialog", f"{MARKUP} can be promised for")
    click(page, "Promise it")
    says(page, "#changes", f"{MARKUP}: a new order of Post, quantity 10, due")
    says(page, "#figures", "all kept")


def compare_what_ifs(page):
    click(page, "What-ifs…")
    fill_in(page, "Begin", name="Saturday")
    says(page, "#scenario", "Saturday")
    click(page, "Overtime…")
    fill_in(page, "Add overtime", machine="", start="2026-03-07T08:00", end="2026-03-07T16:00")
    says(page, "#last-change", "Overtime")
    replan(page)

    click(page, "What-ifs…")
    click(page, "New what-if…")
    fill_in(page, "Begin", name="Robot")
    says(page, "#scenario", "Robot")
    click(page, "Add machine…")
    fill_in(page, "Add machine", like="Weld", name="Robot")
    says(page, "#last-change", "like Weld")
    replan(page)

    click(page, "What-ifs…")
    late_orders = page.locator("#scenarios td:nth-child(2)")
    expect(late_orders).to_have_text(["1", "0 ★", "0 ★"])
    click(page, "Make it the plan: Saturday")
    says(page, "#last-change", "Made Saturday the plan")


def push_a_step(page):
    page.check("#push-moves")
    page.locator("#order-rows").get_by_role("button", name="G5", exact=True).click()
    page.locator("#chart").press("[")
    expect(page.locator("#cursor")).to_have_attribute("title", "G5 step 10")
    click(page, "Fit")
    box = page.locator("#cursor").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 450, y, steps=3)
    says(page, "#callout", "will be pushed aside")
    page.mouse.up()
    says(page, "#last-change", "aside")
    says(page, "#figures", "all kept")


def hand_out(page):
    printed = ""
    page.evaluate("window.print = () => {}")
    click(page, "Print…")
    fill_in(page, "Print")
    says(page, "#printout", "Weld · Tue 2026-03-03")
    for day in range(page.locator("dialog [name=day] option").count()):
        click(page, "Print…")
        fill_in(page, "Print", day=str(day))
        printed += page.text_content("#printout")
    assert MARKUP in printed
    assert page.locator("img, #orders b").count() == 0
    with page.expect_download() as download:
        page.get_by_role("link", name="Plan for the ERP").click()
    assert "starts on,ends on" in download.value.path().read_text()


def test_a_week_at_the_desk(tab, addresses, tmp_path):
    with board_until_killed(tmp_path / "board", addresses) as address:
        tab.goto(address)
        expect(tab.locator("#drop-zone")).to_be_visible()
        plan_monday(tab, tmp_path)
        plan_tuesday(tab, tmp_path)
        compare_what_ifs(tab)
        push_a_step(tab)
        hand_out(tab)
        figures = tab.inner_text("#figures")
        tab.reload()
        says(tab, "#changes", "Overtime for all machines")
        tab.goto("about:blank")
    with board_until_killed(tmp_path / "board", addresses) as address:
        tab.goto(address)
        expect(tab.locator("#figures")).to_have_text(figures, use_inner_text=True)
        click(tab, "Save")
        saved = Path(tab.inner_text("#saved-folder"))
    checked = CliRunner().invoke(app, ["check", str(saved / "shop.xlsx"), str(saved / "plan.xlsx")])
    assert checked.exit_code == 0, checked.output
