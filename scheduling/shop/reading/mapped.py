"""Carries a mapping out: from its tables' sheets to the shop's tables. It guesses nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from core_search.errors import Fault, InputError
from scheduling.sheets.cells import Cell, Findings, Row, Sheet
from scheduling.sheets.headers import Column
from scheduling.sheets.mapping import TableMapping
from scheduling.sheets.matrices import find_matrices
from scheduling.sheets.names import likeness, outline
from scheduling.sheets.selection import find_heading, headed, headings_called, select
from scheduling.sheets.tables import Table, with_units_row
from scheduling.sheets.totals import bare_totals
from scheduling.sheets.words import Words
from scheduling.shop.reading.cell_values import is_blank
from scheduling.shop.reading.changeover_matrices import stated_matrices
from scheduling.shop.reading.layouts.incomplete import warn_of_skipped
from scheduling.shop.reading.shop_tables import (
    Join,
    Layout,
    OrderTable,
    ShopTables,
    Source,
    Tie,
    key_of,
)
from scheduling.shop.reading.vocabulary import (
    DURATION,
    FROM_JOB,
    FROM_MACHINE,
    FROM_STEP,
    JOB,
    JOBS,
    LINKS,
    LISTS,
    MACHINE,
    MACHINES,
    MATRIX_KINDS,
    MOVE,
    OPERATIONS,
    PER_PIECE,
    PRODUCT,
    PRODUCTS,
    RESOURCE,
    RESOURCES,
    ROLES,
    ROUTE,
    SETTINGS,
    SETUP,
    SETUPS,
    STEP,
    STEP_NAME,
    TIME_UNIT,
    TO_JOB,
    TO_MACHINE,
    TO_STEP,
    TRANSPORT,
    Meaning,
    Role,
    meaning_named,
)

Located = tuple[TableMapping, Sheet]

_LAYOUTS = {
    "machine columns": Layout.CHOICES,
    "numbered columns": Layout.TURNS,
    "column pairs": Layout.PAIRS,
}
_KEYS = (JOB, PRODUCT, STEP, STEP_NAME, MACHINE)
_SUMMED = (DURATION, PER_PIECE, SETUP)


def shop_tables(located: Sequence[Located], findings: Findings) -> ShopTables:
    """Raises the faults of the mapping itself. Those of the cells come when they are read."""
    tables: list[tuple[Role, Table]] = []
    whole_sheets: list[Located] = []
    for mapping, sheet in located:
        role = role_of(mapping)
        if role is SETTINGS or (role in (SETUPS, TRANSPORT) and mapping.layout == "matrix"):
            whole_sheets.append((mapping, sheet))
            continue
        try:
            tables.append((role, _table(mapping, sheet, role, findings)))
        except InputError as error:
            findings.faults += error.faults
    if findings.faults:
        raise findings.error()
    of_steps = [table for role, table in tables if role is OPERATIONS or role.name in MATRIX_KINDS]
    found = ShopTables(_source(of_steps, located[0][0] if located else TableMapping()))
    for role, table in tables:
        if role in (JOBS, PRODUCTS):
            found.orders.append(OrderTable(table, _tie(table, found)))
        elif all(table is not steps for steps in of_steps):
            found.tables.append((role, _with_needed(table, role, findings)))
    for mapping, sheet in whole_sheets:
        if mapping.kind == SETTINGS.name:
            found.settings.append(sheet)
        else:
            matrices = found.changeovers if mapping.kind == SETUPS.name else found.transports
            matrices += stated_matrices(sheet, mapping)
    found.source = _without_dropped_jobs(found)
    return found


def role_of(mapping: TableMapping) -> Role:
    if mapping.kind not in ROLES:
        problem = f'there is no kind of table "{mapping.kind}"'
        raise InputError(mapping.fault(problem, f"Choose from {', '.join(ROLES)}"))
    return ROLES[mapping.kind]


def meanings_of(mapping: TableMapping) -> dict[str, Meaning]:
    """What each key of the table's `columns` stands for."""
    role = role_of(mapping)
    meanings = {label: meaning_named(label, role) for label in mapping.columns}
    for label in (label for label, meaning in meanings.items() if meaning is None):
        choices = ", ".join(meaning.label for meaning in role.columns)
        remedy = f"Choose from {choices}" if choices else "Leave its columns out"
        raise InputError(mapping.fault(f'{role.name} have no column "{label}"', remedy))
    return {label: meaning for label, meaning in meanings.items() if meaning}


