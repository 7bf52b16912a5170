"""Adds tables to a workbook, with their numbers as numbers."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from reports.files import replacing
from reports.paper.table import Entry, PaperTable
from reports.styled_cells import HEADING_INK, Cells

_WIDEST_COLUMN, _PADDING = 45, 5
_LINE_POINTS = 15
_BOLD = Font(name="Calibri", size=11, bold=True)


def add_sheets(workbook: Path, tables: Sequence[PaperTable]) -> None:
    """They come after its first sheet."""
    book = load_workbook(workbook)
    for place, table in enumerate(tables, 1):
        _fill(book.create_sheet(table.name, place), table)
    with replacing(workbook) as draft:
        book.save(draft)


def _fill(page: Any, table: PaperTable) -> None:
    cells = Cells(page, styled=True)
    widths = [min(table.width(at) + _PADDING, _WIDEST_COLUMN) for at in range(len(table.columns))]
    sides = ["left" if column.is_text else "right" for column in table.columns]
    for number, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(number)].width = width
    if any(table.groups):
        _head_groups(page, cells, table, widths)
    headings = zip(table.columns, sides, strict=True)
    page.append([cells.heading(column.heading, side, HEADING_INK) for column, side in headings])
    head = page.max_row
    page.row_dimensions[head].height = 32
    for number, row in enumerate((*table.rows, *table.totals)):
        is_ruled = number == len(table.rows)
        page.append([_cell(cells, e, side, is_ruled) for e, side in zip(row, sides, strict=True)])
    # LibreOffice drops the indent of some numbers and not of others, so none has one.
    for column in page.iter_cols(min_row=head):
        for cell in column if sides[column[0].column - 1] == "right" else ():
            cell.alignment = Alignment(
                "right", "center" if cell.row == head else "top", wrap_text=True
            )
    page.append([])
    page.append([cells.body(table.caption, "General", "left", False, "")])
    _span(page, 0, len(widths), table.caption, sum(widths))
    page.freeze_panes, page.print_title_rows = f"B{head + 1}", f"1:{head}"
    page.sheet_view.showGridLines = False
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0


def _head_groups(page: Any, cells: Cells, table: PaperTable, widths: list[int]) -> None:
    page.append([cells.heading(column.group, "center", HEADING_INK) for column in table.columns])
    for group, places in table.groups.items():
        page.cell(1, places[0] + 1).alignment = Alignment("center", "center", wrap_text=True)
        _span(page, places[0], places[-1] + 1, group, sum(widths[place] for place in places))


def _span(page: Any, first: int, end: int, text: str, width: int) -> None:
    """Merge these cells of the last row. No program makes room for merged text by itself."""
    row = page.max_row
    page.merge_cells(start_row=row, end_row=row, start_column=first + 1, end_column=end)
    lines = min(25, len(textwrap.wrap(text, width - 3)))
    shape = page.row_dimensions[row]
    shape.height = max(shape.height or 0, (lines + 0.4) * _LINE_POINTS)


def _cell(cells: Cells, entry: Entry, side: str, is_ruled: bool) -> Any:
    shown_as = f"{0:.{entry.decimals}f}" + (f'"{entry.mark}"' if entry.mark else "")
    value = entry.text if isinstance(entry.value, str) else entry.value
    cell = cells.body(value, shown_as, side, is_ruled, "")
    if entry.is_bold:
        cell.font = _BOLD
    return cell
