"""The tables that a mapping lists, with what it leaves to their headings spelled out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core_search.errors import Fault, InputError
from scheduling.sheets.cells import Book, Findings, Sheet
from scheduling.sheets.headers import split_unit
from scheduling.sheets.mapping import ColumnMapping, InputMapping, TableMapping, pairs
from scheduling.sheets.matrices import find_matrices
from scheduling.sheets.names import likeness
from scheduling.sheets.query import sheets_of
from scheduling.sheets.selection import (
    filtered,
    heading_of,
    is_called,
    sheets_named,
    source_name,
)
from scheduling.sheets.words import key
from scheduling.shop.reading.mapped import body_of, meanings_of, role_of
from scheduling.shop.reading.recognising.columns import assign
from scheduling.shop.reading.recognising.headings import unit_in
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.matrices import as_matrix
from scheduling.shop.reading.recognising.profiles import Profile, profile_of
from scheduling.shop.reading.recognising.proposed import BY_USER, Claim, Proposed, with_unit
from scheduling.shop.reading.recognising.rule_sheets import rule_table
from scheduling.shop.reading.vocabulary import (
    DURATION,
    JOB,
    MACHINE,
    MATRIX_KINDS,
    OF_PROGRESS,
    OPERATIONS,
    PER_PIECE,
    PRODUCT,
    PROGRESS,
    SETTINGS,
    Meaning,
    Role,
)

# Other readers take these from the same mapping.
OTHER_KINDS = ("plan",)
_SPELLED_OUT = ("columns", "layout", "matrix", "across", "unit", "per_piece", "ignore")
_SHAPE = ("header", "heading_rows")


@dataclass(frozen=True)
class FoundTable:
    """A table of a mapping: as its file would say it, and as it is carried out on its `sheets`.

    `described` has its columns' meanings with their reasons, unless the mapping doesn't fit it.
    """

    written: TableMapping
    mapping: TableMapping
    sheets: tuple[Sheet, ...] = ()
    described: Proposed | None = None


def lists_a_shop(mapping: InputMapping) -> bool:
    return any(table.kind not in OTHER_KINDS for table in mapping.tables)


def stated_tables(book: Book, mapping: InputMapping, findings: Findings) -> list[FoundTable]:
    """Options that were given beside the mapping go before it."""
    lexicon = Lexicon(mapping)
    tables = _with_sheet_options(book, mapping, lexicon, findings)
    found = []
    for table in tables:
        sheets: list[Sheet] = []
        try:
            if table.kind in OTHER_KINDS:
                found.append(FoundTable(table, table))
                continue
            role_of(table)
            rest, sheets = sheets_of(table, book, tables, findings)
            rest, described = _completed(rest, sheets[0], book, lexicon, findings)
            # The headings of a query's result are not those of the sheets that it reads.
            names = _SPELLED_OUT if table.query else (*_SPELLED_OUT, *_SHAPE)
            written = replace(table, **{name: getattr(rest, name) for name in names})
            found.append(FoundTable(written, rest, tuple(sheets), described))
        except InputError as error:
            findings.faults += error.faults
            found.append(FoundTable(table, table, tuple(sheets)))
    return found


def _with_sheet_options(
    book: Book, mapping: InputMapping, lexicon: Lexicon, findings: Findings
) -> list[TableMapping]:
    def is_ignored(table: TableMapping) -> bool:
        names = table.source, table.source.rpartition("#")[2], table.source.rpartition(".")[0]
        return not sheets_named(book.sheets, table.source) and any(
            map(lexicon.ignores, filter(None, names))
        )

    def is_absent(table: TableMapping) -> bool:
        """A day may have no progress, or have it in a file of another name."""
        is_optional = table.kind == PROGRESS.name and table.source and not table.query
        return bool(is_optional) and not sheets_named(book.sheets, table.source)

    absent = list(filter(is_absent, mapping.tables))
    tables = [table for table in mapping.tables if not (is_ignored(table) or table in absent)]
    for _, name in pairs(mapping.sheets):
        for sheet in (s for s in book.sheets if s.rows and is_called(s, name)):
            role = lexicon.told_role(sheet)
            own = [
                t for t in tables if not t.query and sheet in sheets_named(book.sheets, t.source)
            ]
            if role and all(table.kind != role.name for table in own):
                added = TableMapping(
                    source_name(sheet, book), role.name, place=f'--sheet "{role.name}"'
                )
                if role is PROGRESS and absent:
                    added = replace(absent.pop(0), source=added.source)
                tables = [*(table for table in tables if table not in own), added]
    findings.warnings += (
        table.fault(
            f'no progress was read, as there is no "{table.source}"', "Give it, if there is any"
        )
        for table in absent
        if not is_ignored(table)
    )
    return tables


def _completed(
    table: TableMapping, sheet: Sheet, book: Book, lexicon: Lexicon, findings: Findings
) -> tuple[TableMapping, Proposed | None]:
    role = role_of(table)
    if not sheet.rows:
        if role is SETTINGS:
            return table, None
        raise InputError(sheet.fault("there is nothing in it", "Export it again, or leave it out"))
    if not table.columns and not table.query and table.header is None and not table.rows:
        table = _by_known_headings(table, sheet, book, lexicon)
    header, rows = body_of(table, sheet)
    profile = Profile(
        sheet, header, filtered(header, rows, table, Findings())[0], lexicon, table.heading_rows
    )
    if role is SETTINGS or table.layout == "matrix":
        return table, Proposed(profile, table.kind, reason=BY_USER)
    meanings = meanings_of(table)
    columns = {meanings[label]: own for label, own in table.columns.items()}
    columns = _with_column_options(columns, profile, role, lexicon)
    if table.kind not in MATRIX_KINDS:
        columns = _with_template_headings(columns, table, profile, lexicon)
    columns = {
        m: tuple(_with_own_unit(c, m, table, profile) for c in own) for m, own in columns.items()
    }
    ignored = [cell.text for cell in header.cells.values() if lexicon.ignores(cell.text)]
    table = replace(table, columns={meaning.label: own for meaning, own in columns.items()})
    if table.kind in MATRIX_KINDS:
        table = replace(table, ignore=tuple(dict.fromkeys((*table.ignore, *ignored))))
    described = _described(table, columns, profile)
    if table.query:
        findings.warnings += _unread_columns(table, described)
    return table, described


def _by_known_headings(
    table: TableMapping, sheet: Sheet, book: Book, lexicon: Lexicon
) -> TableMapping:
    """A table that names no column is read as a sheet of its kind would be without a mapping."""
    role = role_of(table)
    told = Lexicon(InputMapping(sheets={role.name: sheet.place}, ignore=table.ignore))
    if table.kind in MATRIX_KINDS:
        body_of(table, sheet)  # it refuses a sheet without that matrix
        if table.across:
            return table
        proposed = as_matrix(find_matrices(sheet)[max(table.matrix, 1) - 1], table.matrix, told)
        proposed.kind = table.kind
        proposed.keep(role.columns)
    else:
        profile = profile_of(sheet, told)
        proposed = rule_table(profile, told) or assign(profile, role, told)
    if proposed.kind != table.kind:
        return table
    read = proposed.mapping(book)
    names = (*_SPELLED_OUT, *_SHAPE)
    unsaid = (name for name in names if getattr(table, name) == getattr(TableMapping(), name))
    ignore = tuple(dict.fromkeys((*table.ignore, *read.ignore)))
    return replace(table, **{name: getattr(read, name) for name in unsaid} | {"ignore": ignore})


_Columns = dict[Meaning, tuple[ColumnMapping, ...]]


def _with_column_options(
    columns: _Columns, profile: Profile, role: Role, lexicon: Lexicon
) -> _Columns:
    chosen: _Columns = {}
    for column in profile.columns:
        for meaning in lexicon.chosen_for(
            column.text, OPERATIONS if role.name == "times" else role
        )[:1]:
            chosen[meaning] = (*chosen.get(meaning, ()), ColumnMapping(column.name))
    taken = {likeness(column.heading) for own in chosen.values() for column in own}

    def stays(column: ColumnMapping) -> bool:
        return not column.heading or not (
            likeness(column.heading) in taken or lexicon.ignores(column.heading)
        )

    kept = {meaning: tuple(filter(stays, own)) for meaning, own in columns.items()}
    return {meaning: own for meaning, own in kept.items() if own} | chosen


def _with_template_headings(
    columns: _Columns, table: TableMapping, profile: Profile, lexicon: Lexicon
) -> _Columns:
    """A query's columns go by their headings, as do those of a table that lacks a needed one."""
    role, ignored = role_of(table), set(map(likeness, table.ignore))
    named = {heading_of(c, profile.header, table).column for own in columns.values() for c in own}
    free = [c for c in profile.columns if c.number not in named and likeness(c.text) not in ignored]
    is_meant = table.query or role is PROGRESS
    labels = {key(m.label): m for m in role.columns if is_meant or m not in OF_PROGRESS}
    headed = {
        labels[name]: c for c in reversed(free) if (name := key(split_unit(c.text)[0])) in labels
    }
    if table.query or not columns:
        proposed = assign(profile, role, lexicon)
        known = ((m, own[0].column) for m, own in proposed.claims.items())
        headed = {m: c for m, c in known if c in free and c not in headed.values()} | headed
    elif not any(headed.keys() & group and not columns.keys() & group for group in _needed(role)):
        return columns
    return {m: (profile.named(column),) for m, column in headed.items()} | columns


