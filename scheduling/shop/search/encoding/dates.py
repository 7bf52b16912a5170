"""No task starts before its release, and each goal pays for the events that pass their dates."""

# lagshop: compile

from mypy_extensions import i64

from core_search.temporal.objective import Objective, Term
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.layout import END, ORIGIN, Layout
from scheduling.shop.search.problem.goals import Charge
from scheduling.shop.search.problem.tasks import (
    start_of,
)


def add_releases(layout: Layout) -> None:
    for task in layout.shop.tasks:
        if task.release or len(task.pushes) == 0 or task.pushes[0].gap < 0:
            start = start_of(task.index)
            gap = task.release - layout.offsets[start]
            layout.problem.add_edge(ORIGIN, layout.points[start], gap)


def add_charges(layout: Layout, accounts: Accounts, horizon: i64) -> None:
    for rank in range(len(accounts.ranked)):
        goal, account = layout.shop.goals[rank], accounts.ranked[rank]
        for charge in goal.charges:
            if account.limit == 0:
                _follow(layout, charge, ORIGIN, 0)
            elif goal.is_makespan:
                _follow(layout, charge, END, 0)
                account.add_term(Term(END, 0, 1, False))
            else:
                _add_charge(layout, charge, account, horizon)


def _add_charge(layout: Layout, charge: Charge, account: Objective, horizon: i64) -> None:
    event, due = charge.events[0], charge.dues[0]
    if len(charge.events) == 1:
        term = Term(layout.points[event], due - layout.offsets[event], charge.weight, charge.flat)
    else:
        for other in charge.dues:
            due = min(due, other)
        term = Term(layout.problem.network.add_point(0, horizon), due, charge.weight, charge.flat)
        _follow(layout, charge, term.point, due)
    if term.point == ORIGIN:
        account.constant += term.cost(0)
    else:
        account.add_term(term)


def _follow(layout: Layout, charge: Charge, point: i64, due: i64) -> None:
    """Have the point lie past `due` by at least as much as each event lies past its own."""
    for position in range(len(charge.events)):
        event = charge.events[position]
        gap = layout.offsets[event] + due - charge.dues[position]
        layout.problem.add_edge(layout.points[event], point, gap)
