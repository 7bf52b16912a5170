import datetime as dt

import pandas as pd
import pytest
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape
from PIL import Image

from reports.workbook import Sheet, write_workbook


def written(tmp_path, *sheets):
    write_workbook(tmp_path / "book.xlsx", sheets, mark="lagshop-test/1")
    return load_workbook(tmp_path / "book.xlsx")


@pytest.mark.parametrize("repeats", [1, 501])
def test_text_stays_text_in_short_and_long_tables(tmp_path, repeats):
    names = ["=1+1", "<script>", "#N/A", "007", "bell\x07", "a\rb"] * repeats
    page = written(tmp_path, Sheet("a/b", pd.DataFrame({"=name": names}), title="R&D\x01"))["a b"]
    assert [unescape(cell.value) for cell in page["A"]] == ["=name", *names]
    assert {cell.data_type for cell in page["A"]} == {"s"}


def test_values_formats_and_mark(tmp_path):
    noon = dt.datetime(2026, 3, 2, 12)
    table = pd.DataFrame({"share": [0.25, None], "on": [noon, None], "n": [1, 2]})
    book = written(tmp_path, Sheet("T", table, formats={"share": "0%"}))
    assert list(book["T"].values)[1:] == [(0.25, noon, 1), (None, None, 2)]
    assert book["T"]["A2"].number_format == "0%"
    assert book.custom_doc_props["lagshop format"].value == "lagshop-test/1"


def test_printing_repeats_the_heading_and_breaks_between_groups(tmp_path):
    table = pd.DataFrame({"machine": ["saw", "saw", "drill"]})
    sheet = Sheet("T", table, group_by="machine", page_per_group=True, highlight=[False, True])
    page = written(tmp_path, sheet)["T"]
    assert page.print_title_rows == "$1:$1"
    assert [page_break.id for page_break in page.row_breaks.brk] == [3]
    assert [cell.fill.fill_type for cell in page["A"][1:]] == [None, "solid", None]


def test_a_lone_picture_prints_on_one_page(tmp_path):
    Image.new("RGB", (300, 100)).save(tmp_path / "p.png")
    page = written(tmp_path, Sheet("Chart", pictures=[tmp_path / "p.png"]))["Chart"]
    assert len(page._images) == 1
    assert (page.page_setup.orientation, page.page_setup.fitToHeight) == ("landscape", 1)


def test_page_breaks_stay_within_excels_limit(tmp_path):
    sheet = Sheet("T", pd.DataFrame({"n": range(1100)}), group_by="n", page_per_group=True)
    assert 1000 < len(written(tmp_path, sheet)["T"].row_breaks.brk) <= 1026


def test_a_wide_table_wraps_its_text_and_prints_only_the_columns_asked_for(tmp_path):
    table = pd.DataFrame(
        [["some words that can wrap on to more lines"] * 6], columns=list("abcdef")
    )
    write_workbook(tmp_path / "a.xlsx", [Sheet("Wide", table, printed_columns=5)], mark="x")
    page = load_workbook(tmp_path / "a.xlsx")["Wide"]
    assert [page.column_dimensions[letter].width for letter in "AF"] == [27, 45]
    assert page.print_area.endswith("$A$1:$E$2")
