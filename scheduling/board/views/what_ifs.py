"""The plan and its what-ifs, side by side."""

from typing import Any

from scheduling.board.changes import change_text
from scheduling.board.draft import Situation
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.explaining.loads import overtime_worked
from scheduling.shop.model.phrases import period
from scheduling.shop.model.times import plain


def change_lines(situation: Situation) -> list[str]:
    return [change_text(situation.shop, change) for change in situation.draft.changes]


def scenario_row(name: str, situation: Situation) -> dict[str, Any]:
    shop = situation.shop
    closed = [
        f"{down.machine or 'All machines'} down, {period(shop, down.start, down.end)}"
        for down in situation.draft.downtime
    ]
    row = {"name": name, "changes": change_lines(situation) + closed, "figures": None}
    if situation.draft.plan is None:
        return row
    verdict = situation.verdict
    figures = {
        "late": len(verdict.late_jobs),
        "tardiness": plain(objective_value(verdict.shop, verdict.plan, "tardiness")),
        "changeovers": plain(objective_value(verdict.shop, verdict.plan, "changeovers")),
        "overtime": plain(overtime_worked(verdict.placement)),
        "end": plain(verdict.plan.makespan),
        "broken": len(verdict.violations),
    }
    return row | {"figures": figures}
