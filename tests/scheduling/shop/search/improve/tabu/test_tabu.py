import random
from dataclasses import replace
from itertools import permutations

import pytest
from librt.random import Random

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.harmless import HARMLESS_RULES, with_harmless_rule
from scheduling.benchmarks.catalogue.shops import load_benchmark
from scheduling.shop.checking.checker import check
from scheduling.shop.model import (
    Alternative,
    Job,
    Link,
    Operation,
    Resource,
    Setup,
    Shop,
    Transport,
)
from scheduling.shop.search.bounds.prover import Blueprint, Prover
from scheduling.shop.search.construct.first_plans import FirstPlans
from scheduling.shop.search.construct.priorities import LPT
from scheduling.shop.search.improve.tabu.rounds import TabuRounds
from scheduling.shop.search.improve.tabu.search import TabuSearch, kick
from scheduling.shop.search.improve.tabu.sweep import MOST_LEAN, Sweep, draft_of
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import Aim
from scheduling.shop.solver import solve
from tests.scheduling.shop.search.contexts import context_of, faults_in


def flexible_shop(seed, job_count):
    """Has releases, min lags, choices of machine, revisited machines and empty steps.

    Each seed also has some of: workers, changeovers, links and transport.
    """
    draw = random.Random(seed)
    has_workers, has_setups, has_links, has_trips = (seed >> bit & 1 for bit in range(4))

    def way(machine):
        return Alternative(machine, draw.randint(0, 9), needs=draw.sample("abc", has_workers))

    def operation():
        machines = draw.sample("WXYZ", draw.choice([1, 1, 2, 3]))
        first, *others = map(way, machines)
        if has_workers:
            others += [replace(first, needs=[w]) for w in "abc" if w != first.needs[0][0]][:1]
        lag = draw.choice([0, 0, 2])
        return Operation(first.machine, first.duration, lag, needs=first.needs, alternatives=others)

    def job(name):
        steps = [operation() for _ in range(draw.randint(1, 5))]
        return Job(name, steps, release=draw.choice([0, 5]), family=draw.choice("pqr"))

    jobs = [job(f"J{number}") for number in range(job_count)]
    pairs = [sorted(draw.sample(range(job_count), 2)) for _ in range(job_count // 2)]
    links = [Link(f"J{a}", 1, f"J{b}", len(jobs[b].steps), draw.randint(0, 3)) for a, b in pairs]
    setups = [Setup(None, a, b, draw.randint(1, 5)) for a, b in permutations("pqr", 2)]
    used = Shop(jobs, resources=map(Resource, "abc")).machines
    trips = [Transport(a, b, draw.randint(0, 4)) for a, b in permutations(used, 2)]
    return Shop(
        jobs,
        resources=[Resource(name) for name in "abc"] * has_workers,
        setups=setups * has_setups,
        links=links * has_links,
        transports=trips * has_trips,
    )


def poor_start(indexing):
    context = context_of(indexing.indexed, 300_000)
    context.incumbent.offer(next(FirstPlans(context).by([LPT])))
    return context


def first_draft(context):
    return draft_of(context.precedences, context.incumbent.best, 0)


def test_a_sweep_gives_a_valid_schedule_that_is_no_longer():
    for seed in range(48):
        indexing, draw = Indexing(flexible_shop(seed, 12)), Random(seed)
        context = poor_start(indexing)
        draft = first_draft(context)
        sweep = Sweep(context.precedences, draft, 0, seed % (MOST_LEAN + 1))
        while not sweep.is_through:
            graph = sweep.open(4 + seed % 25)
            search = TabuSearch(graph, draw, 10, 20)
            assert search.advance(Budget(Watch()), UNLIMITED)
            search.return_to_best()
            sweep.close(graph)
        found = sweep.finish()
        plan = indexing.plan(list(found.starts), list(found.positions))
        assert check(indexing.shop, plan) == (), seed
        assert plan.makespan == found.makespan, seed
        # The trips that leave a window are taken as they were.
        assert found.makespan <= draft.makespan or indexing.shop.transports, seed


def test_the_graph_keeps_the_true_makespan_through_any_moves():
    for seed in range(48):
        context, draw = poor_start(Indexing(flexible_shop(seed, 6))), Random(seed)
        graph = Sweep(context.precedences, first_draft(context), 0, 0).open(1000)
        for _ in range(20):
            kick(graph, 1, draw)
            TabuSearch(graph, draw, 2, 2).advance(Budget(Watch()), UNLIMITED)
            kept = graph.makespan, list(graph.ends), list(graph.tails)
            graph.arrange(graph.order, graph.chosen)
            assert kept == (graph.makespan, list(graph.ends), list(graph.tails)), seed


@pytest.mark.parametrize("seed", range(16))
def test_tabu_search_reaches_the_proved_optimum_of_small_shops(seed):
    indexing = Indexing(flexible_shop(seed, 4))
    prover = Prover(indexing.indexed, Blueprint.to_beat(None, Aim([0, 0])))
    prover.advance(Budget(Watch()), UNLIMITED, None)
    context = poor_start(indexing)
    for _ in TabuRounds(context, 1).steps():
        if context.incumbent.best.cost == prover.found.cost:
            break
    assert faults_in(indexing, context.incumbent.best) == []
    assert context.incumbent.best.cost == prover.found.cost


@pytest.mark.parametrize("rule", HARMLESS_RULES)
def test_a_rule_that_a_good_plan_keeps_does_not_stop_it(rule):
    shop = load_benchmark("la16")
    plan = solve(shop, work_limit=200_000, workers=1).plan
    indexing = Indexing(with_harmless_rule(shop, plan, rule))
    assert check(indexing.shop, plan) == () or rule in ("jig", "crew")
    context = poor_start(indexing)
    list(TabuRounds(context, 1).steps())
    assert faults_in(indexing, context.incumbent.best) == []
    assert context.incumbent.best.cost < 1.1 * plan.makespan
