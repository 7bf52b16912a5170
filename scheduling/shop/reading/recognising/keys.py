"""Finds the keys between tables by how their values overlap, and the tables that join the steps."""

from collections.abc import Iterable, Sequence

from scheduling.sheets.names import outline
from scheduling.sheets.words import key
from scheduling.shop.reading.recognising.headings import BEARING, HARMLESS
from scheduling.shop.reading.recognising.profiles import ColumnProfile
from scheduling.shop.reading.recognising.proposed import Proposed
from scheduling.shop.reading.vocabulary import (
    BASE_QUANTITY,
    DURATION,
    JOB,
    JOB_FACTS,
    LISTS,
    MACHINE,
    NOTES,
    OF_PROGRESS,
    OF_STEP_OR_JOB,
    OPERATIONS,
    PER_PIECE,
    PRODUCT,
    STEP,
    STEP_NAME,
    TIME_UNIT,
    Meaning,
)

_KEYS = (JOB, PRODUCT, STEP, STEP_NAME, MACHINE)
_PAIRS = (*((m, m) for m in _KEYS), (JOB, PRODUCT), (PRODUCT, JOB), (STEP_NAME, MACHINE))
_LABELS = (JOB, STEP, STEP_NAME, NOTES, TIME_UNIT, *JOB_FACTS, *OF_PROGRESS)
_STEP_FACTS = tuple(meaning for meaning in OPERATIONS.columns if meaning not in _LABELS)
_SHARED = "its heading and contents, which another table shares"


def best_key(columns: Iterable[ColumnProfile], names: Iterable[str]) -> ColumnProfile | None:
    """The first of the columns that hold most of these names, if any holds one."""
    wanted = set(map(outline, names))
    shared = {column: count for column in columns if (count := len(column.keys & wanted))}
    return max(shared, key=shared.__getitem__, default=None)


def keys_headed_alike(
    table: Proposed, other: Proposed
) -> list[tuple[ColumnProfile, ColumnProfile]]:
    """Pairs of columns that share a heading and most values. A priority or a price is no key."""

    def possible(own: Proposed) -> list[ColumnProfile]:
        free = (c for c in own.free if c.text not in HARMLESS and c.text not in BEARING)
        steps = map(own.column, filter(own.has, (STEP, STEP_NAME)))
        return [*(column for column in free if not column.holds_dates), *steps]

    mine = {key(column.text): column for column in possible(table)}
    pairs = ((mine[key(its.text)], its) for its in possible(other) if key(its.text) in mine)
    return [(a, b) for a, b in pairs if 2 * len(a.keys & b.keys) >= min(len(a.keys), len(b.keys))]


def key_by_orders(steps: Proposed, others: Sequence[Proposed]) -> None:
    """Steps with no job or product may still be a routing, whose key the orders share."""
    for orders in (table for table in others if table.has(JOB) and table is not steps):
        keys = (own for own, _ in keys_headed_alike(steps, orders) if own in steps.free)
        if column := max(keys, key=lambda own: len(own.keys), default=None):
            steps.take(PRODUCT, column, _SHARED)
            return


def with_joins(table: Proposed, others: Sequence[Proposed]) -> list[Proposed]:
    """The steps, and then each table that adds columns to them."""
    known = [table.copy()]
    # A table of times by machine can join only once the machines have.
    for other in (*others, *others):
        is_new = other.profile.rows and all(joined.sheet is not other.sheet for joined in known)
        # Orders name products, and are not more columns of a product's steps.
        is_of_orders = other.has(JOB, PRODUCT) and not table.has(JOB)
        if is_new and not is_of_orders and (joined := _joined(known, other.copy())):
            known.append(joined)
    return known


def _joined(known: list[Proposed], other: Proposed) -> Proposed | None:
    steps = known[0]
    adds = [m for m in _STEP_FACTS if other.has(m) and not any(table.has(m) for table in known)]
    if any(table.is_timed for table in known):
        adds = [meaning for meaning in adds if meaning not in (DURATION, PER_PIECE)]
    shared = _shared_meanings(known, other)
    if not adds or shared is None:
        return None
    keys = [(own, other.column(its)) for (_, its), own in shared.items()]
    by_step = any(mine in (STEP, STEP_NAME) for mine, _ in shared)
    unknown = [] if by_step else keys_headed_alike(steps, other)
    if not (by_step or unknown) and (MACHINE, MACHINE) not in shared:
        adds = [meaning for meaning in adds if meaning not in OF_STEP_OR_JOB]
    # A table that numbers steps is a routing, and would collapse into one step's alternatives.
    is_routing = other.has(STEP) and not by_step and len(other.column(STEP).values) > 1
    is_routing = is_routing and all(its is not other.column(STEP) for _, its in unknown)
    if not adds or not (keys or unknown) or (is_routing and not steps.has(STEP)):
        return None
    rows = list(zip(*(its.texts for _, its in (*keys, *unknown)), strict=True))
    is_one_to_many = len(set(rows)) < len(rows) and not (by_step or other.has(MACHINE))
    if is_one_to_many and not set(adds) <= set(LISTS):
        return None
    for own, its in unknown:
        may_be_step = own.share("step") > 0.5 and not steps.has(STEP) and own in steps.free
        if may_be_step and not own.is_fixed_by(steps.column(steps.key or JOB)):
            steps.take(STEP, own, _SHARED)
        elif own.holds_small_numbers and its.holds_small_numbers and not own.keys <= its.keys:
            doubt = f"it was joined to the steps by {its.quoted}, whose numbers may agree by chance"
            other.warn(its.heading, doubt, 'Confirm its "join" in a mapping, or --ignore it')
    # Its machines are then members of the steps' work centres.
    machine = [MACHINE] if other.has(MACHINE) else []
    labels = (m for m in (STEP_NAME, *JOB_FACTS) if not steps.has(m))
    other.keep([*adds, *machine, *labels, *(its for _, its in shared), TIME_UNIT, BASE_QUANTITY])
    other.options["join"] = {its.name: own.name for own, its in (*keys, *unknown)}
    other.reason = f"it joins the steps by {', '.join(other.options['join'])}"
    return other


def _shared_meanings(
    known: list[Proposed], other: Proposed
) -> dict[tuple[Meaning, Meaning], ColumnProfile] | None:
    """The steps' column for each pair of meanings that share values. None if the jobs differ."""
    shared: dict[tuple[Meaning, Meaning], ColumnProfile] = {}
    for mine, its in _PAIRS:
        table = next((table for table in known if table.has(mine)), None)
        is_free = all(mine is not a and its is not b for a, b in shared)
        is_needless = mine is STEP_NAME and (STEP, STEP) in shared
        if table and other.has(its) and is_free and not is_needless:
            if table.column(mine).keys & other.column(its).keys:
                shared[mine, its] = table.column(mine)
            elif mine is its is JOB:
                return None
    return shared
