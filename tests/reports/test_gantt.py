import datetime as dt
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pandas as pd
import pytest
from PIL import Image, ImageColor

from reports.gantt.chart import AT_MAX, WAIT_COLOURS, Gantt, bands_for, colour_of
from reports.gantt.labels import fitted, short_names
from reports.gantt.page import write_page
from reports.gantt.picture import write_pictures

SCRIPT = "</script><b>&amp;"
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def chart(**rest):
    steps = [
        (SCRIPT, "saw", 0.0, 4.0, (SCRIPT, "first")),
        (SCRIPT, "$a_b$", 6.0, 10.0, (SCRIPT, "second")),
        ("bell\x07", "saw", 4.0, 8.0, ("bell\x07",)),
    ]
    waits = [(SCRIPT, AT_MAX, 4.0, 6.0, ("waits 2",))]
    return Gantt(
        title=r"$\frac$ " + SCRIPT,
        subtitle="",
        machines=["saw", "$a_b$"],
        steps=pd.DataFrame(steps, columns=["job", "machine", "start", "end", "note"]),
        waits=pd.DataFrame(waits, columns=["job", "kind", "start", "end", "note"]),
        **rest,
    )


def test_pictures_show_names_as_typed_real_dates_and_waits_at_their_limit(tmp_path):
    png, svg, pdf = (tmp_path / f"g.{kind}" for kind in ("png", "svg", "pdf"))
    dated = chart(origin=dt.datetime(2026, 3, 2), unit_length=dt.timedelta(days=1), now=1)
    write_pictures(dated, [png, svg, pdf])
    texts = set(ElementTree.parse(svg).getroot().itertext())
    assert {SCRIPT, "$a_b$", "bell\ufffd", "Thu 05 Mar", "now", AT_MAX} <= texts
    with Image.open(png) as image:
        colours = {colour for _, colour in image.convert("RGB").getcolors(1 << 24)}
    assert ImageColor.getrgb(WAIT_COLOURS[AT_MAX]) in colours
    assert pdf.read_bytes().startswith(b"%PDF")


def test_drawing_leaves_pyplot_alone():
    code = "import sys, reports.gantt.picture; print('matplotlib.pyplot' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_a_label_turns_or_shortens_to_fit():
    assert fitted("Wing rib", "WR", 80, 20).text == "Wing rib"
    assert fitted("Wing rib", "WR", 10, 60).upright
    assert fitted("Wing rib", "WR", 16, 10).text == "WR"
    assert fitted("Wing rib", "WR", 3, 10) is None


def test_short_names_are_given_only_where_they_tell_names_apart():
    names = ["Wing rib", "Wheel rim", "Order 12", "J3", "Spar cap", "SC"]
    assert short_names(names) == {"Order 12": "O12"}


@pytest.fixture
def tab():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield browser.new_page(offline=True)
        browser.close()


def test_the_page_hovers_and_zooms_offline_in_a_browser(tmp_path, tab):
    path = tmp_path / "plan.html"
    write_page(chart(), path)
    requests, errors = [], []
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("pageerror", lambda error: errors.append(error))
    tab.goto(path.as_uri())
    assert tab.inner_text("h1") == chart().title

    bar = tab.locator(".subplot.xy .point path").first.bounding_box()
    x, y = bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2
    tab.mouse.move(x, y)
    assert tab.text_content(".hovertext") == f"{SCRIPT}first"

    tab.mouse.down()
    tab.mouse.move(x + bar["width"], y, steps=3)
    tab.mouse.up()
    tab.wait_for_function("gantt.layout.xaxis.range[0] > 1")
    for axis in "xaxis", "xaxis2":
        assert tab.evaluate(f"gantt.layout.{axis}.range") == pytest.approx([2, 6], abs=0.1)
    assert (requests, errors) == ([path.as_uri()], [])


def test_a_colour_follows_from_the_name_and_a_series_has_no_two_alike():
    assert colour_of("Order 7") == "#b6ede0"
    for names in [f"SO-{n}" for n in range(4100, 4140)], "ABCDEFGHIJ":
        assert len(set(map(colour_of, names))) == len(names)


def test_of_two_jobs_that_look_alike_the_later_has_a_band():
    assert list(bands_for(["Wing rib", "Radome"])) == ["Radome"]
    assert list(bands_for(["Floor panel", "Hatch cover"])) == ["Hatch cover"]
    assert bands_for([f"SO-{n}" for n in range(4711, 4717)]) == {}
