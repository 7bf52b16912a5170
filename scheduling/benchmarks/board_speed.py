"""How long the board takes to draw a plan of 5,000 steps, to check a drop and to push.

Run: python -m scheduling.benchmarks.board_speed [INPUT MAPPING]
It needs playwright, and chromium on the PATH. All figures are timed in the page, to the frame.
"""

import shutil
import statistics
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Page

    from scheduling.board.board import Board
    from scheduling.board.source import Source

ORDERS, LOAD, SEED = 1200, 85, 1
STEPS = 5000
ROUNDS = 7
QUIET_CHROMIUM = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
# Notes when a bar is let go, the first frame after that with the checker's word on it, and the
# first frame with each new state from the server.
_STOPWATCH = """
    addEventListener("pointerup", () => { window.dropped = performance.now(); }, true);
    let version;
    new MutationObserver(([{ target }]) => {
        const isNew = target.dataset.painted !== version;
        const hasWord = isNew || /[!✓]/.test(document.getElementById("callout").textContent);
        version = target.dataset.painted;
        setTimeout(() => {
            if (isNew) window.painted = performance.now();
            if (hasWord && !(window.checked > window.dropped)) window.checked = performance.now();
        });
    }).observe(document, { subtree: true, attributeFilter: ["data-painted"] });
"""


def factory_source(folder: Path) -> "Source":
    """A factory with shifts, changeovers, due dates and max lags."""
    from dataclasses import replace
    from itertools import accumulate

    from scheduling.benchmarks.catalogue.factory import factory
    from scheduling.board.source import Source
    from scheduling.shop.writing.converting import write_shop

    shop = factory("factory", ORDERS, LOAD, SEED)
    totals = accumulate(len(job.operations) for job in shop.jobs)
    jobs = next(count for count, total in enumerate(totals, 1) if total >= STEPS)
    write_shop(replace(shop, jobs=shop.jobs[:jobs]), folder / "factory.xlsx")
    return Source(folder / "factory.xlsx")


@contextmanager
def served(folder: Path, words: list[str]) -> Iterator[tuple["Board", str]]:
    """A planned board, and its address. `words` name an input and its mapping, if any."""
    from scheduling.board.board import Board
    from scheduling.board.server import Server
    from scheduling.board.source import Source
    from scheduling.shop.reading import ShopMapping

    mappings = (ShopMapping.read(Path(word)) for word in words[1:2])
    with closing(Board(folder / "board", workers=1)) as board:
        source = Source(Path(words[0]), next(mappings, ShopMapping())) if words else None
        board.resume(source or factory_source(folder))
        with board.lock:
            board.start_search(3, steady=False)
            search = board.search
        assert search is not None
        search.wait()
        server = Server(board)
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield board, server.address
        finally:
            server.stop()
            thread.join()


def draw_ms(page: "Page", address: str) -> float:
    """From asking for the page to the first chart."""
    page.goto(address)
    return _await(page, "window.painted")


def drop_ms(page: "Page", job: str) -> tuple[float, float]:
    """From letting go of a bar to the checker's word on it; and to the new chart, once on disk.

    It is let go in mid-move. After a pause, the check would have been done beforehand. A push that
    is refused counts as endless.
    """
    page.fill("#find", job)
    page.press("#find", "Enter")
    page.press("#find", "Escape")
    page.click("#zoom-fit")
    page.wait_for_selector("#step h3")
    box = page.locator("#cursor").bounding_box()
    assert box is not None
    x, y = box["x"] + 1, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30, y, steps=3)
    page.wait_for_selector("#callout :text-matches('^[!✓]')")
    page.mouse.move(x + 60, y)
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    page.mouse.up()
    refused = "!document.getElementById('alert').hidden && Infinity"
    redrawn = _await(
        page, f"window.painted > window.dropped && window.painted - window.dropped || {refused}"
    )
    return _await(page, "window.checked - window.dropped"), redrawn


def _await(page: "Page", expression: str) -> float:
    while not (value := page.evaluate(expression)):
        page.wait_for_timeout(250)
    return float(value)


def main() -> None:
    from playwright.sync_api import sync_playwright

    from scheduling.board.edits import SetNow

    chromium = shutil.which("chromium") or sys.exit("chromium is not on the PATH")
    with (
        tempfile.TemporaryDirectory() as folder,
        served(Path(folder), sys.argv[1:]) as (board, address),
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        page.add_init_script(_STOPWATCH)
        plan, jobs = board.situation.plan, board.situation.shop.jobs
        print(f"{len(plan.operations):,} steps; median and worst of {ROUNDS}")
        _report("draw", [draw_ms(page, address) for _ in range(ROUNDS)])
        starts = {job.name: plan.by_step[job.name, job.steps[0]].start for job in jobs}
        names = sorted(starts, key=starts.__getitem__)[len(jobs) // 2 :: len(jobs) // 50 or 1]
        board.edit(SetNow("now", str(plan.makespan // 10)))
        planned = board.journal.position
        for name, pushes in ("drop", False), ("drop with pushing", True):
            times = []
            for job in names[:ROUNDS]:
                board.go_to(planned)
                draw_ms(page, address)
                page.set_checked("#push-moves", pushes)
                times.append(drop_ms(page, job))
            _report_drops(name, times)
        browser.close()


def _report_drops(name: str, times: list[tuple[float, float]]) -> None:
    _report(f"{name}, checked", [checked for checked, _ in times])
    _report(f"{name}, kept and redrawn", [redrawn for _, redrawn in times])


def _report(name: str, times: list[float]) -> None:
    print(f"{name}: {statistics.median(times):.0f} ms, {max(times):.0f} ms", flush=True)


if __name__ == "__main__":
    main()
