"""Styled workbooks that print well: one table a sheet, headed in row 1, and pictures."""

import datetime as dt
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.packaging.custom import StringProperty
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from reports.files import replacing
from reports.styled_cells import HEADING_INK, NOT_IN_XML, Cells
from reports.values import plain_rows

MARK_PROPERTY = "lagshop format"

_DATE_FORMAT = "ddd yyyy-mm-dd hh:mm"
_NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]\x00-\x1f]")
_ALARM, _HIGHLIGHT, _TO_FILL = "B3001B", "FDE9D9", "FFFBE0"
_WIDEST_COLUMN = 45
_HIDDEN_WIDTH = 12  # once it is shown again
_LINE_POINTS = 15
_WIDEST_PORTRAIT = 105
_WIDEST_LANDSCAPE = 135  # wider tables print in smaller type
_MOST_WRAPPED_LINES = 4
_PICTURE_PIXELS = 1200
_PAGE_PIXELS = 700  # the height that prints beside that width on a landscape page
_ROW_PIXELS = 20
_A4 = 9
MOST_PAGE_BREAKS = 1023  # Excel takes 1,026 on a sheet, and its file format three fewer
# Styling a cell takes several times as long as writing it, so longer tables rely on grid lines.
_MOST_STYLED_ROWS = 3000


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table, pictures (PNG files) below it, or both.

    `title` heads each printed page. `formats` has Excel's number format by column, or by row
    label for a list of names and values. A line is ruled wherever a column of `group_by` changes,
    and with `page_per_group` a page begins there. Rows marked in `highlight` are tinted.
    `to_fill` has a prompt for each column to be filled in. `alarming` heads the table in red.
    `date_formats` are for a column's dates alone. `widths` set columns' widths, and 0 hides one.
    With `printed_columns`, only the first so many are printed.
    """

    name: str
    table: pd.DataFrame | None = None
    pictures: Sequence[Path] = ()
    title: str = ""
    formats: Mapping[str, str] = field(default_factory=dict)
    group_by: str | Sequence[str] | None = None
    page_per_group: bool = False
    highlight: Sequence[bool] = ()
    filters: bool = True
    to_fill: Mapping[str, str] = field(default_factory=dict)
    date_formats: Mapping[str, str] = field(default_factory=dict)
    widths: Mapping[str, float] = field(default_factory=dict)
    alarming: bool = False
    printed_columns: int | None = None


def write_workbook(path: Path | str, sheets: Iterable[Sheet], *, mark: str) -> None:
    """Write the sheets, with `mark` as the document's format. Text never becomes a formula."""
    book: Any = Workbook(write_only=True)
    book.properties.creator = "Lagshop"
    book.custom_doc_props.append(StringProperty(name=MARK_PROPERTY, value=mark))
    with replacing(path) as draft:
        try:
            for sheet in sheets:
                name = _NOT_IN_SHEET_NAMES.sub(" ", sheet.name)[:31].strip("'")
                _fill(book.create_sheet(name), sheet)
        finally:
            # Only saving closes and removes the temporary files that openpyxl streams rows to.
            book.save(draft)


def _fill(page: Any, sheet: Sheet) -> None:
    table = pd.DataFrame() if sheet.table is None else sheet.table
    rows = list(plain_rows(table))
    widths = [
        sheet.widths.get(name, _width(name, [row[at] for row in rows], _dates_in(sheet, name)))
        for at, name in enumerate(map(str, table.columns))
    ]
    printed = slice(sheet.printed_columns)
    if len(rows) <= _MOST_STYLED_ROWS:
        widths[printed] = _wrapped_to_fit(widths[printed], list(map(str, table.columns)), rows)
    if sheet.printed_columns:
        page.print_area = f"A1:{get_column_letter(sheet.printed_columns)}{len(rows) + 1}"
    for number, width in enumerate(widths, 1):
        column = page.column_dimensions[get_column_letter(number)]
        column.width, column.hidden = width or _HIDDEN_WIDTH, not width
    _place_pictures(page, sheet.pictures, len(rows) + 3 if widths else 1)
    _set_up_printing(page, sheet, sum(widths[printed]))
    page.sheet_view.showGridLines = page.print_options.gridLines = len(rows) > _MOST_STYLED_ROWS
    if widths:
        _write_table(page, sheet, table, rows, widths)


