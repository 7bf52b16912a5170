"""The Typer application and its list of commands."""

import logging
from typing import Annotated

import typer

from scheduling.cli import (
    bench,
    board,
    cars,
    check,
    compare,
    convert,
    data,
    explain,
    map,
    plan,
    promise,
    solve,
    template,
)
from scheduling.cli.build import version_line
from scheduling.cli.exits import FaultReportingGroup
from scheduling.cli.terminal import say, warn

app = typer.Typer(
    cls=FaultReportingGroup,
    no_args_is_help=True,
    add_completion=False,
    # Rich's help pages and tracebacks would double the start-up time.
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command()(plan.plan)
app.command()(board.board)
app.command()(cars.cars)
app.command()(solve.solve)
app.command()(check.check)
app.command()(explain.explain)
app.command()(promise.promise)
app.command()(compare.compare)
app.command()(convert.convert)
app.command("map")(map.map_input)
app.command()(bench.bench)
app.add_typer(template.app, name="template")
app.add_typer(data.app, name="data")


class _Notes(logging.Handler):
    """Prints what the library has to tell, such as where it has kept an edited file."""

    def emit(self, record: logging.LogRecord) -> None:
        warn(f"Note: {record.getMessage()}")


logging.getLogger("lagshop").addHandler(_Notes())


def _show_version(wanted: bool) -> None:
    if wanted:
        say(version_line())
        raise typer.Exit


@app.callback()
def lagshop(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_show_version,
            is_eager=True,
            help="Show the version, and whether the search is compiled.",
        ),
    ] = False,
) -> None:
    """Plan job shops and flow shops with time lags, sequence car lines, and solve CSPs.

    Exit status: 0 an answer; 1 proved infeasible, or a checked plan breaks a rule; 2 bad input
    or usage; 3 no answer within the limit.
    """
