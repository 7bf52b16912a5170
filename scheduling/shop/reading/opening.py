"""Opens the files of a shop as one book, less what the user says to ignore."""

from dataclasses import replace
from pathlib import Path

from core_search.errors import Fault, InputError
from core_search.formats.packed import read_bytes
from scheduling.sheets.books import (
    CSV_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Decoding,
    bound,
    files_in,
    open_books,
    parse_book,
)
from scheduling.sheets.cells import Book, Row, Sheet
from scheduling.sheets.grid import CellCount
from scheduling.sheets.headers import split_unit
from scheduling.sheets.marks import GUIDE_SHEET, check_mark
from scheduling.sheets.names import likeness
from scheduling.shop.reading.mapping import ShopMapping, pairs
from scheduling.shop.reading.recognising.columns import find_columns
from scheduling.shop.reading.recognising.guesses import likely_header
from scheduling.shop.reading.recognising.headings import known_headings, role_named
from scheduling.shop.reading.recognising.lexicon import Lexicon, is_called
from scheduling.shop.reading.shop_book import ShopBook
from scheduling.shop.reading.vocabulary import FIRST_SHOP_FORMAT, OPERATIONS, SHOP_FORMAT


def open_shop(path: Path, content: bytes | None, mapping: ShopMapping) -> ShopBook:
    """`content` is that of a file, and None for a folder."""
    decoding, count = Decoding(mapping.encoding, known_headings), CellCount(str(path))
    if content is None:
        name, (core, more) = path.resolve().name, _folder(path, mapping, count, decoding)
    else:
        name, core, more = path.stem, parse_book(content, path, count, decoding), []
        check_mark(core.mark, SHOP_FORMAT, path.name)
    more += _named_files(path, [*([core] if core else []), *more], mapping, count, decoding)
    book = bound([core, *more] if core else more) if more or not core else core
    if content is not None:
        book = _with_neighbours(book, path, mapping)
    book = without_ignored(book, mapping)
    if core and core.mark == SHOP_FORMAT:
        # It was made for the plant's sheets, so a fault in them is no reason to do without them.
        return ShopBook(book, None, name, mapping)
    return ShopBook(
        book, (core and without_ignored(core, mapping)) if more else book, name, mapping
    )


def _folder(
    folder: Path, mapping: ShopMapping, count: CellCount, decoding: Decoding
) -> tuple[Book | None, list[Book]]:
    """Its CSV files as one book, and its workbooks."""
    ignored = set(map(likeness, mapping.ignore))
    texts, workbooks = (
        [
            p
            for p in files_in(folder, suffixes)
            if ignored.isdisjoint(map(likeness, (p.name, p.stem)))
        ]
        for suffixes in (CSV_SUFFIXES, WORKBOOK_SUFFIXES)
    )
    if not texts and not workbooks:
        remedy = "Name a file, or put one CSV file for each sheet in the folder"
        raise InputError(Fault(str(folder), "the folder holds no CSV file or workbook", remedy))
    core = open_books(texts, count, decoding) if texts else None
    has_steps = any(path.stem in OPERATIONS.usual for path in texts)
    books: list[Book] = []
    for path in workbooks:
        try:
            book = parse_book(read_bytes(path), path, count, decoding)
        except InputError as error:
            if core is None:
                raise
            fault = error.faults[0]
            left_out = replace(fault, problem=f"{fault.problem}, so it was left out")
            core = replace(core, warnings=(*core.warnings, left_out))
            continue
        # What Lagshop wrote is a plan or a whole shop, and no part of an export.
        is_whole = book.mark or (has_steps and any(s.name in OPERATIONS.usual for s in book.sheets))
        if (
            is_whole
            and (core or len(workbooks) > 1)
            and (core or book.mark not in (FIRST_SHOP_FORMAT, SHOP_FORMAT) or books)
        ):
            books.append(Book((), (), (f"{path.name} was not read.",)))
        else:
            check_mark(book.mark, SHOP_FORMAT, path.name)
            sheets = (s for s in book.sheets if not (book.mark and s.name == GUIDE_SHEET))
            books.append(replace(book, sheets=tuple(sheets)))
    if core is None and not any(book.files for book in books):
        raise InputError(Fault(str(folder), "the folder holds no shop", "Name a file"))
    return core, books


def _named_files(
    path: Path, books: list[Book], mapping: ShopMapping, count: CellCount, decoding: Decoding
) -> list[Book]:
    """--sheet may name a file that lies beside the input, or anywhere."""
    more: list[Book] = []
    for role, name in pairs(mapping.sheets):
        sheets = [sheet for book in (*books, *more) for sheet in book.sheets]
        if any(is_called(sheet, name) for sheet in sheets):
            continue
        file = next((p for p in (Path(name), path.parent / name) if name and p.is_file()), None)
        if file is None:
            remedy = f"Choose from {', '.join(sheet.name for sheet in sheets[:30])}"
            raise InputError(
                Fault(f'--sheet "{role}"', f'no sheet or file is called "{name}"', remedy)
            )
        more.append(parse_book(read_bytes(file), file, count, decoding))
    return more


def _with_neighbours(book: Book, path: Path, mapping: ShopMapping) -> Book:
    """One sheet of a folder may have been named where the whole folder was meant."""
    if (
        role_named(path.stem, exactly=True) is not OPERATIONS
        or path.suffix.lower() not in CSV_SUFFIXES
    ):
        return book
    ignored = set(map(likeness, mapping.ignore))
    unread = [
        other
        for other in sorted(path.parent.glob(f"*{path.suffix}"))
        if role_named(other.stem, exactly=True) not in (None, OPERATIONS)
        and other.name not in (file.name for file in book.files)
        and ignored.isdisjoint(map(likeness, (other.name, other.stem)))
    ]
    problem, remedy = (
        f"it lies beside {path.name} and was not read",
        "Name their folder to read both",
    )
    warnings = (Fault(other.name, problem, remedy) for other in unread)
    return replace(book, warnings=(*book.warnings, *warnings))


def without_ignored(book: Book, mapping: ShopMapping) -> Book:
    if not mapping.ignore:
        return book

    def is_kept(sheet: Sheet) -> bool:
        return not any(is_called(sheet, name) for name in mapping.ignore)

    names, lexicon = set(map(likeness, mapping.ignore)), Lexicon(mapping)
    sheets = tuple(
        _without_columns(sheet, names, lexicon) for sheet in book.sheets if is_kept(sheet)
    )
    return replace(book, sheets=sheets, hidden=tuple(filter(is_kept, book.hidden)))


def _without_columns(sheet: Sheet, names: set[str], lexicon: Lexicon) -> Sheet:
    if not sheet.rows:
        return sheet
    table = find_columns(sheet, lexicon.likely_role(sheet) or OPERATIONS, lexicon)
    header = table.header if table and len(table.candidates) > 1 else likely_header(sheet)
    gone = {
        number
        for number, cell in header.cells.items()
        if likeness(cell.text) in names or likeness(split_unit(cell.text)[0]) in names
    }

    def thinned(row: Row) -> Row:
        return replace(row, cells={at: cell for at, cell in row.cells.items() if at not in gone})

    rows = (row if row.number < header.number else thinned(row) for row in sheet.rows)
    return replace(sheet, rows=tuple(row for row in rows if row.cells)) if gone else sheet
