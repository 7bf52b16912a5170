"""Two example plants: a furnace area with queue times, and an assembly shop with fitters."""

from collections.abc import Mapping
from pathlib import Path

from scheduling.sheets.templates import Template
from scheduling.shop.reading.vocabulary import THIRD_SHOP_FORMAT
from scheduling.shop.writing.template_parts import PLANT_GUIDE, add_settings, offer_sheets

# Each sheet's explanation, column widths and centred columns.
_Sheets = Mapping[str, tuple[str, tuple[int, ...], str]]
_FURNACE: _Sheets = {
    "Orders": (
        "Lots of one family may share a furnace run. The size is the number of wafers.",
        (11, 18, 18, 18, 9, 13, 8, 24),
        "CDEFG",
    ),
    "Routings": (
        "Each lot gets its product's steps. The lags limit the wait after a step.",
        (18, 7, 18, 17, 15, 15, 15, 15, 13, 44),
        "BEFGH",
    ),
    "Links": (
        "Queue times, from one step's end to a later one's start. They hold for each lot.",
        (18, 18, 18, 14, 44),
        "D",
    ),
    "Machines": (
        "A run takes lots up to the batch size, and lasts as long as the longest of them.",
        (18, 9, 12, 44),
        "BC",
    ),
    "Resources": ("Who is needed beside a machine, and how many there are.", (16, 11, 52), "B"),
    "Setups": (
        "Time between runs of two families. A blank from is the setup before the first run.",
        (18, 13, 13, 16, 40),
        "BCD",
    ),
    "Transport": (
        "The least wait between a lot's steps on these machines. It counts towards queue times.",
        (18, 18, 16, 44),
        "C",
    ),
}
_ASSEMBLY: _Sheets = {
    "Orders": (
        "A skid starts after the orders for its parts, and keeps its bay until it is crated.",
        (12, 18, 13, 23, 12, 36),
        "C",
    ),
    "Routings": (
        "A step may need people instead of a machine. With after, a route forks and joins.",
        (18, 7, 22, 13, 11, 13, 12, 9, 26, 13, 11, 38),
        "BEFGHK",
    ),
    "Resources": ("People, tools and floor space, and how many there are.", (14, 11, 56), "B"),
    "Machines": ("With a count of 2, a step may run on Bench 1 or Bench 2.", (14, 9, 44), "B"),
    "Shifts": (
        "Weekly hours. A blank name is every machine; a resource with no row is always there.",
        (22, 12, 10, 10, 36),
        "BCD",
    ),
    "Downtime": ("Closed time besides the shifts.", (22, 18, 18, 30), "BC"),
}


def write_furnace_template(path: Path | str) -> None:
    """Write the example furnace area as an .xlsx workbook. A file of that name is replaced."""
    _write("furnace", _FURNACE, Path(path))


def write_assembly_template(path: Path | str) -> None:
    """Write the example assembly shop as an .xlsx workbook. A file of that name is replaced."""
    _write("assembly", _ASSEMBLY, Path(path), "Links", "Transport")


def _write(example: str, sheets: _Sheets, path: Path, *blank_sheets: str) -> None:
    template = Template(example)
    for name, (explanation, widths, centred) in sheets.items():
        template.add(name, name, explanation, widths, centred)
    if blank_sheets:
        offer_sheets(template, *blank_sheets)
    add_settings(template)
    template.add_guide(
        "The plant's columns",
        "Add any that the example lacks. When done, run: lagshop plan FILE.xlsx",
        (("column", "needed", "what to enter"), *PLANT_GUIDE),
    )
    template.save(path, THIRD_SHOP_FORMAT)
