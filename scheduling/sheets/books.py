"""Opens a workbook, a CSV file or a folder of them, told apart by content."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from core_search.errors import Fault, InputError
from core_search.formats.packed import read_bytes
from core_search.formats.text import decoded
from core_search.limits import refuse_above
from scheduling.sheets.cells import Book
from scheduling.sheets.delimited import parse_csv
from scheduling.sheets.grid import CellCount
from scheduling.sheets.markup_tables import is_markup, parse_markup

MOST_TEXT_BYTES = 5_000_000
CSV_SUFFIXES = (".csv", ".tsv")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument"


@dataclass(frozen=True)
class Decoding:
    """The code page that the user names, and a count of expected words to help infer one."""

    encoding: str | None = None
    known_words: Callable[[str], int] = lambda text: 0


_INFERRED = Decoding()


def open_book(path: Path, decoding: Decoding = _INFERRED) -> Book:
    """Of a folder, only the CSV files."""
    if not path.is_dir():
        return parse_book(read_bytes(path), path, decoding=decoding)
    if not (paths := files_in(path, CSV_SUFFIXES)):
        remedy = "Name a file, or put one CSV file for each sheet in the folder"
        raise InputError(Fault(str(path), "the folder holds no CSV file", remedy))
    return open_books(paths, CellCount(str(path)), decoding)


def plain_text(content: bytes, path: Path, encoding: str | None = None) -> str | None:
    """The text of a file that is no workbook, and is not named as one or as a CSV file."""
    if is_workbook(content) or path.suffix.lower() in (*CSV_SUFFIXES, ".xlsx", ".xls", ".ods"):
        return None
    refuse_above(str(path), len(content), MOST_TEXT_BYTES, "bytes")
    return decoded(content, path.name, encoding).text


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def parse_book(
    content: bytes, path: Path, count: CellCount | None = None, decoding: Decoding = _INFERRED
) -> Book:
    count = count or CellCount(str(path))
    if not is_workbook(content):
        found = decoded(content, path.name, decoding.encoding, decoding.known_words)
        if is_markup(found.text):
            sheets = parse_markup(found.text, path, count)
        else:
            sheets = (parse_csv(found.text, path.stem, path.name, count),)
        notes = (found.note,) if found.note else ()
        return Book(sheets, (path,), notes, warnings=(found.doubt,) if found.doubt else ())
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it skips; none of them holds values.
            warnings.simplefilter("ignore")
            book = _parser_for(content)(content, path, count)
        hidden = (f"{sheet.place} is hidden and was not read." for sheet in book.hidden)
        return replace(book, notes=tuple(hidden))
    except InputError:
        raise
    except Exception as error:
        # A damaged file surfaces as whatever zip, XML or the format's library happens to raise.
        problem = f"it can't be opened as a workbook ({error})"
        remedy = "Open it in a spreadsheet program and save it as .xlsx, with no password"
        raise InputError(Fault(str(path), problem, remedy)) from error


def _parser_for(content: bytes) -> Callable[[bytes, Path, CellCount], Book]:
    # The libraries are slow to import, and only workbooks need them.
    if content.startswith(_COMPOUND_FILE):
        from scheduling.sheets.old_workbook import parse_old_workbook

        return parse_old_workbook
    if _OPEN_DOCUMENT in content[:200]:
        from scheduling.sheets.open_document import parse_open_document

        return parse_open_document
    from scheduling.sheets.workbook import parse_workbook

    return parse_workbook


def files_in(folder: Path, suffixes: tuple[str, ...]) -> list[Path]:
    try:
        # Paths sort without regard to case on Windows alone, and the order bears on the plan.
        paths = sorted(folder.iterdir(), key=lambda path: path.name)
        return [
            path
            for path in paths
            if path.suffix.lower() in suffixes and not path.name.startswith((".", "~$"))
        ]
    except OSError as error:
        problem = f"the folder can't be read ({error.strerror})"
        raise InputError(Fault(str(folder), problem, "Check its permissions")) from None


def open_books(paths: list[Path], count: CellCount, decoding: Decoding) -> Book:
    books: list[Book] = []
    faults: list[Fault] = []
    for path in paths:
        try:
            books.append(parse_book(read_bytes(path), path, count, decoding))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return bound(books)


def bound(books: list[Book]) -> Book:
    """Several books as one, which bears no mark."""
    return Book(
        tuple(
            replace(sheet, alone=sum(bool(other.rows) for other in book.sheets) == 1)
            for book in books
            for sheet in book.sheets
        ),
        tuple(file for book in books for file in book.files),
        tuple(note for book in books for note in book.notes),
        warnings=tuple(warning for book in books for warning in book.warnings),
        hidden=tuple(sheet for book in books for sheet in book.hidden),
    )
