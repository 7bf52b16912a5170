"""The columns of a plan, and those that look like a record but are none of them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from core_search.errors import Fault
from scheduling.sheets.cells import Cell, Sheet
from scheduling.sheets.dates import is_never
from scheduling.sheets.headers import TimeWords
from scheduling.sheets.tables import Table, find_table
from scheduling.sheets.words import NO, YES, Words, key
from scheduling.shop.reading.vocabulary import JOB, MACHINE, STEP

# The second version added needs and the record, and the third dates and what is left of steps.
FIRST_FORMAT, SECOND_FORMAT, THIRD_FORMAT = (f"lagshop-plan/{version}" for version in (1, 2, 3))

START = TimeWords("start, start time, planned start, begin, from, début, Beginn, Anfang, inicio")
END = TimeWords("end, end time, planned end, planned finish, finish, finish time, to, fin, Ende")
STARTS_ON, ENDS_ON = Words("starts on"), Words("ends on")
FORMAT = Words("format")
NEEDS = Words("needs, done by, who")
ACTUAL_START = TimeWords(
    "actual start, actual start time, actual start date, actual begin, act start, start actual, "
    "real start, started at, started on, début réel, Ist-Start, Ist-Beginn, inicio real"
)
ACTUAL_END = TimeWords(
    "actual end, actual end time, actual end date, actual finish, actual finish time, "
    "actual finish date, act end, act finish, end actual, real end, ended at, finished at, "
    "finished on, completed at, completed on, fin réelle, Ist-Ende, fin real"
)
REMAINING = TimeWords(
    "remaining, remaining work, remaining time, remaining duration, work remaining, "
    "time remaining, work left, time left, reste à faire, Restzeit, Restdauer, restante"
)
PINNED = Words(
    "pinned, locked, pin, lock, frozen, fixed, firm, firmed, figé, verrouillé, fixiert, "
    "gesperrt, fijado, bloqueado"
)
BEGUN, PLANNED_AT = Words("begun"), TimeWords("planned at")
REPORTED_REMAINING, REPORTED_AT = TimeWords("reported remaining"), TimeWords("reported at")
SHARE_LEFT, RESUMED = Words("share left"), Words("resumed")
QUANTITY, DUE = Words("quantity"), TimeWords("due")

RECORD = (ACTUAL_START, ACTUAL_END, REMAINING, PINNED)
REQUIRED = (JOB, STEP, MACHINE, START, END)
CARRIED_ON = (BEGUN, PLANNED_AT, REPORTED_REMAINING, REPORTED_AT)
COLUMNS = (
    *(*REQUIRED, FORMAT, STARTS_ON, ENDS_ON, NEEDS, *RECORD, *CARRIED_ON),
    *(SHARE_LEFT, RESUMED, QUANTITY, DUE),
)
DATES = {START: STARTS_ON, END: ENDS_ON}

# The user's headings for each meaning, as `--column` gives them.
Headings = Mapping[str, str | Sequence[str]]

TIME_ZERO_ATTRIBUTE = "lagshop time zero"  # among a DataFrame's `attrs`

_NOTHING = ("", "-", "–", "—", "n/a", "na")
# In a heading's key, which has no spaces or accents.
_LIKE_A_RECORD = re.compile(
    "^(act|ist|pin|fix|firm|rest|end|fin|start|beg)|actual|real|reel|started|ended|finish|complet"
    "|done|progress|status|state|statut|estado|remain|left|lock|froz|freez|keep|hold|confirm"
    "|percent|delay|overr|termin|fertig|erledigt|hecho|实际|完成|実績"
)


def says_nothing(cell: Cell) -> bool:
    is_dash = isinstance(cell.value, str) and cell.text.casefold() in _NOTHING
    return cell.value is None or is_dash or is_never(cell)


def flag_in(cell: Cell, field: Words) -> bool | None:
    """None if the cell is neither yes nor no."""
    if cell.text in YES or cell.text in field or cell.text in ("✓", "✔"):
        return True
    return False if cell.text in NO or cell.text.casefold() in _NOTHING else None


def plan_table(sheet: Sheet, headings: Headings) -> Table | None:
    """The table under the row that names most of a plan's columns, if any row names one."""
    stand_ins = {
        TimeWords(heading.replace(",", " ")): field
        for meaning, named in headings.items()
        for field in COLUMNS
        if meaning.rpartition(".")[2] in field
        for heading in ([named] if isinstance(named, str) else named)
    }
    table = find_table(sheet, (*COLUMNS, *stand_ins))
    if table is None:
        return None
    found = {field: columns for field, columns in table.candidates.items() if field in COLUMNS}
    # The user's headings are mostly meant for the shop, so they only stand in for missing ones.
    for heading in filter(table.has, stand_ins):
        found.setdefault(stand_ins[heading], table.candidates[heading])
    for field, dates in DATES.items():
        if field not in found and dates in found:
            found[field] = found.pop(dates)
    return replace(table, candidates=found)


def unread_columns(table: Table, ignored: Collection[str]) -> Iterator[Fault]:
    """Each column with something in it that may say what happened, and that is not read."""
    used = {table.column(field).heading.column for field in table.candidates}
    rivals = {
        column.heading.column for field in RECORD for column in table.candidates.get(field, ())
    }
    silenced = set(map(key, ignored))
    names = ", ".join(f'"{field.name}"' for field in RECORD)
    remedy = f"Head it with one of {names}, or remove it"
    first_cells = {n: cell for row in reversed(table.rows) for n, cell in row.cells.items()}
    for number in sorted(first_cells.keys() - used):
        heading = table.header.at(number)
        if not heading.text:
            yield first_cells[number].fault("this column has no heading, and was not read", remedy)
        elif key(heading.text) not in silenced and (
            number in rivals or "%" in heading.text or _LIKE_A_RECORD.search(key(heading.text))
        ):
            problem = f"the column {heading.quoted} looks like a record, but was not read"
            yield heading.fault(problem, remedy)
