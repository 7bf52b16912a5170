"""Progress as ERP systems export it, and calendars as they are kept."""

import datetime as dt

import pytest

from scheduling.shop.model import Downtime, Overtime
from scheduling.shop.reading import ShopMapping, draft_text, read_input, read_shop, survey_input
from scheduling.shop.writing.converting import write_shop

ORDERS = "order,item,qty\nA,Pin,10\nB,Pin,5\n"
ROUTINGS = (
    "item,op,work centre,setup,run (min/pc)\nPin,10,Saw,0,6\nPin,20,Mill,0,3\nPin,30,Oven,45,0\n"
)
SETTINGS = "setting,value\nunit,min\nstart,2026-03-06 08:00\n"
SHIFTS = "machine,days,from,to\n,Mon-Fri,08:00,16:00\n"
STEPS = "job,step,machine,duration,qty,{}\nA,1,Saw,60,10,{}\nA,2,Mill,30,10,{}\nB,1,Saw,5,1,{}\n"


def told(path, **options):
    return [
        " ".join(
            str(value)
            for value in (r.job, r.step, r.status, r.quantity_done, r.actual_start, r.actual_end)
            if value not in (None, "")
        )
        for r in read_shop(path, **options).progress
    ]


@pytest.fixture
def export(folder):
    return lambda **more: folder(
        **{"orders": ORDERS, "routings": ROUTINGS, "settings": SETTINGS} | more
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("progress", "job,step,status,quantity done\nA,10,done,\nA,20,started,4\n"),
        (
            "Sheet3",
            "Prod. Order No.,Operation No.,Status,Qty Completed\nA,10,Finished,\nA,20,WIP,4\n",
        ),
        (
            "Rückmeldungen",
            "Auftrag;Vorgang;Systemstatus;Gutmenge\nA;0010;RÜCK FREI;\nA;0020;TRÜC FREI;4\n",
        ),
    ],
)
def test_a_sheet_of_progress_under_any_name(export, name, text):
    assert told(export(**{name: text})) == ["A 10 done", "A 20 started 4"]


def test_actual_times_are_dates_and_a_bare_day_says_only_that_it_happened(export):
    rows = "A,10,2026-03-06 08:05,2026-03-06 09:00\nA,20,2026-03-06,\nB,10,2026-03-05,2026-03-06\n"
    path = export(progress=f"job,step,actual start,actual finish\n{rows}")
    assert told(path) == ["A 10 5 60", "A 20 started", "B 10 done"]


def test_an_orders_finished_pieces_shorten_the_steps_that_go_by_the_piece(export):
    orders = "order,item,qty,finished quantity,status\nA,Pin,10,6,Released\nB,Pin,5,0,Finished\n"
    done = [f"B {step} done" for step in (10, 20, 30)]
    assert told(export(orders=orders)) == ["A 10 as planned 6", "A 20 as planned 6", *done]


def test_an_open_quantity_is_not_lessened_again(export, warnings):
    path = export(orders="order,item,open qty,qty completed\nA,Pin,4,6\n")
    assert (told(path), '"qty completed" was left out' in warnings(path)) == ([], True)


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        (
            ("status", "Complete", "Running", "Ready"),
            ["A 1 done", "A 2 started", "B 1 not started"],
        ),
        (("Done", "yes", "no", ""), ["A 1 done"]),
        (("qty done", "10", "0", "0"), ["A 1 10", "A 2 0", "B 1 0"]),
        (("qty done", "3", "3", ""), ["A 1 as planned 3", "A 2 as planned 3"]),
        (("status", "In progress", "In progress", ""), []),
        (("status", "Released", "Released", "Released"), []),
        (("status", "Finished", "Finished", "Finished"), []),
        (("status", "Finished", "Cancelled", "Released"), []),
    ],
)
def test_columns_beside_the_steps(text_file, cells, wanted):
    assert told(text_file(STEPS.format(*cells))) == wanted


def test_progress_that_cannot_be_read_refuses_only_if_it_was_asked_for(export, warnings, refusal):
    path = export(progress="job,step,status\nA,10,halfway\n")
    assert '"halfway" is not known, so its sheet was left out' in warnings(path)
    assert 'values = { "halfway" = "done" }' in refusal(path, sheets={"progress": "progress"})


def test_work_that_has_left_the_export_is_told_of(export):
    reading = read_input(export(progress="job,step,status\nZ,10,done\nY,10,started\n"))
    assert any("no longer in the input" in note for note in reading.notes)
    assert 'there is no job "Y"' in reading.shop.warnings[0]


