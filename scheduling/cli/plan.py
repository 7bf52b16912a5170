"""`lagshop plan`: from a shop to a checked plan and its files."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from scheduling.cli import options, week_options
from scheduling.cli.exits import exit_for
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.search_options import SearchOptions
from scheduling.cli.shop_options import ShopOptions
from scheduling.cli.terminal import print_json, say, wrote

if TYPE_CHECKING:
    from scheduling.shop.search.thesis.options import ThesisMethod


def _choice(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


@with_option_groups
def plan(
    sources: options.ShopInputs,
    *,
    shop_options: ShopOptions,
    start_from: Annotated[
        Path | None, typer.Option("--from", metavar="PLAN", help="Start from this plan.")
    ] = None,
    now: week_options.Now = None,
    steady: week_options.SteadyOptions,
    objective: week_options.Objective = None,
    search: SearchOptions,
    output: options.Output = None,
    pictures: week_options.PictureOptions,
    as_json: options.AsJson = False,
    method: Annotated[
        str, _choice("NAME", "auto, dispatch[:rule=NAME], or the thesis's insertion, cds or cdds.")
    ] = "auto",
    order: Annotated[str | None, _choice("KEY", "D, DTL, D+DTL, D/DTL or lexicographic.")] = None,
    direction: Annotated[str | None, _choice("WAY", "Of the order: falling or rising.")] = None,
    placement: Annotated[str | None, _choice("WHERE", "top-first or bottom-first.")] = None,
    counting: Annotated[
        str | None,
        _choice("MODE", "binary, non-binary, binary-then-non-binary or non-binary-then-binary."),
    ] = None,
    split_depth: Annotated[str | None, _choice("N", "Where mixed counting changes.")] = None,
    weights: Annotated[str | None, _choice("MODE", "Job weights: A, B or C.")] = None,
    combine: Annotated[str | None, _choice("HOW", "Of job weights: sum or max.")] = None,
    steer: Annotated[
        str | None, _choice("WHAT", "What job weights steer: alternatives, rest or order.")
    ] = None,
    climb: Annotated[str | None, _choice("TO", "The first or the best better order.")] = None,
    depth_share: Annotated[
        str | None, _choice("SHARE", "For cdds: a share of the tree's height, or growing.")
    ] = None,
) -> None:
    """Plan a shop, and write the plan as a workbook, a CSV file, a Gantt chart and a page."""
    from reports.interrupts import finishing_first
    from scheduling.cli.folders import prepare_folder, replan_folder
    from scheduling.cli.outcome import news_lines, now_lines, outcome_lines
    from scheduling.cli.plan_input import now_input, with_objective
    from scheduling.cli.shop_input import say_warnings, with_later_meanings
    from scheduling.shop.explaining.answers import result_data
    from scheduling.shop.model.phrases import first_warnings
    from scheduling.shop.model.replanning import as_of
    from scheduling.shop.solver import solve

    chosen = _method(
        method,
        order=order,
        direction=direction,
        placement=placement,
        counting=counting,
        split_depth=split_depth,
        weights=weights,
        combine=combine,
        steer=steer,
        climb=climb,
        depth_share=depth_share,
    )
    given = shop_options.read(
        sources, drafts=output or Path(), plans=[start_from] if start_from else []
    )
    say(*given.reading.describe(), aside=as_json)
    shop, before = with_objective(given.reading.shop, objective), None
    if start_from is not None:
        shop, before = shop_options.read_plan(start_from, shop)
    shop = as_of(shop, before, now_input(now, shop))
    keywords = search.keywords | steady.keywords(shop)
    say(*now_lines(shop, was_given=now is not None), *news_lines(shop), aside=as_json)

    folder = output or (None if as_json else given.folder)
    if folder is not None:
        from scheduling.shop.writing import all_names, write_outcome

        if output is None and start_from is not None:
            folder = replan_folder(folder, start_from)
        prepare_folder(folder, all_names(), [*given.reading.files, *filter(None, [start_from])])

    known = None if now or shop.now or shop.past or shop.pins or objective else given.best_known
    # Once the search has begun, one Ctrl-C at any moment still leads to the files.
    with finishing_first(passes_on=False):
        with search.progress_bar() as bar:
            result = solve(shop, chosen, **keywords, on_progress=bar.show_snapshot)
        if result.status == "infeasible":
            shop = with_later_meanings(shop, given.reading)
        say(*outcome_lines(shop, result, known), aside=as_json)
        if folder is not None and (paths := write_outcome(shop, result, folder, pictures.kinds)):
            say(wrote(paths), aside=as_json)
        say_warnings([*first_warnings(result.warnings), *shop.warnings], aside=as_json)
        if as_json:
            extras = {
                "best_known": known and known.value,
                "best_known_is": known and known.kind,
                "warnings": [*result.warnings, *shop_options.all_warnings(given.reading, shop)],
            }
            print_json(result_data(shop, result) | extras)
    raise exit_for(result.status)


def _method(name: str, **choices: str | None) -> "str | ThesisMethod":
    from core_search.errors import Fault, InputError
    from core_search.spelling import refuse_unknown, split_method
    from scheduling.shop.search.thesis.spelling import thesis_method
    from scheduling.shop.solver import METHODS

    given = {option: word for option, word in choices.items() if word is not None}
    base, options = split_method(name)
    if base not in ("auto", "dispatch"):
        refuse_unknown(base, METHODS)
        return thesis_method(base, {**options, **given})
    if given:
        flags = ", ".join(f"--{option.replace('_', '-')}" for option in given)
        remedy = "Choose --method insertion, cds or cdds"
        raise InputError(Fault(flags, f"the method {name} has no such option", remedy))
    return name
