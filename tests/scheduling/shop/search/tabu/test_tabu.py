import random
from dataclasses import replace

from librt.random import Random

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.shop.checking.checker import check
from scheduling.shop.model import Alternative, Downtime, Job, Operation, Setup, Shop
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.proofs.prover import Blueprint, Prover
from scheduling.shop.search.starts.first_plans import dispatched
from scheduling.shop.search.starts.priorities import LPT
from scheduling.shop.search.tabu.rounds import Rounds, suits_tabu
from scheduling.shop.search.tabu.search import TabuSearch, kick
from scheduling.shop.search.tabu.sweep import MOST_LEAN, Sweep, draft_of


def flexible_shop(seed, job_count):
    """Has releases, min lags, choices of machine, revisited machines and empty steps."""
    draw = random.Random(seed)

    def operation():
        first, *others = draw.sample("WXYZ", draw.choice([1, 1, 2, 3]))
        ways = [Alternative(machine, draw.randint(0, 9)) for machine in others]
        return Operation(first, draw.randint(0, 9), draw.choice([0, 0, 2]), alternatives=ways)

    def job(name):
        return Job(
            name, [operation() for _ in range(draw.randint(1, 5))], release=draw.choice([0, 5])
        )

    return Shop([job(f"J{number}") for number in range(job_count)])


def poor_start(indexing):
    return next(dispatched(indexing.indexed, [LPT], Budget(Watch())))


def test_a_sweep_gives_a_valid_schedule_that_is_no_longer():
    for seed in range(25):
        indexing, draw = Indexing(flexible_shop(seed, 12)), Random(seed)
        draft = draft_of(poor_start(indexing))
        sweep = Sweep(indexing.indexed, draft, seed % (MOST_LEAN + 1))
        while not sweep.is_through:
            graph = sweep.open(4 + seed)
            assert graph.makespan <= draft.makespan
            search = TabuSearch(graph, draw, 10, 20)
            assert search.advance(Budget(Watch()), UNLIMITED)
            search.return_to_best()
            sweep.close(graph)
        found = sweep.finish()
        plan = indexing.plan(list(found.starts), list(found.positions))
        assert check(indexing.shop, plan) == ()
        assert plan.makespan == found.makespan <= draft.makespan, seed


def test_the_graph_keeps_the_true_makespan_through_any_moves():
    for seed in range(15):
        indexing, draw = Indexing(flexible_shop(seed, 6)), Random(seed)
        graph = Sweep(indexing.indexed, draft_of(poor_start(indexing)), 0).open(1000)
        for _ in range(20):
            kick(graph, 1, draw)
            TabuSearch(graph, draw, 2, 2).advance(Budget(Watch()), UNLIMITED)
            kept = graph.makespan, list(graph.ends), list(graph.tails)
            graph.arrange(graph.order, graph.chosen)
            assert kept == (graph.makespan, list(graph.ends), list(graph.tails)), seed


def test_tabu_search_reaches_the_proved_optimum_of_small_shops():
    for seed in range(8):
        indexing = Indexing(flexible_shop(seed, 5))
        prover = Prover(indexing.indexed, Blueprint.to_beat(None, Aim([0, 0])))
        prover.advance(Budget(Watch()), UNLIMITED, None)
        incumbent = Incumbent(indexing.indexed, Aim([0, 0]), None)
        incumbent.offer(poor_start(indexing))
        for _ in Rounds(incumbent, Budget(Watch(work_limit=100_000)), 1, Random(0)).steps():
            if incumbent.best.cost == prover.found.cost:
                break
        best = incumbent.best
        assert check(indexing.shop, indexing.plan(list(best.starts()), best.mode_positions())) == ()
        assert best.cost == prover.found.cost, seed


def test_it_keeps_away_from_rules_that_the_graph_lacks():
    jobs = [Job(n, [Operation("M", 2), Operation("N", 3)], family=n, due=1) for n in "ab"]
    shop = Shop(jobs)
    tight = replace(jobs[0], operations=[Operation("M", 2, max_lag=0), Operation("N", 3)])
    assert suits_tabu(Indexing(shop).indexed)
    for change in (
        {"jobs": [tight, jobs[1]]},
        {"jobs": [replace(jobs[0], deadline=20), jobs[1]]},
        {"setups": [Setup(None, "a", "b", 1)]},
        {"downtime": [Downtime("M", 1, 2)]},
        {"permutation": True},
        {"objective": "tardiness"},
    ):
        assert not suits_tabu(Indexing(replace(shop, **change)).indexed), change