def body_of(mapping: TableMapping, sheet: Sheet) -> tuple[Row, tuple[Row, ...]]:
    """The table's row of headings, and the rows below it."""
    if mapping.kind not in MATRIX_KINDS or mapping.header is not None or mapping.rows:
        return headed(sheet, mapping)
    matrices = find_matrices(sheet)
    if len(matrices) < max(mapping.matrix, 1) or (matrices[1:] and not mapping.matrix):
        remedy = "Say which is meant, as in matrix = 1, or give the number of its header"
        raise InputError(mapping.fault(f"{sheet.place} holds {len(matrices)} matrices", remedy))
    matrix = matrices[max(mapping.matrix, 1) - 1]
    return matrix.header, matrix.rows


def _table(mapping: TableMapping, sheet: Sheet, role: Role, findings: Findings) -> Table:
    meanings = meanings_of(mapping)
    body = body_of(mapping, sheet)
    selection = select(sheet, mapping, findings, lambda label: meanings[label].kind, body)
    columns: dict[Words, list[Column]] = {}
    for label, listed in selection.columns.items():
        columns.setdefault(meanings[label], []).extend(listed)
    table = Table(sheet, selection.header, columns, selection.rows, mapping, selection.dropped)
    if role.name in MATRIX_KINDS:
        return table
    if mapping.layout and (role is not OPERATIONS or mapping.layout not in _LAYOUTS):
        problem = f'{role.name} can\'t have the layout "{mapping.layout}"'
        remedy = 'Leave it out; a job × machine matrix has is = "times"'
        raise InputError(mapping.fault(problem, remedy))
    table = _with_further_columns(with_units_row(table))
    names = [own[0].heading.column for m, own in columns.items() if m in (*_KEYS, RESOURCE)]
    if role in (OPERATIONS, JOBS, MACHINES) and (totals := bare_totals(table.rows, names)):
        findings.note_cells(
            [row.at(min(row.cells)) for row in totals], "a row of sums was left out"
        )
        numbers = {row.number for row in totals}
        table = replace(table, rows=tuple(row for row in table.rows if row.number not in numbers))
    return table


def _with_further_columns(table: Table) -> Table:
    """A row's record has one entry for each key, so a meaning's further columns get keys too."""
    columns = dict(table.candidates)
    for meaning, (first, *others) in table.candidates.items():
        is_wide = table.mapping.layout and (meaning is MACHINE or meaning not in (*_KEYS, *LISTS))
        if not others or meaning is ROUTE or is_wide:
            continue
        if meaning not in (*LISTS, *_SUMMED, TIME_UNIT, STEP):
            problem = f'"{meaning.name}" has several columns'
            raise InputError(
                table.mapping.fault(problem, 'Name one; "plus" joins the texts of several')
            )
        columns[meaning] = [first]
        columns |= {Words(meaning.name): [column] for column in others}
    return replace(table, candidates=columns)


def _source(tables: list[Table], any_table: TableMapping) -> Source:
    matrices = {t.mapping.kind: t for t in tables if t.mapping.kind in MATRIX_KINDS}
    lists = [table for table in tables if table.mapping.kind not in MATRIX_KINDS]
    if matrices and (lists or len(matrices) < len(tables) or "times" not in matrices):
        problem = "it is not clear which matrix holds the times, and what any other table holds"
        remedy = 'Give one table each of "times", "routes", "min lag" and "max lag" at most'
        raise InputError(tables[-1].mapping.fault(problem, f'{remedy}, and no "operations"'))
    if matrices:
        return Source(Layout.MATRICES, (matrices.pop("times"),), matrices=matrices)
    if not lists:
        place = any_table.place.rpartition(", table")[0] or any_table.place
        raise InputError(Fault(place, "no table holds steps", 'Add one that has is = "operations"'))
    first = next((table for table in lists if not table.mapping.join), lists[0])
    layout = Layout.ROUTES if first.has(ROUTE) else _LAYOUTS.get(first.mapping.layout, Layout.LIST)
    source = Source(layout, (first,))
    for table in (table for table in lists if table is not first):
        is_more_rows = not table.mapping.join and _essentials(table) == _essentials(first)
        if layout in (Layout.ROUTES, Layout.PAIRS):
            problem = f"steps with {layout.value} can't have a second table"
            raise InputError(table.mapping.fault(problem, "Leave it out"))
        source = (
            replace(source, parts=(*source.parts, table))
            if is_more_rows
            else _joined(source, table)
        )
    _require_steps(source)
    return source


