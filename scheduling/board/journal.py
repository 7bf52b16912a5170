"""The drafts that undo and redo walk through. Each is on disk before the page hears of it."""

import json
import sqlite3
import zlib
from collections.abc import Sequence
from dataclasses import astuple, replace
from fractions import Fraction
from operator import attrgetter
from pathlib import Path
from typing import Any

from core_search.errors import Fault, InputError
from scheduling.board.changes import Change, ExtraHours, OrderChange
from scheduling.board.draft import THE_PLAN, Draft
from scheduling.sheets.marks import check_mark
from scheduling.shop.explaining.easing import Easing
from scheduling.shop.model import Downtime, Overtime, Plan, PlannedOperation, Shop
from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.phrases import moment
from scheduling.shop.model.plan import OrderTerms
from scheduling.shop.model.progress import Rest
from scheduling.shop.model.record import with_reports_restored

BOARD_FORMAT = "lagshop-board/2"  # the first kept no dates, reported work, changes or what-ifs
MOST_DRAFTS = 500

_TABLES = """
    PRAGMA locking_mode = EXCLUSIVE;
    BEGIN EXCLUSIVE;
    CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, value TEXT);
    CREATE TABLE IF NOT EXISTS drafts (number INTEGER PRIMARY KEY, label TEXT, draft BLOB);
    COMMIT;
"""


class Journal:
    """An SQLite file, which one board holds at a time. Beside the drafts it keeps a few facts."""

    def __init__(self, path: Path) -> None:
        try:
            self._db = sqlite3.connect(path, timeout=0, check_same_thread=False)
            self._db.executescript(_TABLES)
        except sqlite3.Error as error:
            is_busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            problem = "another board has it open" if is_busy else f"it can't be used ({error})"
            remedy = f"{'Use that one, or c' if is_busy else 'C'}hoose another folder with --output"
            raise InputError(Fault(str(path), problem, remedy)) from None
        check_mark(self.recall("format") or "", BOARD_FORMAT, str(path))
        if self.position is None:
            self.remember("format", BOARD_FORMAT)
            self.add(Draft())

    def upgrade(self, shop: Shop) -> None:
        """Give the drafts of the first format the dates that they have in this shop."""
        if self.recall("format") == BOARD_FORMAT:
            return
        with self._db:
            for number in self.labels():
                draft = _upgraded(self.draft(number), shop)
                query = "UPDATE drafts SET draft = ? WHERE number = ?"
                self._db.execute(query, (_packed(draft), number))
            self.remember("format", BOARD_FORMAT)

    def close(self) -> None:
        self._db.close()

    def recall(self, name: str) -> Any:
        row = self._db.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return row and json.loads(row[0])

    def remember(self, name: str, value: object) -> None:
        with self._db:
            self._db.execute("REPLACE INTO facts VALUES (?, ?)", (name, json.dumps(value)))

    @property
    def position(self) -> Any:
        """The number of the present draft."""
        return self.recall("position")

    def labels(self) -> dict[int, str]:
        return dict(self._db.execute("SELECT number, label FROM drafts ORDER BY number"))

    def draft(self, number: int) -> Draft:
        query = "SELECT label, draft FROM drafts WHERE number = ?"
        row = self._db.execute(query, (number,)).fetchone()
        if row is None:
            raise InputError(Fault("history", "it goes no further", "Reload the page"))
        return _unpacked(*row)

    def add(self, draft: Draft) -> None:
        """It follows the present draft, in place of any that were undone."""
        number = (self.position or 0) + 1
        with self._db:
            self._db.execute("DELETE FROM drafts WHERE number >= ?", (number,))
            self._forget_before(number - MOST_DRAFTS + 1)
            row = number, draft.label, _packed(draft)
            self._db.execute("INSERT INTO drafts VALUES (?, ?, ?)", row)
            self.remember("position", number)

    def _forget_before(self, oldest: int) -> None:
        """An older draft stays while it is the latest of a scenario."""
        numbers = self.labels()
        if oldest in numbers:
            kept = {number for _, number in self.draft(oldest).others}
            gone = [(number,) for number in numbers if number < oldest and number not in kept]
            self._db.executemany("DELETE FROM drafts WHERE number = ?", gone)

    def go_to(self, number: int) -> Draft:
        draft = self.draft(number)
        self.remember("position", number)
        return draft


_ENTRY_FIELDS = (
    *("job", "step", "machine", "start", "end", "needs"),
    *("actual_start", "actual_end", "remaining", "pinned", "begun"),
    *("reported_remaining", "reported_at", "rest"),
)


def _upgraded(draft: Draft, shop: Shop) -> Draft:
    notes = draft.notes
    if shop.start is not None and (draft.plan or draft.downtime or draft.now):
        notes += (
            f"This board was saved without dates, so its times now count from {moment(shop, 0)}. "
            "If the shop's start has moved since, open the plan.xlsx that you last saved.",
        )
    plan = draft.plan and with_reports_restored(shop, draft.plan)
    return replace(draft, plan=plan, notes=notes, time_zero=shop.time_zero)


def _packed(draft: Draft) -> bytes:
    plan = draft.plan
    data = {
        "entries": plan and list(map(attrgetter(*_ENTRY_FIELDS), plan.operations)),
        "planned at": plan and plan.now,
        "orders": plan and list(plan.orders.items()),
        "now": draft.now,
        "downtime": [[down.machine, down.start, down.end] for down in draft.downtime],
        "objective": draft.objective,
        "notes": draft.notes,
        "time zero": draft.time_zero,
        "changes": list(map(_change_data, draft.changes)),
        "input": draft.input,
        "scenario": draft.scenario,
        "others": draft.others,
    }
    text = json.dumps(data, default=lambda time: {"ratio": time.as_integer_ratio()})
    return zlib.compress(text.encode(), 1)


def _unpacked(label: str, packed: bytes) -> Draft:
    data = json.loads(
        zlib.decompress(packed),
        object_hook=lambda found: Fraction(*found["ratio"]) if "ratio" in found else found,
    )
    plan, time_zero = None, data.get("time zero") and TimeZero(*data["time zero"])
    if data["entries"] is not None:
        # The first format lacks the last fields.
        rows = (dict(zip(_ENTRY_FIELDS, row, strict=False)) for row in data["entries"])
        entries = tuple(
            PlannedOperation(**row | {"rest": row.get("rest") and Rest(*row["rest"])})
            for row in rows
        )
        orders = {job: OrderTerms(*terms) for job, terms in data.get("orders") or ()}
        plan = Plan(entries, now=data["planned at"], time_zero=time_zero, orders=orders)
    downtime = tuple(Downtime(*row) for row in data["downtime"])
    return Draft(
        *(label, plan, data["now"], downtime, data["objective"], tuple(data["notes"]), time_zero),
        changes=tuple(_change(*row) for row in data.get("changes", ())),
        input=data.get("input", 0),
        scenario=data.get("scenario", THE_PLAN),
        others=tuple(map(tuple, data.get("others", ()))),
    )


def _change_data(change: Change) -> tuple[str, Sequence[object]]:
    if isinstance(change, ExtraHours):
        return "overtime", [(extra.machine, extra.start, extra.end) for extra in change.periods]
    return "order" if isinstance(change, OrderChange) else "easing", astuple(change)


def _change(kind: str, fields: list[Any]) -> Change:
    if kind == "overtime":
        return ExtraHours(tuple(Overtime(*row) for row in fields))
    if kind == "order":
        return OrderChange(*fields)
    return Easing(fields[0], tuple(fields[1]), fields[2])
