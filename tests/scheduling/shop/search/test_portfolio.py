"""Which methods a shop gets."""

import datetime as dt
from dataclasses import replace

import pytest

from scheduling.shop.model import (
    Alternative,
    BatchMachine,
    Downtime,
    Job,
    Link,
    Operation,
    Resource,
    Setup,
    Shift,
    Shop,
    Transport,
)
from scheduling.shop.search.improve.permutation.ordering import is_priced_by_ends
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.portfolio import METHODS
from scheduling.shop.search.problem.features import Rules, rules_of
from scheduling.shop.search.problem.goals import Aim
from tests.scheduling.shop.search.contexts import started

LAST = Operation("Y", 3)
MONDAY = dt.datetime(2026, 1, 5)


def shop_with(*steps, deadline=None, **rules):
    first = Job("A", steps or [Operation("X", 2), LAST], family="p", deadline=deadline)
    second = Job("B", [Operation("Y", 1), Operation("X", 1)], due=2, family="q")
    return Shop([first, second], **rules)


SHOPS = {
    Rules.NONE: shop_with(),
    Rules.CHOICES: shop_with(Operation("X", 2, alternatives=[Alternative("Y", 2)]), LAST),
    Rules.MAX_LAGS: shop_with(Operation("X", 2, max_lag=1), LAST),
    Rules.LINKS: shop_with(links=[Link("A", None, "B", None)]),
    Rules.CHANGEOVERS: shop_with(setups=[Setup("X", "p", "q", 1)]),
    Rules.CHANGEOVERS | Rules.REPEAT_CHANGEOVERS: shop_with(
        LAST, LAST, setups=[Setup("Y", "p", "p", 1)]
    ),
    Rules.BANS: shop_with(setups=[Setup("X", "p", "q", forbidden=True)]),
    Rules.CALENDARS: shop_with(downtime=[Downtime("X", 1, 2)]),
    Rules.RESOURCES: shop_with(Operation("X", 2, needs="Ann"), LAST, resources=[Resource("Ann")]),
    Rules.BATCHES | Rules.RESOURCES: shop_with(batch_machines=[BatchMachine("X", 2)]),
    Rules.BLOCKING: shop_with(Operation("X", 2, holds_machine=True), LAST),
    Rules.TRANSPORT: shop_with(transports=[Transport("X", "Y", 1)]),
    Rules.DEADLINES: shop_with(deadline=20),
    Rules.PINS: shop_with(Operation("X", 2, begun=0), LAST, now=1),
    Rules.ONE_JOB_ORDER: shop_with(permutation=True),
}


def methods_for(shop, is_opening=True):
    context = started(Indexing(shop).indexed)
    context.is_opening = is_opening
    return [method.name for method in METHODS if method.share_for(context) > 0]


@pytest.mark.parametrize("rules", SHOPS, ids=str)
def test_each_rule_is_found(rules):
    assert rules_of(Indexing(SHOPS[rules]).indexed) == rules


def test_shifts_are_calendars_and_an_overlap_is_a_fork():
    shifts = shop_with(shifts=[Shift("X", [0], dt.time(8), dt.time(16))], unit="h", start=MONDAY)
    assert rules_of(Indexing(shifts).indexed) == Rules.CALENDARS
    assert rules_of(Indexing(shop_with(Operation("X", 2, -1), LAST)).indexed) == Rules.FORKS


def test_a_method_refuses_a_rule_that_it_does_not_list():
    assert "tabu search" in methods_for(SHOPS[Rules.CALENDARS])
    assert "tabu search" not in methods_for(SHOPS[Rules.BANS])
    assert "permutation" in methods_for(SHOPS[Rules.ONE_JOB_ORDER])
    assert "permutation" not in methods_for(replace(SHOPS[Rules.BANS], permutation=True))


@pytest.mark.parametrize(("link_count", "opens"), [(1, True), (4, False)])
def test_the_search_over_job_orders_leaves_out_only_a_few_links(link_count, opens):
    jobs = [Job(f"J{n}", [Operation("X", 1 + n % 3), LAST], due=3 * n) for n in range(20)]
    links = [Link(f"J{19 - n}", None, f"J{n}", None) for n in range(link_count)]
    shop = Shop(jobs, objective="tardiness", links=links)
    assert ("permutation" in methods_for(shop)) == opens


def test_some_method_takes_every_rule():
    assert any(method.takes == ~Rules.NONE for method in METHODS)


@pytest.mark.parametrize(
    ("routes", "opens"),
    [("XYZ XYZ", True), ("XYZ XZ YZ", True), ("XYZ ZYX", False), ("UV WX YZ", False)],
)
def test_where_jobs_may_overtake_one_order_opens_only_for_a_flow(routes, opens):
    jobs = [
        Job(f"J{number}", [Operation(machine, 2) for machine in route], due=3)
        for number, route in enumerate(routes.split())
    ]
    shop = Shop(jobs, objective="tardiness")
    assert ("permutation" in methods_for(shop)) == opens
    assert "permutation" not in methods_for(shop, is_opening=False)
    assert "permutation" in methods_for(replace(shop, permutation=True), is_opening=False)


def test_a_job_order_prices_only_goals_on_jobs_ends():
    shop = replace(SHOPS[Rules.CHANGEOVERS], objective="tardiness, changeovers, flow time")
    aims = [0], [0, 5], [0, 0], [0, 0, 3], [0, 0, 3, 1]
    assert [aim for aim in aims if is_priced_by_ends(Indexing(shop).indexed, Aim(aim))] == [[0, 0]]
