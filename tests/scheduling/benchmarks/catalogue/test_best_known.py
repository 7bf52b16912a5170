from fractions import Fraction
from functools import cache

import pytest

from core_search import InputError, LagshopError
from scheduling.benchmarks.catalogue.best_known import BestKnown, best_known, best_of, table
from scheduling.benchmarks.catalogue.downloads import local_copy
from scheduling.benchmarks.catalogue.shops import FLOW_SHOP_FILE, catalogue, load_benchmark
from scheduling.benchmarks.catalogue.suites import variants_of
from scheduling.benchmarks.catalogue.user_table import read_user_table
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.benchmarks.update_store import merged
from scheduling.shop.checking.checker import check
from scheduling.shop.solver import solve


def known(name, *variant):
    return best_known(name, Variant.of(*variant))


def test_a_value_holds_for_one_variant_only():
    assert known("la16").value == 945
    assert known("la16", 1).value == 991
    assert known("la16", None, True) is None
    assert known("la16", 1, False, True) is None
    assert known("car5", None, True).value > known("car5").value
    assert known("ta051", 0, True) == known("ta051", 0)


def test_every_case_of_the_thesis_and_of_the_sets_has_a_value_with_a_source():
    assert all(known(*variant).source for variant in variants_of("thesis"))
    for entry in catalogue().values():
        if entry.source and entry.source.path.startswith("shops/"):
            assert known(entry.name, None, entry.family.endswith("flowshop")).source


def test_published_proved_and_our_own_are_told_apart():
    paper, ours = BestKnown(100, "a paper", 80), BestKnown(100, "Lagshop's own", 90, (0,))
    assert best_of([paper, ours]).described() == "Published value: 100 (a paper; lower bound 90)"
    better = best_of([paper, BestKnown(95, "Lagshop's own", 0, (0,))])
    assert better.described(114) == "Best found by Lagshop: 95 (lower bound 80); gap +20.00%"
    proved = best_of([paper, BestKnown(100, "Lagshop's own", 100, (0,))])
    assert proved.described() == "Proved optimum: 100 (Lagshop's own)"
    assert known("j30_psp1").kind == "proved infeasible"


@pytest.mark.parametrize("bundled", [True, False])
def test_every_stored_schedule_is_valid_and_as_long_as_recorded(bundled):
    if not bundled and local_copy(FLOW_SHOP_FILE) is None:
        pytest.skip("Carlier's cases are not at hand; set LAGSHOP_DATA")
    checked, load = 0, cache(load_benchmark)
    for (name, variant), stored in table("own").items():
        if (catalogue()[name].source is None) == bundled:
            shop = variant.applied_to(load(name))
            assert check(shop, stored.plan(shop)) == ()
            assert stored.lower_bound <= stored.plan(shop).makespan == stored.value
            checked += 1
    assert checked >= 32


def test_the_store_takes_the_best_valid_plan_and_the_highest_bound():
    plan = solve(load_benchmark("la40").with_lag_factor(5), "insertion").plan
    record = {
        "case": "la40",
        "lag_factor": 5,
        "in_catalogue": True,
        "method": "auto",
        "makespan": plan.makespan,
        "lower_bound": 1000,
        "starts": [op.start + 0.5 for op in plan.operations],
    }
    key = "la40", Variant(5)
    worse = record | {"method": "cpsat", "makespan": plan.makespan + 1, "lower_bound": 1100}
    stored = merged({}, [record, worse, record])[key]
    assert (stored.value, stored.lower_bound) == (plan.makespan, 1100)
    assert stored.kind == "best found by Lagshop"
    assert merged({}, [record | {"blocking": True}, record | {"lag_factor": 4}]) == {}
    with pytest.raises(LagshopError, match="not valid"):
        merged({}, [record | {"starts": [0] * 225}])
    with pytest.raises(LagshopError, match="beats the bound"):
        merged({key: stored}, [worse | {"lower_bound": plan.makespan + 1}])


@pytest.mark.parametrize("heading", ["Makespan", "Cmax", "C_max"])
def test_a_table_from_a_paper(tmp_path, heading):
    path = tmp_path / "paper.csv"
    rows = "la01.txt,0.5,758*,,3\nla02,,700,650,3\nla03,1,-,,3\nx,,infeasible,,1\n"
    path.write_text(f"Table 2\nInstance,α,{heading},LB,CPU\n{rows}", encoding="utf-8")
    values, [warning] = read_user_table(path)
    assert values == {
        ("la01", Variant(Fraction(1, 2))): BestKnown(758, "paper.csv", 758),
        ("la02", Variant()): BestKnown(700, "paper.csv", 650),
        ("x", Variant()): BestKnown(None, "paper.csv"),
    }
    assert "left out CPU" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "no table of names and values"),
        ("name,value\nla01,about 700\n", "cell B2.*not a number"),
        ("name,value\nla01,700\nLA01,710\n", "cell A3.*two values"),
        ("name,value\n,700\n", "no name"),
        ("name,value,lb\nla01,700,710\n", "below its lower bound"),
        ("name,value,blocking\nla01,700,perhaps\n", "yes or no"),
    ],
)
def test_faults_in_a_users_table_name_their_cell(tmp_path, text, message):
    (tmp_path / "paper.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_user_table(tmp_path / "paper.csv")
