import datetime as dt
import random
from dataclasses import replace
from itertools import permutations

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from core_search import Status
from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.shop.model import Alternative, Job, Link, Operation, Setup, Shift, Shop
from scheduling.shop.search.bounds.matching import CheapestMatching
from scheduling.shop.solver import solve
from tests.scheduling.shop.bounding import relaxed_bound, static_bound


def test_the_cheapest_matching_agrees_with_brute_force():
    for seed in range(60):
        draw, size = random.Random(seed), 2 + seed % 5
        costs = [[draw.randint(0, 9) for _ in range(size)] for _ in range(size)]
        matching = CheapestMatching(size)
        for row in costs:
            matching.add_row(vec[i64](row), Budget(Watch()))
        assert matching.cost == min(
            sum(costs[row][column] for row, column in enumerate(columns))
            for columns in permutations(range(size))
            if all(row != column for row, column in enumerate(columns))
        )


def test_max_lags_keep_jobs_apart():
    routes = {"A": (1, 5, 1), "B": (4, 1, 4), "C": (1, 5, 1), "D": (4, 1, 4)}
    shop = Shop([Job(name, [*map(Operation, "XYZ", times)]) for name, times in routes.items()])
    rigid = shop.with_lag_factor(0)
    assert relaxed_bound(shop) == static_bound(rigid) == 15
    assert relaxed_bound(rigid) == solve(rigid, workers=1).makespan > 15


def test_each_family_but_the_first_on_each_machine_is_changed_over_to():
    step = Operation("X", 3, alternatives=[Alternative("Y", 3)])
    jobs = [Job(f"{family}{copy}", [step], family=family) for family in "pqrs" for copy in "12"]
    shop = Shop(jobs, setups=[Setup(None, a, b, 5) for a, b in permutations("pqrs", 2)])
    assert (static_bound(shop), relaxed_bound(shop)) == (12, 17)


def overloaded(objective):
    """Twin machines are open for 8 hours a day, and 64 hours of work are due after the first."""
    step = Operation("X", 8, alternatives=[Alternative("Y", 8)])
    jobs = [Job(f"J{number}", [step], due=8, weight=1 + number // 4) for number in range(8)]
    shifts = [Shift(None, range(7), dt.time(0), dt.time(8))]
    return Shop(jobs, unit="h", objective=objective, shifts=shifts, start=dt.datetime(2026, 1, 5))


@pytest.mark.parametrize(
    ("objective", "optimum", "least"),
    [("tardiness", 336, 290), ("late jobs", 8, 8), ("max tardiness", 72, 24)],
)
def test_an_overload_shows_in_the_due_dates(objective, optimum, least):
    shop = overloaded(objective)
    assert static_bound(shop) == 0
    assert least <= relaxed_bound(shop) <= optimum


def test_a_linked_job_is_not_charged_for_its_successor():
    jobs = [Job(name, [Operation("X", 2)], due=4) for name in "AB"] + [
        Job("C", [Operation("Y", 9)])
    ]
    links = [Link(name, None, "C", None) for name in "AB"]
    assert relaxed_bound(Shop(jobs, links=links, objective="tardiness")) == 0


def crowded_shop(seed, objective):
    """Few machines, near-equal routes, tight lags and early due dates: where relaxations bite."""
    draw = random.Random(seed)

    def operation(machine):
        least = draw.choice([0, 0, 0, 2, -1])
        most = draw.choice([None, least, least, least, least + 1])
        twins = [Alternative("W", draw.randint(1, 9))] * (draw.random() < 0.1)
        return Operation(machine, draw.randint(0, 9), least, most, alternatives=twins)

    def job(number):
        steps = [*map(operation, draw.choice(["XYZ", "XYZ", "XYZ", "XZ", "ZYX", "XYX"]))]
        release = draw.choice([0, 0, 9])
        own = Job(f"J{number}", steps, release=release, due=draw.randint(5, 30))
        return replace(own, weight=draw.randint(1, 4), family=draw.choice("pqrs"))

    pairs = [(a, b) for a in (None, *"pqrs") for b in "pqrs"] * (seed % 2)
    setups = [Setup(None, a, b, draw.choice([0, 2, 3, 12])) for a, b in pairs]
    return Shop([*map(job, range(5))], objective=objective, setups=setups)


@pytest.mark.parametrize(
    "objective", ["makespan", "tardiness", "flow time", "late jobs", "max tardiness"]
)
def test_no_relaxation_passes_a_proved_optimum_and_some_beat_the_paths(objective):
    gains = 0
    for seed in range(40):
        shop = crowded_shop(seed, objective)
        result, bound = solve(shop, work_limit=10**9, workers=1), relaxed_bound(shop)
        assert result.status == Status.OPTIMAL
        assert bound <= result.objective, seed
        gains += bound > static_bound(shop)
    assert gains >= 5
