"""After every move and every undo, the kept times and costs equal a full count."""

import os
from dataclasses import replace
from itertools import pairwise

import pytest
from librt.random import Random
from librt.vecs import vec

from scheduling.benchmarks.catalogue.factory import plant_factory
from scheduling.benchmarks.catalogue.plant import plant
from scheduling.shop.search.improve.ruin_recreate.step import RuinAndRecreate
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.params import SUMS
from scheduling.shop.search.state.costs import terms_at
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.loading import Snapshot, load
from scheduling.shop.search.state.nodes import JobNodes
from scheduling.shop.search.state.pricing import Pricing, price_ends, task_length
from tests.scheduling.shop.random_shops import random_plant
from tests.scheduling.shop.search.contexts import any_shop, faults_of, started
from tests.scheduling.shop.search.test_parts import joined

ROUNDS = int(os.environ.get("ORACLE_SHOPS", 300))
STEADY = replace(SUMS, least_machine_weight=0.5, most_machine_weight=0.5, max_push=8.0)
BREAKABLE = {"max lag", "deadline", "min lag", "pinned", "begun", "forbidden"}


def movable(schedule):
    return [node for job in schedule.graph.jobs for node in job.nodes]


def sequence(machine):
    node = machine.head
    while node is not machine.tail:
        yield node
        node = node.next


def counted_costs(schedule):
    """The objective and the total, from the times and the orders alone."""
    costs, objective, guide = schedule.costs, 0.0, 0.0
    for node in movable(schedule):
        objective += terms_at(node, node.start, node.end)
        guide += node.end_weight * node.end
        has_left = node.was_rank >= 0 and not node.option.mode.is_as_before
        objective += costs.resequencing_weight * has_left
    for edge in schedule.graph.edges:
        objective += costs.excess_weights[edge.link.goal] * edge.excess if edge.excess else 0
    for machine in schedule.graph.machines:
        nodes, table = list(sequence(machine)), machine.changeovers
        guide += machine.tail.tail_weight * nodes[-1].end
        ranks = [n.was_rank for n in nodes if n.was_rank >= 0 and n.option.mode.is_as_before]
        objective += costs.resequencing_weight * sum(a > b for a, b in pairwise(ranks))
        for before, node in pairwise(nodes):
            if not node.joins_previous:
                changeover = table.direct(before.family, node.family)
                objective += costs.changeover_weight * changeover
                objective += costs.ban_weight * table.is_forbidden(before.family, node.family)
                guide += 0.5 * (changeover + node.option.mode.duration)
    return objective, objective + guide


def everything(schedule):
    nodes = [
        (
            n.start,
            n.end,
            n.option.position,
            id(n.timing),
            n.next.index,
            n.joins_previous,
            n.job.rank,
        )
        for n in movable(schedule)
    ]
    return nodes, [(edge.gap, edge.excess) for edge in schedule.graph.edges]


def assert_profiles_are_true(schedule):
    assert schedule.resources.find_overload(False) < 0
    for number, profile in enumerate(schedule.resources.profiles):
        wanted = []
        for task in schedule.shop.tasks:
            node = schedule.nodes[task.index]
            for claim in node.option.mode.claims:
                until = schedule.nodes[claim.until >> 1]
                start, end = node.start, (until.end if claim.until & 1 else until.start)
                start, end = -1 if task.is_fixed else start, end + claim.offset
                if claim.resource == number and claim.amount and end > start:
                    wanted += (start, claim.amount), (end, -claim.amount)
        point, found, level = profile.first.next, [], 0
        while point.change:
            level += point.change
            assert point.level == level
            found.append((point.time, point.change))
            point = point.next
        assert sorted(found) == sorted(wanted)


def walk(indexing, seed, steps):
    """Take hot steps, check each, and return how many changed something."""
    start = started(indexing.indexed, 20_000, seed).incumbent.best
    if start is None or not len(indexing.indexed.movable):
        return 0
    inserter, last_rank = JobInserter(indexing.indexed), len(start.costs) - 1
    schedule, changed = inserter.schedule, 0
    load(schedule, start)
    Pricing(schedule, seed % (last_rank + 1) if seed % 2 else 2, last_rank, start.costs)
    length = task_length(schedule)
    price_ends(schedule, 0.1, 0.2)
    schedule.resources.find_scarce(seed % 3 / 2)
    search = RuinAndRecreate(inserter, STEADY, length, Random(seed))
    jobs, snapshot = vec[JobNodes](list(schedule.graph.jobs)), Snapshot(schedule)
    for _ in range(steps):
        before, (objective, total) = everything(schedule), counted_costs(schedule)
        schedule.costs.objective = 0.0
        if not search.step(jobs, 0, len(jobs), 30.0):
            assert everything(schedule) == before, seed
            assert schedule.costs.objective == 0, seed
        else:
            now = counted_costs(schedule)
            kept = objective + schedule.costs.objective, total + schedule.costs.total
            assert kept == pytest.approx(now, rel=1e-9, abs=1e-4), seed
            changed += everything(schedule) != before
        assert_profiles_are_true(schedule)
        snapshot.take()
        kinds = {fault.kind for fault in faults_of(indexing, snapshot.starts, snapshot.positions)}
        assert kinds <= BREAKABLE, seed
        assert schedule.relaxed_count or not kinds & {"max lag", "min lag"} or indexing.shop.past, (
            seed
        )
        assert snapshot.schedule().is_consistent, seed
    return changed


def test_small_shops_under_every_rule():
    shops = ((seed, any_shop(seed)) for seed in range(ROUNDS))
    assert sum(walk(indexing, seed, 12) for seed, indexing in shops if indexing) > ROUNDS


@pytest.mark.parametrize("seed", range(1, 1 + ROUNDS // 25))
def test_larger_shops_under_every_rule(seed):
    indexing = Indexing(joined(random_plant, seed, 6))
    assert walk(indexing, seed, 40) > 0 or started(indexing.indexed, 20_000).incumbent.best is None


@pytest.mark.parametrize("seed", [60, 130])
def test_a_fit_is_not_repeated_once_another_node_has_yielded_the_resource(seed):
    assert walk(Indexing(joined(random_plant, 3, 6)), seed, 60) > 0


@pytest.mark.parametrize(
    "shop", [plant("p", 25, 3), plant_factory("f", 25, 200, 1)], ids=["plant", "factory"]
)
def test_whole_plants(shop):
    assert walk(Indexing(shop), 2, 40) > 10
