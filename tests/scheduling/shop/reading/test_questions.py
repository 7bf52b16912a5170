"""What real exports hold: read right, or doubted first, and never another shop in silence."""
# ruff: noqa: E501

import datetime as dt
import json

import pandas as pd
import pytest
from openpyxl import load_workbook

from scheduling.sheets.templates import save_workbook
from scheduling.shop.model import Shop
from scheduling.shop.reading import (
    ShopMapping,
    draft_text,
    mapping_view,
    opening,
    read_input,
    read_shop,
    shop_book,
    survey_input,
)

ORDERS = "order,product\nL1,Vase\nL2,Vase"
READ_RIGHT = [
    ({"a": "job,machine,duration,Bay\nA,Saw,2,B1\nB,Saw,3,B2"}, {"A": "Saw 2", "B": "Saw 3"}),
    ({"orders": "order,style_id\nN1,Stool", "routings": "style_id,sequence,machine,duration\nStool,1,Saw,2\nStool,2,Sander,3"}, {"N1": "Saw 2 Sander 3"}),
    ({"a": "Job,Seq,Opr,Work Center,Hours\nA,0,20,Lathe,3\nA,0,10,Saw,2"}, {"A": "Saw 2 Lathe 3"}),
    ({"a": "Job,Opr,Work Center,Hours,Due\nA,10,Saw,2,4\nA,20,Lathe,3,6"}, {"A": "Saw 2 Lathe 3"}),
    ({"a": "Order,Op,Work Center,Hours\n501,10,Mill,2\n501,20,,0\n501,30,Bench,3\n,,,5"}, {"501": "Mill 2 None 0 Bench 3"}),
    ({"a": "Order,Op,Work Center,Hours\nA,10,Mill,2\n*,,Mill,2\nB,10,Saw,3\n**,,,5"}, {"A": "Mill 2", "B": "Saw 3"}),
    ({"times": "job,Saw,Mill\nA,2,6\nB,7,3\nYhteensä,9,9"}, {"A": "Saw 2 Mill 6", "B": "Saw 7 Mill 3"}),
    ({"times": "job,Saw,Mill\nA,2,6\nB,7,3\n,9,9"}, {"A": "Saw 2 Mill 6", "B": "Saw 7 Mill 3"}),
    ({"routes": "job,Visit 1,Visit 2\nA,2,1", "times": "job,Visit 1,Visit 2\nA,3,4"}, {"A": "2 3 1 4"}),
    ({"a": "job,product,Saw,Mill\nA,Gate,2,6"}, {"A": "Saw 2 Mill 6"}),
    ({"a": "job,machine,hours,due\nA,Saw,2,31.12.9999"}, {"A": "Saw 2"}),
]  # fmt: skip
DOUBTED = [
    ({"a": 'job,hours,details\nA,3,"[{""on"": ""Saw""}]"\nB,4,"[{""on"": ""Mill""}]"'}, 'no machine column was found, and "details" might be one', {}),
    ({"a": 'job,machine,hours,details\nA,Saw,3,"[{""on"": ""Saw""}]"'}, "may each list several steps", {}),
    ({"a": "Job,Std,U,Machine,Duration\nA,1,MIN,Saw,2\nB,1,H,Saw,3"}, '"U" was taken as the unit of "Duration"', {}),
    ({"a": "Department,Facility,Order,Op,Hours\nMetal,MACH1,A,10,2\nMetal,MACH2,A,20,3"}, 'as machine, and "Facility" was left out', {}),
    ({"a": "Job,Opr,Work Center,Hours,Booking\nA,10,Mill,6,S\nA,10,Mill,6,S\nA,10,Mill,6,P"}, 'with another "Booking"', {"A": "Mill 6"}),
    ({"orders": "order,duration\n1,5\n2,4\n2,4\n3,3\n4,2", "machines": "machine\nLoom"}, '"2" has several rows', {"2": "Loom 4", "2 (2)": "Loom 4"}),
    ({"a": "Order,Line,Release,Job,Opr,Operation Name,Hours\n7,1,12,A,10,Saw,2\n7,1,12,A,20,Lathe,2"}, '"Operation Name" is one machine', {"A": "Saw 2 Lathe 2"}),
    ({"a": "order,Fabric,wash time,press time,Outside\nGown,silk,2,5,FALSE"}, '"Fabric" holds no times', {"Gown": "wash time 2 press time 5"}),
    ({"backlog": "Order,Phase,Duration\n81,cut,2\n81,sew,3", "picks": "Orders,Slot\n81,early", "rota": "Slot,Line A,Ines\nearly,1,1"}, '"Phase" is one machine', {"81": "cut 2 sew 3"}),
    ({"a": 'job,machine,duration\nA,Saw,5\nB,"Saw, large",50'}, "the name of one machine", {"B": "Saw, large 50"}),
    ({"a": "job,machine,duration\nA,Wash,5\nB,Wash/Dry,50"}, "the name of one machine", {"B": "Wash/Dry 50"}),
    ({"a": "job,machine,duration\nA,Wash,5\nA,Dry,5\nB,Wash/Dry,50"}, "may be the name of one", {}),
    ({"a": "job,machine,qty,setup,time per piece\nA,Saw,9,15,n/a\nA,Mill,9,1,2"}, 'E2: the time per piece "n/a" was taken as 0', {}),
    ({"times": "job,Saw,Mill\nA,2,6\nB,7,3\nKokku,9,9"}, '"Kokku" was planned as a job, though it sums', {}),
    ({"orders": ORDERS, "times": "machine,product,duration\n1,Vase,4\n2,Vase,7"}, "look like alternatives", {}),
    ({"a": "job,step,machine,duration,zz\nK,1,Sew,4,\nK,1,Cut,6,\nK,2,Rig,3,Sew;Cut"}, '"zz" was left out', {}),
    ({"a": "job,step,machine,duration\nA,0,Saw,4\nA,0,Lathe,6\nB,0,Saw,1"}, "its route became one step", {}),
    ({"a": "job,machine,duration\nA,2026-03-02,4\nB,2026-03-03,6"}, "it holds dates", {}),
    ({"a": "job,machine,hours,Work left\n" + "".join(f"J{n},Saw,{n // 5},3\n" for n in range(6))}, "5 of the 6 steps take no time", {}),
    ({"a": "Order,Machine,Size mm,Zq,Die,Hours\nA,P1,5,31,D4,4\nB,P2,7,32,D4,5"}, '"A" and "B" may use "D4" at the same time', {}),
    ({"a": "Job,Work Center,Zq,Start,Lead Days,Hours\nA,Saw,31,2026-03-02,3,2"}, '"Lead Days" was left out', {}),
    ({"routings": "product,machine,duration\nVase,Kiln,4", "export": "Order,Item,Qty,Due\nW1,Jug,5,9"}, "export.csv: it looks like orders", {}),
    ({"routings": "product,machine,duration\nVase,Kiln,4", "orders": "order,product"}, "there are no orders in it", {}),
    ({"routings": "product,machine,duration\nVase,Kiln,4", "orders": ""}, "there are no orders in it", {}),
    ({"routings": "product,machine,duration\nVase,Kiln,4", "orders": ORDERS, "stock": "material,quantity\nVase,1"}, "takes all stock and parts to be there", {}),
]  # fmt: skip
REFUSED = [
    ({"a": "Order,Work centre,Booked load,Week,Year\nK1,Saw,3,41,2026"}, '"Booked load"', {"duration": ("Booked load",)}),
    ({"a": "job,Bay,duration\nA,North,3\nA,South,2"}, 'no "machine" column', {"machine": ("Bay",)}),
    ({"a": "job,machine,Xa,Xb\nA,Saw,3,4"}, 'no "duration" column', None),
    ({"a": "WANTED_ON,JOB,DIFFICULTY\n2026-03-04,A,1.25\n2026-03-05,B,1.5"}, "no table of steps", None),
    ({"a": "job,step,machine,pieces,colours\nA,1,Fast,400,1", "machines": "machine,speed\nFast,100"}, '"speed" may be a rate', None),
    ({"a": "job,step,machine,webspeed\nA,1,Coater,20"}, '"webspeed" may be a rate', None),
    ({"orders": "order,quantity,Fold,Glue\nA,200,TRUE,FALSE", "machines": "machine,pieces per hour\nFold,100\nGlue,50"}, '"Fold", "Glue" seem to tick off', None),
    ({"a": 'job,Saw,Drill\nA,"1, 4","2, 3"\nB,"2, 5","1, 2"'}, 'the cells under "Saw", "Drill"', None),
    ({"a": "job,step,machine,duration\nPeg,1,Lathe,3\nPeg,1,Lathe,3"}, 'step "1" of "Peg" is already in row 2', None),
    ({"orders": ORDERS, "routings": ""}, "routings.csv: there is nothing in it", None),
    ({"routings": "product,machine,duration\nVase,Kiln,4", "demand": "order,product,qty\nV,Vase,2\nW,Vase,ten"}, '"ten" is not a number', None),
]  # fmt: skip


