"""Lags and links as bounds between events. One that ends in the past is a date instead."""

from scheduling.shop.model import Shop
from scheduling.shop.model.links import Wait
from scheduling.shop.model.past import min_lag_is_lost
from scheduling.shop.search.indexing.changeovers import MOST_DENSE_CELLS, pair_table
from scheduling.shop.search.indexing.goals import Dates
from scheduling.shop.search.indexing.grid import Grid
from scheduling.shop.search.indexing.numbering import Numbering
from scheduling.shop.search.problem.goals import BREACHES, OVERSHOOT
from scheduling.shop.search.problem.indexed import NO_TRIP, IndexedShop
from scheduling.shop.search.problem.links import UNBREAKABLE, Link
from scheduling.shop.search.problem.pair_tables import PairTable
from scheduling.shop.search.problem.tasks import NO_LAG_LIMIT


def add_links(
    shop: Shop, grid: Grid, numbering: Numbering, indexed: IndexedShop, dates: Dates
) -> None:
    def add(link: Link, goal: int, wait: Wait) -> None:
        source, task = numbering.tasks[link.earlier >> 1], numbering.tasks[link.later >> 1]
        link.goal = goal
        if not task.is_fixed:
            indexed.add_link(link)
        elif not source.is_fixed:
            due = task.release + task.duration * (link.later & 1) - link.gap
            if goal == OVERSHOOT or not min_lag_is_lost(shop, wait):
                dates.add(max(goal, BREACHES), [link.earlier], due)

    for wait in shop.waits:
        earlier, later = numbering.of_step[wait.earlier], numbering.of_step[wait.later]
        first, second = 2 * earlier.index + wait.from_end, 2 * later.index + wait.to_end
        least, in_job = grid.ticks(wait.min_lag), wait.link is None
        most = NO_LAG_LIMIT if wait.max_lag is None else min(NO_LAG_LIMIT, grid.ticks(wait.max_lag))
        forwards = Link(first, second, least)
        forwards.is_transported = in_job and bool(shop.transports)
        add(forwards, UNBREAKABLE if in_job else BREACHES, wait)
        if most < NO_LAG_LIMIT:
            backwards = Link(second, first, -most)
            backwards.room = most - least
            add(backwards, OVERSHOOT, wait)
        if in_job and later.index == earlier.index + 1 and not (earlier.is_fixed or later.is_fixed):
            earlier.min_lag, earlier.max_lag, earlier.has_max_lag = least, most, most < NO_LAG_LIMIT
    for link in numbering.links:
        indexed.add_link(link)
    indexed.has_cross_links = bool(shop.links)
    indexed.note_chains()
    if shop.transports:
        indexed.trips = _trips(shop, grid)


def _trips(shop: Shop, grid: Grid) -> PairTable:
    sites, size = {name: site for site, name in enumerate(shop.machines)}, len(shop.machines)
    times = {
        sites[trip.from_machine] * size + sites[trip.to_machine]: grid.ticks(trip.duration)
        for trip in shop.transports
        if trip.from_machine in sites and trip.to_machine in sites
    }
    return pair_table(size, NO_TRIP, times, size * size <= MOST_DENSE_CELLS // 4)
