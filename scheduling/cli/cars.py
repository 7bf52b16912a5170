"""`lagshop cars`: from a line to a checked sequence and its files."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from scheduling.cli import options
from scheduling.cli.exits import exit_for
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.search_options import SearchOptions
from scheduling.cli.shop_options import ReadingOptions
from scheduling.cli.terminal import print_json, say, wrote

if TYPE_CHECKING:
    from scheduling.cars.result import LineResult
    from scheduling.cli.line_input import LineInput


@with_option_groups
def cars(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="INPUT...",
            help="Workbooks, CSV files, a folder of them, a CSPLib file, a ROADEF 2005 folder, "
            "or a catalogue name such as 4-72.",
        ),
    ],
    case: options.Case = None,
    columns: options.Columns = None,
    ignore: options.Ignore = None,
    encoding: options.Encoding = None,
    mapping_file: options.MappingFile = None,
    strict: options.Strict = False,
    measure: options.Measure = None,
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME[:OPTIONS]",
            help="auto, or the thesis's backtracking or lds, as in lds:counting=binary.",
        ),
    ] = "auto",
    previous: Annotated[
        Path | None,
        typer.Option(
            "--from",
            metavar="SEQUENCE",
            help="An earlier sequence. Among equal scores, the fewest of its cars move.",
        ),
    ] = None,
    frozen: Annotated[
        int, typer.Option(metavar="N", min=0, help="Keep the first N cars of that sequence.")
    ] = 0,
    *,
    search: SearchOptions,
    output: options.Output = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence a car line, and write the sequence as a workbook and a chart."""
    from core_search.errors import abridged
    from core_search.options import refuse
    from scheduling.cars.solver import sequence_cars
    from scheduling.cli.folders import prepare_folder
    from scheduling.cli.line_input import line_input, resequencing

    mapping = ReadingOptions(
        columns=columns, ignore=ignore, encoding=encoding, mapping_file=mapping_file
    ).mapping
    given = resequencing(line_input(sources, case, mapping, measure), previous, frozen, mapping)
    say(*given.reading.describe(), aside=as_json)
    line, folder = given.reading.line, output or (None if as_json else given.folder)
    refuse(line.warnings if strict else ())
    if folder is not None:
        from scheduling.cars.writing import FILE_NAMES, write_sequence

        prepare_folder(folder, FILE_NAMES, given.reading.files)
    with search.progress_bar() as bar:
        result = sequence_cars(line, method, **search.keywords, on_progress=bar.show_progress)
    say(*_lines(given, result), aside=as_json)
    if folder is not None and result.sequence is not None:
        paths = write_sequence(line, result, folder)
        say(wrote(paths), aside=as_json)
    say(*(f"Warning: {warning}" for warning in abridged(line.warnings)), aside=as_json)
    if as_json:
        print_json(_answer(given, result))
    raise exit_for(result.status)


def _lines(given: "LineInput", result: "LineResult") -> Iterator[str]:
    from scheduling.cars.checking import figures

    line = given.reading.line
    yield f"Sequence: {result.status} ({result.seconds:.1f} s, {result.stop_reason})"
    if result.score is not None:
        yield from (f"{name}: {value:,}" for name, value in figures(line, result.score).items())
        start = f"from {result.improvements[0][1]:,} at first"
        yield f"Objective: {line.measure}, {start}; lower bound {result.lower_bound:,}"
    if given.best_known is not None:
        yield "Best known: {} ({})".format(*given.best_known)
    if result.reason:
        yield f"{result.reason[0].upper()}{result.reason[1:]}."


def _answer(given: "LineInput", result: "LineResult") -> dict[str, Any]:
    from scheduling.cli.line_input import score_json

    names = result.sequence or ()
    answer = {
        "status": str(result.status),
        "seconds": round(result.seconds, 3),
        "stop_reason": str(result.stop_reason),
        **score_json(given.reading.line, result.score),
        "lower_bound": result.lower_bound,
        "best_known": given.best_known and given.best_known[0],
        "sequence": [int(name) for name in names] if given.has_indices else names,
        "warnings": list(map(str, given.reading.line.warnings)),
    }
    return answer | ({"reason": result.reason} if result.reason else {})