def assert_map_gives_it_back(path):
    survey = survey_input(path)
    json.dumps(mapping_view(survey))
    again = read_shop(path, mapping=ShopMapping.from_toml(draft_text(survey)), strict=True)
    assert again == survey.reading.shop


@pytest.mark.parametrize(("sheets", "meant"), READ_RIGHT)
def test_read_right_without_a_warning(folder, routes, sheets, meant):
    assert routes(folder(**sheets), strict=True) == meant
    assert_map_gives_it_back(folder())


@pytest.mark.parametrize(("sheets", "message", "meant"), DOUBTED)
def test_the_first_warning_names_the_cause(folder, routes, sheets, message, meant):
    path = folder(**sheets)
    assert message in read_shop(path).warnings[0]
    assert meant.items() <= routes(path).items()
    assert_map_gives_it_back(path)


@pytest.mark.parametrize(("sheets", "message", "guess"), REFUSED)
def test_a_refusal_names_the_cause_and_guesses_only_what_has_no_rival(
    folder, sheets, message, guess
):
    survey = survey_input(folder(**sheets))
    assert message in "\n".join(map(str, survey.faults))
    assert (survey.guess and survey.guess.columns) == guess
    drafted = survey_input(folder(), mapping=ShopMapping.from_toml(draft_text(survey)))
    assert drafted.reading or not guess


