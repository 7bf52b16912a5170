"""A task stays where the earlier plan had it, or pays a fee of one move."""

# lagshop: compile

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.objective import Objective
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.layout import ORIGIN, Layout, Use
from scheduling.shop.search.problem.tasks import NO_TIME
from scheduling.shop.search.schedule import Schedule


def add_moves(layout: Layout, accounts: Accounts, account: Objective, base: Schedule) -> None:
    for index in base.by_start:
        was_at = layout.shop.tasks[index].was_at
        if was_at == NO_TIME:
            continue
        if layout.moves(index):
            _add_choice(layout, accounts.add_fee(account, 1), layout.uses_of(index, base), was_at)
        elif not base.stays(index):
            account.constant += 1


def _add_choice(layout: Layout, fee: i64, uses: vec[Use], was_at: i64) -> None:
    moved = layout.problem.edge_literal(ORIGIN, fee, 1)
    layout.imply(moved ^ 1, layout.not_before(uses[0].start, was_at))
    layout.imply(moved ^ 1, layout.not_after(uses[0].start, was_at))
    for use in uses:
        if not use.mode.is_as_before:
            layout.imply(use.literal, moved)
    # At the origin it has no room, so it is decided before the orders, and staying comes first.
    layout.problem.add_decision(moved ^ 1, ORIGIN)