def _write_table(
    page: Any, sheet: Sheet, table: pd.DataFrame, rows: list[list[object]], widths: list[float]
) -> None:
    page.freeze_panes = "A2"
    page.print_title_rows = "1:1"
    page.row_dimensions[1].height = 32
    if sheet.filters and rows:
        page.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(rows) + 1}"
    cells = Cells(page, styled=len(rows) <= _MOST_STYLED_ROWS)
    names = [str(name) for name in table.columns]
    sides = [_side(row[at] for row in rows) for at in range(len(names))]
    ink = _ALARM if sheet.alarming else HEADING_INK
    page.append([cells.heading(name, side, ink) for name, side in zip(names, sides, strict=True)])
    for name, prompt in sheet.to_fill.items() if rows else ():
        letter = get_column_letter(names.index(name) + 1)
        hint = DataValidation(showInputMessage=True, promptTitle=name, prompt=prompt[:255])
        hint.add(f"{letter}2:{letter}{len(rows) + 1}")
        page.data_validations.append(hint)
    tints = [_TO_FILL if name in sheet.to_fill and cells.styled else "" for name in names]
    grouping = [sheet.group_by] if isinstance(sheet.group_by, str) else sheet.group_by or ()
    groups = list(map(names.index, grouping))
    for at, (label, row) in enumerate(zip(table.index, rows, strict=True)):
        opens_group = at > 0 and any(row[group] != rows[at - 1][group] for group in groups)
        if opens_group and sheet.page_per_group and len(page.row_breaks) < MOST_PAGE_BREAKS:
            page.row_breaks.append(Break(id=at + 1))
        marked = _HIGHLIGHT if at < len(sheet.highlight) and sheet.highlight[at] else ""
        general = sheet.formats.get(label, "General")
        shown = (
            _dates_in(sheet, name, isinstance(value, dt.datetime))
            if isinstance(value, dt.date)
            else sheet.formats.get(name, general)
            for name, value in zip(names, row, strict=True)
        )
        if cells.styled and (lines := _lines(row, widths)) > 1:
            # Not every program makes room for wrapped text by itself.
            page.row_dimensions[at + 2].height = min(lines, 25) * _LINE_POINTS
        looks = zip(row, shown, sides, tints, strict=True)
        page.append(
            [
                cells.body(v, form, side, opens_group, tint or marked)
                for v, form, side, tint in looks
            ]
        )


def _side(values: Iterable[object]) -> str:
    kinds = {isinstance(value, str) for value in values if value is not None}
    return "right" if kinds == {False} else "left"


def _dates_in(sheet: Sheet, column: str, has_time: bool = True) -> str:
    date_format = sheet.date_formats.get(column, _DATE_FORMAT)
    return date_format if has_time else date_format.partition(" hh")[0]


def _lines(row: Sequence[object], widths: Sequence[float]) -> int:
    """How many lines the row's longest text takes, erring on the high side."""
    texts = ((value, width) for value, width in zip(row, widths, strict=True) if width)
    long = ((v, int(width) - 3) for v, width in texts if isinstance(v, str) and len(v) > width - 3)
    return max((len(textwrap.wrap(text[:2000], width)) for text, width in long), default=1)


def _width(heading: str, values: Sequence[object], date_format: str) -> float:
    def length(value: object) -> int:
        if isinstance(value, dt.date):
            return len(date_format)
        return len(f"{value:.6g}" if isinstance(value, float) else str(value))

    longest = max((length(value) for value in values if value is not None), default=0)
    # A heading takes two lines rather than widen its column, which would shrink the print.
    words = heading.split()
    splits = ((" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words)))
    narrowest = min((max(map(len, lines)) for lines in splits), default=0)
    return min(max(longest + 4, narrowest + 5), _WIDEST_COLUMN)


def _wrapped_to_fit(
    widths: list[float], headings: list[str], rows: list[list[object]]
) -> list[float]:
    """Narrows the widest columns of text, as far as a page needs it and no word is broken."""

    def narrowest(at: int) -> float:
        texts = [row[at] for row in rows if row[at] is not None]
        if not texts or not all(isinstance(text, str) for text in texts):
            return widths[at]
        words = [word for text in map(str, texts) for word in text.split()]
        longest = max(len(str(text)) for text in texts)
        return max(_width(headings[at], words, ""), longest // _MOST_WRAPPED_LINES + 4)

    if sum(widths) <= _WIDEST_LANDSCAPE:
        return widths
    fitted, least = list(widths), list(map(narrowest, range(len(widths))))
    while sum(fitted) > _WIDEST_LANDSCAPE and (
        loose := [at for at, width in enumerate(fitted) if width > least[at]]
    ):
        fitted[max(loose, key=fitted.__getitem__)] -= 1
    return fitted


def _place_pictures(page: Any, pictures: Sequence[Path], row: int) -> None:
    for picture in pictures:
        if row > 1 and len(page.row_breaks) < MOST_PAGE_BREAKS:
            page.row_breaks.append(Break(id=row - 1))
        image = Image(picture)
        scale = min(1, _PICTURE_PIXELS / image.width)
        if len(pictures) > 1:
            scale = min(scale, _PAGE_PIXELS / image.height)
        image.width, image.height = round(image.width * scale), round(image.height * scale)
        page.add_image(image, f"A{row}")
        row += image.height // _ROW_PIXELS + 2


def _set_up_printing(page: Any, sheet: Sheet, width: float) -> None:
    lone_picture = sheet.table is None and len(sheet.pictures) == 1
    wide = width > _WIDEST_PORTRAIT or any(image.width > image.height for image in page._images)
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.paperSize = _A4
    page.page_setup.orientation = "landscape" if wide else "portrait"
    page.page_setup.fitToHeight = 1 if lone_picture else 0
    page.page_margins = PageMargins(left=0.5, right=0.5, top=0.8, bottom=0.7, header=0.4)
    # In a page's header & starts a code, and Excel takes 255 characters at most.
    title = " ".join(NOT_IN_XML.sub(" ", sheet.title or sheet.name).split())
    page.oddHeader.left.text = title[:110].replace("&", "&&")
    page.oddHeader.left.font = "Calibri,Bold"
    page.oddFooter.right.text = "&P / &N"
