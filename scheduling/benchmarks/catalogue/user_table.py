"""A user's own table of published values, such as one from a paper."""

from pathlib import Path, PurePath

from core_search.errors import Fault, InputError
from scheduling.benchmarks.catalogue.best_known import INFEASIBLE, BestKnown
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.sheets.books import open_book
from scheduling.sheets.cells import Findings, Row
from scheduling.sheets.numbers import Number, Numbers, typed_texts
from scheduling.sheets.tables import Table, find_table
from scheduling.sheets.words import NO, YES, Words, key

_NAME = Words("name, instance, case, problem")
_VALUE = Words(
    "value, makespan, cmax, objective value, best known, bks, best, upper bound, upper, ub"
)
_BOUND = Words("lower bound, lower, lb")
_FACTOR = Words("lag factor, alpha, α")
_OPERATORS, _SOURCE = Words("operators"), Words("source, reference")
_PERMUTATION, _BLOCKING = Words("permutation"), Words("blocking")
_OPTIMAL = Words("optimal, proved")
_NUMBERS = (_VALUE, _BOUND, _FACTOR, _OPERATORS)
_FIELDS = (_NAME, *_NUMBERS, _SOURCE, _PERMUTATION, _BLOCKING, _OPTIMAL)
_NOT_GIVEN = ("", "none", "unknown", "na")
_SUFFIXES = (".txt", ".fjs", ".sm", ".sch")
_LAYOUT = 'Head its columns "name" and "value", and "lag factor" if it has one'


def read_user_table(path: Path) -> tuple[dict[tuple[str, Variant], BestKnown], list[str]]:
    """The values, and warnings about how the file was read."""
    book, findings = open_book(path), Findings()
    found = (find_table(sheet, _FIELDS) for sheet in book.sheets)
    tables = [table for table in found if table and table.has(_NAME, _VALUE)]
    if not tables:
        raise InputError(Fault(str(path), "it has no table of names and values", _LAYOUT))
    known: dict[tuple[str, Variant], BestKnown] = {}
    for table in tables:
        table.account(findings)
        reader = _RowReader(table, findings)
        for row in table.rows:
            cell, entry = table.cell(row, _NAME), reader.entry(row, path.name)
            if entry is None:
                continue
            if not cell.text:
                findings.refuse(cell, "this value has no name", "Name its case in every row")
            has_suffix = cell.text.lower().endswith(_SUFFIXES)
            name = (PurePath(cell.text).stem if has_suffix else cell.text).lower()
            if known.setdefault((name, reader.variant(row)), entry).value != entry.value:
                problem = f"{cell.quoted} has two values for one variant"
                findings.refuse(cell, problem, 'Keep one, or tell them apart by a "lag factor"')
    if findings.faults:
        raise findings.error()
    warnings = [*map(str, book.warnings), *findings.notes]
    if findings.columns_ignored:
        warnings.append(f"{path.name}: left out {', '.join(findings.columns_ignored)}. {_LAYOUT}.")
    return known, warnings


class _RowReader:
    def __init__(self, table: Table, findings: Findings) -> None:
        self._table, self._findings = table, findings
        texts = typed_texts(table.cells(*_NUMBERS))
        self._numbers = Numbers(texts, table.sheet.decimal_mark, findings)

    def entry(self, row: Row, file_name: str) -> BestKnown | None:
        """None for a row without a value. Papers mark an optimum with a star."""
        cell = self._table.cell(row, _VALUE)
        source = self._table.cell(row, _SOURCE).text or file_name
        if INFEASIBLE in (key(cell.text), key(self._table.cell(row, _BOUND).text)):
            return BestKnown(None, source)
        value, bound = self._number(row, _VALUE), self._number(row, _BOUND) or 0
        if value is None:
            return None
        if bound > value:
            self._findings.refuse(cell, "the value is below its lower bound", "Correct either")
        is_optimal = self._flag(row, _OPTIMAL) or cell.text.endswith("*")
        return BestKnown(value, source, value if is_optimal else bound)

    def variant(self, row: Row) -> Variant:
        flags = self._flag(row, _PERMUTATION), self._flag(row, _BLOCKING)
        cell = self._table.cell(row, _OPERATORS)
        operators = self._numbers.whole(cell, _OPERATORS.name) if cell.text else None
        return Variant(self._number(row, _FACTOR), *flags, operators)

    def _number(self, row: Row, field: Words) -> Number | None:
        cell = self._table.cell(row, field)
        if cell.value is None or (isinstance(cell.value, str) and key(cell.text) in _NOT_GIVEN):
            return None
        if field is _VALUE and cell.text.endswith("*"):
            number = self._numbers.parse(cell.text[:-1].strip(), cell, field.name)
        else:
            number = self._numbers.read(cell, field.name)
        if number is not None and number < 0:
            self._findings.refuse(cell, f"the {field.name} is negative", "Give 0 or more")
        return number

    def _flag(self, row: Row, field: Words) -> bool:
        cell = self._table.cell(row, field)
        if not (cell.text in YES or cell.text in NO or key(cell.text) in _NOT_GIVEN):
            self._findings.refuse(cell, f"{field.name} is {cell.quoted}", "Give yes or no")
        return cell.text in YES
