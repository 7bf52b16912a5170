import itertools
import random

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.objective import Term
from core_search.temporal.problem import TemporalProblem
from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.learning import ConflictDrivenWalk
from core_search.tree.watch import Watch

POINTS = 4
LATEST = 6


def random_rules(seed):
    """Disjunctions of (earlier, later, gap) edges, and (point, due, weight, flat) terms."""
    draw = random.Random(seed)

    def edge():
        return *draw.sample(range(POINTS), 2), draw.randint(-2, 4)

    disjunctions = [[edge() for _ in range(draw.randint(2, 3))] for _ in range(draw.randint(4, 14))]
    terms = [
        (point, draw.randint(-1, 3), draw.randint(1, 3), draw.random() < 0.3)
        for point in range(POINTS)
    ]
    return disjunctions, terms


def holds(disjunctions, times):
    return all(any(times[a] + gap <= times[b] for a, b, gap in edges) for edges in disjunctions)


def cost(terms, times):
    return sum(
        weight * (times[point] > due if flat else max(0, times[point] - due))
        for point, due, weight, flat in terms
    )


def search(problem, failures_at_a_time=UNLIMITED):
    walk, budget = ConflictDrivenWalk(problem), Budget(Watch())
    while not walk.run(budget, failures_at_a_time, UNLIMITED):
        pass


@pytest.mark.parametrize("failures_at_a_time", [1, UNLIMITED])
def test_optimum_or_infeasibility_agrees_with_brute_force(failures_at_a_time):
    problem = TemporalProblem()
    outcomes = set()
    for seed in range(80):
        disjunctions, terms = random_rules(seed)
        problem.reset(UNLIMITED)
        for _ in range(POINTS):
            problem.network.add_point(0, LATEST)
        for term in terms:
            problem.objective.add_term(Term(*term))
        for edges in disjunctions:
            options = vec[i64]([problem.edge_literal(*edge) for edge in edges])
            problem.add_choice(vec[i64](), options, *edges[0][:2])
        if problem.start():
            search(problem, failures_at_a_time)

        every = itertools.product(range(LATEST + 1), repeat=POINTS)
        costs = [cost(terms, times) for times in every if holds(disjunctions, times)]
        assert problem.solved == bool(costs), seed
        if costs:
            assert holds(disjunctions, problem.best_times)
            assert cost(terms, problem.best_times) == min(costs), seed
        outcomes.add(problem.solved)
    assert outcomes == {True, False}


def test_a_positive_cycle_is_found_without_walking_up_a_wide_window():
    problem = TemporalProblem()
    problem.reset(UNLIMITED)
    first, second = (problem.network.add_point(0, 10**12) for _ in range(2))
    problem.add_edge(first, second, -4)
    problem.add_edge(second, first, -4)
    problem.add_pair(first, second, 5, 5)
    assert problem.start()
    budget = Budget(Watch())
    assert ConflictDrivenWalk(problem).run(budget, UNLIMITED, UNLIMITED)
    assert not problem.solved
    assert budget.work < 100


def test_a_walk_that_is_cut_claims_no_proof_and_a_long_one_forgets_safely():
    tasks = 8
    problem = TemporalProblem()
    problem.reset(UNLIMITED)
    for _ in range(tasks):
        problem.network.add_point(0, tasks - 2)
    for first, second in itertools.combinations(range(tasks), 2):
        problem.add_pair(first, second, 1, 1)
    assert problem.start()
    assert not ConflictDrivenWalk(problem).run(Budget(Watch()), 20, UNLIMITED)
    learnt = problem.store.addresses.size
    problem.store.forget_half()
    assert problem.store.addresses.size == learnt // 2
    search(problem)
    assert not problem.solved
