from dataclasses import dataclass
from typing import Annotated

import typer
from typer.testing import CliRunner

from scheduling.cli.option_groups import with_option_groups


@dataclass(frozen=True, kw_only=True)
class Paint:
    colour: Annotated[str, typer.Option("--color")] = "white"
    coats: int = 1


def test_a_groups_options_stand_in_its_place_and_come_back_as_one():
    app, calls = typer.Typer(add_completion=False), []

    @app.command()
    @with_option_groups
    def finish(part: str, sand: bool = False, *, paint: Paint, wax: bool = False):
        calls.append((part, sand, paint, wax))

    flags = [option.opts[0] for option in typer.main.get_command(app).params[1:]]
    assert flags == ["--sand", "--color", "--coats", "--wax"]
    CliRunner().invoke(app, ["door", "--color", "red", "--wax"])
    CliRunner().invoke(app, ["shelf", "--coats", "2"])
    assert calls == [
        ("door", False, Paint(colour="red"), True),
        ("shelf", False, Paint(coats=2), False),
    ]