def _essentials(table: Table) -> tuple[object, ...]:
    is_keyed, is_timed = (any(map(table.has, pair)) for pair in ((JOB, PRODUCT), _SUMMED[:2]))
    return is_keyed, is_timed, table.has(MACHINE), table.mapping.layout


def _require_steps(source: Source) -> None:
    table = source.parts[0]
    lacks = {
        JOB: source.layout is not Layout.PAIRS and not table.has(key_of(table)),
        MACHINE: bool(table.mapping.layout) and not table.has(MACHINE),
        DURATION: source.layout not in (Layout.ROUTES, Layout.CHOICES)
        and not (source.has(DURATION) or source.has(PER_PIECE)),
    }
    findings = Findings()
    if not table.require(
        [meaning for meaning, is_lacking in lacks.items() if is_lacking], findings
    ):
        raise findings.error()


def _joined(source: Source, table: Table) -> Source:
    """Without `join`, rows are matched by all that both sides have of job, step and machine."""
    keys: list[Words] = []
    for its_name, steps_name in table.mapping.join.items():
        key = Words("key")
        source, meaning = _with_key(source, steps_name, key, table.mapping)
        key = meaning or key
        own = meaning_named(its_name, OPERATIONS)
        if own and table.has(own) and not headings_called(table.header, its_name):
            column = table.column(own)
        else:
            heading = find_heading(table.header, its_name, table.mapping)
            column = next(iter(_columns_at(table, heading).values()), Column(heading))
        others = {m: own for m, own in table.candidates.items() if own[0] is not column}
        table = replace(table, candidates={**others, key: [column]})
        keys.append(key)
    if not keys:
        keys = [meaning for meaning in _KEYS if table.has(meaning) and source.has(meaning)]
        if STEP in keys:
            keys = [meaning for meaning in keys if meaning is not STEP_NAME]
    if not keys:
        problem = "it is neither more rows of the first table of steps, nor has a key to join it by"
        remedy = 'Give it the same columns, or add join = { "its heading" = "the steps\' heading" }'
        raise InputError(table.mapping.fault(problem, remedy))
    adds = tuple(meaning for meaning in table.candidates if meaning not in keys)
    return replace(source, joins=(*source.joins, Join(table, tuple(keys), adds)))


def _with_key(
    source: Source, name: str, key: Words, mapping: TableMapping
) -> tuple[Source, Words | None]:
    """The meaning of the steps' column of this name. If it has none, it is read as the `key`."""
    owner = next((t for t in source.tables if headings_called(t.header, name)), None)
    if owner is None and (meaning := meaning_named(name, OPERATIONS)) and source.has(meaning):
        return source, meaning
    owner = owner or source.parts[0]
    if known := _columns_at(owner, find_heading(owner.header, name, mapping)):
        return source, next(iter(known))

    def keyed(table: Table) -> Table:
        column = Column(find_heading(table.header, name, mapping))
        return replace(table, candidates={**table.candidates, key: [column]})

    if any(owner is part for part in source.parts):
        return replace(source, parts=tuple(map(keyed, source.parts))), None
    joins = (
        Join(keyed(owner), join.keys, (*join.adds, key)) if join.table is owner else join
        for join in source.joins
    )
    return replace(source, joins=tuple(joins)), None


def _columns_at(table: Table, heading: Cell) -> dict[Words, Column]:
    columns = ((meaning, own[0]) for meaning, own in table.candidates.items())
    return {meaning: column for meaning, column in columns if column.number == heading.column}


