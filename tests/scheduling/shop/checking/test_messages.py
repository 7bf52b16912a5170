"""The checker's words for times that are awkward to say."""

import datetime as dt

import pytest

from scheduling import Job, Link, Operation, Plan, PlannedOperation, Shop, Transport, check

SAWN = PlannedOperation("A", 1, "Saw", 0, 30)


@pytest.mark.parametrize(
    ("min_lag", "rest"),
    [(0, ""), (5, ", but the min lag is 5"), (-5, ", but the min lag makes that at most 5")],
)
def test_an_overlap_is_not_called_a_wait(min_lag, rest):
    job = Job("A", [Operation("Saw", 30, min_lag=min_lag), Operation("Oven", 30)])
    [broken] = check(Shop([job]), Plan([SAWN, PlannedOperation("A", 2, "Oven", 10, 40)]))
    assert broken.message == f"A step 2 starts 20 before step 1 ends{rest}"


def test_nor_is_it_along_a_link_or_on_a_trip():
    job = Job("A", [Operation("Saw", 30), Operation("Oven", 30)])
    shop = Shop([job], links=[Link("A", 1, "A", 2)], transports=[Transport("Saw", "Oven", 2)])
    broken = check(shop, Plan([SAWN, PlannedOperation("A", 2, "Oven", 10, 40)]))
    assert [rule.message for rule in broken][1:] == [
        "A step 2 starts 20 before A step 1 ends (a link)",
        "A has no time to get from Saw to Oven for step 2, but the transport takes 2",
    ]


@pytest.mark.parametrize(("deadline", "said"), [(24, "02"), (25, "03 01:00")])
def test_a_deadline_at_midnight_belongs_to_the_day_that_it_closes(deadline, said):
    job = Job("A", [Operation("Saw", 30)], deadline=deadline)
    [broken] = check(Shop([job], unit="h", start=dt.datetime(2026, 3, 2)), Plan([SAWN]))
    assert broken.message.endswith(f" 2026-03-{said})")
