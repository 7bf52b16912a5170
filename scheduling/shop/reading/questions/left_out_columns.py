"""Warns of the columns that were left out and seem to bear on the plan."""

import re
from collections.abc import Iterator
from itertools import pairwise

from core_search.errors import Fault
from scheduling.sheets.cells import column_letters
from scheduling.sheets.headers import split_unit
from scheduling.sheets.numbers import looks_numeric
from scheduling.sheets.tables import MOST_TITLE_ROWS
from scheduling.sheets.units import time_unit
from scheduling.sheets.words import NO, TOTAL, Mentions, words_in
from scheduling.shop.reading.doubts import Bearing, doubt
from scheduling.shop.reading.jobs.name_lists import NameLists
from scheduling.shop.reading.layouts.labels import is_equipment
from scheduling.shop.reading.questions.candidates import CALENDAR, OF_TIME, PAST
from scheduling.shop.reading.questions.row_marks import STATUS, doubt_of_rows, is_a_label
from scheduling.shop.reading.recognising.equipment import HELPERS
from scheduling.shop.reading.recognising.headings import BEARING, HARMLESS, senses_of, unit_in
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.orders import COMPONENT
from scheduling.shop.reading.recognising.profiles import SAMPLE, ColumnProfile
from scheduling.shop.reading.recognising.proposal import Proposal
from scheduling.shop.reading.recognising.proposed import BY_CONTENTS, Proposed, names_in
from scheduling.shop.reading.vocabulary import (
    CAPACITY,
    DATE,
    JOB,
    LINKS,
    LISTS,
    MACHINE,
    MACHINES,
    MATRIX_KINDS,
    MOVE,
    NOT_A_MACHINE,
    OF_PROGRESS,
    OPERATIONS,
    PER_PIECE,
    PRODUCT,
    QUANTITY,
    QUANTITY_DONE,
    RESOURCES,
    STEP,
    TIME_UNIT,
    TRANSPORT,
    UNBOUNDED_LAG,
    Meaning,
    listed,
)
from scheduling.units import SECONDS_IN

_LIMIT = Mentions([*listed("lag"), "max", "limit", "due", "life"])
_IDENTIFIER = Mentions(["id", "code", "key", "ref"])
_OF_OTHER_SHEETS = {*LINKS.columns, *RESOURCES.columns, *TRANSPORT.columns} - {*OPERATIONS.columns}
_OF_OTHER_SHEETS |= {DATE, *OF_PROGRESS}
_ZERO = re.compile(r"[0.,:]+")


def left_out_columns(table: Proposed, proposal: Proposal, lexicon: Lexicon) -> Iterator[Fault]:
    if table.kind == "settings" or table.options.get("layout") in ("matrix", "column pairs"):
        return
    is_matrix = table.kind in MATRIX_KINDS
    told = {(warning.row, warning.column) for warning in table.doubts}
    keys = {
        name for t in proposal.source for pair in t.options.get("join", {}).items() for name in pair
    }
    for column in (column for column in table.free if column.name not in keys):
        is_body = split_unit(column.text)[0] not in NOT_A_MACHINE or "total" in column.text.lower()
        is_settled = (table.sheet.place, column.number) in lexicon.set_aside
        is_settled = is_settled or (column.heading.row, column.number) in told
        if is_settled or (is_matrix and is_body) or is_a_label(table, column):
            continue
        if table.kind == OPERATIONS.name and column.sample[0].text.startswith('[{"'):
            problem = f"{column.quoted} was left out, though its cells may each list several steps"
            remedy = f'Take them apart with json_each in a query, or --ignore "{column.name}"'
            yield doubt(column.heading.fault(problem, remedy), Bearing.SHOP)
        elif warning := doubt_of_rows(table, column, proposal) or _shared_tool(table, column):
            yield warning
        elif table.has(table.rivals.get(column, CAPACITY)) and column in table.rivals:
            yield from _of_rival(table, column, table.rivals[column])
        elif _may_hold_the_machines(table, column):
            yield from _of_rival(table, column, MACHINE)
        elif bearing := _bearing(table, column):
            problem = f"the column {column.quoted} was left out, though it may bear on the plan"
            remedy = (
                f'Say what it is with --column "MEANING={column.name}", or --ignore "{column.name}"'
            )
            yield doubt(column.heading.fault(problem, remedy), bearing)
    if not is_matrix:
        yield from _of_unheaded(table)
        yield from _of_odd_units(table)
        yield from _of_distant_units(table)
        yield from _of_other_tables(table)


