"""The four kinds of problem answer to the same calls."""

import base64
import dataclasses
import pickle
import re

import numpy as np
import pytest

import lagshop as ls

QUICK = {"work_limit": 20_000, "workers": 1}
HOSTILE = "<script>alert(1)</script> $a_b$"


def shop(name="J"):
    steps = [ls.Operation("Wash", 1, max_lag=1), ls.Operation("Dry", 4)]
    return ls.Shop([ls.Job(f"{name}{n}", steps) for n in range(3)], name, unit="h")


def line(name="roof"):
    return ls.Line([ls.Option(name, 1, 2)], [ls.Car(name, [name], count=3), ls.Car("plain")], name)


def csp(name="x"):
    model = ls.Csp()
    x = model.array(name, 3, range(1, 5))
    model.all_different(x)
    model.minimise(x[0] + x[1] + x[2])
    return model


def wcsp(name="x"):
    model = ls.Wcsp(upper_bound=np.int64(9))
    x = model.array(name, 2, range(2))
    model.cost(x, {(0, 0): 9, (0, 1): 2, (1, 0): 3, (1, 1): 4})
    return model


OPTIMA = {shop: 13, line: 1, csp: 6, wcsp: 2}
every_kind = pytest.mark.parametrize("make", OPTIMA)


@every_kind
def test_one_solve_and_one_check_serve_each_kind(make):
    problem = make()
    limits = {"work_limit": 2e4, "workers": np.int32(1), "seed": np.int64(2**62)}
    result = ls.solve(problem, time_limit=np.float32(60), **limits)
    assert (result.status, result.objective) == ("optimal", OPTIMA[make])
    assert result.lower_bound == OPTIMA[make]
    assert ls.check(problem, result) == ()


@pytest.mark.parametrize(
    ("make", "answer", "kinds"),
    [
        (shop, ls.Plan([]), {"missing"}),
        (line, ["roof", "plain"], {"sequence"}),
        (line, np.array(["roof", "roof", "roof", "plain"]), set()),
        (csp, {"x[0]": 1, "x[1]": 1, "x[2]": np.int64(2)}, {"constraint"}),
        (csp, {"x[0]": 0, "x[1]": 1, "y": 2}, {"domain", "missing", "unknown"}),
        (wcsp, {"x[0]": 0, "x[1]": 0}, {"upper bound"}),
        (wcsp, {"x[0]": 1, "x[1]": 1}, set()),
    ],
)
def test_check_lists_what_is_broken(make, answer, kinds):
    assert {broken.kind for broken in ls.check(make(), answer)} == kinds


@pytest.mark.parametrize(
    ("make", "spelling", "options"),
    [
        (shop, "cds:weights=B,combine=max", ls.JobOrderCds(weights="B", combine="max")),
        (shop, " cdds: depth-share=growing, ", ls.JobOrderCdds(depth_share=None)),
        (csp, "fc:variable_order=dom", ls.CspMethod(filtering="fc", variable_order="dom")),
        (wcsp, "dfbb:consistency=edac", ls.BranchAndBound(consistency="edac")),
    ],
)
def test_a_method_is_spelled_as_on_the_command_line(make, spelling, options):
    spelt, built = (ls.solve(make(), method, **QUICK) for method in (spelling, options))
    assert (spelt.objective, spelt.work) == (built.objective, built.work)


@every_kind
@pytest.mark.parametrize(
    ("method", "told"),
    [
        ("best", "Choose one of auto, "),
        ("auto:weights=B", "it has no options"),
        (ls.Lds(), "Lds is not a method for this kind"),
        (ls.Insertion, "Insertion is a class"),
    ],
)
def test_a_wrong_method_is_refused_alike(make, method, told):
    with pytest.raises(ls.InputError, match=told):
        ls.solve(make(), method, **QUICK)


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: ls.solve("la01"), "it is a str"),
        (lambda: ls.solve(shop(), goal="count"), "goal: it means nothing for a Shop"),
        (lambda: ls.solve(line(), now=0), "now: it means nothing for a Line"),
        (lambda: ls.check(shop(), None), "there is none"),
        (lambda: ls.check(line(), "roof"), "it is a str"),
        (lambda: ls.check(csp(), [1, 2, 3]), "it is a list"),
        (lambda: ls.check(None, {}), "Give a Shop"),
    ],
)
def test_a_wrong_argument_is_named(call, told):
    with pytest.raises(ls.InputError, match=told):
        call()


def test_a_goal_reaches_the_solver():
    assert ls.solve(csp(), goal="count", **QUICK).count == 4 * 3 * 2


@every_kind
def test_a_result_shows_as_a_short_summary_in_which_names_stay_text(make):
    result = pickle.loads(pickle.dumps(ls.solve(make(f"{HOSTILE}\x1b\n"), **QUICK)))
    best = OPTIMA[make]
    assert repr(result).endswith(f"Result: optimal, objective={best}, lower_bound={best}>")
    assert "Status: optimal" in str(result)
    assert all(text.isprintable() for text in str(result).split("\n"))
    page = result._repr_html_()
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    assert "$a_b$" not in page
    charts = [base64.b64decode(data)[:4] for data in re.findall('base64,([^"]+)', page)]
    assert charts == [b"\x89PNG"] * (make in (shop, line))


def test_a_summary_stays_short_however_large_the_answer():
    many = ls.Csp()
    many.array("x", 300, range(1))
    large = ls.solve(ls.load_benchmark("la31"), "dispatch:rule=spt", **QUICK)
    for result in large, ls.solve(many, goal="all", **QUICK):
        assert len(str(result)) < 300


def test_a_summary_says_why_there_is_no_plan():
    late = ls.Shop([ls.Job("A", [ls.Operation("M", 3)], deadline=2)])
    result = ls.solve(late, **QUICK)
    assert "Status: infeasible\nClash: A needs 3 on M" in str(result)
    assert "<img" in result._repr_html_()


def test_the_problem_is_no_part_of_a_results_data():
    result = ls.solve(shop(), **QUICK)
    assert "shop" not in dataclasses.asdict(result)
    assert "Objective: 13" in str(dataclasses.replace(result, seconds=0))
