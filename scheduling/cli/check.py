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
    from scheduling.shop.explaining.verdict import Verdict

# Lines for the terminal, and figures for JSON, which include the `violations`.
_Report = tuple[Sequence[str], dict[str, Any]]


@with_option_groups
def check(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="INPUT...", help="The shop or the line, as for plan or cars."),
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
    pictures: week_options.PictureOptions,
    as_json: options.AsJson = False,
) -> None:
    """List every rule that a shop's plan or a line's sequence breaks."""
    from core_search.errors import Fault, InputError, abridged
    from core_search.options import refuse
    from scheduling.cars.reading.sequences import read_sequence_file
    from scheduling.cli.line_input import line_input, names_a_line
    from scheduling.cli.plan_input import now_input, with_objective
    from scheduling.cli.shop_input import say_warnings, with_later_meanings
    from scheduling.shop.explaining.verdict import judge
    from scheduling.shop.model.phrases import first_warnings

    started, is_line = time.perf_counter(), names_a_line(sources, shop_options.mapping)
    if shop_options.adds_rules if is_line else measure is not None:
        flags = "--lag-factor, --permutation, --blocking, --operators"
        place, kind = (flags, "line") if is_line else ("--measure", "shop")
        raise InputError(Fault(place, f"a {kind} has no such thing", "Leave it out"))
    warnings: Sequence[str] = ()
    if is_line:
        if now or objective or output:
            place = "--now, --objective, --output"
            raise InputError(Fault(place, "they are for shops only", "Leave them out"))
        line = line_input(sources, shop_options.case, shop_options.mapping, measure).reading
        names, doubts = read_sequence_file(answer_file, line.line, shop_options.mapping)
        doubts[:0] = line.line.warnings
        refuse(doubts if shop_options.strict else ())
        warnings, unabridged = abridged(doubts), list(map(str, doubts))
        say(*line.describe(), aside=as_json)
        lines, figures = _check_sequence(line.line, names)
    else:
        given = shop_options.read(sources, plans=[answer_file]).reading
        say(*given.describe(), aside=as_json)
        shop, plan = shop_options.read_plan(answer_file, with_objective(given.shop, objective))
        verdict = judge(shop, plan, now=now_input(now, shop))
        shop = with_later_meanings(shop, given) if verdict.violations else shop
        warnings, unabridged = (
            [*first_warnings(verdict.warnings), *shop.warnings],
            [*verdict.warnings, *shop_options.all_warnings(given, shop)],
        )
        lines, figures = _check_plan(verdict)
    say(*lines, aside=as_json)
    if broken := figures["violations"]:
        say(
            f"The {'sequence' if is_line else 'plan'} breaks {counted(len(broken), 'rule')}:",
            *(f"  {rule['message']}" for rule in broken),
            aside=as_json,
        )
    if output is not None:
        paths = _write(verdict, output, pictures.kinds, [*given.files, answer_file])
        say(wrote(paths), aside=as_json)
    say_warnings(warnings, aside=as_json)
    if as_json:
        print_json(
            {
                "status": "infeasible" if broken else "feasible",
                "seconds": round(time.perf_counter() - started, 3),
                **figures,
                "warnings": unabridged,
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


def _check_sequence(line: "Line", names: Sequence[str]) -> _Report:
    from scheduling.cars.checking import figures, score_sequence
    from scheduling.cli.line_input import score_json

    score = score_sequence(line, names)
    lines = [
        *(f"{name}: {value:,}" for name, value in figures(line, score).items()),
        *(f"  {overload}" for overload in score.overloads),
        *([] if score.faults else ["The sequence is valid."]),
    ]
    violations = [{"kind": "sequence", "message": fault} for fault in score.faults]
    return lines, score_json(line, score) | {"violations": violations}
