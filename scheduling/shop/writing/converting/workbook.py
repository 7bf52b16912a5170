"""Puts a shop's sheets in a workbook."""

import datetime as dt
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from scheduling.sheets.templates import save_workbook
from scheduling.shop.model import Shop
from scheduling.shop.reading.vocabulary import FIRST_SHOP_FORMAT, SHOP_FORMAT, THIRD_SHOP_FORMAT
from scheduling.shop.writing.converting import hours, jobs, plant, settings, setups
from scheduling.shop.writing.converting.values import Listing

_SHEETS = (
    jobs.operations,
    jobs.jobs,
    jobs.machines,
    plant.resources,
    plant.links,
    plant.transport,
    setups.setups,
    hours.shifts,
    hours.downtime,
    hours.overtime,
    jobs.progress,
    settings.settings,
)
_WIDEST = 50


def write_shop(shop: Shop, path: Path | str) -> None:
    """Write the shop as an .xlsx workbook. A file of that name is replaced, atomically."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for listing in (sheet(shop) for sheet in _SHEETS):
        if listing.rows:
            _fill(workbook.create_sheet(listing.name), listing)
    save_workbook(workbook, Path(path), _format_of(shop))


def _format_of(shop: Shop) -> str:
    """The earliest version whose readers miss no rule. They all let steps pause freely."""
    has_settings = shop.time_zone or shop.resolution or shop.shortest_piece is not None
    if has_settings or shop.overtime or shop.progress or "resequenced" in shop.objectives:
        return THIRD_SHOP_FORMAT
    return FIRST_SHOP_FORMAT if _is_plain(shop) else SHOP_FORMAT


def _is_plain(shop: Shop) -> bool:
    """Whether a reader of the first format would miss none of the shop's rules."""
    steps = [op for job in shop.jobs for op in job.operations]
    return (
        shop.objective in ("makespan", "tardiness", "late jobs", "flow time")
        and (shop.timing, shop.changeover_time) == ("safe", "clock")
        and not (shop.links or shop.resources or shop.batch_machines or shop.transports)
        and not any(setup.forbidden or setup.from_family is None for setup in shop.setups)
        and not any(op.holds_machine or op.after is not None for op in steps)
        and not any(way.setup or way.machine is None for op in steps for way in op.ways)
    )


def _fill(sheet: Any, listing: Listing) -> None:
    rows = listing.rows
    headings = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    for column, heading in enumerate(headings, 1):
        sheet.cell(1, column, heading).font = Font(name="Calibri", size=11, bold=True)
        width = max(len(heading), *(len(str(row[heading] or "")) for row in rows))
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST) + 3
        for number, row in enumerate(rows, 2):
            if row[heading] not in (None, ""):
                _put(sheet.cell(number, column), row[heading])
    sheet.freeze_panes = "A2"


def _put(cell: Any, value: object) -> None:
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
        # A name such as =1+1 stays a name.
        cell.data_type = "s"
    else:
        cell.value = value
        if isinstance(value, dt.datetime):
            cell.number_format = "yyyy-mm-dd hh:mm"
