"""Which column of a table is which, scored by its heading and by what it holds."""

from scheduling.sheets.headers import TimeWords, heading_readings, split_unit
from scheduling.sheets.units import time_unit
from scheduling.sheets.words import Words, key, words_in
from scheduling.shop.reading.recognising.headings import CHOSEN, USUAL, Sense, Senses, unit_in
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.profiles import ColumnProfile, Profile
from scheduling.shop.reading.recognising.proposed import (
    BY_CONTENTS,
    BY_HEADING,
    BY_USER,
    Claim,
    Proposed,
)
from scheduling.shop.reading.vocabulary import (
    AFTER,
    BASE_QUANTITY,
    BATCH_SIZE,
    DURATION,
    FAMILY,
    HOLDS,
    JOB,
    JOB_FACTS,
    LINKS,
    LISTS,
    MACHINE,
    MAYBE_STEP,
    OF_PROGRESS,
    OPERATIONS,
    ORDER,
    PER_PIECE,
    PRODUCT,
    PROGRESS,
    QUANTITY,
    RELEASE,
    RESOURCE,
    RESOURCES,
    SIZE,
    STATUS,
    STEP,
    TIME_UNIT,
    TRANSPORT,
    Meaning,
    Role,
    listed,
    words_of,
)

ORDER_LINE = words_of("order line")
_TASK = words_of("task")
_OFFERED = (*LISTS, HOLDS, SIZE, BATCH_SIZE)  # the templates have these, still blank
_LABELS = Words(", ".join([*listed("of names"), *listed("labels")]))


def assign(profile: Profile, role: Role, lexicon: Lexicon) -> Proposed:
    """The profile as a table of this role. Each meaning in turn gets the best column left."""
    table = Proposed(profile, role.name)
    senses = {column: senses_in(column, role, lexicon) for column in profile.columns}
    scoring = _Scoring(table, role, {column: own for column, own in senses.items() if own})
    for meaning in role.columns:
        scoring.give(meaning)
    if TIME_UNIT in role.columns and not table.has(TIME_UNIT):
        # Columns of MIN and H go by many names.
        free = (c for c in table.free if c.senses.keys() <= {QUANTITY} and _holds_units(c))
        kept = [c for c in free if (profile.sheet.place, c.number) not in lexicon.set_aside]
        table.claims |= {TIME_UNIT: [Claim(column, BY_CONTENTS) for column in kept]} if kept else {}
    if table.has(RESOURCE) and MACHINE in role.needed and not table.has(MACHINE):
        table.relabel(RESOURCE, MACHINE)
    # Only a time per piece has a base quantity.
    is_settled = table.has(PER_PIECE) or table.is_chosen(DURATION)
    if table.has(BASE_QUANTITY, DURATION) and not is_settled:
        table.relabel(DURATION, PER_PIECE)
    return table


def senses_in(column: ColumnProfile, role: Role, lexicon: Lexicon) -> Senses:
    """What the column could be in a table of this role."""
    if (column.heading.sheet, column.number) in lexicon.set_aside:
        return {}
    if chosen := lexicon.chosen_for(column.text, role):
        return dict.fromkeys(chosen, Sense((CHOSEN, 0), unit_in(column.text)))
    found = {meaning: sense for meaning, sense in column.senses.items() if meaning in role.columns}
    if role is not PROGRESS:
        # Beside steps or jobs, these get only the columns that are left in the end.
        found = {meaning: sense for meaning, sense in found.items() if meaning not in OF_PROGRESS}
    # A cycle time is usual for a duration, but only since one piece was all there was.
    if PER_PIECE in found and DURATION in found and found[DURATION].rank[0] >= USUAL:
        del found[DURATION]
    return found


def is_plain(heading: str, meaning: Meaning, role: Role) -> bool:
    """Whether the column stands where the template has it, under a usual heading."""
    in_place = role is not OPERATIONS or meaning not in JOB_FACTS
    readings = heading_readings(heading, {f"{key(split_unit(heading)[0])}max"})
    names = (name for name, _, is_time in readings if not is_time or isinstance(meaning, TimeWords))
    return bool(meaning.usual) and in_place and any(name in meaning for name in names)


