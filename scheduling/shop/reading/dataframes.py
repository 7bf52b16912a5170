"""A shop from pandas DataFrames, which are read as the sheets of a workbook are."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from core_search.errors import Fault, InputError
from core_search.options import refuse
from core_search.scalars import native
from scheduling.given import as_name
from scheduling.sheets.cells import Book
from scheduling.sheets.frames import Frames
from scheduling.shop.model import Shop
from scheduling.shop.reading.mapping import Choices, ShopMapping
from scheduling.shop.reading.opening import without_ignored
from scheduling.shop.reading.recognising.columns import assign
from scheduling.shop.reading.recognising.lexicon import Lexicon
from scheduling.shop.reading.recognising.profiles import profile_of
from scheduling.shop.reading.shop_book import ShopBook
from scheduling.shop.reading.vocabulary import MEANINGS, ROLES

_DOWNTIME, _TO = ROLES["downtime"], MEANINGS["to"]
_SETTINGS = (
    "unit",
    "objective",
    "permutation",
    "start",
    "timing",
    "resolution",
    "changeover_time",
    "time_zone",
    "pausing",
    "shortest_piece",
)


def read_frames(
    given: Mapping[str, object],
    name: str,
    columns: Choices | None,
    sheets: Choices | None,
    ignore: Sequence[str] | None,
    strict: bool,
) -> Shop:
    """`given` has the tables and settings of `Shop.from_frames`, by the names of its arguments."""
    tables, settings = _sorted_out(given)
    frames = Frames(tables)
    mapping = ShopMapping(columns or {}, sheets or {}, ignore or (), None, settings)
    book = _with_whole_days(without_ignored(frames.book, mapping), mapping)
    try:
        survey = ShopBook(book, as_name(name), mapping).survey(None)
        shop = survey.accepted().shop
        # A workbook has sheets for people too, but whoever passes a table means it to count.
        told = {warning.sheet for warning in survey.warnings}
        unused = [
            Fault(table.place, "it was not used", "Say what it is with sheets=, or leave it out")
            for table in survey.tables
            if not table.role and table.place not in told
        ]
        refuse((*survey.warnings, *unused) if strict else ())
    except InputError as error:
        raise frames.located(error) from None
    return replace(shop, warnings=(*shop.warnings, *map(str, unused))) if unused else shop


def _with_whole_days(book: Book, mapping: ShopMapping) -> Book:
    """pandas holds a day as its 00:00, and a downtime that lasts to a day includes that day."""
    lexicon, sheets, warnings = Lexicon(mapping), [], list(book.warnings)
    for sheet in book.sheets:
        is_downtime = sheet.rows and lexicon.likely_role(sheet) is _DOWNTIME
        table = assign(profile_of(sheet, lexicon), _DOWNTIME, lexicon) if is_downtime else None
        number = table.column(_TO).number if table and table.has(_TO) else 0
        days = {
            cell.row: replace(cell, value=cell.value.date())
            for cell in (row.at(number) for row in sheet.rows)
            if isinstance(cell.value, dt.datetime) and cell.value.time() == dt.time()
        }
        for cell in list(days.values())[:1]:
            problem = f"the downtime was taken to last through {cell.quoted}, as were any like it"
            warnings.append(cell.fault(problem, 'To end it at 00:00, give the text "DATE 00:00"'))
        rows = (
            replace(row, cells={**row.cells, number: days[row.number]})
            if row.number in days
            else row
            for row in sheet.rows
        )
        sheets.append(replace(sheet, rows=tuple(rows)) if days else sheet)
    return replace(book, sheets=tuple(sheets), warnings=tuple(warnings))


def _sorted_out(given: Mapping[str, object]) -> tuple[dict[str, object], dict[str, str]]:
    tables: dict[str, object] = {}
    settings: dict[str, object] = {}

    def add(entries: dict[str, object], name: object, value: object) -> None:
        if (words := str(name).replace("_", " ")) in entries:
            raise InputError(Fault(words, "it is given twice", "Keep one"))
        entries[words] = value

    for name, value in given.items():
        if name in ("operations", "settings") and isinstance(value, Mapping):
            for inner, entry in value.items():
                add(settings if name == "settings" else tables, inner, entry)
        elif value is not None:
            is_setting = name in _SETTINGS and not isinstance(value, pd.DataFrame)
            add(settings if is_setting else tables, name, value)
    return tables, {name: _word(native(value)) for name, value in settings.items()}


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
