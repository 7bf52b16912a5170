import datetime as dt
from dataclasses import replace
from fractions import Fraction
from importlib.resources import files

import pytest
from openpyxl import load_workbook

from scheduling.shop.model import Alternative, Downtime, Job, Operation, Setup, Shift, Shop
from scheduling.shop.reading import read_shop
from scheduling.shop.writing.converting import write_shop
from scheduling.shop.writing.factory_template import write_factory_template
from tests.scheduling.shop.random_shops import random_plant

EXAMPLES = files("scheduling.data") / "examples"


def again(shop, folder):
    write_shop(shop, folder / "again.xlsx")
    return replace(read_shop(folder / "again.xlsx", strict=True), name=shop.name)


@pytest.mark.parametrize("example", ["composites", "factory", "furnace", "assembly"])
def test_the_examples_convert_to_themselves(tmp_path, example):
    shop = read_shop(EXAMPLES / example, strict=True)
    assert again(shop, tmp_path) == shop


def test_awkward_names_and_times_survive(tmp_path):
    other = Alternative("007", 3, setup=1)
    first = Operation("Saw, big", Fraction(1, 86_400), -1, 2, 0, alternatives=[other], name="=A1")
    steps = [first, Operation("Saw", 0, step=5, may_pause=True, notes="bell\x07")]
    shop = Shop(
        [Job("=1+1", steps, release=1, due=2, deadline=Fraction(7, 3), product="P", quantity=2.5)],
        unit="d",
        start=dt.datetime(2026, 3, 2),
        setups=[Setup("Idle", "=1+1", "P", 1)],
        downtime=[Downtime(None, 1, 2)],
        shifts=[Shift("Saw", range(5), dt.time(16), dt.time(0))],
    )
    assert again(shop, tmp_path) == shop


def as_a_sheet_has_it(shop):
    """A sheet has no past, numbers its steps, and has no lag after a last step."""

    def tidied(job):
        followed = {earlier for earlier, _ in job.route}
        operations = [
            replace(
                op if at in followed else replace(op, min_lag=0, max_lag=None),
                step=job.steps[at],
                begun=None,
            )
            for at, op in enumerate(job.operations)
        ]
        return replace(job, operations=operations)

    shifts = [replace(shift, days=sorted(shift.days)) for shift in shop.shifts]
    return replace(shop, jobs=list(map(tidied, shop.jobs)), shifts=shifts, now=0)


def test_random_plants_convert_to_themselves(tmp_path):
    for seed in range(60):
        shop = as_a_sheet_has_it(random_plant(seed))
        write_shop(shop, tmp_path / "shop.xlsx")
        assert read_shop(tmp_path / "shop.xlsx") == shop, seed


@pytest.mark.parametrize(("example", "version"), [("composites", 1), ("furnace", 3)])
def test_the_mark_is_the_first_that_holds_the_shop(tmp_path, example, version):
    write_shop(read_shop(EXAMPLES / example), tmp_path / "shop.xlsx")
    mark = load_workbook(tmp_path / "shop.xlsx").custom_doc_props["lagshop format"].value
    assert mark == f"lagshop-shop/{version}"


def test_the_factory_template_is_the_example(tmp_path):
    write_factory_template(tmp_path / "factory.xlsx")
    shop = read_shop(tmp_path / "factory.xlsx", strict=True)
    assert shop == read_shop(EXAMPLES / "factory")
    assert (len(shop.jobs), shop.objective, shop.jobs[0].due) == (12, "tardiness", 42 * 60)
    assert shop.jobs[0].operations[1].durations == {"Press brake 1": 145, "Press brake 2": 145}
    assert shop.setup_time("Booth", "Black", "Grey") == 45
