"""`lagshop promise`: the earliest date for a new order that makes no other late."""

from pathlib import Path
from typing import Annotated

import typer

from scheduling.cli import options, week_options
from scheduling.cli.exits import exit_for
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.search_options import SearchOptions
from scheduling.cli.shop_options import ShopOptions
from scheduling.cli.terminal import print_json, say, wrote


@with_option_groups
def promise(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="INPUT... PLAN [JOB...]",
            help="The shop with the new orders, the present plan, and the jobs in the order in "
            "which they are to be promised.  [default: all that the plan lacks]",
        ),
    ],
    *,
    shop_options: ShopOptions,
    now: week_options.Now = None,
    steady: week_options.SteadyOptions,
    search: SearchOptions,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="FOLDER", help="Also write the plan that keeps them."
        ),
    ] = None,
    pictures: week_options.PictureOptions,
    as_json: options.AsJson = False,
) -> None:
    """Give the earliest end for a new order that makes no other late, and the cost of a sooner one.

    The limits are for each job. Without any, a job gets about a second on one core.
    """
    from functools import partial

    from core_search.tree.watch import Status
    from scheduling.cli.folders import prepare_folder
    from scheduling.cli.outcome import change_lines, now_lines
    from scheduling.cli.plan_input import now_input
    from scheduling.cli.shop_input import say_warnings
    from scheduling.shop.explaining.verdict import judge
    from scheduling.shop.model.replanning import as_of
    from scheduling.shop.promising import make_promises, promises_data
    from scheduling.shop.solver import solve

    sources, plan_file, jobs = _sorted_out(words)
    given = shop_options.read(sources, plans=[plan_file]).reading
    shop, plan = shop_options.read_plan(plan_file, given.shop)
    shop = as_of(shop, plan, now_input(now, shop))
    say(*now_lines(shop, was_given=now is not None), aside=as_json)
    if output is not None:
        from scheduling.shop.writing import all_names, write_verdict

        prepare_folder(output, all_names(), [*given.files, plan_file])
    promises = make_promises(shop, jobs, partial(solve, **search.keywords), **steady.keywords(shop))
    answer = promises_data(promises)
    for job in answer["jobs"]:
        sooner = [f"  {job['sooner']['text']}."] if job["sooner"] else []
        say(f"{job['text']}.", *sooner, aside=as_json)
    say(*(f"Note: {note}" for note in promises.notes), aside=as_json)
    if promises.plan is not None:
        say(*change_lines(shop, promises.plan), aside=as_json)
        if output is not None:
            paths = write_verdict(judge(promises.shop, promises.plan), output, pictures.kinds)
            say(wrote(paths), aside=as_json)
    say_warnings(shop.warnings, aside=as_json)
    if as_json:
        print_json(answer | {"warnings": shop_options.all_warnings(given, shop)})
    raise exit_for(Status(answer["status"]))


def _sorted_out(words: list[str]) -> tuple[list[str], Path, list[str]]:
    """The plan is the last file among the words, and at least their second."""
    if len(words) < 2:
        raise typer.BadParameter("Give the shop, and then its plan.", param_hint="PLAN")
    at = max((at for at, word in enumerate(words) if at and Path(word).is_file()), default=1)
    return words[:at], Path(words[at]), words[at + 1 :]