def _tie(table: Table, found: ShopTables) -> Tie:
    """A table of jobs holds orders if it names routes by its products, and not by its jobs."""
    if table.mapping.kind == PRODUCTS.name:
        return Tie.PRODUCTS
    for name in table.mapping.join:
        keys = [
            table.column(meaning).heading.text for meaning in (JOB, PRODUCT) if table.has(meaning)
        ]
        if likeness(name) not in map(likeness, (*keys, JOB.label, PRODUCT.label)):
            raise table.error(f'jobs are joined by their job or their product, and not by "{name}"')
    job = (JOB.label, table.column(JOB).heading.text) if table.has(JOB) else ()
    if not table.has(PRODUCT) or not set(map(likeness, job)).isdisjoint(
        map(likeness, table.mapping.join)
    ):
        return Tie.JOBS
    steps = found.source.parts[0]
    if key_of(steps) is PRODUCT:
        return Tie.ORDERS
    routes = _names(found.source.parts, JOB)
    if table.has(JOB):
        is_by_product = routes.isdisjoint(_names([table], JOB))
        return Tie.ORDERS if is_by_product and routes & _names([table], PRODUCT) else Tie.JOBS
    return Tie.PRODUCTS if steps.has(PRODUCT) else Tie.ORDERS


def _names(tables: Iterable[Table], meaning: Words) -> set[str]:
    """A matrix names its jobs down its side or along its top."""
    names: set[str] = set()
    for table in tables:
        if table.mapping.kind in MATRIX_KINDS or table.mapping.layout == "column pairs":
            rows = table.sheet.rows
            names |= {
                outline(c.text)
                for r in rows
                for c in r.cells.values()
                if c.row <= table.header.number
            }
            names |= {outline(row.at(min(row.cells)).text) for row in table.rows}
        names |= {outline(cell.text) for cell in table.cells(meaning)}
    return names - {""}


def _with_needed(table: Table, role: Role, findings: Findings) -> Table:
    """The table of a rule, less the incomplete rows that it is to skip."""
    for given, read_as in (MOVE, DURATION), (RESOURCE, MACHINE):
        is_needed = read_as in role.needed or role is TRANSPORT
        if is_needed and table.has(given) and not table.has(read_as):
            columns = {read_as if m is given else m: own for m, own in table.candidates.items()}
            table = replace(table, candidates=columns)
    is_within_jobs = table.has(key_of(table)) and not table.has(FROM_JOB)
    needed = role.needed_in(table.has) or {
        MACHINES: (MACHINE,),
        RESOURCES: (RESOURCE,),
        TRANSPORT: (FROM_MACHINE, TO_MACHINE, DURATION),
        LINKS: (FROM_STEP, TO_STEP) if is_within_jobs else (FROM_JOB, TO_JOB),
    }.get(role, ())
    if table.rows and not role.needed and not table.require(needed, findings):
        raise findings.error()
    if table.mapping.incomplete != "skip" or not table.has(*needed):
        return table
    blanks = {r.number: c for r in table.rows for m in needed if is_blank(c := table.cell(r, m))}
    warn_of_skipped(list(blanks.values()), findings)
    return replace(table, rows=tuple(row for row in table.rows if row.number not in blanks))


def _without_dropped_jobs(found: ShopTables) -> Source:
    """A job that a table of jobs filters out takes its steps with it."""
    gone: set[str] = set()
    for table in (entry.table for entry in found.orders if entry.tie is Tie.JOBS):
        kept = {likeness(cell.text) for cell in table.cells(JOB)}
        gone |= {likeness(table.cell(row, JOB).text) for row in table.dropped} - kept - {""}

    def thinned(table: Table) -> Table:
        key = key_of(table)
        rows = (row for row in table.rows if likeness(table.cell(row, key).text) not in gone)
        return replace(table, rows=tuple(rows))

    source = found.source
    if not gone or source.layout is Layout.MATRICES:
        return source
    joins = (replace(j, table=thinned(j.table)) if j.table.has(JOB) else j for j in source.joins)
    return replace(source, parts=tuple(map(thinned, source.parts)), joins=tuple(joins))
