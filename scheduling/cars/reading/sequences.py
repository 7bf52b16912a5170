"""A sequence, as written by Lagshop or edited by hand."""

from pathlib import Path

from core_search.errors import Fault, InputError
from scheduling.cars.model import Line
from scheduling.cars.reading import vocabulary as words
from scheduling.sheets.books import open_book
from scheduling.sheets.cells import Findings
from scheduling.sheets.marks import check_mark
from scheduling.sheets.names import KnownNames
from scheduling.sheets.numbers import Numbers
from scheduling.sheets.tables import find_table
from scheduling.sheets.words import Words

_SEQUENCE_SHEET = Words("Sequence")


def read_sequence(path: Path | str, line: Line) -> tuple[str, ...]:
    """Read the column "car" of the sheet Sequence or a CSV file, by "position" if it has that.

    Whether the sequence suits the line is for the scorer to say.
    """
    book = open_book(Path(path))
    check_mark(book.mark, words.SEQUENCE_FORMAT, Path(path).name)
    sheets = [sheet for sheet in book.sheets if sheet.name in _SEQUENCE_SHEET] or book.sheets
    table = find_table(sheets[0], (words.CAR, words.POSITION)) if sheets else None
    if table is None or not table.has(words.CAR):
        remedy = 'Give a sheet "Sequence" or a CSV file with a column "car"'
        raise InputError(Fault(str(path), "no sequence was recognised in it", remedy))
    findings = Findings()
    names = KnownNames("car", (car.name for car in line.cars), table.header.fields > 0, findings)
    numbers = Numbers([], "", findings)
    placed: dict[int | None, str] = {}
    for row in table.rows:
        cell = table.cell(row, words.POSITION)
        position = numbers.whole(cell, "position") if table.has(words.POSITION) else row.number
        if position is not None and position in placed:
            findings.refuse(cell, f"position {position} is given twice", "Number the cars anew")
        placed[position] = names.read(table.cell(row, words.CAR))
    if findings.faults:
        raise findings.error()
    return tuple(placed[position] for position in sorted(placed, key=lambda at: at or 0))
