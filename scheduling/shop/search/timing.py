"""Safe timing, and the time that it takes to turn a schedule into a plan."""

from core_search.tree.watch import Watch
from scheduling.shop.model import Plan, Shop
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.slider import Slider

# About what follows the search: naming and checking each step, and the safe timing of each wait
SECONDS_PER_STEP = 1.5e-5
SECONDS_PER_WAIT = 2e-5
MOST_FINISHING_SHARE = 0.33  # of the time limit
GRACE = 0.1  # seconds past the limit, so that only a huge shop is left less safe


def reserve_finishing(shop: Shop, watch: Watch) -> None:
    if watch.time_limit is not None:
        waits = sum(wait.max_lag is not None for wait in shop.waits) * (shop.timing == "safe")
        seconds = SECONDS_PER_STEP * len(shop.steps) + SECONDS_PER_WAIT * waits
        watch.reserve(min(seconds, MOST_FINISHING_SHARE * watch.time_limit))


def timed_plan(indexing: Indexing, schedule: Schedule, watch: Watch | None = None) -> Plan:
    starts = safe_starts(schedule, watch) if indexing.shop.timing == "safe" else schedule.starts()
    return indexing.plan(list(starts), schedule.mode_positions())


def safe_starts(schedule: Schedule, watch: Watch | None = None) -> list[int]:
    """Each wait uses at most half of its room, or as little more as the orders allow."""
    waits = [link for link in schedule.shop.links if link.room > 0]
    task_count: int = len(schedule.shop.tasks)
    finishing = SECONDS_PER_STEP * task_count

    def has_time() -> bool:
        return watch is None or watch.seconds_left() + watch.reserved + GRACE >= finishing

    if not (waits and has_time()):
        return list(schedule.starts())
    slider, times = Slider(schedule), list(schedule.times)
    # The last waits go first, as they make room for the earlier. All get a little before any all.
    waits.sort(key=lambda link: -times[link.later])
    for quarters in 1, 2:
        for link in waits:
            if not has_time():
                break
            slider.shorten(link, link.gap + (link.room * quarters + 3) // 4)
    return list(slider.times)[::2]
