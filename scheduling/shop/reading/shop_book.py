"""Reads a book in full, or failing that without the parts that a plain reading never needed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core_search.errors import Fault, InputError
from scheduling.sheets.accounts import picked_case
from scheduling.sheets.cells import Book, Findings
from scheduling.sheets.names import likeness
from scheduling.shop.reading.assembly import assemble
from scheduling.shop.reading.jobs.expansion import OversizedError
from scheduling.shop.reading.mapping import ShopMapping
from scheduling.shop.reading.reading import Reading
from scheduling.shop.reading.recognising.guesses import best_guess, likely_steps
from scheduling.shop.reading.recognising.leftovers import leftover_warnings
from scheduling.shop.reading.recognising.lexicon import Lexicon, Spot
from scheduling.shop.reading.recognising.proposals import TableProposal, proposals
from scheduling.shop.reading.recognising.recognition import Recognition, find_sources, recognise
from scheduling.shop.reading.recognising.source import Source
from scheduling.shop.reading.survey import Survey

_MOST_RETRIES = 3


class ShopBook:
    """`core` is the part of the book that a plain reading takes: of a folder, its CSV files."""

    def __init__(self, book: Book, core: Book | None, name: str, mapping: ShopMapping) -> None:
        self._book = book
        self._core = core
        self._name = name
        self._mapping = mapping

    def cases(self) -> list[str]:
        """Several shops are named after their sheets."""
        return self._names(find_sources(self._book, Lexicon(self._mapping))) or [self._name]

    def survey(self, case: str | None) -> Survey:
        """A bad cell outside the template's columns costs its column, with a warning.

        That holds only for a book that the plain reading accepts, so that a shop that can be
        planned without such columns is never refused because of them.
        """
        lexicon = Lexicon(self._mapping)
        try:
            full = self._attempt(self._book, lexicon, case)
        except OversizedError as error:
            return Survey(sheets=self._book.sheets, faults=error.faults)
        if full.reading:
            return full
        if self._core and not self._mapping.sheets and not self._mapping.settings:
            plain = self._attempt(self._core, Lexicon(self._mapping, plain=True), case)
            if plain.reading:
                return self._retreat(full, plain, self._core, case)
        # A wrong code page or an unread file may be the cause of the faults.
        faults = (*self._book.warnings, *full.faults)
        return replace(full, faults=faults, guess=best_guess(self._book, lexicon, full.faults))

    def _retreat(self, failed: Survey, plain: Survey, core: Book, case: str | None) -> Survey:
        needed = {(t.place, c.column) for t in plain.tables for c in t.columns if c.meaning}
        places = {table.place for table in plain.tables if table.role}
        excuses = [_excuse(fault, "what it concerns") for fault in failed.faults]
        set_aside: set[Spot] = set()
        told: list[Fault] = []
        for _ in range(_MOST_RETRIES):
            spots = {fault: _spot(fault, places, failed.tables) for fault in failed.faults}
            if any(not place or (place, column) in needed for place, column in spots.values()):
                break
            set_aside |= set(spots.values())
            told += (_excuse(f, _called(spot, failed.tables)) for f, spot in spots.items())
            failed = self._attempt(
                self._book, Lexicon(self._mapping, set_aside=set_aside), case, told
            )
            if failed.reading:
                return failed
        return self._attempt(core, Lexicon(self._mapping, plain=True), case, excuses)

    def _attempt(
        self, book: Book, lexicon: Lexicon, case: str | None, told: Sequence[Fault] = ()
    ) -> Survey:
        findings = Findings(notes=list(book.notes), warnings=[*told, *book.warnings])
        tables: tuple[TableProposal, ...] = ()
        reading: Reading | None = None
        faults: tuple[Fault, ...] = ()
        doubts: tuple[Fault, ...] = ()
        try:
            if not (sources := find_sources(book, lexicon)):
                tables = proposals(book, None, lexicon)
                raise InputError(*_unmet_choices(book, tables, lexicon), _no_steps(book, lexicon))
            names = self._names(sources)
            place = book.files[0].parent if book.files[1:] else book.files[0]
            name = picked_case(names, case, place)
            found = recognise(book, sources[names.index(name)], sources, lexicon)
            tables = proposals(book, found, lexicon)
            # If a doubtful matrix can't be read, its headings are the likely cause.
            doubts = found.source.warnings if found.source.matrices else ()
            findings.faults += _unmet_choices(book, tables, lexicon)
            _tell_of_recognition(book, found, lexicon, findings)
            shop, layout = assemble(book, found, name, self._mapping.settings, findings)
            used = tuple(dict.fromkeys(findings.columns_used))
            ignored = tuple(_ignored(findings, tables))
            reading = Reading(shop, layout, used, ignored, tuple(findings.notes), book.files)
        except InputError as error:
            if isinstance(error, OversizedError) and not lexicon.plain:
                raise
            faults = (*doubts, *error.faults)
        return Survey(reading, book.sheets, tables, tuple(dict.fromkeys(findings.warnings)), faults)

    def _names(self, sources: Sequence[Source]) -> list[str]:
        names = [self._name] if len(sources) == 1 else [s.sheets[0].name for s in sources]
        return names if len(set(names)) == len(names) else [s.sheets[0].place for s in sources]


def _tell_of_recognition(
    book: Book, found: Recognition, lexicon: Lexicon, findings: Findings
) -> None:
    findings.faults += (*found.source.faults, *found.findings.faults)
    findings.warnings += (*found.source.warnings, *found.findings.warnings)
    findings.warnings += leftover_warnings(book, found, lexicon)
    empty = (sheet for sheet in book.sheets if not sheet.rows and lexicon.sure_role(sheet))
    findings.notes += (f"{sheet.place} is empty." for sheet in empty)
    findings.notes += (f"{sheet.place} was not used." for sheet in found.unused)
    for name, _, _, heading in lexicon.chosen:
        findings.notes.append(f'The column "{heading}" is taken as {name}.')


def _ignored(findings: Findings, tables: Sequence[TableProposal]) -> Iterator[str]:
    """A heading that other sheets have too is listed with those on which it is used."""
    used = {name.partition(" → ")[0] for name in findings.columns_used}
    for name in dict.fromkeys(findings.columns_ignored):
        sheets = dict.fromkeys(
            table.sheet
            for table in tables
            for column in table.columns
            if column.meaning and column.heading.split() == name.split()
        )
        yield f"{name} (except on {', '.join(sheets) or 'one sheet'})" if name in used else name


def _spot(fault: Fault, needed: set[str], tables: Sequence[TableProposal]) -> Spot:
    """The column at fault; or its whole sheet, if that is of no use without the column."""
    table = next((table for table in tables if table.place == fault.sheet), None)
    meaning = (
        next((c.meaning for c in table.columns if c.column == fault.column), "") if table else ""
    )
    is_detail = table is not None and table.role == "jobs" and meaning not in ("", "job", "product")
    if fault.sheet in needed:
        return (fault.sheet, fault.column) if meaning else ("", 0)
    return fault.sheet, fault.column if is_detail else 0


def _called(spot: Spot, tables: Sequence[TableProposal]) -> str:
    headings = (c.heading for t in tables for c in t.columns if (t.place, c.column) == spot)
    return next((f'its column "{heading}"' for heading in headings), "its sheet")


def _excuse(fault: Fault, part: str) -> Fault:
    return replace(fault, problem=f"{fault.problem}, so {part} was left out")


def _unmet_choices(
    book: Book, tables: Sequence[TableProposal], lexicon: Lexicon
) -> Iterator[Fault]:
    """A column that the user names is read as that, or the input is refused."""
    for name, _, meanings, heading in lexicon.chosen:
        wanted = {meaning.label for meaning in meanings}
        if "job" in wanted or "product" in wanted:
            wanted |= {"job", "product", "key"}
        if "machine" in wanted:
            wanted.add("group")
        if "resource" in wanted:
            wanted.add("machine")
        if "move time" in wanted:
            wanted.add("duration")
        columns = [
            (t, c) for t in tables for c in t.columns if likeness(c.heading) == likeness(heading)
        ]
        if not columns:
            remedy = "Spell it as the sheet does"
            yield Fault(f'--column "{name}"', f'no column is headed "{heading}"', remedy)
        elif not any(column.meaning in wanted for _, column in columns):
            table = columns[0][0]
            kind = f"read as {table.role} ({table.reason})" if table.role else "not used"
            problem = f'"{heading}" can\'t be {name} in {table.place}, which is {kind}'
            yield Fault(
                f'--column "{name}"',
                problem,
                "Say what the sheet is with --sheet, or name its other columns too",
            )


def _no_steps(book: Book, lexicon: Lexicon) -> Fault:
    remedy = (
        'List one step a row under the headings "job", "machine" and "duration", or name '
        'your own as in --column "duration=HEADING"; `lagshop template shop FILE.xlsx` shows how'
    )
    if (table := likely_steps(book.sheets, lexicon)) is None:
        return Fault(book.files[0].name, "there is nothing in it", remedy)
    sheet, header = table.sheet, table.header
    found = ", ".join(cell.quoted for cell in list(header.cells.values())[:12])
    problem = f"no table of steps was recognised under the headings {found}"
    return Fault(f"{sheet.place}, row {header.number}", problem, remedy, sheet.place, header.number)
