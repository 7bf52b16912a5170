"""Warnings, refusals, and the options that settle them."""

import pytest

from core_search.errors import InputError
from scheduling.shop.reading import ShopMapping, meanings, read_shop, survey_input
from scheduling.shop.reading.recognising import headings

STEPS = "job,machine,duration (h)\nA,Drill,2\nB,Press,3\n"
START = "setting,value\nstart,2026-03-02 08:00\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,machine,time,predecessors\nA,M,1,B", 'its column "predecessors" was left out'),
        ("job,machine,time,Bediener\nA,M,1,Bo", '"Bediener"'),
        ("job,machine,time,Aantal\nA,M,1,40", '"Aantal"'),
        ("job,machine,time,status\nA,M,1,open\nB,M,1,Cancelled", "D3"),
        ("job,machine,run time,qty\nA,M,1,4", "whatever the quantity"),
        ("job,machine,qty,unit time,total time\nA,M,4,2,8", "already quantity ×"),
        ("job,machine,qty,cycle time (s),setup\nA,M,4,2,8", '"8" has no unit'),
        ("job,machine,time\nGate,M,1\nGate.,M,1", "nearly match"),
        ("job,machine,time\nA,Grinder,1\nB,Grindr,1", "nearly match"),
        ("job,machine,time\nA,Cut/Fold,1", "looks like several"),
        ("job,machine,time\nA,Kiln 1,1\nA,Kiln 2,2", "look like alternatives"),
        ("job,step,operation,machine,time\nA,1,Left,M,1\nA,1,Right,N,2", "share a step number"),
        ("item,qty,machine,unit time\nA,2,Saw,1\nA,3,Saw,1", "another order"),
        ("OP,item,step,machine,time\n1,A,1,M,1\n1,B,1,N,1", "became a job for each"),
        ("job,Alpha,Beta\nA,1,2\nB,3,4", "were not recognised"),
        ("job,Saw,oven temp\nA,1,200\nB,3,180", '"oven temp" was taken for a machine'),
        ("job,1,Wind (h),2,Test (h)\nA,0d,5,1d,3", '"1" was taken for a machine'),
        ("job,machine,time (h),due\nA,M,1,2026-03-02", "no start is set"),
        ("job,machine,time,due\nA,M,1,Friday\nB,M,1,4", "a day of the week, not a date"),
        ("order,item,qty\n1,A,2\n\nitem,step,machine,time\nA,1,M,2", "the table that begins here"),
    ],
)
def test_a_doubt_is_planned_with_a_warning(text_file, warnings, refusal, text, message):
    assert message in warnings(text_file(text))
    assert message in refusal(text_file(text), strict=True)


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,time,customer,unit price,status\nA,M,1,Acme,9.5,open",
        "job,machine id,machine name,department,time\nA,7,Saw,Cutting,1\nA,8,Laser,Cutting,1",
        "job,machine,time\nJ1-11,Press A,1\nJ11-1,Press B,1\nJ2,Milling,1\nJ3,Filling,1",
    ],
)
def test_a_clean_file_has_no_warning(text_file, warnings, text):
    assert warnings(text_file(text)) == ""


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"links": "this,that\nA,B\n"}, "links.csv: it was left out"),
        ({"resources": "resource,capacity\nFitter,2\n"}, 'nothing needs "Fitter"'),
        ({"shifts": "machine,days,from,to\nPress,Sat,6:00,14:00\n"}, "closed on the other"),
        (
            {
                "machines": "machine,count\nDrill,2\n",
                "shifts": "machine,days,from,to\nDrill,Mon-Fri,6,14\nDrill 2,Mon-Fri,8,12\n",
            },
            "add up",
        ),
    ],
)
def test_doubts_about_other_sheets(folder, warnings, sheets, message):
    path = folder(operations=STEPS, settings=START, **sheets)
    assert message in warnings(path)
    assert warnings(path, ignore=list(sheets)) == ""


