"""When a node's release, lags, links and trips let it start."""

# lagshop: compile

from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import Mode
from scheduling.shop.search.state.nodes import Edge, Node


def earliest_start(shop: IndexedShop, node: Node, mode: Mode, not_before: i64) -> i64:
    """The first start in this mode that the calendars and the placed nodes' edges allow."""
    ready, least_end = max(node.release, not_before), i64(0)
    for edge in node.edges_in:
        if edge.source.is_placed:
            time = edge.least_time()
            if edge.link.is_transported:
                trip = shop.trip(edge.source.option.mode, mode)
                time += max(edge.link.gap, trip) - edge.gap
            if edge.to_end:
                least_end = max(least_end, time)
            else:
                ready = max(ready, time)
    if ready < node.anchor and mode.is_as_before:
        ready = node.anchor
    return mode.first_start(ready, least_end)


def set_trips(shop: IndexedShop, node: Node) -> None:
    """Give the edges of a node that has just got its machine the times of their trips."""
    for edge in node.edges_in:
        _set_trip(shop, edge)
    for edge in node.edges_out:
        _set_trip(shop, edge)


def _set_trip(shop: IndexedShop, edge: Edge) -> None:
    if edge.link.is_transported:
        trip = shop.trip(edge.source.option.mode, edge.target.option.mode)
        edge.gap = max(edge.link.gap, trip)
