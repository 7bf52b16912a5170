from dataclasses import replace
from importlib.resources import files

import pytest
from openpyxl import load_workbook

from core_search.errors import InputError
from scheduling.shop.reading import read_input, read_shop
from scheduling.shop.solver import solve
from scheduling.shop.writing.plant_templates import write_assembly_template, write_furnace_template
from scheduling.shop.writing.template import write_template


def test_the_template_reads_back_as_the_example(tmp_path):
    path = tmp_path / "new" / "shop.xlsx"
    write_template(path)
    reading = read_input(path)
    example = read_shop(files("scheduling.data") / "examples/composites")
    assert reading.shop == replace(example, name="shop")
    assert (len(reading.shop.jobs), len(reading.shop.machines)) == (11, 8)
    assert (reading.shop.unit, reading.notes) == ("min", ())
    assert reading.columns_ignored == ("notes (except on Operations, Jobs)",)
    assert load_workbook(path).custom_doc_props["lagshop format"].value == "lagshop-shop/2"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "write"), [("furnace", write_furnace_template), ("assembly", write_assembly_template)]
)
def test_a_plants_template_is_its_example_and_has_a_plan(tmp_path, name, write):
    write(tmp_path / f"{name}.xlsx")
    shop = read_shop(tmp_path / f"{name}.xlsx", strict=True)
    assert shop == read_shop(files("scheduling.data") / "examples" / name)
    assert solve(shop, work_limit=100_000, workers=1).plan is not None


def test_the_blank_sheets_can_be_filled_in_and_their_faults_are_refused(tmp_path):
    path = tmp_path / "shop.xlsx"
    write_template(path)
    book = load_workbook(path)
    book["Links"].append(["Radome", None, "Spar cap", None, 5])
    book.save(path)
    assert [(link.to_job, link.min_lag) for link in read_shop(path).links] == [("Spar cap", 5)]
    book["Links"].append(["Radome", None, "Spar"])
    book.save(path)
    with pytest.raises(InputError, match='cell C6: there is no job "Spar"'):
        read_shop(path)


@pytest.mark.parametrize("name", ["shop.csv", "file/shop.xlsx"])
def test_a_bad_place_is_an_input_error(tmp_path, name):
    (tmp_path / "file").touch()
    with pytest.raises(InputError):
        write_template(tmp_path / name)


def test_the_account_says_where_a_used_heading_is_ignored_and_counts_choices(tmp_path):
    write_furnace_template(tmp_path / "furnace.xlsx")
    reading = read_input(tmp_path / "furnace.xlsx")
    assert reading.columns_ignored == ("notes (except on Orders, Routings)",)
    assert "30 operations with alternatives" in " ".join(reading.describe())
