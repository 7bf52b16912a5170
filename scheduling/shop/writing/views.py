"""A plan for a program or a notebook: as a DataFrame, and as a Matplotlib figure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from core_search.errors import Fault, InputError
from scheduling.shop.explaining.verdict import judge
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.phrases import date_at
from scheduling.shop.model.rebasing import rebased
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.result import ShopResult, plan_in
from scheduling.shop.reading.plan_columns import TIME_ZERO_ATTRIBUTE
from scheduling.shop.reading.plan_orders import share_text
from scheduling.shop.writing import wording
from scheduling.shop.writing.chart import gantt_of
from scheduling.shop.writing.columns import plain_cell
from scheduling.shop.writing.entries import Entries

if TYPE_CHECKING:
    from reports.figures import Chart


def plot_gantt(shop: Shop, plan: Plan | ShopResult) -> "Chart":
    """Draw a plan as a Gantt chart, by machine and by job. One that breaks rules is marked.

    Args:
        shop: The shop that the plan is for.
        plan: A plan; or a result, whose plan or fallback is drawn with what is proved of it.

    Returns:
        A Matplotlib figure. It shows by itself in a notebook; elsewhere, call its `show()` or
            `savefig(path)`. pyplot doesn't hold it, so it needs no closing.
    """
    from reports.gantt.picture import gantt_figure

    result = plan if isinstance(plan, ShopResult) else None
    verdict = judge(shop, result.fallback.plan if result and result.fallback else plan_in(plan))
    if not verdict.placement.by_place:
        remedy = "Draw a plan with the shop that it was made for"
        raise InputError(Fault(shop.name, "the plan has no step of this shop", remedy))
    if result and result.plan and verdict.violations:
        result = None  # it was for another shop, so its proofs don't hold here
    headings = wording.headline(verdict, result), wording.alarm(verdict, result)
    return gantt_figure(gantt_of(Entries(verdict), *headings))


def result_chart(shop: Shop, result: ShopResult) -> bytes | None:
    return plot_gantt(shop, result).png() if result.plan or result.fallback else None


def plan_frame(plan: Plan, shop: Shop | None) -> pd.DataFrame:
    plan = plan if shop is None else rebased(plan, shop)
    entries = plan.operations

    def column(field: str) -> list[object]:
        return [plain_cell(getattr(entry, field.replace(" ", "_"))) for entry in entries]

    always = {name: column(name) for name in ("job", "step", "machine", "start", "end")}
    if shop is not None and shop.start is not None:
        always["starts on"] = [date_at(shop, entry.start) for entry in entries]
        always["ends on"] = [date_at(shop, entry.end) for entry in entries]
    record: dict[str, Sequence[object]] = {
        "needs": [needs_text(entry.needs) or None for entry in entries],
        **{name: column(name) for name in ("actual start", "actual end", "remaining")},
        **{name: column(name) for name in ("pinned", "begun") if any(column(name))},
        "planned at": [plain_cell(plan.now)] * len(entries),
    }
    filled = {name: cells for name, cells in record.items() if set(cells) - {None}}
    if any(entry.reported_at is not None for entry in entries):
        filled |= {name: column(name) for name in ("reported remaining", "reported at")}
    if any(entry.rest for entry in entries):
        filled["share left"] = [entry.rest and share_text(entry.rest.share) for entry in entries]
        filled["resumed"] = [bool(entry.rest and entry.rest.is_resumed) for entry in entries]
    frame = pd.DataFrame(always | filled)
    if plan.time_zero is not None:
        frame.attrs[TIME_ZERO_ATTRIBUTE] = list(plan.time_zero)
    return frame