def _bearing(table: Proposed, column: ColumnProfile) -> Bearing | None:
    """How much the column could change the plan, going by its heading and what it holds."""
    text, cells = column.text, column.sample
    is_of_machines = table.kind == MACHINES.name
    if text in STATUS or text in TOTAL or text in COMPONENT:
        return None
    if is_of_machines and CAPACITY in column.senses and column.values.keys() == {"1"}:
        return None
    senses = column.senses.keys() - _OF_OTHER_SHEETS
    if QUANTITY_DONE in column.senses and not all(_ZERO.fullmatch(cell.text) for cell in cells):
        return Bearing.WORK
    is_idle = len(cells) < SAMPLE and all(_ZERO.fullmatch(c.text) or c.text in NO for c in cells)
    is_wait = table.has(MOVE) and split_unit(text)[0] in UNBOUNDED_LAG
    # Zeros say nothing under "scrap", but much under "max wait".
    if is_idle and not senses and text in BEARING and (text not in _LIMIT or is_wait):
        return None
    is_amount = any(m.kind in ("time", "date", "number", "flag") or m in LISTS for m in senses)
    # Elsewhere than beside the steps, a machine or a job narrows what its row says.
    narrows = MACHINE in senses or (table.key is None and not senses.isdisjoint((JOB, PRODUCT)))
    if not is_amount and (is_of_machines or not narrows):
        if text in HARMLESS or (senses and STEP not in senses and text not in BEARING):
            return None
        is_numeric = column.share("date") > 0.5 and not column.counts_rows
        if text not in BEARING and not (is_numeric and text not in _IDENTIFIER):
            return Bearing.RULE if _names_machines(table, column) else None
    if text in PAST or (text in CALENDAR and not time_unit(unit_in(text))):
        return Bearing.DETAIL
    is_work = text in OF_TIME or time_unit(unit_in(text)) or any(m.kind == "time" for m in senses)
    if (is_work or QUANTITY in senses) and column.share("time") > 0.5 and not is_idle:
        return Bearing.WORK
    return (
        Bearing.RULE if senses or (text in BEARING and not column.holds_dates) else Bearing.DETAIL
    )


def _names_machines(table: Proposed, column: ColumnProfile) -> bool:
    """Under any heading, other machines beside a step are alternatives or come before it."""
    machines = {name for name in names_in([table], MACHINE) if not name.isdigit()}
    if table.kind != OPERATIONS.name or not machines:
        return False
    if all(column.texts) and column.is_fixed_by(table.column(MACHINE)):
        return False  # it is another name for each machine
    lists = NameLists(machines)
    texts = {cell.text for cell in column.sample[:50]}
    return 2 * sum(machines.issuperset(lists.names_in(text)) for text in texts) > len(texts)


def _may_hold_the_machines(table: Proposed, column: ColumnProfile) -> bool:
    """Under an unknown heading, names such as MACH1 beside those of departments."""
    if table.kind != OPERATIONS.name or not table.has(MACHINE) or table.is_chosen(MACHINE):
        return False
    if column.senses or column.text in HARMLESS or not _holds_numbered_machines(column):
        return False
    chosen = table.column(MACHINE)
    return not (_holds_numbered_machines(chosen) or column.is_fixed_by(chosen))


def _holds_numbered_machines(column: ColumnProfile) -> bool:
    names = [words_in(cell.text) for cell in column.sample[:20]]
    stems = [" ".join(words[:-1]) for words in names if words[1:] and words[-1].isdigit()]
    return 2 * sum(is_equipment(stem) or MACHINE in senses_of(stem) for stem in stems) > len(names)


def _shared_tool(table: Proposed, column: ColumnProfile) -> Fault | None:
    """A die or a person that orders on different machines share could be in two places at once."""
    if (
        column.text not in HELPERS
        or column.text in HARMLESS
        or not (table.key and table.has(MACHINE))
    ):
        return None
    if column.text in OF_TIME or (
        column.share("number") > 0.5 and not all(map(str.isdigit, column.values))
    ):
        return None
    jobs, machines = table.column(table.key).filled_down, table.column(MACHINE).texts
    firsts: dict[str, int] = {}
    for at, tool in enumerate(column.texts):
        first = firsts.setdefault(tool, at)
        if tool.strip("-0.,") and jobs[first] != jobs[at] and machines[first] != machines[at]:
            problem = (
                f'the column {column.quoted} was left out, so "{jobs[first]}" and "{jobs[at]}" '
                f"may use {column.cell(at).quoted} at the same time"
            )
            remedy = f'Say --column "needs={column.name}", or --ignore "{column.name}"'
            return doubt(column.heading.fault(problem, remedy), Bearing.WORK)
    return None