@pytest.mark.parametrize(
    "text",
    [
        "job,machine,time,wanted,2026\nA,Saw,2,9,\n",
        "job,wanted,Saw,Mill\nA,9,2,\n",
        "job,route,wanted\nA,Saw[2],9\n",
    ],
)
def test_a_named_column_is_read_in_every_layout(text_file, text):
    (job,) = read_shop(text_file(text), columns={"due": "wanted"}, strict=True).jobs
    assert (job.due, job.operations[0].durations) == (9, {"Saw": 2})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"count": "Saw"}}, "can't be count"),
        ({"columns": {"due": "nothing"}}, "no column is headed"),
        ({"columns": {"colour": "Saw"}}, "no such column"),
        ({"columns": {"max lag": "when"}}, '"Friday" is not a number'),
        ({"sheets": {"jobs": "nothing"}}, "no sheet or file"),
        ({"sheets": {"colours": "shop"}}, "no such kind"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused(text_file, refusal, options, message):
    assert message in refusal(text_file("job,Saw,Mill,when\nA,1,2,Friday\n"), **options)


def test_many_faults_are_abridged(text_file, refusal):
    rows = "".join(f"J{n},M,x{n}\n" for n in range(500))
    lines = refusal(text_file(f"job,machine,time\n{rows}A,,1\n")).splitlines()
    assert (len(lines), lines[5]) == (7, "... and 495 more of this kind.")


def test_a_refusal_blames_the_steps_and_its_guess_reads_them(workbook, routes):
    rows = [["Opdracht", "Stap", "Plek", "Tijd"], ["A", 1, "Zaag", 5], ["A", 2, "Boor", 6]]
    rows += [["B", 1, "Boor", 7], ["B", 2, "Zaag", 2]]
    path = workbook({"Info": [["made by", "us"], ["on", "Monday"]], "Werk": rows})
    survey = survey_input(path)
    assert (survey.faults[0].sheet, survey.faults[0].row) == ('shop.xlsx, sheet "Werk"', 1)
    assert [column.heading for column in survey.tables[1].columns] == rows[0]
    assert routes(path, mapping=survey.guess) == {"A": "Zaag 5 Boor 6", "B": "Boor 7 Zaag 2"}


def test_a_survey_gives_meanings_reasons_and_places(text_file):
    survey = survey_input(text_file("WO,Plek,Hrs,locked\nA,M,1,yes\n"), columns={"machine": "Plek"})
    (table,) = survey.tables
    assert [(c.meaning, c.reason) for c in table.columns[1::2]] == [
        ("machine", "the mapping"),
        ("", ""),
    ]
    assert {c.meaning for c in table.columns[:3]} <= meanings()[table.role].keys()
    assert [(w.sheet, w.row, w.column) for w in survey.warnings] == [(table.place, 1, 4)]


def test_a_mapping_survives_toml(text_file, routes):
    columns = {"time per piece": 'Tijd "x"', "operations.job": ["a"]}
    mapping = ShopMapping(columns, {"operations": "shop"}, ["z"], "gbk", {"unit": "h"})
    stored = text_file(mapping.to_toml(), "week.toml")
    assert ShopMapping.read(stored) == mapping
    path = text_file('a,machine,qty,Tijd "x",z\nA,M,2,3,4\n')
    assert routes(path, mapping=stored, strict=True) == {"A": "M 6"}


@pytest.mark.parametrize("text", ["[columns", "colums = 1", 'format = "lagshop-mapping/3"'])
def test_a_bad_mapping_is_refused(text):
    with pytest.raises(InputError, match="the mapping"):
        ShopMapping.from_toml(text)


def test_a_user_adds_words(text_file, routes, monkeypatch):
    words = text_file('[columns.duration]\nnl = "{proces|bewerkings}tijd"', "words.toml")
    monkeypatch.setenv("LAGSHOP_WORDS", str(words))
    headings._index.cache_clear()
    try:
        assert routes(text_file("job,machine,Procestijd\nA,M,2\n")) == {"A": "M 2"}
    finally:
        headings._index.cache_clear()
