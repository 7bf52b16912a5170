"""Tells the sheets of rules: settings, changeovers, hours, links, transport and resources."""

from scheduling.sheets.headers import split_unit
from scheduling.sheets.words import Mentions, Words
from scheduling.shop.reading.changeover_matrices import find_changeover_matrices, find_rectangle
from scheduling.shop.reading.doubts import Bearing
from scheduling.shop.reading.recognising.columns import assign
from scheduling.shop.reading.recognising.headings import HARMLESS, role_named, senses_of
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.profiles import Profile
from scheduling.shop.reading.recognising.progress import progress_table
from scheduling.shop.reading.recognising.proposed import Claim, Proposed
from scheduling.shop.reading.vocabulary import (
    DATE,
    DOWNTIME,
    DURATION,
    FROM,
    FROM_JOB,
    FROM_MACHINE,
    FROM_STEP,
    JOB,
    LINK_KIND,
    LINKS,
    MACHINE,
    MACHINES,
    MAX_LAG,
    MIN_LAG,
    MOVE,
    OPERATIONS,
    PRODUCT,
    PROGRESS,
    RESOURCE,
    RESOURCES,
    SETTINGS,
    SETUPS,
    STEP,
    TO,
    TO_JOB,
    TO_MACHINE,
    TO_STEP,
    TRANSPORT,
    UNBOUNDED_LAG,
    Role,
    listed,
)

_HOLIDAYS = Mentions(listed("holidays"))
_SETTING_NAMES = Words("unit, time unit, start, start date, objective, permutation, timing")


def rule_table(profile: Profile, lexicon: Lexicon) -> Proposed | None:
    """The sheet in the role that its name suggests, if its columns bear that out."""
    sheet = profile.sheet
    role, is_sure = lexicon.likely_role(sheet), lexicon.sure_role(sheet) is not None
    if role is MACHINES and not lexicon.told_role(sheet):
        role = role_named(sheet.name, exactly=True)
    if role is SETTINGS:
        names = (row.at(min(row.cells)).text for row in sheet.rows[:50])
        if is_sure or any(name in _SETTING_NAMES for name in names):
            return Proposed(profile, SETTINGS.name, reason="its rows")
    if role is RESOURCES:
        return _resources(profile, lexicon)
    if role is TRANSPORT:
        return _transport(profile, lexicon)
    if role is PROGRESS:
        return progress_table(profile, lexicon, is_named=True)
    may_link = role is LINKS or not is_sure
    if may_link and (links := _links(profile, lexicon, is_named=role is LINKS)):
        return links
    if role is None or not role.needed:
        return None
    table = assign(profile, role, lexicon)
    if table.has(DATE):
        _doubt_days(table)
    if table.has(*role.needed_in(table.has)):
        return table
    if role is SETUPS:
        # Without from and to, these may be each step's own setups, which join the steps.
        return as_from_to_matrix(profile, role) if find_changeover_matrices(sheet) else None
    return table if is_sure and table.claims else None


def _doubt_days(table: Proposed) -> None:
    """Beside whole dates, another is a remark. Alone, it closes the whole day for everyone."""
    if table.has(FROM) and table.column(FROM).holds_dates:
        del table.claims[DATE]
    elif table.kind == DOWNTIME.name and not table.has(TO) and table.sheet.name not in _HOLIDAYS:
        for column in [column for column in table.free if column.text not in HARMLESS][:1]:
            whose = "its machine" if table.has(MACHINE) else "every machine"
            problem = f"{column.quoted} was left out, so each date closes {whose} for the whole day"
            remedy = f'Give the columns machine, from and to, or --ignore "{column.name}"'
            table.warn(column.heading, problem, remedy, Bearing.WORK)


def as_from_to_matrix(profile: Profile, role: Role) -> Proposed:
    return Proposed(profile, role.name, options={"layout": "matrix"}, reason="a from × to matrix")


def _resources(profile: Profile, lexicon: Lexicon) -> Proposed | None:
    table, steps = (assign(profile, role, lexicon) for role in (RESOURCES, OPERATIONS))
    is_of_steps = steps.key or (steps.is_timed and steps.has(STEP))
    is_own = lexicon.told_role(profile.sheet) or not is_of_steps
    return table if table.has(RESOURCE) and is_own else None


def _transport(profile: Profile, lexicon: Lexicon) -> Proposed | None:
    table = assign(profile, TRANSPORT, lexicon)
    if table.has(MOVE) and not table.has(DURATION):
        table.relabel(MOVE, DURATION)
    if table.has(FROM_MACHINE, TO_MACHINE, DURATION) and not table.has(MOVE):
        return table
    # Under "job" and "move time" stands a list that joins the steps.
    rectangles = find_rectangle(profile.sheet)
    senses = {m for matrix in rectangles for h in matrix.headings for m in senses_of(h.text)}
    is_list = not rectangles or not senses.isdisjoint((DURATION, MOVE))
    is_matrix = find_changeover_matrices(profile.sheet) or not is_list
    return as_from_to_matrix(profile, TRANSPORT) if is_matrix else None


def _links(profile: Profile, lexicon: Lexicon, *, is_named: bool) -> Proposed | None:
    table = assign(profile, LINKS, lexicon)
    if not any(map(table.has, (FROM_JOB, TO_JOB, FROM_STEP))):
        return None
    others, key = {meaning for column in table.free for meaning in column.senses}, table.key
    has_ends = table.has(FROM_JOB, TO_JOB) and (table.has(MIN_LAG) or table.has(MAX_LAG))
    if not is_named and (DURATION in others or not (has_ends or table.has(FROM_STEP, TO_STEP))):
        return None
    if key and table.has(FROM_JOB, TO_JOB) and not (table.has(FROM_STEP) or table.has(TO_STEP)):
        # Beside a job, a bare "from" and "to" are its steps.
        if len(table.column(FROM_JOB).text.split()) == 1:
            table.relabel(FROM_JOB, FROM_STEP)
            table.relabel(TO_JOB, TO_STEP)
    elif key and table.has(FROM_JOB) != table.has(TO_JOB) and STEP not in others:
        table.relabel(key, TO_JOB if table.has(FROM_JOB) else FROM_JOB)
    if table.has(FROM_JOB, TO_JOB):
        key = None
    elif not (key and table.has(FROM_STEP, TO_STEP)) or table.has(FROM_JOB) or table.has(TO_JOB):
        return None
    table.keep(m for m in table.claims if m is key or m not in (JOB, PRODUCT))
    _take_bare_lag(table)
    return table


def _take_bare_lag(table: Proposed) -> None:
    """Project planners write "lag" beside FS and SS, and mean the least."""
    for column in table.free:
        name, unit = split_unit(column.text)
        if name in UNBOUNDED_LAG and not table.has(MIN_LAG):
            table.claims[MIN_LAG] = [Claim(column, unit=unit)]
            if not table.has(LINK_KIND) or name.lower() != "lag":
                remedy = f'Say which with --column "min lag={column.name}", or "max lag"'
                problem = f"{column.quoted} was taken as the least wait"
                table.warn(column.heading, problem, remedy, Bearing.RULE)
