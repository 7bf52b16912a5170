"""What the shop's templates share: the plant's sheets, the guide to its columns, and Settings."""

from scheduling.sheets.templates import Template
from scheduling.shop.model.calendars import PAUSINGS
from scheduling.shop.model.changeovers import CHANGEOVER_TIMES
from scheduling.shop.model.objectives import OBJECTIVES, TIMINGS

# Each sheet's explanation, columns, their widths, and the centred ones.
_BLANK_SHEETS = {
    "Resources": (
        "People, tools and floor space, which steps and jobs name under needs.",
        ("resource", "capacity"),
        (20, 12, 56),
        "B",
    ),
    "Links": (
        "Lags between any two steps. A blank from step is the last, a blank to step the first.",
        ("from job", "from step", "to job", "to step", "min lag", "max lag", "kind"),
        (16, 11, 16, 11, 11, 11, 13, 36),
        "BDEFG",
    ),
    "Overtime": (
        "Open time on given dates, beside the shifts. Blank machine: all.",
        ("machine", "from", "to"),
        (16, 19, 19, 44),
        "BC",
    ),
    "Progress": (
        "What the floor reports. The status is done, started, not started or interrupted.",
        (
            "job",
            "step",
            "status",
            "quantity done",
            "actual start",
            "actual end",
            "remaining",
            "machine",
        ),
        (16, 8, 13, 15, 19, 19, 12, 16, 30),
        "BCDEFG",
    ),
    "Transport": (
        "The least wait between a job's steps on these two machines, one way.",
        ("from", "to", "duration"),
        (18, 18, 12, 48),
        "C",
    ),
}
PLANT_GUIDE = (
    (
        "needs",
        "no",
        "Resources held meanwhile, as in: Fitter x2, Crane; or a choice: Fitter or Welder. "
        "The machine may then be blank. For a job: held from its first start to its last end.",
    ),
    ("setup needs", "no", "Resources that are held only for the time in the column setup."),
    (
        "after",
        "no",
        "For a step: the steps of its job that come before it, which then follow each other "
        "only so. For a job: the jobs that must end before it starts.",
    ),
    (
        "holds machine",
        "no",
        "With yes, the job stays on the machine until its next step starts. "
        "A max lag bounds that stay.",
    ),
    (
        "batch size",
        "no",
        "On Machines. Steps of one family may share a run, if their sizes add up to at most this. "
        "A column size, of jobs or of steps, is 1 by default.",
    ),
    (
        "kind",
        "no",
        "On Links: end-start (the default), start-start, end-end or start-end. "
        "A link within a product holds for each of its orders.",
    ),
    (
        "forbidden",
        "no",
        "As a changeover's duration, it bars that succession. "
        "A blank from is the setup before a machine's first step.",
    ),
)


def offer_sheets(template: Template, *names: str) -> None:
    for name in names or _BLANK_SHEETS:
        explanation, columns, widths, centred = _BLANK_SHEETS[name]
        template.add(name, f"{name} (optional)", explanation, widths, centred, columns)


def add_settings(template: Template) -> None:
    choices = {
        "unit": ("s", "min", "h", "d", "wk"),
        "permutation": ("yes", "no"),
        "objective": OBJECTIVES,
        "timing": TIMINGS,
        "pausing": PAUSINGS,
        "changeover time": CHANGEOVER_TIMES,
    }
    template.add_settings((18, 24, 72), choices, ranked=["objective"])
