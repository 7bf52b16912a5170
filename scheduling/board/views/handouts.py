"""What goes from the board to the floor and to the ERP system."""

from itertools import groupby
from pathlib import Path
from typing import Any

from reports.delimited import write_csv
from reports.files import scratch_folder
from scheduling.board.draft import Situation
from scheduling.shop.explaining.answers import number
from scheduling.shop.model.times import plain
from scheduling.shop.writing.entries import Entries
from scheduling.shop.writing.pages import next_days
from scheduling.shop.writing.record import plain_table
from scheduling.shop.writing.timetables import work_rows

_TEXTS = ("job", "step", "operation", "product", "takes", "needs", "next machine", "note")


def work_lists(situation: Situation) -> list[dict[str, Any]]:
    """For each day of the coming week, each machine's steps. A shop without dates has one "day"."""
    entries = Entries(situation.verdict)
    rows = work_rows(entries)
    days = {day.name: [p for p in day.steps if p in rows] for day in next_days(entries)}
    return [
        {
            "day": name,
            "machines": [
                {
                    "name": machine or "No machine",
                    "steps": [
                        {column: rows[placed].get(column) for column in _TEXTS}
                        | {"start": plain(placed.entry.start), "end": plain(placed.entry.end)}
                        | {"quantity": number(placed.step.job.quantity)}
                        for placed in own
                    ],
                }
                for machine, own in groupby(steps, lambda placed: placed.entry.machine)
            ],
        }
        for name, steps in (days or {"All that is left": list(rows)}).items()
    ]


def plan_csv(situation: Situation, within: Path) -> bytes:
    with scratch_folder(within) as scratch:
        write_csv(plain_table(Entries(situation.verdict)), scratch / "plan.csv")
        return (scratch / "plan.csv").read_bytes()