def test_a_draft_gives_the_count_that_each_choice_would(text_file):
    rows = "A,10,Saw,2,7,Open\nA,10,Saw,3,7,Open\nB,10,Mill,4,8,Cancelled\nB,20,,1,8,Cancelled"
    draft = draft_text(survey_input(text_file(f"Job,Opr,Machine,Xa,Xb,Status\n{rows}")))
    for line in [
        'duration = "Xa"  # 10 in all',
        'repeats = "add"  # 3 steps',
        'repeats = "steps"  # 4 steps',
        'drop = { Status = ["Cancelled"] }  # leaves 2 rows',
        'incomplete = "skip"  # 1 row',
    ]:
        assert f"\n# {line}" in draft


def test_guesses_are_said_first_and_an_accepted_warning_stays_so(text_file):
    path = text_file("job,machine,run time,qty\nGate,Saw,1,4\nGate.,Saw,1,4")
    assert read_input(path).describe()[0].startswith('Guessed: "run time" was taken as')
    mapping = ShopMapping.from_toml(draft_text(survey_input(path)))
    later = text_file(
        "job,machine,run time,qty\nRail,Saw,1,4\nRail.,Saw,1,4\nGate,Saw,1,4\nGate.,Saw,1,4"
    )
    (warning,) = read_shop(later, mapping=mapping).warnings
    assert '"Rail." and "Rail"' in warning


def test_an_index_is_no_unit(text_file, routes):
    options = {"columns": {"duration": "t_j"}, "settings": {"unit": "min"}}
    assert routes(text_file("job,machine,t_j\nA,Oven,5"), strict=True, **options) == {"A": "Oven 5"}


def test_a_group_stays_one_beside_its_own_machines(folder):
    path = folder(
        operations="job,machine,duration\nA,Brakes,4\nB,B1,4\nC,B2,4",
        machines="machine,group\nB1,Brakes\nB2,Brakes",
    )
    assert read_shop(path, strict=True).jobs[0].operations[0].durations == {"B1": 4, "B2": 4}


@pytest.mark.parametrize(("name", "family"), [("NA", "NA"), ("None", "None"), ("n/a", "A"), ("-", "A")])  # fmt: skip
def test_a_family_may_be_named_like_a_blank(text_file, name, family):
    assert (
        read_shop(text_file(f"job,machine,duration,family\nA,M,1,{name}")).jobs[0].family == family
    )


def test_a_folders_other_files(folder, text_file, routes, warnings):
    path = folder(routings="product,machine,duration\nVase,Kiln,4")
    text_file(ORDERS.replace(",", "\t"), "export.txt")
    text_file("Exported on Monday, by hand.\nAsk Jo.", "readme.txt")
    assert routes(path, strict=True) == {"L1": "Kiln 4", "L2": "Kiln 4"}
    text_file("[]", "downtime.json")
    (path / "more.xlsb").write_bytes(b"PK\x03\x04")
    assert [line.split(":")[0].split("/")[-1] for line in warnings(path).splitlines()] == [
        "more.xlsb",
        "downtime.json",
    ]


def test_a_frames_downtime_lasts_through_its_last_day():
    steps = pd.DataFrame({"job": ["A"], "machine": ["M"], "duration (h)": [1]})
    days = pd.to_datetime(["2026-03-03 00:00", "2026-03-06 12:00"])
    downtime = pd.DataFrame({"machine": "M", "from": days - pd.Timedelta(hours=4), "to": days})
    shop = Shop.from_frames(steps, downtime=downtime, start="2026-03-02")
    assert [down.end for down in shop.downtime] == [48, 108]
    assert "last through" in shop.warnings[0]


def test_a_due_date_at_midnight_is_told_of(workbook, warnings):
    sheets = {
        "Operations": [["job", "machine", "duration (h)"], ["A", "M", 1]],
        "Jobs": [["job", "due"], ["A", dt.datetime(2026, 3, 3)]],
        "Settings": [["start", "2026-03-02"]],
    }
    path = workbook(sheets)
    assert "Lagshop 0.1 took its beginning" in warnings(path)
    assert read_shop(path).jobs[0].due == 48
    marked = load_workbook(path)
    save_workbook(marked, path, "lagshop-shop/1")
    assert read_shop(path, strict=True).jobs[0].due == 24


def test_a_book_is_opened_and_carried_out_once(text_file, monkeypatch):
    calls = []
    for module, name in (opening, "parse_book"), (shop_book, "profile_of"), (shop_book, "assemble"):
        original = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, n=name, f=original: calls.append(n) or f(*a))
    for row in "A,Saw,2,Bo", "A,Saw,ten,Bo":
        calls.clear()
        survey_input(text_file(f"job,machine,duration,Operator\n{row}"))
        assert calls == ["parse_book", "profile_of", "assemble"]
