"""`lagshop check`: every rule that a plan or a sequence breaks."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from scheduling.cli import options, week_options
from scheduling.cli.exits import ExitStatus
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.shop_options import ShopOptions
from scheduling.cli.terminal import print_json, say, wrote
from scheduling.wording import counted

if TYPE_CHECKING:
    from scheduling.cars.model import Line
    from scheduling.cars.reading import LineReading
    from scheduling.shop.explaining.verdict import Verdict

# Lines for the terminal, and figures for JSON, which include the `violations`.
_Report = tuple[Sequence[str], dict[str, Any]]


@with_option_groups
def check(
    source: Annotated[
        str, typer.Argument(metavar="INPUT", help="The shop or the line, as for plan or cars.")
    ],
    answer_file: Annotated[
        Path,
        typer.Argument(
            metavar="PLAN",
            help="plan.xlsx, or a CSV of job, step, machine, start, end; "
            "for a line, sequence.xlsx or a CSV with a column car.",
        ),
    ],
    *,
    shop_options: ShopOptions,
    measure: options.Measure = None,
    now: week_options.Now = None,
    objective: week_options.Objective = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FOLDER", help="Also write the plan's files, as it stands."
        ),
    ] = None,
    svg: week_options.Svg = False,
    pdf: week_options.Pdf = False,
    as_json: options.AsJson = False,
) -> None:
    """List every rule that a shop's plan or a line's sequence breaks."""
    from core_search.errors import Fault, InputError, abridged
    from scheduling.cli.line_input import names_a_line
    from scheduling.cli.plan_input import now_input, with_objective
    from scheduling.cli.shop_input import say_warnings
    from scheduling.shop.explaining.verdict import judge

    started, is_line = time.perf_counter(), names_a_line(source)
    if shop_options.adds_rules if is_line else measure is not None:
        flags = "--lag-factor, --permutation, --blocking, --operators"
        place, kind = (flags, "line") if is_line else ("--measure", "shop")
        raise InputError(Fault(place, f"a {kind} has no such thing", "Leave it out"))
    warnings: Sequence[str] = ()
    if is_line:
        mapped = shop_options.sheets or shop_options.settings or shop_options.mapping_file
        if mapped or now or objective or output:
            place = "--sheet, --setting, --mapping, --now, --objective, --output"
            raise InputError(Fault(place, "they are for shops only", "Leave them out"))
        line = _read_line(source, shop_options, measure)
        warnings = abridged(line.line.warnings)
        say(*line.describe(), aside=as_json)
        lines, figures = _check_sequence(line.line, answer_file)
    else:
        given = shop_options.read(source).reading
        say(*given.describe(), aside=as_json)
        shop, plan = shop_options.read_plan(answer_file, with_objective(given.shop, objective))
        verdict, warnings = judge(shop, plan, now=now_input(now, shop)), shop.warnings
        lines, figures = _check_plan(verdict)
    say(*lines, aside=as_json)
    if broken := figures["violations"]:
        say(
            f"The {'sequence' if is_line else 'plan'} breaks {counted(len(broken), 'rule')}:",
            *(f"  {rule['message']}" for rule in broken),
            aside=as_json,
        )
    if output is not None:
        pictures = ["png", *["svg"] * svg, *["pdf"] * pdf]
        say(wrote(_write(verdict, output, pictures, [*given.files, answer_file])), aside=as_json)
    say_warnings(warnings, aside=as_json)
    if as_json:
        print_json(
            {
                "status": "infeasible" if broken else "feasible",
                "seconds": round(time.perf_counter() - started, 3),
                **figures,
                "warnings": list(warnings),
            }
        )
    if broken:
        raise typer.Exit(int(ExitStatus.RULES_BROKEN))


def _check_plan(verdict: "Verdict") -> _Report:
    from scheduling.cli.outcome import breach_lines, lateness_lines
    from scheduling.shop.explaining.answers import verdict_data

    figures = verdict_data(verdict)
    lines = [*lateness_lines(verdict), *breach_lines(verdict.breaches)]
    if any(entry.remaining for entry in verdict.plan.operations):
        lines.append("Note: work remaining counts only with --now.")
    if not verdict.violations:
        lines.append(f"The plan is valid, with a makespan of {figures['makespan']}.")
    return lines, figures


def _write(
    verdict: "Verdict", folder: Path, pictures: Sequence[str], inputs: Sequence[Path]
) -> Sequence[Path]:
    from scheduling.cli.folders import prepare_folder
    from scheduling.shop.writing import all_names, write_verdict

    prepare_folder(folder, all_names(), inputs)
    return write_verdict(verdict, folder, pictures)


def _read_line(source: str, asked: ShopOptions, measure: str | None) -> "LineReading":
    from core_search.options import refuse
    from scheduling.cli.line_input import line_input

    headings, ignore = options.headings(asked.columns), asked.ignore or ()
    reading = line_input(source, asked.case, headings, measure, ignore, asked.encoding).reading
    refuse(reading.line.warnings if asked.strict else ())
    return reading


def _check_sequence(line: "Line", file: Path) -> _Report:
    from scheduling.cars.checking import figures, score_sequence
    from scheduling.cars.reading import read_sequence
    from scheduling.cli.line_input import score_json

    score = score_sequence(line, read_sequence(file, line))
    lines = [
        *(f"{name}: {value:,}" for name, value in figures(line, score).items()),
        *(f"  {overload}" for overload in score.overloads),
        *([] if score.faults else ["The sequence is valid."]),
    ]
    violations = [{"kind": "sequence", "message": fault} for fault in score.faults]
    return lines, score_json(line, score) | {"violations": violations}
