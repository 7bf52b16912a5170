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
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.one_order.scope import is_priced_by_ends, is_timed_by_order
from tests.scheduling.shop.search.one_order.ordered_shops import indexed_shop


def shop_with(*steps, **rules):
    first = Job("A", steps or [Operation("X", 2), Operation("Y", 3)], family="p")
    second = Job("B", [Operation("X", 1), Operation("Y", 1)], due=2, family="q")
    return Shop([first, second], permutation=True, **{"objective": "tardiness", **rules})


LAST = Operation("Y", 3)
BEYOND = {
    "alternatives": shop_with(Operation("X", 2, alternatives=[Alternative("Y", 2)]), LAST),
    "overlap": shop_with(Operation("X", 2, -1), LAST),
    "fork": shop_with(Operation("X", 2), LAST, Operation("Z", 1, after=[1])),
    "blocking": shop_with(Operation("X", 2, holds_machine=True), LAST),
    "past": shop_with(Operation("X", 2, begun=0), LAST, now=1),
    "resource": shop_with(Operation("X", 2, needs="Ann"), LAST, resources=[Resource("Ann")]),
    "link": shop_with(links=[Link("A", None, "B", None)]),
    "downtime": shop_with(downtime=[Downtime("X", 1, 2)]),
    "shifts": shop_with(
        shifts=[Shift("X", [0], dt.time(8), dt.time(16))], unit="h", start=dt.datetime(2026, 1, 5)
    ),
    "batches": shop_with(batch_machines=[BatchMachine("X", 2)]),
    "transport": shop_with(transports=[Transport("X", "Y", 1)]),
    "ban": shop_with(setups=[Setup("X", "p", "q", forbidden=True)]),
    "changeover within a job": shop_with(LAST, LAST, setups=[Setup("Y", "p", "p", 1)]),
}


@pytest.mark.parametrize("rule", BEYOND)
def test_a_rule_that_an_order_does_not_time_keeps_the_shop_away(rule):
    assert not is_timed_by_order(Indexing(BEYOND[rule]).indexed)


def test_lags_dates_changeovers_and_any_chain_are_timed_by_an_order():
    for seed in range(40):
        assert is_timed_by_order(indexed_shop(seed, 5, "tardiness", deadlines=True))


def test_only_goals_on_jobs_ends_are_priced():
    shop = shop_with(setups=[Setup("X", "p", "q", 1)])
    indexed = Indexing(replace(shop, objective="tardiness, changeovers, flow time")).indexed
    aims = [0], [0, 5], [0, 0], [0, 0, 3], [0, 0, 3, 1]
    assert [aim for aim in aims if is_priced_by_ends(indexed, Aim(aim))] == [[0, 0]]
