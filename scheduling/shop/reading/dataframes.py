"""A shop from pandas DataFrames, which are read as the sheets of a workbook are."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from core_search.errors import Fault, InputError
from core_search.options import refuse
from core_search.scalars import native
from scheduling.given import as_name
from scheduling.sheets.frames import Frames
from scheduling.shop.model import Shop
from scheduling.shop.reading.mapping import Choices, ShopMapping
from scheduling.shop.reading.opening import without_ignored
from scheduling.shop.reading.shop_book import ShopBook

_SETTINGS = ("unit", "objective", "permutation", "start", "timing", "changeover_time")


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
    book = without_ignored(frames.book, mapping)
    try:
        survey = ShopBook(book, None, as_name(name), mapping).survey(None)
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