def _of_rival(table: Proposed, rival: ColumnProfile, meaning: Meaning) -> Iterator[Fault]:
    """A machine's name beside its number is no rival; a machine beside its department is."""
    chosen = table.column(meaning)
    if meaning.kind == "name" and rival.is_fixed_by(chosen):
        return
    if meaning is STEP and _rank_alike(table, chosen, rival):
        return
    problem = f"{chosen.quoted} was taken as {meaning.name}, and {rival.quoted} was left out"
    remedy = f'Say which is meant with --column "{meaning.label}=HEADING", and --ignore the other'
    is_of_work = table.kind == OPERATIONS.name and meaning.kind != "date"
    yield doubt(rival.heading.fault(problem, remedy), Bearing.SHOP if is_of_work else Bearing.RULE)


def _rank_alike(table: Proposed, first: ColumnProfile, second: ColumnProfile) -> bool:
    """Whether the second column never falls where the first rises within a job."""
    jobs = table.column(table.key).filled_down if table.key else [""] * len(first.texts)
    texts = zip(jobs, first.texts, second.texts, strict=True)
    rows = sorted((job, a.zfill(12), b.zfill(12)) for job, a, b in texts)
    return all(a[0] != b[0] or a[2] <= b[2] for a, b in pairwise(rows))


def _of_unheaded(table: Proposed) -> Iterator[Fault]:
    profile = table.profile
    numbers = {number for row in profile.rows[:SAMPLE] for number in row.cells}
    read = {claim.column.number for claims in table.claims.values() for claim in claims}
    for column in map(profile.column_at, sorted(numbers - profile.header.cells.keys() - read)):
        is_full = 2 * len(column.sample) > min(len(profile.rows), SAMPLE)
        if is_full and column.share("date") > 0.5 and not column.counts_rows:
            letters = column_letters(column.number)
            problem = f"column {letters} holds numbers but no heading, and was left out"
            yield doubt(column.heading.fault(problem, "Give it a heading"), Bearing.DETAIL)


def _of_odd_units(table: Proposed) -> Iterator[Fault]:
    """A time in "pcs/h" or in "h/100" is no length of time, and the j of "time_j" may be no day."""
    for meaning, (claim, *_) in table.claims.items():
        heading = claim.column.heading
        remark = "".join(re.findall(r"[(\[].*", heading.text))
        is_rate = re.search(r"/|\bper\b|[0-9]", remark) and claim.unit not in SECONDS_IN
        if meaning.kind == "time" and meaning is not PER_PIECE and is_rate:
            problem = f"the unit of {heading.quoted} is not understood"
            remedy = "Give times, with a heading such as (min) or (min/pc)"
            yield doubt(heading.fault(problem, remedy), Bearing.SHOP)


def _of_distant_units(table: Proposed) -> Iterator[Fault]:
    """A column of units that stands beside no time that is read may be that of another."""
    times = [own[0] for meaning, own in table.claims.items() if meaning.kind == "time"]
    units = [claim for claim in table.claims.get(TIME_UNIT, ()) if claim.reason == BY_CONTENTS]
    bare = [claim.column for claim in times if not claim.unit]
    is_beside = any(abs(u.column.number - t.column.number) == 1 for u in units for t in times)
    if units and bare and not is_beside:
        column = units[0].column
        problem = f"{column.quoted} was taken as the unit of {bare[0].quoted}, but is not beside it"
        remedy = f'Confirm it with --column "{TIME_UNIT.label}={column.name}", or --ignore it'
        yield doubt(column.heading.fault(problem, remedy), Bearing.SHOP)


def _of_other_tables(table: Proposed) -> Iterator[Fault]:
    """Another table above this one would pass for titles, and one beside it for more columns."""
    header, rows = table.profile.header, table.profile.rows
    remedy = "Give each table a sheet or a file of its own"
    top = table.sheet.rows[:MOST_TITLE_ROWS]
    for upper, row in pairwise(r for r in top if r.number < header.number and len(r.cells) > 1):
        known = sum(bool(senses_of(cell.text)) for cell in upper.cells.values())
        if known > 1 and len(row.cells) >= known and any(map(looks_numeric, row.cells.values())):
            warning = upper.at(min(upper.cells)).fault(
                "the table that begins here was left out", remedy
            )
            yield doubt(warning, Bearing.WORK)
            break
    used = sorted(claims[0].column.number for claims in table.claims.values())
    for gap in (at for at in range(used[0], used[-1]) if at not in header.cells) if used else ():
        is_uneven = any(max(row.cells) < gap or min(row.cells) > gap for row in rows)
        if is_uneven and not table.profile.column_at(gap).sample:
            problem = "the columns on both sides of this empty one were read as one table"
            yield doubt(header.at(gap).fault(problem, remedy), Bearing.WORK)
            break