def _needed(role: Role) -> list[set[Meaning]]:
    """One meaning of each set is needed."""
    if role is OPERATIONS:
        return [{JOB, PRODUCT}, {MACHINE}, {DURATION, PER_PIECE}]
    return [{meaning} for meaning in role.needed] or [
        {JOB, PRODUCT} if JOB in role.columns else {*role.columns[:1]}
    ]


def _with_own_unit(
    column: ColumnMapping, meaning: Meaning, table: TableMapping, profile: Profile
) -> ColumnMapping:
    """Unless the mapping gives one, a time has the unit that its heading states."""
    is_stated = column.unit is not None or column.per or column.value is not None
    if is_stated or meaning.kind not in ("time", "date"):
        return column
    heading = heading_of(column, profile.header, table)
    sense = profile.column_at(heading.column).senses.get(meaning)
    unit = sense.unit if sense else unit_in(heading.text)
    return with_unit(column, unit, meaning) if unit else column


def _described(table: TableMapping, columns: _Columns, profile: Profile) -> Proposed:
    claims = {
        meaning: [
            Claim(
                profile.column_at(heading_of(column, profile.header, table).column),
                BY_USER,
                column.unit or "",
            )
            for column in own
        ]
        for meaning, own in columns.items()
    }
    options = {
        "layout": table.layout,
        "ignore": table.ignore,
        "across": table.across,
        "repeats": table.repeats,
        "join": table.join,
    }
    return Proposed(profile, table.kind, claims, options=options, reason=BY_USER)


def _unread_columns(table: TableMapping, described: Proposed) -> Iterator[Fault]:
    """Whoever selects a column means it to count."""
    plus = (name for own in table.columns.values() for column in own for name in column.plus)
    others: Sequence[str] = (*table.ignore, *table.keep, *table.drop, *table.join, *plus)
    for column in described.free if table.kind not in MATRIX_KINDS else ():
        if likeness(column.text) not in map(likeness, others):
            choices = ", ".join(meaning.label for meaning in role_of(table).columns)
            problem = f"its query's column {column.quoted} has no meaning, and was left out"
            yield table.fault(problem, f"Leave it out, or call it one of {choices}")