@pytest.mark.parametrize(("repeats", "count"), [("add", 7), ("once", 4)])
def test_a_steps_rows_add_up_only_if_the_mapping_says_so(export, refusal, repeats, count):
    path = export(progress="job,step,quantity done\nA,10,3\nA,10,4\n")
    assert 'repeats = "add"' in refusal(path, sheets={"progress": "progress"})
    text = "".join(
        f'[[table]]\nfrom = "{name}.csv"\nis = "{kind}"\n'
        for name, kind in (("routings", "operations"), ("orders", "jobs"), ("progress", "progress"))
    )
    mapping = ShopMapping.from_toml(f'{text}repeats = "{repeats}"\n')
    assert told(path, mapping=mapping) == [f"A 10 {count}"]


def test_a_written_mapping_serves_tomorrows_file_and_a_day_with_none(export, tmp_path_factory):
    path = export(progress="Order,Op,State\nA,10,done\n")
    mapping = ShopMapping.from_toml(draft_text(survey_input(path)))
    (path / "progress.csv").unlink()
    assert "no progress was read" in read_shop(path, mapping=mapping).warnings[0]
    other = tmp_path_factory.mktemp("tuesday") / "export 7.csv"
    other.write_text("Order,Op,State\nB,10,done\n")
    assert told(path, mapping=mapping, sheets={"progress": str(other)}) == ["B 10 done"]


@pytest.mark.parametrize(
    "sheets",
    [
        {"overtime": "machine,from,to\n,2026-03-07 08:00,2026-03-07 12:00\n"},
        {"overtime": "date,from,to\n2026-03-07,08:00,12:00\n"},
        {"shifts": f"{SHIFTS},2026-03-07,08:00,12:00\n"},
    ],
)
def test_a_saturday(export, sheets):
    shop = read_shop(export(**{"shifts": SHIFTS} | sheets))
    assert (shop.overtime, len(shop.shifts)) == ((Overtime(None, 1440, 1680),), 1)
    assert shop.warnings == ()


def test_a_list_of_days_closes_every_machine(export, workbook):
    monday = Downtime(None, 3840, 5280)
    assert read_shop(export(holidays="date,description\n2026-03-09,Feast\n")).downtime == (monday,)
    sheets = {
        "Operations": [["job", "machine", "duration"], ["A", "Saw", 1]],
        "Settings": [["unit", "min"], ["start", dt.datetime(2026, 3, 6, 8)]],
        "Downtime": [["Date"], [dt.datetime(2026, 3, 9)]],
    }
    assert read_shop(workbook(sheets)).downtime == (monday,)


def test_doubtful_days_and_idle_overtime_are_warned_of(export, warnings):
    path = export(downtime="date,asset no,hours\n2026-03-09,Saw,2\n")
    assert "for the whole day" in warnings(path)
    path = export(
        shifts=SHIFTS, downtime="date\n2026-03-07\n", overtime="date,from,to\n2026-03-07,8,12\n"
    )
    assert "a downtime or a holiday closes all of it" in warnings(path)


def test_the_resolution_rounds_to_the_safe_side(text_file, refusal):
    path = text_file("job,machine,duration (min),min lag,max lag\nA,Saw,2.2,0.5,3.9\nA,Mill,1,,\n")
    step = read_shop(path, settings={"resolution": "60 s"}).jobs[0].operations[0]
    assert (step.duration, step.min_lag, step.max_lag) == (3, 1, 3)
    assert "no multiple of the resolution" in refusal(path, settings={"resolution": "5"})


def test_convert_keeps_it_all(export, tmp_path_factory):
    path = export(
        orders="order,item,qty,qty done\nA,Pin,10,0\nB,Pin,5,2\n",
        progress="job,step,status,actual start,remaining\nA,10,started,2026-03-06 08:00,7\n",
        shifts=f"{SHIFTS}Saw,2026-03-07,22:00,02:00\n",
    )
    shop, target = (
        read_shop(path, settings={"resolution": "2"}),
        tmp_path_factory.mktemp("c") / "s.xlsx",
    )
    write_shop(shop, target)
    again = read_shop(target)
    assert (len(shop.progress), len(shop.overtime)) == (3, 1)
    assert (again.progress, again.overtime, again.resolution) == (shop.progress, shop.overtime, 2)
