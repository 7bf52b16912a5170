"""Finds what the floor reports: a sheet of progress, or columns beside the steps or the jobs."""

from scheduling.sheets.words import Mentions
from scheduling.shop.model.progress import DONE
from scheduling.shop.reading.recognising.columns import assign
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.profiles import ColumnProfile, Profile
from scheduling.shop.reading.recognising.proposed import BY_HEADING, Claim, Proposed
from scheduling.shop.reading.statuses import is_flag_heading, status_named
from scheduling.shop.reading.vocabulary import (
    ACTUAL_END,
    DUE,
    DURATION,
    FROM,
    JOB,
    OF_PROGRESS,
    PER_PIECE,
    PROGRESS,
    QUANTITY,
    QUANTITY_DONE,
    REMAINING,
    ROLES,
    STATUS,
    STEP,
    Meaning,
    listed,
)

_OUTSTANDING = Mentions(listed("outstanding"))


def progress_table(profile: Profile, lexicon: Lexicon, *, is_named: bool) -> Proposed | None:
    """Under any other name, it must name steps, and hold no planned times."""
    table = assign(profile, PROGRESS, lexicon)
    if table.has(STATUS) and not _fits(STATUS, column := table.column(STATUS)):
        if QUANTITY_DONE in column.senses and not table.has(QUANTITY_DONE):
            table.relabel(STATUS, QUANTITY_DONE)
        elif not is_named:
            del table.claims[STATUS]
    if lexicon.told_role(profile.sheet) is PROGRESS:
        return table
    senses = {meaning for column in table.free for meaning in column.senses}
    is_of_orders = not table.has(STEP) and not senses.isdisjoint((QUANTITY, DUE))
    is_timed = not senses.isdisjoint((DURATION, PER_PIECE)) and table.has(STEP)
    is_other = is_of_orders or is_timed if is_named else FROM in senses or not table.has(STEP)
    return table if table.has(JOB) and any(map(table.has, OF_PROGRESS)) and not is_other else None


def claim_progress(table: Proposed, lexicon: Lexicon) -> None:
    """Gives a table of steps or of jobs the columns of progress that nothing else has claimed."""
    columns = [c for c in table.free if (table.sheet.place, c.number) not in lexicon.set_aside]
    claims: dict[Meaning, list[Claim]] = {}
    for meaning in (m for m in OF_PROGRESS if m in ROLES[table.kind].columns and not table.has(m)):
        fitting = [c for c in columns if meaning in c.senses and _fits(meaning, c)]
        if meaning is QUANTITY_DONE and table.has(QUANTITY):
            fitting *= table.column(QUANTITY).text not in _OUTSTANDING
        if column := min(fitting, key=lambda own: own.senses[meaning].rank, default=None):
            claims[meaning] = [Claim(column, BY_HEADING, column.senses[meaning].unit)]
            columns.remove(column)
    # Where all is finished, it is a past period that someone wants to plan again.
    if not any(_is_all_finished(table, meaning, own[0].column) for meaning, own in claims.items()):
        table.claims |= claims


def _fits(meaning: Meaning, column: ColumnProfile) -> bool:
    if meaning is STATUS:
        is_flag = is_flag_heading(column.text)
        return all(status_named(text, is_flag) is not None for text in column.values)
    return column.share(meaning.kind) > 0.9


def _is_all_finished(table: Proposed, meaning: Meaning, column: ColumnProfile) -> bool:
    if meaning is STATUS:
        return {status_named(text, is_flag_heading(column.text)) for text in column.texts} == {DONE}
    if meaning is QUANTITY_DONE:
        return table.has(QUANTITY) and column.texts == table.column(QUANTITY).texts
    if meaning is REMAINING:
        return not any(text.strip("0.,:") for text in column.texts)
    return meaning is ACTUAL_END and all(column.texts)
