from core_search.tree.watch import Watch
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search import timing
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.schedule import schedule_of

STEPS = [Operation("Wash", 1, max_lag=4), Operation("Dry", 5)]
SHOP = Shop([Job("A", STEPS), Job("B", STEPS)])


def test_safe_timing_stops_only_well_past_the_time_limit(monkeypatch):
    schedule, watch = schedule_of(Indexing(SHOP).indexed, [0, 1, 1, 6]), Watch(10)
    watch.reserve(2)
    monkeypatch.setattr(watch, "seconds", lambda: 10.0)
    assert timing.safe_starts(schedule, watch) == [0, 1, 3, 6]
    monkeypatch.setattr(watch, "seconds", lambda: 11.0)
    assert timing.safe_starts(schedule, watch) == [0, 1, 1, 6]


def test_the_search_leaves_time_to_finish_but_keeps_most_of_it():
    ample, scant, untimed = Watch(10), Watch(1e-5), Watch(work_limit=5)
    for watch in ample, scant, untimed:
        timing.reserve_finishing(SHOP, watch)
    assert 9.99 < ample.time_limit < 10
    assert 0.6e-5 < scant.time_limit < 1e-5
    assert (untimed.time_limit, untimed.reserved) == (None, 0)
