"""A link is an edge. Where it may be broken, a fee covers the time by which it is."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.problem import LazyRule
from core_search.temporal.stack import Stack
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.layout import ORIGIN, Layout
from scheduling.shop.search.params import LNS
from scheduling.shop.search.problem.goals import BREACHES, OVERSHOOT
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.schedule import Schedule


def add_links(layout: Layout, accounts: Accounts, base: Schedule, horizon: i64) -> None:
    if accounts.is_hard(BREACHES) and accounts.is_hard(OVERSHOOT):
        for link in layout.shop.links:
            layout.precede(link.earlier, link.later, link.gap)
        return
    random, fees = layout.sampler, Fees(layout)
    loosens_all = random is None or random.random() < LNS.loosening_chance
    for link in layout.shop.links:
        if accounts.is_hard(link.goal):
            layout.precede(link.earlier, link.later, link.gap)
            continue
        moves = layout.moves(link.earlier >> 1) or layout.moves(link.later >> 1)
        is_charged = link.goal < len(accounts.ranked)
        overshoot = base.overshoot(link)
        if not (moves and (loosens_all or overshoot)):
            if random is not None:
                layout.precede(link.earlier, link.later, link.gap - overshoot)
            if is_charged:
                accounts.ranked[link.goal].constant += overshoot
        elif is_charged:
            most = 2 * horizon + max(0, link.gap)
            fees.add(link, accounts.add_fee(accounts.ranked[link.goal], most))
    layout.problem.add_rule(fees)


@final
class Fees(LazyRule):
    """For any level: a link is broken by less than that, or its fee is at least that."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._links = vec[Link]()
        self._points = Stack()

    def add(self, link: Link, point: i64) -> None:
        self._links = append(self._links, link)
        self._points.push(point)

    def inspect(self) -> None:
        layout, problem = self._layout, self._layout.problem
        problem.network.steps += 2 * len(self._links)
        for position in range(len(self._links)):
            link, point = self._links[position], self._points.items[position]
            overshoot = layout.time(link.earlier) + link.gap - layout.time(link.later)
            paid = problem.network.earliest(point)
            if overshoot > paid:
                # First try to keep the link whole, and then halve what is in doubt.
                level = (paid + overshoot + 1) // 2 if paid else i64(1)
                less = layout.precedence(link.earlier, link.later, link.gap - level + 1)
                options = vec[i64]([less, problem.edge_literal(ORIGIN, point, level)])
                layout.demand(options, link.earlier, link.later, True)
