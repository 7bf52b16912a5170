"""Options that several commands share. A command gives each its default."""

import math
from pathlib import Path
from typing import Annotated, Literal

import typer


def _positive_seconds(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter(f"{seconds:g} can't be used. Give a number of seconds above 0.")
    return seconds


def _usable_factor(factor: float | None) -> float | None:
    if factor is not None and not 0 <= factor < math.inf:
        raise typer.BadParameter(f"{factor:g} can't be used. Give a number, 0 or more.")
    return factor


TimeLimit = Annotated[
    float | None,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        callback=_positive_seconds,
        help="Search for this long.  [default: 10, or none with --work-limit]",
    ),
]
WorkLimit = Annotated[
    int | None,
    typer.Option(
        "--work-limit",
        metavar="N",
        min=1,
        help="Stop each worker after N units of work. With the same seed and workers, "
        "any machine gives the same answer.",
    ),
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Seed of the random choices.")]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", min=1, help="Number of processes that search."),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FOLDER",
        help="Where the files go.  [default: a folder named after the input]",
    ),
]
AsJson = Annotated[
    bool, typer.Option("--json", help="Print one JSON object, and all else on stderr.")
]
ShopInput = Annotated[
    str,
    typer.Argument(
        metavar="INPUT",
        help="A workbook, a CSV file, a folder of CSV files, a benchmark text file, "
        "or a catalogue name such as la11.",
    ),
]
ShopInputs = Annotated[
    list[str],
    typer.Argument(
        metavar="INPUT...",
        help="Workbooks, CSV files or folders of them; or one benchmark text file, "
        "or a catalogue name such as la11.",
    ),
]
Case = Annotated[
    str | None,
    typer.Option("--case", metavar="NAME", help="One case of a file of many, by name or number."),
]
LagFactor = Annotated[
    float | None,
    typer.Option(
        "--lag-factor",
        metavar="FACTOR",
        callback=_usable_factor,
        help="Set each job's max lags to this times its mean duration, rounded down.",
    ),
]
Permutation = Annotated[
    bool, typer.Option("--permutation", help="Every machine takes the jobs in one order.")
]
Blocking = Annotated[
    bool,
    typer.Option("--blocking", help="A job stays on each machine until its next step starts."),
]
Operators = Annotated[
    int | None,
    typer.Option("--operators", metavar="N", min=1, help="Every step needs one of N operators."),
]
Measure = Annotated[
    Literal["windows", "excess", "weighted"] | None,
    typer.Option(
        help="For a line: violated windows, summed excess, or ROADEF's weighted score.  "
        "[default: the input's own]"
    ),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="NAME=HEADING",
        help="Take the column with this heading as NAME, such as duration. Repeatable.",
    ),
]
Sheets = Annotated[
    list[str] | None,
    typer.Option(
        "--sheet",
        metavar="KIND=NAME",
        help="Take this sheet or file as KIND, such as operations or jobs. Repeatable.",
    ),
]
Ignore = Annotated[
    list[str] | None,
    typer.Option("--ignore", metavar="NAME", help="Drop this column or sheet. Repeatable."),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The code page of text that is not Unicode."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--setting",
        metavar="NAME=VALUE",
        help="As on the Settings sheet, such as objective=tardiness. Repeatable.",
    ),
]
MappingFile = Annotated[
    Path | None,
    typer.Option(
        "--mapping",
        metavar="FILE.toml",
        help="A file that says how the input is read, as `lagshop map` writes it.",
    ),
]
ProgressFile = Annotated[
    Path | None,
    typer.Option(
        "--progress",
        metavar="FILE",
        help="What the floor reports as of --now: by job and step, a status, the quantity done, "
        "actual times or the work remaining.",
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Refuse an input that has any warning.")]


def named_values(words: list[str] | None, flag: str, what: str) -> list[tuple[str, str]]:
    pairs = [word.partition("=") for word in words or ()]
    for name, _, value in pairs:
        if not value:
            raise typer.BadParameter(f'Write it as "{name}={what}".', param_hint=flag)
    return [(name, value.strip('"')) for name, _, value in pairs]
