"""An example factory in the shape that an ERP holds: orders, and routings by product."""

from pathlib import Path

from scheduling.sheets.templates import Template
from scheduling.shop.reading.vocabulary import THIRD_SHOP_FORMAT
from scheduling.shop.writing.template_parts import add_settings, offer_sheets

# Each sheet's explanation, column widths and centred columns.
_SHEETS = {
    "Orders": (
        "Each order gets its item's routing. A due date without a time lasts until that day's end.",
        (14, 18, 8, 19, 19, 10, 22),
        "CDEF",
    ),
    "Routings": (
        "A step lasts its setup + the quantity × its run time. Move time and max wait follow it.",
        (18, 8, 20, 15, 13, 14, 17, 16, 9, 42),
        "BEFGHI",
    ),
    "Work centres": (
        "With a count of 2, a step on Welding may run on Welding 1 or Welding 2.",
        (16, 10, 56),
        "B",
    ),
    "Shifts": (
        "Weekly open hours. A blank work centre is all that have no row of their own.",
        (16, 14, 10, 10, 40),
        "BCD",
    ),
    "Changeovers": (
        "Time between two orders: from the family on the left to the family on top.",
        (16, 18, 10, 10, 10),
        "CDE",
    ),
}


def write_factory_template(path: Path | str) -> None:
    """Write the example factory as an .xlsx workbook. A file of that name is replaced."""
    template = Template("factory")
    for name, (explanation, widths, centred) in _SHEETS.items():
        template.add(name, name, explanation, widths, centred)
    offer_sheets(template)
    add_settings(template)
    template.save(Path(path), THIRD_SHOP_FORMAT)