class _Scoring:
    def __init__(self, table: Proposed, role: Role, senses: dict[ColumnProfile, Senses]) -> None:
        self._table, self._role, self._senses = table, role, senses
        self._taken: set[ColumnProfile] = set()

    def give(self, meaning: Meaning) -> None:
        claims = {c: own[meaning] for c, own in self._senses.items() if meaning in own}
        chosen = [column for column, sense in claims.items() if sense.rank[0] == CHOSEN]
        fitting = chosen or [c for c in claims if c not in self._taken and self._suits(meaning, c)]
        if len(fitting) > 1 and not chosen:
            fitting.sort(key=lambda column: (*self._score(meaning, column), claims[column].rank))
        read = fitting if meaning in LISTS else fitting[:1]
        self._taken.update(read)
        if read:
            reason = BY_USER if chosen else BY_HEADING
            self._table.claims[meaning] = [Claim(c, reason, claims[c].unit) for c in read]
        if meaning.kind != "text" and not chosen:
            self._table.rivals |= dict.fromkeys(fitting[len(read) :], meaning)

    def _score(self, meaning: Meaning, column: ColumnProfile) -> tuple[float, bool]:
        """How badly the contents suit the meaning. Between equals, the heading decides."""
        table, misfit = self._table, 0.0
        if meaning is STEP and table.key:
            # The better it tells a job's rows apart, the likelier it numbers them.
            is_serial = column.counts_rows or len(column.values) > 0.9 * len(column.texts) > 20
            misfit = 0 if is_serial else -len(set(column.by(table.column(table.key))))
        elif meaning is JOB and table.has(PRODUCT):
            misfit = not table.column(PRODUCT).is_fixed_by(column)
        return misfit, column.share(meaning.kind) < 0.5

    def _suits(self, meaning: Meaning, column: ColumnProfile) -> bool:
        if meaning is STEP:
            return self._holds_steps(column)
        if meaning is JOB and not self._may_be_job(column):
            return False
        if meaning in (MACHINE, RELEASE) and self._numbers_an_order(column):
            return False
        is_needed = meaning in self._role.needed or self._role in (LINKS, RESOURCES, TRANSPORT)
        if is_needed or meaning is STATUS or is_plain(column.text, meaning, self._role):
            return True
        if meaning is RESOURCE:  # beside hours, a "name" or a "crew" is more often the shift's own
            return column.text not in _LABELS
        if meaning in (AFTER, MACHINE) and column.holds_dates:
            return False
        if meaning is AFTER or (not column.sample and meaning in _OFFERED):
            return True
        if meaning in (TIME_UNIT, FAMILY):  # a family may be named NA, which samples pass over
            return bool(column.values) or not self._table.profile.rows
        least = 0 if meaning.kind == "date" else 0.49
        return column.share(meaning.kind) > least or not self._table.profile.rows

    def _may_be_job(self, column: ColumnProfile) -> bool:
        senses, table = self._senses[column], self._table
        if column.text in _LABELS:
            # A bare "No." is an order's number only where no other heading says so.
            rivals = [own for other, own in self._senses.items() if other.text not in _LABELS]
            is_unique = len({cell.text for cell in column.sample}) == len(column.sample)
            has_rival = any(JOB in own and PRODUCT not in own for own in rivals)
            return not has_rival and not (is_unique and any(STEP in own for own in rivals))
        if STEP in senses and table.has(PRODUCT):
            others = (c for c, own in self._senses.items() if STEP in own and JOB not in own)
            is_step = column.numbers_steps_of(table.column(PRODUCT))
            is_step = is_step and not any(map(self._holds_steps, others))
            return not is_step and not any(word in _TASK for word in words_in(column.text))
        return not (PRODUCT in senses and table.has(PRODUCT))

    def _holds_steps(self, column: ColumnProfile) -> bool:
        name, table = split_unit(column.text)[0], self._table
        # Under "Step", a lone word among numbers is a slip; under "Operation", words are usual.
        if column.share("step") <= (0 if name in STEP and name not in MAYBE_STEP else 0.5):
            return False
        is_long = all(len(cell.text.lstrip("0")) > 3 for cell in column.sample)
        could_be_order = name in ORDER or (JOB in column.senses and is_long)
        return not (could_be_order and table.key and column.is_fixed_by(table.column(table.key)))

    def _numbers_an_order(self, column: ColumnProfile) -> bool:
        """In "Order, Line, Release", the small numbers are parts of a sales order's number."""
        table = self._table
        run = [table.profile.column_at(column.number - back) for back in (2, 1, 0)]
        order, line = run[1:] if column.text in ORDER_LINE else run[:2]
        if not (table.has(JOB) and JOB in order.senses and line.text in ORDER_LINE):
            return False
        job = table.column(JOB)
        # A production line would change along a job's route, if the job has one.
        has_routes = len(job.values) < job.values.total()
        is_of_order = job is not order or column.is_fixed_by(job)
        are_small = line.holds_small_numbers and column.holds_small_numbers
        return are_small and has_routes and is_of_order


def _holds_units(column: ColumnProfile) -> bool:
    """One letter alone may as well be a size or a grade, but for the H of hours."""
    found = {cell.text for cell in column.sample}
    units = set(filter(time_unit, found))
    # A stray word among units is one that we don't know, and must not cost the others theirs.
    is_telling = any(len(text) > 1 or text in "hH" or not text.isascii() for text in units)
    return 2 * len(units) >= len(found) and is_telling
